"""What `gate` and `merge` share: the options `--report` and `--junit`, and ending with a report."""

import os
from itertools import pairwise, takewhile
from pathlib import Path

import click

from aux3ecc.cli.terminal import NO_VERDICT, WRONG, write
from aux3ecc.harness.reports import Report
from aux3ecc.harness.reports.files import remove_stale_report, write_files
from aux3ecc.support.files import StrPath

REPORT_FLAGS = ("--report", "--junit")

_output_file = click.Path(dir_okay=False, writable=True, path_type=Path)
report_option = click.option(
    "--report", type=_output_file, metavar="FILE.json", help="Also write the report as JSON."
)
junit_option = click.option(
    "--junit", type=_output_file, metavar="FILE.xml", help="Also write the report as JUnit XML."
)


class ReportingCommand(click.Command):
    """A command that removes its earlier reports before it even parses its arguments.

    Otherwise a command that cannot start, if only for a mistyped option, would leave an old pass
    where CI looks for the new result.
    """

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        for path in _report_paths(args):
            remove_stale_report(path)
        return super().parse_args(ctx, args)


def _report_paths(args: list[str]) -> list[str]:
    """The values of `--report` and `--junit` before any `--`, unless the user asks for help."""
    words = []
    for arg in takewhile(lambda arg: arg != "--", args):
        flag, equals_sign, path = arg.partition("=")
        words += [flag, path] if equals_sign and flag in REPORT_FLAGS else [arg]
    if "-h" in words or "--help" in words:
        return []
    files = list(map(os.path.realpath, words))
    paths = [path for flag, path in pairwise(words) if flag in REPORT_FLAGS]
    # A file that is named a second time may be an input.
    return [path for path in paths if files.count(os.path.realpath(path)) == 1]


def publish(report: Report, as_json: StrPath | None, junit: StrPath | None) -> int:
    """Print the report and write its files. Returns the exit code for its verdict."""
    try:
        write(f"{report}\n".encode())
    finally:  # the files are wanted even if stdout is closed
        write_files(report, as_json, junit)
    if report.passed:
        return 0
    return WRONG if report.failures else NO_VERDICT
