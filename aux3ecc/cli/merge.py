"""`aux3ecc merge`."""

from pathlib import Path

import click

from aux3ecc.cli.reporting import Reporting, conclude, make_room, report_options
from aux3ecc.harness.reports import stored


@click.command(cls=Reporting)
@click.argument("shards", nargs=-1, required=True, metavar="REPORT.json...")
@report_options
def merge(shards: tuple[str, ...], report: Path | None, junit: Path | None) -> int:
    """Join the reports of `gate --shard` into one verdict."""
    whole = stored.merged([stored.read_report(path) for path in shards])
    make_room(shards, report, junit)
    return conclude(whole, report, junit)
