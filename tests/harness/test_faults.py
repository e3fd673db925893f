"""The gate catches every seeded fault. With no budget it runs only what every default run does."""

import pytest

from aux3ecc.harness.campaign import Campaign
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.running.targets import target_of
from fuzz.faults import FAULTS


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.name)
def test_the_fault_is_caught_and_shrunk(build, fault):
    settings = Settings(target_of([build(fault)]), Rules(), seed=0, aux=False, timeout=None)
    report = Campaign(settings, budget=0, shrink=1 if fault.smallest is None else 60).run()
    failure = report.failures[0]
    assert failure["kind"] in fault.kinds.split()
    assert len(failure["graph"]["edges"]) <= (
        200_000 if fault.smallest is None else fault.smallest + 2
    )


@pytest.mark.parametrize("name", ["8-bit degree", "16-bit exit vertex"])
def test_a_fault_that_needs_size_is_shrunk_too(build, name):
    [fault] = [fault for fault in FAULTS if fault.name == name]
    report = Campaign(Settings(target_of([build(fault)]), Rules(), 0, False, None), budget=0).run()
    assert len(report.failures[0]["graph"]["edges"]) <= 300
