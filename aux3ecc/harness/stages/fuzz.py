"""The stage `fuzz`: small random multigraphs, both arbitrary and planted.

Some come from the Hypothesis strategies. Most come from the same kinds of generator without
Hypothesis, which is many times faster.
"""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from math import ceil
from tempfile import TemporaryDirectory

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs import shapes
from aux3ecc.harness.graphs.edits import graph_of, shuffled
from aux3ecc.harness.graphs.rules import Rules, Run
from aux3ecc.harness.stages.runs import Rng, planted_graph, shuffled_runs

# How many graphs a unit takes from each source.
_HYPOTHESIS_GRAPHS_COMBINED = 40
_HYPOTHESIS_SHARE_ONE_PER_RUN = 0.3
_MIN_FAST_GRAPHS_COMBINED = 10
_MAX_FAST_GRAPHS_COMBINED = 700

_EDGE_LIMITS = (16, 30, 60, 150)  # the groups of fast graphs take these in turn
_GROUP_SIZE = 3  # one uniformly random graph, and then two planted ones

# This must stay below 100. From there up, Hypothesis also draws constants that it finds in the
# loaded modules, so that a seed would no longer repeat the graphs.
_HYPOTHESIS_EDGES = 30

_storage_lock = threading.Lock()  # Hypothesis has one storage folder for all threads


def combined_fuzz(turn: int, rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send random graphs, many per run. `turn` cycles through the allowed ways to join them."""
    # A low size limit leaves room for few graphs in the few runs that are sent.
    n_fast = min(_MAX_FAST_GRAPHS_COMBINED, _MIN_FAST_GRAPHS_COMBINED + rules.max_edges)
    graphs = _hypothesis_graphs(_HYPOTHESIS_GRAPHS_COMBINED, rules, rng)
    graphs += _fast_graphs(n_fast, rules, rng)
    rng.shuffle(graphs)
    join = rules.join_methods[turn % len(rules.join_methods)]
    return shuffled_runs(graphs, join, rules, rng, max_copies=2)


def fuzz_one_per_run(count: int, rules: Rules, rng: Rng) -> Iterator[Run]:
    """Send random graphs, one per run."""
    n_hypothesis = ceil(count * _HYPOTHESIS_SHARE_ONE_PER_RUN)
    fast = [shuffled(graph, rng) for graph in _fast_graphs(count - n_hypothesis, rules, rng)]
    return map(Run, _hypothesis_graphs(n_hypothesis, rules, rng) + fast)


def _fast_graphs(count: int, rules: Rules, rng: Rng) -> list[Graph]:
    """Generate that many small graphs, and return the allowed versions of them."""
    graphs = []
    for i in range(count):
        group, place_in_group = divmod(i, _GROUP_SIZE)
        most_edges = min(rules.max_edges, _EDGE_LIMITS[group % len(_EDGE_LIMITS)])
        m = int(rng.integers(most_edges + 1))
        vertices_per_edge = rng.uniform(0.35, 0.9)
        if place_in_group == 0:
            graphs.append(shapes.uniform(1 + int(m * vertices_per_edge), m, rng))
        else:
            graphs.append(planted_graph(m, rules, rng))
    return rules.allowed_versions(graphs)


def _hypothesis_graphs(count: int, rules: Rules, rng: Rng) -> list[Graph]:
    """Draw up to `count` allowed graphs from the strategies, and leave no trace."""
    import hypothesis  # It is slow to load, and a target that fails at once never needs it.

    from aux3ecc.harness.strategies import Multigraph, Planted, multigraphs, planted

    max_edges = min(_HYPOTHESIS_EDGES, rules.max_edges)
    # The strategies have a keyword for each assumption but "nonempty", which `fits` checks below.
    keywords = dict.fromkeys(rules.assume - {"nonempty"}, True)
    planted_graphs = planted(max_edges=max_edges, k=4 if rules.k == 4 else 3, **keywords)
    arbitrary_graphs = multigraphs(max_edges=max_edges, **keywords)
    graphs = []

    # Hypothesis warns if `random` is used meanwhile, as any thread of the user's may do.
    with _temporary_storage(), warnings.catch_warnings(action="ignore"):

        @hypothesis.seed(int(rng.integers(2**63)))
        @hypothesis.settings(
            hypothesis.settings.get_profile("default"),  # whatever profile the user has loaded
            max_examples=count,
            database=None,
            deadline=None,
            phases=[hypothesis.Phase.generate],
            suppress_health_check=list(hypothesis.HealthCheck),
            verbosity=hypothesis.Verbosity.quiet,
        )
        @hypothesis.given(planted_graphs | arbitrary_graphs)
        def collect(example: Planted | Multigraph) -> None:
            graphs.append(graph_of(example.n, example.edges))

        collect()
    return list(filter(rules.fits, graphs))


@contextmanager
def _temporary_storage() -> Iterator[None]:
    """Within this block Hypothesis writes to a temporary folder, and not to ./.hypothesis."""
    from hypothesis import configuration

    with _storage_lock, TemporaryDirectory(prefix="aux3ecc-") as folder:
        previous = vars(configuration).get("__hypothesis_home_directory")  # it has no getter
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(previous)
