"""Reports as files: write one as JSON or JUnit XML, read JSON back, and remove a stale one.

The JSON object has the fields of `Report`, and `format` and `passed` before them.
"""

import json
import os
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any, get_origin, get_type_hints
from xml.etree import ElementTree

from aux3ecc.errors import InputError
from aux3ecc.formats.source import load
from aux3ecc.harness.reports import Report, Tally, why_no_verdict
from aux3ecc.harness.reports.terminal import failure_text
from aux3ecc.support.files import (
    StrPath,
    atomic_file,
    check_folders,
    check_paths,
    descriptor_of,
    is_read_only,
)
from aux3ecc.support.text import excerpt, option, printable

FORMAT = "aux3ecc-report/2"
FORMAT_1 = "aux3ecc-report/1"
SUITE_NAME = "aux3ecc gate"

# A report of the gate, in JSON or in JUnit XML, has one of these within its first bytes.
SIGNATURE = re.compile(
    rf'^\{{\s*"format": "aux3ecc-report/|<testsuite name="{SUITE_NAME}"'.encode()
)
SIGNATURE_BYTES = 200

JsonObject = dict[str, Any]


def prepare_files(
    as_json: StrPath | None, junit: StrPath | None, inputs: Iterable[StrPath]
) -> None:
    """Make the files' folders, and refuse a path that is unwritable or is one of the inputs.

    Call this before the work, so that a bad path loses neither the result nor another file.
    """
    check_paths(list(inputs), {option("report"): as_json, option("junit"): junit})
    for path in filter(None, (as_json, junit)):
        Path(path).parent.mkdir(parents=True, exist_ok=True)
    check_folders(as_json, junit)


def write_files(report: Report, as_json: StrPath | None, junit: StrPath | None) -> None:
    for path, encode in ((as_json, _as_json), (junit, _as_junit)):
        if path:
            with atomic_file(path) as file:
                file.write(encode(report))


def _as_json(report: Report) -> bytes:
    document = {"format": FORMAT, "passed": report.passed, **asdict(report)}
    return json.dumps(document).encode() + b"\n"


def read_report(path: StrPath) -> Report:
    """Read a JSON report in either format. Raises InputError if the file is anything else."""
    document = load(path).json()
    try:
        return _report_from(_in_current_format(document))
    except KeyError as missing:
        raise InputError(f"{path}: not a gate report: it has no key {missing}") from None
    except (TypeError, ValueError, AttributeError, IndexError, OverflowError) as error:
        # InputError is a ValueError, so the messages of the two functions below end up here too.
        raise InputError(f"{path}: not a gate report: {error}") from None


def _in_current_format(document: JsonObject) -> JsonObject:
    """The document, with the keys added that its release lacked."""
    if document["format"] not in (FORMAT, FORMAT_1):
        raise InputError(f"format {excerpt(str(document['format']))} is not {FORMAT}")
    later_keys = {"first_vertex": 0, "help": "", "only_differences": False, "input": None}
    failures = [later_keys | failure for failure in document["failures"]]
    return {"campaign": {}, "findings": {}} | document | {"failures": failures}


def _report_from(document: JsonObject) -> Report:
    """Build the report. The stored verdict is not trusted: it must follow from the rest."""
    report = Report(**{field.name: document[field.name] for field in fields(Report)})
    report.stages = {stage: Tally(**counts) for stage, counts in document["stages"].items()}
    report.shards = [[int(number), int(total)] for number, total in report.shards]
    report.findings = {finding: int(count) for finding, count in report.findings.items()}
    _check_types(report)
    for tally in report.stages.values():
        _check_types(tally)
    if not all(1 <= number <= total for number, total in report.shards):
        raise InputError("a shard must be I/N, with I from 1 to N")
    _as_junit(report)  # a damaged failure raises here, where the error can name the file
    # Earlier releases passed a target with a time-out or two. That is no damage, but no pass now.
    on_time = replace(report, stages={s: replace(t, late=0) for s, t in report.stages.items()})
    if not report.shards or document["passed"] not in (report.passed, on_time.passed):
        raise InputError("its verdict does not follow from its content")
    return report


def _check_types(record: Report | Tally) -> None:
    for name, annotation in get_type_hints(type(record)).items():
        kind = get_origin(annotation) or annotation
        if not isinstance(getattr(record, name), int | float if kind is float else kind):
            raise InputError(f"its {name} is no {kind.__name__}")


def remove_stale_report(path: StrPath) -> None:
    """Remove the file if it is a report of the gate, in JSON or JUnit XML.

    Any other file stays. So does a read-only one, and one behind a descriptor such as /dev/stdout.
    """
    with suppress(OSError):
        if not os.path.isfile(path) or descriptor_of(path) is not None or is_read_only(path):
            return
        with open(path, "rb") as file:
            start = file.read(SIGNATURE_BYTES)
        if SIGNATURE.search(start):
            os.remove(os.path.realpath(path))


def _as_junit(report: Report) -> bytes:
    """Each stage is one test case, or one for each failure if it has several."""
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", name=SUITE_NAME, time=f"{report.seconds:.3f}")

    def add_test(name: str, tag: str = "", message: str = "", details: str = "") -> None:
        test = ElementTree.SubElement(
            suite, "testcase", classname="aux3ecc.gate", name=printable(name)
        )
        if tag:
            ElementTree.SubElement(test, tag, message=printable(message)).text = details

    for stage, tally in report.stages.items():
        failures = [failure for failure in report.failures if failure["stage"] == stage]
        for number, failure in enumerate(failures, 1):
            unique_name = f"{stage} {number}" if len(failures) > 1 else stage
            add_test(unique_name, "failure", failure["kind"], failure_text(failure))
        if failures:
            continue
        if not tally.complete:
            add_test(stage, "skipped", "not finished")
        elif not tally.runs:
            add_test(stage, "skipped", "no graph")
        else:
            add_test(stage)
    if not report.failures and (reason := why_no_verdict(report)):
        add_test("complete run", "error", reason)  # so that it cannot look like a pass

    tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for attribute, tag in tags.items():
        suite.set(attribute, str(len(suite.findall(f".//{tag}"))))
    ElementTree.SubElement(suite, "system-out").text = str(report)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"
