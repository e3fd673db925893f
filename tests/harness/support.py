"""Ways to use parts of the gate that several test files share."""

import shlex
import subprocess

from aux3ecc.harness import stages
from aux3ecc.harness.judge import Judge
from aux3ecc.harness.options import options_of
from aux3ecc.harness.targets import target_of
from tests.support import AUX3ECC


def options_for(target, **keywords):
    return options_of(target_of(target), **{"seed": 1, "budget": 0} | keywords)


def examine(target, graphs, **keywords):
    """The failure of the target on these graphs, or None."""
    with Judge(options_for(target, **keywords)) as judge:
        return judge.examine(graphs)


def sent_by_the_core(of_stages=None, **keywords):
    """The graph of each run that a command gets."""
    options = options_for(["unused"], **keywords)
    units = [u for u in stages.core_units(options) if not of_stages or u.stage in of_stages]
    return [run.graph for unit in units for run in unit.runs(options.rules, options.seed)]


def replayed(failure):
    """Paste a failure's `replay:` command into a shell, as a user would."""
    pasted = failure["replay"].replace("aux3ecc", shlex.join(AUX3ECC), 1)
    return subprocess.run(["bash", "-c", pasted], capture_output=True, text=True)
