"""Makes the folder `oracles/` importable under this module's name.

`from aux3ecc.support.oracles import panel` loads `oracles/panel.py`. A plain `import oracles` would
not do, because users have modules of that name too, and aux3ecc must never take one of those for
its checker. Setting `__path__` makes this module a package whose files are in that folder.
"""

import os
from typing import TYPE_CHECKING

_SUPPORT = os.path.dirname(__file__)
_BESIDE_AUX3ECC = os.path.dirname(os.path.dirname(_SUPPORT))
__path__ = [os.path.join(_BESIDE_AUX3ECC, "oracles")]

if TYPE_CHECKING:
    from oracles import (
        additions,
        certificate,
        components,
        cut_tree,
        cuts,
        lower_bound,
        mader,
        multipass,
        panel,
        verdict,
        witness,
    )

__all__ = [
    "additions",
    "certificate",
    "components",
    "cut_tree",
    "cuts",
    "lower_bound",
    "mader",
    "multipass",
    "panel",
    "verdict",
    "witness",
]
