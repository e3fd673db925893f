"""Merge the reports of *shards*, the N shares of one test, into the report of the whole.

The merged report may pass only if it has every shard of one and the same test, since any other
mixture leaves some compulsory graphs untried.
"""

from collections.abc import Sequence
from dataclasses import replace

from aux3ecc.errors import InputError
from aux3ecc.harness.reports import FailureEntry, Report
from aux3ecc.support.options import option

# The fields of `Report` in which shards must agree, besides every entry of `Report.campaign`.
SHARED_FIELDS = ("seed", "target", "aux", "assume", "max_edges")


def merge_reports(reports: Sequence[Report]) -> Report:
    """One report that sums up the given ones. It has no verdict if a shard is missing.

    Raises InputError if they are not distinct shards of one test.
    """
    _check_same_test(reports)
    shards = sorted(shard for report in reports for shard in report.shards)
    _check_distinct(shards)

    whole = replace(reports[0], shards=shards, stages={}, failures=[], findings={})
    for report in reports:
        for stage, tally in report.stages.items():
            whole.count(stage, tally)
        whole.count_findings(report.findings)
        whole.failures += _new_failures(report.failures, known=whole.failures)
        whole.stopped = whole.stopped or report.stopped
        whole.seconds = max(whole.seconds, report.seconds)  # shards run at the same time
    missing = _first_missing(shards)
    if missing:
        whole.stopped = f"shard {missing} is missing"
    return whole


def _check_same_test(reports: Sequence[Report]) -> None:
    if any(_is_replay(report) for report in reports):
        raise InputError(f"a report was made with {option('replay')}, so it is not a shard")
    difference = _first_difference(reports)
    if difference is not None:
        raise InputError(f"the reports are not of one test: they differ in {difference}")


def _is_replay(report: Report) -> bool:
    """Format 1 has no field for this, but in both formats only a replay lacks the stage `sweep`."""
    return bool(report.stages) and "sweep" not in report.stages


def _first_difference(reports: Sequence[Report]) -> str | None:
    """The name of something that shards must share and these reports do not, if there is one."""
    first = reports[0]
    if any(report.campaign.keys() != first.campaign.keys() for report in reports):
        return "their version"
    for key, value in first.campaign.items():
        if any(report.campaign.get(key) != value for report in reports):
            return key
    for name in SHARED_FIELDS:
        if any(getattr(report, name) != getattr(first, name) for report in reports):
            return name
    return None


def _check_distinct(shards: list[list[int]]) -> None:
    numbers = {number for number, _ in shards}
    totals = {total for _, total in shards}
    if len(numbers) < len(shards) or len(totals) > 1:
        raise InputError("the reports repeat a shard, or differ in the number of shards")


def _first_missing(shards: list[list[int]]) -> str | None:
    """The first shard that is not in the list, written as "I/N", or None if all are there."""
    numbers = {number for number, _ in shards}
    _, total = shards[0]
    for number in range(1, total + 1):
        if number not in numbers:
            return f"{number}/{total}"
    return None


def _new_failures(failures: list[FailureEntry], known: list[FailureEntry]) -> list[FailureEntry]:
    """The failures that are not yet known. Several shards often shrink to the same graph."""
    seen = list(map(_identity, known))
    return [failure for failure in failures if _identity(failure) not in seen]


def _identity(failure: FailureEntry) -> tuple[object, ...]:
    return failure["kind"], failure["graph"], failure.get("earlier")
