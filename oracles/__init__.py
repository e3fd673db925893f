"""Independent checks of an answer: a graph's k-edge-connected components and their subgraphs.

Nothing here imports aux3ecc, so a bug in its engine cannot hide by being in the check as well.

An *oracle* takes a graph and someone's answer, works out by a method of its own whether the answer
is right, and returns a *finding*. Start with `verdict.py`, which defines answers and findings, and
`panel.py`, whose `judge` runs every oracle and compares their findings.

    cuts.py         removes every small set of edges
    flows.py        counts edge-disjoint paths with NetworkX; `sample.py` does so for large graphs
    paths.py        asks the z3 solver for edge-disjoint paths
    multipass.py    a second fast implementation, from bridges and 2-cuts
    nadara.py       a third, from vertex connectivity, with `triconnected.py`
    additions.py    tries every shorter list of new edges
    forms.py        renumbers small graphs, so that the slow oracles can cache their work

A *checker* searches for nothing. It is handed a proof, and accepts or rejects it. The checkers are
`certificate.py`, `components.py`, `cut_tree.py`, `lower_bound.py`, `mader.py` and `witness.py`. The
folder `lean/` has the first four again, as a program in Lean with a machine-checked proof that it
is sound.

Imports within this folder must be relative, because aux3ecc loads it under another name,
`aux3ecc.support.oracles`.

PYTEST_DONT_REWRITE: pytest would warn if this package were imported before it starts.
"""
