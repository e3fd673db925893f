"""Draw graphs from the Hypothesis strategies outside any test, repeatably and without a trace."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity, configuration

from aux3ecc.graph import Graph
from aux3ecc.harness.graphs.edits import graph_of
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.scratch import scratch_folder
from aux3ecc.harness.strategies import Multigraph, Planted, multigraphs, planted

# This must stay below 100. From there up, Hypothesis also draws constants that it finds in the
# loaded modules, so that a seed would no longer repeat the graphs.
_MAX_EDGES = 30

_storage_lock = threading.Lock()  # Hypothesis has one storage folder for all threads


def sample_strategies(count: int, rules: Rules, seed: int) -> list[Graph]:
    """Draw up to `count` allowed graphs, planted and arbitrary. The seed decides which."""
    max_edges = min(_MAX_EDGES, rules.max_edges)
    # The strategies have a keyword for each assumption but "nonempty", which `fits` checks below.
    keywords = dict.fromkeys(rules.assume - {"nonempty"}, True)
    planted_graphs = planted(max_edges=max_edges, k=4 if rules.k == 4 else 3, **keywords)
    arbitrary_graphs = multigraphs(max_edges=max_edges, **keywords)
    graphs = []

    with _temporary_storage():

        @hypothesis.seed(seed)
        @_only_generate(count)
        @hypothesis.given(planted_graphs | arbitrary_graphs)
        def collect(example: Planted | Multigraph) -> None:
            graphs.append(graph_of(example.n, example.edges))

        collect()
    return list(filter(rules.fits, graphs))


def _only_generate(count: int) -> hypothesis.settings:
    """Settings that generate `count` examples silently, whatever profile the user has loaded."""
    return hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=count,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )


@contextmanager
def _temporary_storage() -> Iterator[None]:
    """Within this block Hypothesis writes to a temporary folder, and not to ./.hypothesis."""
    with _storage_lock, scratch_folder() as folder:
        previous = vars(configuration).get("__hypothesis_home_directory")  # it has no getter
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(previous)
