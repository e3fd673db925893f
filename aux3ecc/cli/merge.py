"""The command `aux3ecc merge`, which joins the reports of a gate that was run in shards."""

from pathlib import Path

import click

from aux3ecc.cli.reporting import (
    ReportingCommand,
    junit_option,
    publish,
    report_option,
)
from aux3ecc.harness.reports.files import prepare_files, read_report
from aux3ecc.harness.reports.merging import merge_reports


@click.command(cls=ReportingCommand)
@click.argument("shards", nargs=-1, required=True, metavar="REPORT.json...")
@report_option
@junit_option
def merge(shards: tuple[str, ...], report: Path | None, junit: Path | None) -> int:
    """Join the reports of `gate --shard` into one verdict.

    Each REPORT.json is the file that one `aux3ecc gate --shard I/N --report REPORT.json` wrote.
    Reports that differ in the seed, the --build, the files that the command names, the versions,
    or an option that decides the graphs or the verdict are refused.

    \b
    Exit codes:
      0  all N shards are there, and together they pass
      1  a shard found a failure
      2  bad usage, or the reports do not belong together
      3  no verdict, for example because a shard is missing
    """
    whole = merge_reports([read_report(path) for path in shards])
    prepare_files(report, junit, inputs=shards)
    return publish(whole, report, junit)
