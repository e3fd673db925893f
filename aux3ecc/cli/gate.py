"""The command `aux3ecc gate`. `pytest fuzz` takes its options from here too."""

import re
from itertools import takewhile
from typing import Any

import click

from aux3ecc.cli.reporting import ReportingCommand, junit_option, publish, report_option
from aux3ecc.cli.terminal import write
from aux3ecc.harness import loop
from aux3ecc.harness.export import export_files
from aux3ecc.harness.gating import export_options, prepare
from aux3ecc.harness.graphs.rules import ASSUMPTIONS
from aux3ecc.harness.options import DEFAULT_TIMEOUT, SHARDED_SEED, Options, options_of
from aux3ecc.harness.targets import target_of
from aux3ecc.support.text import shell_line


class GateCommand(ReportingCommand):
    """Refuses a command line in which an option of the gate would be lost.

    The gate could then pass without a check that the user asked for.
    """

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        unparsed = super().parse_args(ctx, list(args))  # click empties the list that it is given
        flags = {flag for option in self.get_params(ctx) for flag in option.opts if flag[0] == "-"}

        def is_flag(word: object) -> bool:  # also as in --seed=1 and -k4
            return re.sub(r"=.*|(?<=^-k)[0-9]$", "", str(word)) in flags

        # A shell makes `--save --aux` of `--save $UNSET --aux`.
        for name, value in ctx.params.items():
            if is_flag(value):
                raise click.UsageError(f"--{name} needs a value, and {value} is an option", ctx)
        command = list(ctx.params["command"])
        if "--" not in args[: len(args) - len(command)]:
            for word in filter(is_flag, takewhile(lambda word: word != "--", command)):
                raise click.UsageError(
                    f"{shell_line([word])} is an option of the gate, but it stands after the "
                    "command; put the gate's options first, then --, and then the command",
                    ctx,
                )
        return unparsed


@click.command(
    cls=GateCommand, context_settings={"allow_interspersed_args": False, "show_default": True}
)
@click.argument("command", nargs=-1, metavar="[-- COMMAND ARG...]")
@click.option(
    "--python",
    metavar="MODULE:FUNCTION",
    help="Test a Python function instead of a command. It is called as function(n, edges). "
    "FILE.py:FUNCTION works too.",
)
@click.option(
    "-k",
    type=click.IntRange(1, 4),
    metavar="K",
    show_default=f"{Options.k}, or that of the --replay case",
    help="Test the K-edge-connected components, for K from 1 to 4.",
)
@click.option("--aux", is_flag=True, help="Require the subgraph edges after the components.")
@click.option(
    "--labels",
    is_flag=True,
    help="Read the answer as one integer for each vertex. Equal integers mean the same component.",
)
@click.option(
    "--bridges",
    is_flag=True,
    help="Read the answer as the number of bridges, and then the two ends of each.",
)
@click.option(
    "--one-based", is_flag=True, help="Number the vertices from 1, in the graph and in the answer."
)
@click.option(
    "--batch",
    is_flag=True,
    help="Send several graphs in one run: their number T, and then each graph. The program "
    "prints the T answers in turn.",
)
@click.option(
    "--stack", metavar="SIZE|unlimited", help="Run the program with this much stack, such as 256M."
)
@click.option(
    "--memory", metavar="SIZE", help="Fail a run that takes more memory than this, such as 512M."
)
@click.option(
    "--assume",
    multiple=True,
    metavar="WORD,...",
    help=f"Send only graphs that have these properties. Choose from: {', '.join(ASSUMPTIONS)}.",
)
@click.option(
    "--max-edges",
    default=Options.max_edges,
    metavar="M",
    help="Send only graphs with at most this many edges.",
)
@click.option(
    "--oracles",
    is_flag=True,
    help="Have the independent oracles judge each answer too. This takes some minutes.",
)
@click.option(
    "--seed",
    type=int,
    metavar="S",
    show_default=f"random, or {SHARDED_SEED} with --shard",
    help="Generate the graphs from this seed, to repeat an earlier test.",
)
@click.option(
    "--budget",
    default=Options.budget,
    metavar="SECONDS",
    help="Keep sending graphs for this long. The core, a compulsory first set of graphs, "
    "is sent even if it takes longer.",
)
@click.option(
    "--timeout",
    type=float,
    metavar="SECONDS",
    help=f"Allow this long for one run of the program. The default is {DEFAULT_TIMEOUT:g}, "
    "and then a run that seems to take quadratic time fails sooner.",
)
@click.option(
    "--shrink",
    default=Options.shrink,
    metavar="SECONDS",
    help="Spend at most about this long on making a failing graph smaller.",
)
@click.option(
    "--keep-going",
    is_flag=True,
    help="Go on after the first failure, and report one failure of each kind.",
)
@click.option(
    "--save",
    default=Options.save,
    metavar="DIR",
    help="Save each failing graph as a case in this folder. The cases there are tried first.",
)
@click.option(
    "--draw", is_flag=True, help="Save a picture beside each case. This needs the [draw] extra."
)
@click.option(
    "--replay",
    multiple=True,
    metavar="CASE",
    help="Send only the graph of this saved case. Repeat the option to send several.",
)
@click.option(
    "--export",
    metavar="DIR",
    help="Run no program. Write the saved cases and the core's graphs to this folder as NAME.in, "
    "each with its answer as NAME.out.",
)
@report_option
@junit_option
@click.option("--jobs", default=Options.jobs, metavar="N", help="Spread the work over N processes.")
@click.option(
    "--shard",
    metavar="I/N",
    help="Do only share I of N, counting from 1. `aux3ecc merge` joins the N JSON reports.",
)
@click.option(
    "--build",
    metavar="NAME",
    show_default="the commit that CI tests",
    help="Name the build under test, so that `aux3ecc merge` knows that all shards had one.",
)
@click.option(
    "--scheduler",
    metavar="ADDRESS",
    help="Spread the work over the Dask cluster at this address. This needs the [dask] extra.",
)
def gate(command: tuple[str, ...], python: str | None, export: str | None, **keywords: Any) -> int:
    """Test your own program, and find a small graph that it gets wrong.

    The gate runs COMMAND on many generated graphs, and compares each answer with a certified one.
    It shrinks the first graph that fails, shows it and saves it. The gate's own options go before
    the --, as in:

    \b
      aux3ecc gate --seed 1 -- ./three_ecc

    COMMAND reads a line `N M` from stdin, and then M edges `u v` on the vertices 0..N-1. It prints
    the number of components, and then a line `size v1 v2 ...` for each. It may go on with the
    subgraph edges: their number, and then a line `u v` for each.

    The options --labels, --bridges, --one-based and --batch change that protocol.

    If the program uses files, write {graph} in an ARG for the path of the input, and {answer} for
    the path of the output.

    \b
    Exit codes:
      0  the program passed
      1  it failed on some graph
      2  bad usage, or the program could not be started
      3  no verdict, for example because the test was interrupted
    """
    if export is not None:
        write(f"{export_files(export, export_options(python or command, keywords))}\n".encode())
        return 0
    if bool(command) == bool(python):
        raise click.UsageError("give either --python MODULE:FUNCTION or -- COMMAND ARG...")
    options = options_of(target_of(python or command), **keywords)
    prepare(options)
    write(f"seed {options.seed}\n".encode())  # first, so that a test that is killed can be repeated
    return publish(loop.run(options), options.report, options.junit)
