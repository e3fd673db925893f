"""The command `aux3ecc gate`, which turns its arguments into a `Campaign` and runs it."""

import os
import re
from collections.abc import Callable, Sequence
from importlib import import_module
from itertools import chain
from pathlib import Path
from typing import Any

import click

from aux3ecc.cli.gate_arguments import GateCommand
from aux3ecc.cli.reporting import ReportFiles, junit_option, publish, report_option
from aux3ecc.cli.terminal import write
from aux3ecc.harness import corpus, export, options, shrinking
from aux3ecc.harness.campaign import DEFAULT_SAVE_FOLDER, Campaign
from aux3ecc.harness.graphs.rules import Rules, rules_of
from aux3ecc.harness.plan import WHOLE_CAMPAIGN, Shard
from aux3ecc.harness.running.protocol import Protocol
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.running.targets import files_of, target_of
from aux3ecc.support.files import StrPath
from aux3ecc.support.text import counted, printable

MAX_JOBS = 1024
SHARDED_SEED = 0  # shards must agree on the seed, so theirs cannot be random

Decorator = Callable[[Callable[..., int]], Callable[..., int]]


def _click_option(option: options.Option, **overrides: Any) -> Decorator:
    """Declare one of the options that aux3ecc/harness/options.py defines."""
    if not option.takes_value:
        return click.option(option.flag, is_flag=True, help=option.help)
    declaration: dict[str, Any] = {
        "type": option.value_type,
        "default": option.default,
        "metavar": option.metavar,
        "help": option.help,
    }
    return click.option(option.flag, **(declaration | overrides))


def _parse_shard(text: str) -> Shard:
    match = re.fullmatch(r"([0-9]{1,6})/([0-9]{1,6})", text)
    if match:
        shard = Shard(int(match[1]), int(match[2]))
        if 1 <= shard.number <= shard.total:
            return shard
    raise ValueError(f"expected I/N with I from 1 to N, not {text!r}")


