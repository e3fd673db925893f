"""Certified k-edge-connected components for k from 1 to 4, and auxiliary subgraphs for k = 3.

`decompose` and `components` find them, `subgraphs` the maximal k-edge-connected subgraphs, and
`cuts` every cut of up to three edges. `augment` finds the fewest edges to add, and `draw` makes a
picture of either. `read` loads a graph from a file, and `verify` checks someone else's answer.
`aux3ecc.harness` tests other implementations. The public names are those in `__all__` here and
there. docs/library.md is the guide.

PYTEST_DONT_REWRITE: without that word, pytest warns in any project that imports NetworkX before it
starts, because NetworkX imports this package for its backend.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from aux3ecc.errors import InputError, InternalError

# This is loaded now, so that it can tell this process from those that are forked later.
from aux3ecc.support import threads as _threads  # noqa: F401

if TYPE_CHECKING:
    from aux3ecc import harness as harness
    from aux3ecc.augmentation import Augmentation
    from aux3ecc.formats import read
    from aux3ecc.formats.writers import draw
    from aux3ecc.graph import Graph
    from aux3ecc.results.decomposition import Component, Decomposition
    from aux3ecc.results.partition import Partition, Subgraphs
    from aux3ecc.small_cuts import Cuts
    from aux3ecc.solvers import augment, components, cuts, decompose, subgraphs
    from aux3ecc.verification import verify
    from aux3ecc.verification.verdict import Verdict

__all__ = [
    "Augmentation",
    "Component",
    "Cuts",
    "Decomposition",
    "Graph",
    "InputError",
    "InternalError",
    "Partition",
    "Subgraphs",
    "Verdict",
    "augment",
    "components",
    "cuts",
    "decompose",
    "draw",
    "read",
    "subgraphs",
    "verify",
]

# Each name is imported from its module on first use. pytest and NetworkX import this package
# whenever they start, and should not have to wait for NumPy.
_LAZY_NAMES = {
    "Augmentation": "aux3ecc.augmentation",
    "Component": "aux3ecc.results.decomposition",
    "Cuts": "aux3ecc.small_cuts",
    "Decomposition": "aux3ecc.results.decomposition",
    "Graph": "aux3ecc.graph",
    "Partition": "aux3ecc.results.partition",
    "Subgraphs": "aux3ecc.results.partition",
    "Verdict": "aux3ecc.verification.verdict",
    "augment": "aux3ecc.solvers",
    "components": "aux3ecc.solvers",
    "cuts": "aux3ecc.solvers",
    "decompose": "aux3ecc.solvers",
    "draw": "aux3ecc.formats.writers",
    "read": "aux3ecc.formats",
    "subgraphs": "aux3ecc.solvers",
    "verify": "aux3ecc.verification",
}


def __getattr__(name: str) -> Any:
    if name in _LAZY_NAMES:
        return getattr(import_module(_LAZY_NAMES[name]), name)
    if name == "harness":
        return import_module("aux3ecc.harness")
    if name == "__version__":
        return import_module("importlib.metadata").version("aux3ecc")
    raise AttributeError(f"module 'aux3ecc' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "harness"]
