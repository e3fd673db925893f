"""The benchmark command. It prints Markdown tables; docs/performance.md explains them."""

import os
import resource
import shlex
import tempfile
from pathlib import Path
from typing import Any

import click
import numpy as np

import aux3ecc
from aux3ecc import native
from aux3ecc.support.text import printable
from benchmarks import augment, costs, cuts, four, gate, lean, peers, reading, routes

SECTIONS = {
    section.__name__: section
    for section in (
        *(
            peers.in_memory,
            peers.whole_process,
            four.four,
            cuts.cuts,
            cuts.weights,
            cuts.outages,
            augment.augment,
            augment.augment_memory,
            augment.augment_networks,
            reading.lists,
            reading.formats,
            routes.routes,
            routes.networkx,
        ),
        *(costs.memory, costs.huge, costs.growth, gate.gate, lean.lean),
    )
}


def _cell(value: Any) -> str:
    if isinstance(value, tuple | np.ndarray):
        return " / ".join(map(_cell, value))
    if isinstance(value, str):
        return printable(value).replace("|", r"\|")
    return f"{value:,.0f}" if value >= 10 else f"{value:.2f}" if value >= 0.1 else f"{value:#.2g}"


@click.command(context_settings={"show_default": True})
@click.argument("files", nargs=-1, type=click.Path(exists=True, dir_okay=False))
@click.option("--peer", default="", metavar="COMMAND", help="Any Library Checker solution.")
@click.option(
    "--timed-peer",
    default="",
    metavar="COMMAND",
    help="One that prints `seconds X` on stderr for its work apart from parsing and printing.",
)
@click.option(
    "--baseline", default="", metavar="COMMAND", help="Another version of aux3ecc, to compare with."
)
@click.option(
    "--four-peer",
    multiple=True,
    metavar="COMMAND",
    help="A 4ecc program that takes two paths and prints `total time: X`. The fastest counts.",
)
@click.option(
    "--edges",
    type=click.IntRange(1000),
    multiple=True,
    default=[10**5, 10**6, 10**7],
    help="Sizes.",
)
@click.option(
    "--repeat",
    type=click.IntRange(1),
    default=1,
    help="Multiplies the rounds against the peers, so that least times settle on a busy machine.",
)
@click.option("--only", type=click.Choice(list(SECTIONS)), multiple=True, help="Sections to run.")
@click.option("--plot", metavar="FILE.png", help="Plot the first two sections; needs --peer.")
def main(
    files: tuple[str, ...],
    peer: str,
    timed_peer: str,
    baseline: str,
    four_peer: tuple[str, ...],
    edges: tuple[int, ...],
    repeat: int,
    only: tuple[str, ...],
    plot: str | None,
) -> None:
    """Time aux3ecc and its peers on generated graphs, and on the graph FILES."""
    names = only or list(SECTIONS)
    if plot and not (peer and {"in_memory", "whole_process"} <= set(names)):
        raise click.UsageError("--plot needs --peer, and the sections in_memory and whole_process")
    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    resource.setrlimit(resource.RLIMIT_STACK, (most, most))  # peers recurse
    os.environ["AUX3ECC_THREADS"] = "1"  # wherever a section does not ask for more
    native.prefer_compiled()
    aux3ecc.decompose([(0, 1)])
    tables: dict[str, list[peers.Row]] = {}
    with tempfile.TemporaryDirectory() as folder:
        commands = shlex.split(peer), shlex.split(timed_peer), shlex.split(baseline)
        four_peers = [shlex.split(command) for command in four_peer]
        bench = peers.Bench(sorted(edges), list(files), *commands, four_peers, Path(folder), repeat)
        for name in names:
            print(f"\n{SECTIONS[name].__doc__}\n")
            for row in SECTIONS[name](bench):
                if name not in tables:
                    print("|", " | ".join(row), "|\n|---" + "|--:" * (len(row) - 1) + "|")
                tables.setdefault(name, []).append(row)
                print("|", " | ".join(map(_cell, row.values())), "|", flush=True)
    if plot:
        from benchmarks.plot import plot as draw

        draw(tables, plot)


if __name__ == "__main__":
    main()
