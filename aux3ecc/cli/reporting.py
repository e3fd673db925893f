"""Shared by the commands that end in a report."""

import os
import re
from collections.abc import Callable, Iterable
from itertools import pairwise, takewhile
from pathlib import Path
from typing import Any

import click

from aux3ecc.cli.paths import check_folders, check_paths
from aux3ecc.cli.terminal import NO_VERDICT, WRONG, write
from aux3ecc.harness import reports
from aux3ecc.harness.reports import stored
from aux3ecc.harness.reports.junit import as_junit
from aux3ecc.support.files import StrPath, atomic_file


class Reporting(click.Command):
    """A command whose old reports go first, so that not even bad usage leaves a stale pass."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        own = _words(self.own_arguments(ctx, args))
        places = list(map(os.path.realpath, _words(args)))
        for option, path in pairwise(own if {"-h", "--help"}.isdisjoint(own) else ()):
            # A file that is named twice may be an input.
            if option in ("--report", "--junit") and places.count(os.path.realpath(path)) == 1:
                stored.withdraw(path)
        return super().parse_args(ctx, args)

    def own_arguments(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Those among which its own options stand, as far as they come before any `--`."""
        return args


def _words(args: list[str]) -> list[str]:
    """The arguments before `--`, with the path of a report split from its option."""
    return [
        word
        for arg in takewhile("--".__ne__, args)
        for word in re.split("(?<=^--report)=|(?<=^--junit)=", arg)
    ]


def report_options(command: Callable[..., Any]) -> Callable[..., Any]:
    file = click.Path(dir_okay=False, writable=True, path_type=Path)
    for name, metavar, kind in (("junit", "FILE.xml", "JUnit"), ("report", "FILE.json", "JSON")):
        option = click.option(
            f"--{name}", type=file, metavar=metavar, help=f"Write a {kind} report."
        )
        command = option(command)
    return command


def make_room(inputs: Iterable[StrPath], report: Path | None, junit: Path | None) -> None:
    """Before the run, so that a bad path costs neither its result nor another file."""
    check_paths(inputs, {"--report": report, "--junit": junit})
    for path in filter(None, (report, junit)):
        path.parent.mkdir(parents=True, exist_ok=True)
    check_folders(report, junit)


def conclude(result: reports.Report, report: Path | None, junit: Path | None) -> int:
    try:
        write(f"{result}\n".encode())
    finally:
        for path, form in ((report, stored.as_json), (junit, as_junit)):
            if path:
                with atomic_file(path) as file:
                    file.write(form(result))
    return 0 if result.passed else WRONG if result.failures else NO_VERDICT
