"""Test someone else's implementation on generated graphs.

`gate` runs the test and returns a `Report`. `strategies` has Hypothesis strategies for graphs, to
use in tests of your own. docs/gate.md is the manual, and loop.py is the place to start reading.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from aux3ecc.harness import strategies
    from aux3ecc.harness.gating import gate
    from aux3ecc.harness.reports import Report

__all__ = ["Report", "gate", "strategies"]


def __getattr__(name: str) -> object:
    # Pytest imports plugin.py, and so this package, in every project where aux3ecc is installed.
    # Loading these names on first use keeps NumPy and Hypothesis out of that import.
    if name == "strategies":
        return import_module(f"{__name__}.strategies")
    if name == "gate":
        return import_module(f"{__name__}.gating").gate
    if name == "Report":
        return import_module(f"{__name__}.reports").Report
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
