"""Merge the reports of *shards*, the N shares of one test, into the report of the whole.

The merged report may pass only if it has every shard of one and the same test, since any other
mixture leaves some compulsory graphs untried.
"""

from collections.abc import Sequence
from dataclasses import replace

from aux3ecc.errors import InputError
from aux3ecc.harness.reports import FailureEntry, Report
from aux3ecc.support.text import option

# The fields of `Report` in which shards must agree, besides every entry of `Report.campaign`.
SHARED_FIELDS = ("seed", "target", "aux", "assume", "max_edges")


def merge_reports(reports: Sequence[Report]) -> Report:
    """One report that sums up the given ones. It has no verdict if a shard is missing.

    Raises InputError if they are not distinct shards of one test.
    """
    # Format 1 has no field for this, but in every format only a replay has no other stage.
    if any(list(report.stages) == ["saved"] for report in reports):
        raise InputError(f"a report was made with {option('replay')}, so it is not a shard")
    if difference := _first_difference(reports):
        raise InputError(f"the reports are not of one test: they differ in {difference}")
    shards = sorted(shard for report in reports for shard in report.shards)
    numbers, totals = map(set, zip(*shards, strict=True))
    if len(numbers) < len(shards) or len(totals) > 1:
        raise InputError("the reports repeat a shard, or differ in the number of shards")

    whole = replace(reports[0], shards=shards, stages={}, failures=[], findings={})
    for report in reports:
        for stage, tally in report.stages.items():
            whole.count(stage, tally)
        whole.count_findings(report.findings)
        known = list(map(_identity, whole.failures))  # several shards often shrink to one graph
        whole.failures += [
            failure for failure in report.failures if _identity(failure) not in known
        ]
        whole.stopped = whole.stopped or report.stopped
        whole.seconds = max(whole.seconds, report.seconds)  # shards run at the same time
    [total] = totals
    if missing := next((i for i in range(1, total + 1) if i not in numbers), None):
        whole.stopped = f"shard {missing}/{total} is missing"
    return whole


def _first_difference(reports: Sequence[Report]) -> str | None:
    """The name of something that shards must share and these reports do not, if there is one."""
    first = reports[0]
    if any(report.campaign.keys() != first.campaign.keys() for report in reports):
        return "their version"
    for key, value in first.campaign.items():
        if any(report.campaign[key] != value for report in reports):
            return key
    for name in SHARED_FIELDS:
        if any(getattr(report, name) != getattr(first, name) for report in reports):
            return name
    return None


def _identity(failure: FailureEntry) -> tuple[object, ...]:
    return failure["kind"], failure["graph"], failure.get("earlier")
