"""What `gate` and `merge` share: the options `--report` and `--junit`, and ending with a report."""

import os
from itertools import pairwise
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
        for path in self._paths_to_clear(ctx, args):
            remove_stale_report(path)
        return super().parse_args(ctx, args)

    def own_arguments(self, ctx: click.Context, args: list[str]) -> list[str]:
        """The arguments that are meant for this command. Those after a `--` may be left in."""
        return args

    def _paths_to_clear(self, ctx: click.Context, args: list[str]) -> list[str]:
        """The values of `--report` and `--junit`, unless a file is named a second time.

        Such a file may be an input. There are no paths either if the user only asks for help.
        """
        own_words = _words_before_separator(self.own_arguments(ctx, args))
        if "-h" in own_words or "--help" in own_words:
            return []
        named_files = [os.path.realpath(word) for word in _words_before_separator(args)]
        return [
            path
            for flag, path in pairwise(own_words)
            if flag in REPORT_FLAGS and named_files.count(os.path.realpath(path)) == 1
        ]


def _words_before_separator(args: list[str]) -> list[str]:
    """The arguments before `--`, with the path of a report split from its flag.

    >>> _words_before_separator(["--seed=1", "--report=r.json", "--", "./program"])
    ['--seed=1', '--report', 'r.json']
    """
    words = []
    for arg in args:
        if arg == "--":
            break
        flag, equals_sign, path = arg.partition("=")
        if flag in REPORT_FLAGS and equals_sign:
            words += [flag, path]
        else:
            words.append(arg)
    return words


def publish(report: Report, as_json: StrPath | None, junit: StrPath | None) -> int:
    """Print the report and write its files. Returns the exit code for its verdict."""
    try:
        write(f"{report}\n".encode())
    finally:  # the files are wanted even if stdout is closed
        write_files(report, as_json, junit)
    if report.passed:
        return 0
    return WRONG if report.failures else NO_VERDICT