@click.command(
    cls=GateCommand, context_settings={"allow_interspersed_args": False, "show_default": True}
)
@click.argument("command", nargs=-1, metavar="[-- COMMAND ARG...]")
@_click_option(options.PYTHON)
@_click_option(
    options.K,
    type=click.IntRange(1, 4),
    default=None,
    show_default=f"{options.DEFAULT_K}, or that of the --replay case",
)
@_click_option(options.AUX)
@_click_option(options.LABELS)
@_click_option(options.BRIDGES)
@_click_option(options.ONE_BASED)
@_click_option(options.BATCH)
@_click_option(options.STACK)
@_click_option(options.MEMORY)
@_click_option(options.ASSUME, multiple=True, default=())
@_click_option(options.MAX_EDGES)
@_click_option(options.SEED, show_default=f"random, or {SHARDED_SEED} with --shard")
@_click_option(options.BUDGET)
@_click_option(options.TIMEOUT)
@click.option(
    "--shrink",
    default=shrinking.SECONDS,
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
    default=DEFAULT_SAVE_FOLDER,
    metavar="DIR",
    help="Save each failing graph as a case in this folder. The cases there are tried first.",
)
@click.option(
    "--draw", is_flag=True, help="Save a picture beside each case. This needs the [draw] extra."
)
@_click_option(options.REPLAY, multiple=True, default=())
@click.option(
    "--export",
    "export_folder",
    metavar="DIR",
    help="Run no program. Write the saved cases and the core's graphs to this folder as NAME.in, "
    "each with its answer as NAME.out.",
)
@report_option
@junit_option
@click.option(
    "--jobs",
    type=click.IntRange(1, MAX_JOBS),
    default=1,
    metavar="N",
    help="Spread the work over N processes.",
)
@click.option(
    "--shard",
    type=_parse_shard,
    metavar="I/N",
    help="Do only share I of N, counting from 1. `aux3ecc merge` joins the N JSON reports.",
)
@click.option(
    "--scheduler",
    metavar="ADDRESS",
    help="Spread the work over the Dask cluster at this address. This needs the [dask] extra.",
)
def gate(
    *,
    command: tuple[str, ...],
    python: str | None,
    k: int | None,
    aux: bool,
    labels: bool,
    bridges: bool,
    one_based: bool,
    batch: bool,
    stack: str | None,
    memory: str | None,
    assume: tuple[str, ...],
    max_edges: int,
    seed: int | None,
    budget: float,
    timeout: float | None,
    shrink: float,
    keep_going: bool,
    save: str,
    draw: bool,
    replay: tuple[str, ...],
    export_folder: str | None,
    report: Path | None,
    junit: Path | None,
    jobs: int,
    shard: Shard | None,
    scheduler: str | None,
) -> int:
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
    if export_folder is not None:
        if command or python or report or junit or shard:
            raise click.UsageError(
                "--export tests nothing, so it takes no program, --report, --junit or --shard"
            )
    elif bool(command) == bool(python):
        raise click.UsageError("give either --python MODULE:FUNCTION or -- COMMAND ARG...")
    if scheduler and jobs > 1:
        raise click.UsageError("--jobs and --scheduler cannot be used together")
    if draw:
        # If the [draw] extra is missing, say so now and not after the search.
        import_module("aux3ecc.formats.writers.pictures")
    if seed is None:
        seed = SHARDED_SEED if shard else options.random_seed()
    if k is None:
        k = corpus.read_case(replay[0]).k if replay and not bridges else options.DEFAULT_K

    protocol = Protocol(labels=labels, bridges=bridges, one_based=one_based, batch=batch)
    rules = rules_of(",".join(assume), max_edges, protocol.k_to_test(k, aux))
    if export_folder is not None:
        cases = corpus.read_users_cases(save, replay, batch)
        _export(export_folder, cases, None if replay else seed, rules, protocol, aux)
        return 0

    target = target_of(python or command, protocol, stack, memory)
    settings = Settings(target, rules, seed, aux, timeout)
    files = ReportFiles(json=report, junit=junit)
    files.prepare(inputs=_program_files(command, python) + _case_paths(replay, save))

    write(f"seed {seed}\n".encode())  # first, so that even a test that is killed can be repeated
    campaign = Campaign(
        settings,
        budget=budget,
        save=save,
        shard=shard or WHOLE_CAMPAIGN,
        jobs=jobs,
        scheduler=scheduler,
        replay=replay,
        keep_going=keep_going,
        shrink=shrink,
        draw=draw,
    )
    return publish(campaign.run(), files)


def _export(
    folder: str,
    cases: list[corpus.Case],
    seed: int | None,
    rules: Rules,
    protocol: Protocol,
    aux: bool,
) -> None:
    """Export the cases, and the core too if there is a seed for it. Then say what was written."""
    allowed = corpus.allowed_cases(cases, rules)
    inputs = export.saved_inputs(allowed, protocol)
    contents = counted(len(allowed), "saved case")
    if len(allowed) < len(cases):
        contents += f" (--assume or --max-edges left out {len(cases) - len(allowed)} more)"
    if seed is not None:
        inputs = chain(inputs, export.core_inputs(rules, seed, protocol))
        contents += f", and the core for seed {seed}"
    pairs = counted(export.write_files(folder, inputs, protocol, rules.k, aux), "pair")
    write(f"wrote {pairs} of .in and .out files to {printable(folder)}: {contents}\n".encode())


def _program_files(command: Sequence[str], python: str | None) -> list[StrPath]:
    """The existing files that may belong to the program under test."""
    if python:
        module, _, _ = python.rpartition(":")
        command = ["", module]  # as the argument of a command, a module is looked up as a file too
    return [path for path in files_of(command) if os.path.isfile(path)]


def _case_paths(replay: Sequence[str], save: str) -> list[StrPath]:
    """The cases to replay, the folder of saved cases, and the cases in it."""
    return [*replay, save, *(case.path for case in corpus.read_folder(save))]
