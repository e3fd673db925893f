"""A report as JUnit XML."""

from collections.abc import Iterator
from xml.etree import ElementTree

from aux3ecc.harness.reports import Report, doubt_of
from aux3ecc.harness.reports.terminal import failure_text
from aux3ecc.support.text import printable


def as_junit(report: Report) -> bytes:
    suite = ElementTree.Element("testsuite", name="aux3ecc gate", time=f"{report.seconds:.3f}")
    for name, outcome, message, text in _test_cases(report):
        case = ElementTree.SubElement(suite, "testcase", classname="aux3ecc.gate", name=name)
        if outcome:
            ElementTree.SubElement(case, outcome, message=printable(message)).text = text
    ElementTree.SubElement(suite, "system-out").text = str(report)
    counts = {"tests": "", "failures": "/failure", "errors": "/error", "skipped": "/skipped"}
    for name, child in counts.items():
        suite.set(name, str(len(suite.findall(f"testcase{child}"))))
    root = ElementTree.Element("testsuites")
    root.append(suite)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _test_cases(report: Report) -> Iterator[tuple[str, str, str, str]]:
    for stage, tally in report.stages.items():
        name, failures = printable(stage), [f for f in report.failures if f["stage"] == stage]
        for i, failure in enumerate(failures, 1):
            unique = f"{name} {i}" if len(failures) > 1 else name
            yield unique, "failure", failure["kind"], failure_text(failure)
        if not failures:
            skipped = "not finished" if not tally.complete else "" if tally.runs else "no graph"
            yield name, "skipped" if skipped else "", skipped, ""
    if not report.failures and (doubt := doubt_of(report)):
        yield "complete run", "error", doubt, ""
