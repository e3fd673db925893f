"""Save a shrunk failure, and describe it for the report."""

import logging
from typing import Any

from aux3ecc import engine
from aux3ecc.errors import InputError
from aux3ecc.formats import writers
from aux3ecc.harness import corpus
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.examiner import Failure
from aux3ecc.harness.running.settings import Settings
from aux3ecc.harness.running.targets import shell_line
from aux3ecc.support.files import StrPath

log = logging.getLogger("aux3ecc")

KEPT = 4000  # characters of an answer that a report keeps


def record(failure: Failure, settings: Settings, folder: StrPath, draw: bool) -> dict[str, Any]:
    graph, truth = failure.graph, engine.solve(failure.graph)
    with_edges = settings.aux or failure.kind == "wrong-edges"
    expected = b"".join((writers.answer if with_edges else writers.partition)(truth))
    entry: dict[str, Any] = {
        "kind": failure.kind,
        "graph": {"n": graph.n, "edges": graph.edges.tolist()},
        "witness": failure.witness,
        "expected": _start_of(expected),
        "actual": _start_of(failure.output.stdout),
        "stderr": failure.output.stderr.decode(errors="replace"),
        "saved": None,
        "picture": None,
    }
    options = ["--aux"] * settings.aux
    options += ["--timeout", str(settings.timeout)] * (settings.timeout is not None)
    options += ["--max-edges", str(settings.rules.max_edges)] * (not Rules().fits(graph))
    try:
        path = corpus.save(folder, graph, failure.kind, failure.witness.splitlines()[0])
        entry["saved"], again = str(path), ["--replay", str(path)]
        if draw:
            from aux3ecc.formats import pictures

            pictures.draw(truth, path.with_suffix(".svg"))
            entry["picture"] = str(path.with_suffix(".svg"))
    except (OSError, InputError) as error:  # the failure matters more than its file
        log.warning("aux3ecc: no %s saved: %s", "picture" if entry["saved"] else "case", error)
    if not entry["saved"]:
        rules = settings.rules
        again = ["--seed", str(settings.seed), "--max-edges", str(rules.max_edges)]
        again += ["--assume", ",".join(sorted(rules.assume))] * bool(rules.assume)
    entry["replay"] = shell_line(["aux3ecc", "gate", *again, *options, *settings.target.arguments])
    return entry


def _start_of(text: bytes) -> str:
    return text[:KEPT].decode(errors="replace") + ("..." if len(text) > KEPT else "")
