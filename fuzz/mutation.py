"""Test the tests of the kernel and the checkers: `python -m fuzz.mutation [MODULE...]`.

A *mutant* is a module with one small change, which fuzz/mutants.py makes. The module's tests are
run on each mutant. They *kill* it if they fail, and otherwise it *survives*. A survivor shows a gap
in the tests, unless it is *equivalent*: it behaves like the original on every input.

fuzz/equivalent/MODULE.toml lists the equivalent mutants by name, with the reason for each. The
command fails on any other survivor, and on a *stale* entry, which names no surviving mutant.
"""

import os
import signal
import sys
import tempfile
import tomllib
from collections import Counter
from enum import StrEnum
from functools import partial
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path

import pytest

from fuzz.mutants import mutants

ROOT = Path(__file__).parent.parent
# The modules to mutate, each with the arguments that make pytest run its tests.
TESTS = {
    "aux3ecc.engine.three.kernel": ["tests/engine/three/test_kernel.py", "-k", "interpreted"],
    "oracles.certificate": ["tests/oracles/test_certificate.py"],
    "oracles.components": ["tests/oracles/test_components.py"],
    "oracles.cut_tree": ["tests/oracles/test_cut_tree.py"],
}
CPU_SECONDS = 20  # until a mutant counts as hung; several times what the tests need
SLOW_IMPORTS = ("numpy", "networkx", "z3", "hypothesis")  # loaded once, and not by each child


class Outcome(StrEnum):
    KILLED = "killed"
    HUNG = "hung"  # as good as killed
    SURVIVED = "survived"
    EQUIVALENT = "equivalent"  # it survived, and fuzz/equivalent/ says why
    ERROR = "error"  # the tests could not be run


OUTCOME_BY_EXIT_CODE = {
    pytest.ExitCode.OK: Outcome.SURVIVED,
    pytest.ExitCode.TESTS_FAILED: Outcome.KILLED,
    # This is a failure at collection, where the checkers' tests make their first certificate.
    pytest.ExitCode.INTERRUPTED: Outcome.KILLED,
    -signal.SIGPROF: Outcome.HUNG,
}


def main(modules: list[str]) -> int:
    """Test the mutants of each module, and return the number of modules that fail."""
    for module in modules:
        if module not in TESTS:
            sys.exit(f"{module} has no mutation tests: choose from {', '.join(TESTS)}")
    os.chdir(ROOT)
    for name in SLOW_IMPORTS:
        import_module(name)
    passed = [check_module(module) for module in modules]
    return passed.count(False)


def check_module(module: str) -> bool:
    """Run the tests on every mutant of `module`, print a report, and return whether it is clean."""
    source = (ROOT / f"{module.replace('.', '/')}.py").read_text()
    if run_tests(module, source) != Outcome.SURVIVED:
        sys.exit(f"the tests of {module} fail without a mutant")

    mutant_sources = dict(mutants(source))
    unmatched_entries = listed_as_equivalent(module)
    counts = Counter[Outcome]()
    with get_context("fork").Pool() as pool:
        outcomes = pool.imap(partial(run_tests, module), mutant_sources.values())
        for name, outcome in zip(mutant_sources, outcomes, strict=True):
            if outcome == Outcome.SURVIVED and name in unmatched_entries:
                unmatched_entries.remove(name)
                outcome = Outcome.EQUIVALENT
            if outcome in (Outcome.SURVIVED, Outcome.ERROR):
                print(f"{outcome}: {name}", flush=True)
            counts[outcome] += 1

    for name in sorted(unmatched_entries):
        print(f"stale: {name}")
    totals = ", ".join(f"{count} {outcome}" for outcome, count in counts.items())
    print(f"{module}: {len(mutant_sources)} mutants: {totals}")
    return not (unmatched_entries or counts[Outcome.SURVIVED] or counts[Outcome.ERROR])


def listed_as_equivalent(module: str) -> set[str]:
    """Return the names of the mutants of `module` that fuzz/equivalent/ explains."""
    entries = tomllib.loads((ROOT / "fuzz" / "equivalent" / f"{module}.toml").read_text())
    return {name for entry in entries["equivalent"] for name in entry["mutants"].splitlines()}


def run_tests(module: str, source: str) -> Outcome:
    """Run the tests of `module` in a child process, in which `source` takes the module's place."""
    with tempfile.TemporaryDirectory() as folder:
        child = os.fork()
        if child == 0:
            try:
                os._exit(_run_tests_in_this_process(module, source, folder))
            finally:  # even after an exception, the child must not go on as a second parent
                os._exit(pytest.ExitCode.INTERNAL_ERROR)
        _, wait_status = os.waitpid(child, 0)
    return OUTCOME_BY_EXIT_CODE.get(os.waitstatus_to_exitcode(wait_status), Outcome.ERROR)


def _run_tests_in_this_process(module: str, source: str, temporary_folder: str) -> int:
    """Redefine `module` by `source`, run its tests in silence, and return pytest's exit code."""
    # This timer counts CPU time, so a busy machine does not set it off. SIGPROF ends the process.
    signal.setitimer(signal.ITIMER_PROF, CPU_SECONDS)
    tempfile.tempdir = temporary_folder  # a failed check saves its input there
    for stream in (sys.stdout, sys.stderr):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    exec(source, vars(import_module(module)))
    return pytest.main(["-x", "--tb=no", "-pno:cacheprovider", *TESTS[module]])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or list(TESTS)))
