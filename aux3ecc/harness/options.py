"""The one definition of the options that decide what the gate sends and how it judges the answers.

The gate tests a *target*, someone's program, on generated graphs. Three things are derived from
these definitions:

- the options of `aux3ecc gate`, in aux3ecc/cli/gate.py;
- the options of `pytest fuzz`, in fuzz/conftest.py;
- the command line that a report gives for repeating a failure, in reports/failures.py.

An option that neither `pytest fuzz` nor that command line needs, such as `--jobs` or `--shrink`, is
declared in aux3ecc/cli/gate.py.
"""

import secrets
from typing import NamedTuple

from aux3ecc.harness.graphs.rules import ASSUMPTIONS, LIBRARY_CHECKER_LIMIT
from aux3ecc.harness.running.examiner import TIMEOUT as DEFAULT_TIMEOUT
from aux3ecc.harness.running.sizes import size_text
from aux3ecc.harness.running.stack import UNLIMITED
from aux3ecc.harness.running.targets import Target

DEFAULT_K = 3
DEFAULT_BUDGET = 20.0  # seconds
RANDOM_SEEDS = 10**9  # a seed that the gate picks is below this


class Option(NamedTuple):
    """An option, described without reference to click or to pytest."""

    flag: str
    value_type: type  # bool for a flag that takes no value
    help: str
    metavar: str | None = None
    default: object = None

    @property
    def takes_value(self) -> bool:
        return self.value_type is not bool

    def arguments(self, value: object) -> list[str]:
        """The command-line arguments that set this option to `value`.

        There are none if `value` is None or the default.

        >>> K.arguments(4), K.arguments(3), AUX.arguments(True), AUX.arguments(False)
        (['-k', '4'], [], ['--aux'], [])
        """
        if not self.takes_value:
            return [self.flag] if value else []
        if value is None or value == self.default:
            return []
        return [self.flag, str(value)]


PYTHON = Option(
    "--python",
    str,
    "Test a Python function instead of a command. It is called as function(n, edges). "
    "FILE.py:FUNCTION works too.",
    metavar="MODULE:FUNCTION",
)
K = Option(
    "-k",
    int,
    "Test the K-edge-connected components, for K from 1 to 4.",
    metavar="K",
    default=DEFAULT_K,
)
AUX = Option("--aux", bool, "Require the subgraph edges after the components.")
LABELS = Option(
    "--labels",
    bool,
    "Read the answer as one integer for each vertex. Equal integers mean the same component.",
)
ONE_BASED = Option(
    "--one-based", bool, "Number the vertices from 1, in the graph and in the answer."
)
BRIDGES = Option(
    "--bridges", bool, "Read the answer as the number of bridges, and then the two ends of each."
)
BATCH = Option(
    "--batch",
    bool,
    "Send several graphs in one run: their number T, and then each graph. The program prints the T "
    "answers in turn.",
)
MEMORY = Option(
    "--memory", str, "Fail a run that takes more memory than this, such as 512M.", metavar="SIZE"
)
STACK = Option(
    "--stack",
    str,
    "Run the program with this much stack, such as 256M.",
    metavar="SIZE|unlimited",
)
ASSUME = Option(
    "--assume",
    str,
    f"Send only graphs that have these properties. Choose from: {', '.join(ASSUMPTIONS)}.",
    metavar="WORD,...",
    default="",
)
MAX_EDGES = Option(
    "--max-edges",
    int,
    "Send only graphs with at most this many edges.",
    metavar="M",
    default=LIBRARY_CHECKER_LIMIT,
)
SEED = Option(
    "--seed", int, "Generate the graphs from this seed, to repeat an earlier test.", metavar="S"
)
BUDGET = Option(
    "--budget",
    float,
    "Keep sending graphs for this long. The core, a compulsory first set of graphs, is sent even "
    "if it takes longer.",
    metavar="SECONDS",
    default=DEFAULT_BUDGET,
)
TIMEOUT = Option(
    "--timeout",
    float,
    f"Allow this long for one run of the program. Without it the limit is {DEFAULT_TIMEOUT:g}, and "
    "a run that seems to take quadratic time fails sooner.",
    metavar="SECONDS",
)
REPLAY = Option(
    "--replay",
    str,
    "Send only the graph of this saved case. Repeat the option to send several.",
    metavar="CASE",
)


def target_arguments(target: Target) -> list[str]:
    """The arguments of `aux3ecc gate` that name this target and say how to run it.

    >>> from aux3ecc.harness.running.protocol import Protocol
    >>> from aux3ecc.harness.running.targets import target_of
    >>> target_arguments(target_of(["./three_ecc"], Protocol(labels=True), stack="2M"))
    ['--labels', '--stack', '2048K', '--', './three_ecc']
    """
    protocol = target.protocol
    arguments = LABELS.arguments(protocol.labels) + BRIDGES.arguments(protocol.bridges)
    arguments += ONE_BASED.arguments(protocol.one_based) + BATCH.arguments(protocol.batch)
    if target.memory:
        arguments += MEMORY.arguments(size_text(target.memory))
    if target.stack == UNLIMITED:
        arguments += STACK.arguments(UNLIMITED)
    elif target.stack:
        arguments += STACK.arguments(f"{target.stack}K")
    if target.command:
        return [*arguments, "--", *target.command]
    return arguments + PYTHON.arguments(target.function)


def random_seed() -> int:
    """A seed for a user who gave none."""
    return secrets.randbelow(RANDOM_SEEDS)
