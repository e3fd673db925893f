"""Reports as files: write one as JSON, read it back, and remove one that is out of date.

The JSON object has the fields of `Report`, and `format` and `passed` before them.
"""

import json
import os
import re
from contextlib import suppress
from dataclasses import asdict, fields
from typing import Any

from aux3ecc.errors import InputError
from aux3ecc.formats.source import load
from aux3ecc.harness.reports import Report, Tally
from aux3ecc.harness.reports.junit import SUITE_NAME
from aux3ecc.support.files import StrPath, descriptor_of
from aux3ecc.support.text import excerpt

FORMAT = "aux3ecc-report/2"
FORMAT_1 = "aux3ecc-report/1"

# A report of the gate, in JSON or in JUnit XML, has one of these within its first bytes.
SIGNATURE = re.compile(
    rf'^\{{\s*"format": "aux3ecc-report/|<testsuite name="{SUITE_NAME}"'.encode()
)
SIGNATURE_BYTES = 200

JsonObject = dict[str, Any]


def as_json(report: Report) -> bytes:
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
    """The document, with any keys added that its format lacked."""
    if document["format"] == FORMAT:
        return document
    if document["format"] == FORMAT_1:
        failures = [{"first_vertex": 0, "help": "", **failure} for failure in document["failures"]]
        return document | {"campaign": {}, "failures": failures}
    raise InputError(f"format {excerpt(str(document['format']))} is not {FORMAT}")


def _report_from(document: JsonObject) -> Report:
    """Build the report. The stored verdict is not trusted: it must follow from the rest."""
    report = Report(**{field.name: document[field.name] for field in fields(Report)})
    report.stages = {stage: Tally(**counts) for stage, counts in document["stages"].items()}
    report.shards = [[int(number), int(total)] for number, total in report.shards]
    str(report)  # a damaged field raises here, where the error can name the file
    if not report.shards or report.passed != document["passed"]:
        raise InputError("its verdict does not follow from its content")
    return report


def remove_stale_report(path: str) -> None:
    """Remove the file if it is a report of the gate, in JSON or JUnit XML.

    Any other file stays, and so does a file behind an open descriptor, such as /dev/stdout.
    """
    with suppress(OSError):
        if not os.path.isfile(path) or descriptor_of(path) is not None:
            return
        with open(path, "rb") as file:
            start = file.read(SIGNATURE_BYTES)
        if SIGNATURE.search(start):
            os.remove(os.path.realpath(path))
