"""Write the graphs of the gate's core to files, with their answers, for use without the gate.

The *core* is the compulsory part of the gate's test. Each input that it would give to a program
becomes a file NAME.in, and one right output for that becomes NAME.out.
"""

from collections import Counter
from pathlib import Path

from aux3ecc.errors import InputError
from aux3ecc.harness import corpus, stages
from aux3ecc.harness.judge import true_result
from aux3ecc.harness.options import Options
from aux3ecc.support.files import StrPath, atomic_folder
from aux3ecc.support.text import counted, option, printable


def export_files(folder: StrPath, options: Options) -> str:
    """Write the saved cases and, unless those are replayed, the core. Say what was written."""
    cases, left_out = corpus.read_users_cases(options.save, options.replay, options.rules)
    units = list(stages.saved_units(cases, options))
    contents = counted(len(cases), "saved case")
    if left_out:
        contents += f" ({option('assume')} or {option('max_edges')} left out {left_out} more)"
    if not options.replay:
        units += stages.core_units(options)
        contents += f", and the core for seed {options.seed}"
    pairs = counted(_write_pairs(Path(folder), units, options), "pair")
    return f"wrote {pairs} of .in and .out files to {printable(folder)}: {contents}"


def _write_pairs(folder: Path, units: list[stages.Unit], options: Options) -> int:
    """Write a pair of files for each run, all or none of them. Returns the number of pairs."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder}: the folder to export to must be new or empty")
    folder.parent.mkdir(parents=True, exist_ok=True)
    protocol, rules = options.protocol, options.rules
    written: Counter[str] = Counter()
    with atomic_folder(folder) as draft:
        for unit in units:
            for batch in unit.batches(rules, options.seed, protocol.batch):
                written[unit.stage] += 1
                name = f"{unit.stage}-{written[unit.stage]:03}"
                graphs = [run.graph for run in batch]
                truths = (true_result(protocol.named(graph), rules.k) for graph in graphs)
                answers = b"".join(protocol.answer_text(truth, options.aux) for truth in truths)
                (draft / f"{name}.in").write_bytes(protocol.input_text(graphs))
                (draft / f"{name}.out").write_bytes(answers)
    return written.total()
