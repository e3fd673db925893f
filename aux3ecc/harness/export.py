"""Write the graphs of the gate's core to files, with their answers, for use without the gate.

The *core* is the compulsory part of the gate's test. Each input that it would give to a program
becomes a file NAME.in, and one right output for that becomes NAME.out.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from aux3ecc import native
from aux3ecc.engine.components import certified_result
from aux3ecc.errors import InputError
from aux3ecc.graph import Graph
from aux3ecc.harness import corpus, stages
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.protocol import Protocol
from aux3ecc.harness.units import COMPILE_ABOVE_EDGES
from aux3ecc.support.files import StrPath, atomic_folder

NamedInput = tuple[str, Sequence[Graph]]  # a name for the files, and the graphs of one run


def write_files(
    folder: StrPath, inputs: Iterator[NamedInput], protocol: Protocol, k: int, aux: bool
) -> int:
    """Write a pair of files for each input, all or none of them. Returns the number of pairs."""
    if Path(folder).exists() and (not Path(folder).is_dir() or any(Path(folder).iterdir())):
        raise InputError(f"{folder}: the folder to export to must be new or empty")
    Path(folder).parent.mkdir(parents=True, exist_ok=True)
    written: Counter[str] = Counter()
    with atomic_folder(folder) as draft:
        for name, graphs in inputs:
            written[name] += 1
            truths = (certified_result(protocol.named(graph), k) for graph in graphs)
            answers = b"".join(protocol.answer_text(truth, aux) for truth in truths)
            (draft / f"{name}-{written[name]:03}.in").write_bytes(protocol.input_text(graphs))
            (draft / f"{name}-{written[name]:03}.out").write_bytes(answers)
    return written.total()


def saved_inputs(cases: Sequence[corpus.Case], protocol: Protocol) -> Iterator[NamedInput]:
    """Yield the inputs that replay these cases."""
    for case in cases:
        for graphs in [case.graphs] if protocol.batch else [[graph] for graph in case.graphs]:
            yield "saved", graphs


def core_inputs(rules: Rules, seed: int, protocol: Protocol) -> Iterator[NamedInput]:
    """Yield each input of the core, under the name of its stage."""
    if rules.max_edges > COMPILE_ABOVE_EDGES:
        native.prefer_compiled()
    for unit in stages.core_units(rules, corpus.shipped_graphs(rules), protocol.batch):
        for batch in unit.batches(rules, seed, protocol.batch):
            yield unit.stage, [run.graph for run in batch]
