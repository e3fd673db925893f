"""The pytest plugin, which provides the fixture `aux3ecc_gate`.

Pytest loads this module in every project where aux3ecc is installed. So it imports the rest of
aux3ecc only when a test uses the fixture.
"""

from collections.abc import Callable
from typing import Any

import pytest


@pytest.fixture
def aux3ecc_gate() -> Callable[..., None]:
    """A function that runs the gate, and fails the test with the report unless the gate passes.

    It takes the arguments of `aux3ecc.harness.gate`:

        def test_solve(aux3ecc_gate):
            aux3ecc_gate(solve, budget=5)
    """
    from aux3ecc.harness import gate

    def assert_passes(target: Any, **options: Any) -> None:
        report = gate(target, **options)
        if not report.passed:
            verdict = str(report).splitlines()[-1]  # first too, for pytest's short summary
            pytest.fail(f"{verdict}\n\n{report}", pytrace=False)

    return assert_passes
