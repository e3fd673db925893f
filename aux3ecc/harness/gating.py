"""The gate as a function, and the files that it writes around the loop."""

import os
from collections.abc import Iterable, Sequence
from importlib import import_module

from aux3ecc.errors import InputError
from aux3ecc.harness import corpus, loop
from aux3ecc.harness.export import export_files
from aux3ecc.harness.graphs.rules import LIBRARY_CHECKER_LIMIT
from aux3ecc.harness.options import Options, options_of
from aux3ecc.harness.reports import Report
from aux3ecc.harness.reports.files import prepare_files, remove_stale_report, write_files
from aux3ecc.harness.targets import AnyTarget, Target, imported_function, target_of
from aux3ecc.support.files import StrPath
from aux3ecc.support.text import option


def gate(
    target: AnyTarget | None = None,
    *,
    k: int | None = None,
    aux: bool = False,
    labels: bool = False,
    bridges: bool = False,
    one_based: bool = False,
    batch: bool = False,
    assume: str | Iterable[str] = (),
    max_edges: int = LIBRARY_CHECKER_LIMIT,
    timeout: float | None = None,
    stack: str | int | None = None,
    memory: str | int | None = None,
    oracles: bool = False,
    seed: int | None = None,
    budget: float = Options.budget,
    shrink: float = Options.shrink,
    keep_going: bool = False,
    replay: StrPath | Iterable[StrPath] = (),
    jobs: int = 1,
    shard: str | Sequence[int] | None = None,
    scheduler: str | None = None,
    build: str | None = None,
    save: StrPath = Options.save,
    draw: bool = False,
    report: StrPath | None = None,
    junit: StrPath | None = None,
    export: StrPath | None = None,
) -> Report:
    """Test an implementation on generated graphs, as the command `aux3ecc gate` does.

    The test stops at the first graph that the implementation fails on. That graph is shrunk, saved
    in the folder `save`, and described in the report. Each keyword is the command's option of that
    name, and docs/gate.md has the details.

    Parameters
    ----------
    target : function, str, Path or list
        The implementation: a function, the name of one as "MODULE:FUNCTION" or "FILE.py:FUNCTION",
        the Path of a program, or a command as a list of arguments.

        A function is called as `function(n, edges)`. It returns the components, a label for each
        vertex as a sequence or a mapping, or `(components, subgraph_edges)`. It runs in a fork of
        this process, so it is tested with any patches that the caller has made. A program reads the
        graph from stdin and prints its answer.
    k : int, optional
        Test the k-edge-connected components, for k from 1 to 4. The default is 3, or the k of the
        first case in `replay`.
    aux : bool
        Whether the answer must include the subgraph edges. They are checked whenever it does.
    labels, bridges : bool
        Whether the answer is one integer for each vertex, or the list of bridges.
    one_based : bool
        Whether the vertices are numbered from 1, in the graph and in the answer.
    batch : bool
        Whether a program reads a number of graphs, and then that many graphs, in one run.
    assume : str or iterable of str
        Send only graphs that have these properties: any of "connected", "simple", "loopless",
        "bridgeless" and "nonempty". One string may hold several, separated by commas.
    max_edges : int
        Send only graphs with at most this many edges.
    timeout : float, optional
        The seconds allowed for one run of the target. By default the limit is 10, and a run that
        seems to take quadratic time fails sooner.
    stack, memory : int or str, optional
        The target's stack, and the most memory that a run may take: a number of bytes, or a size
        such as "256M". The stack may be "unlimited".
    oracles : bool
        Whether the independent oracles judge each answer too.
    seed : int, optional
        The seed of the generated graphs. By default it is random, or 0 for a shard.
    budget : float
        For how many seconds to keep sending graphs. The core, a compulsory first set of graphs, is
        sent even if it takes longer.
    shrink : float
        The most seconds to spend on making one failure smaller.
    keep_going : bool
        Whether to go on after the first failure, and report one of each kind.
    replay : path or iterable of paths
        Send only these saved cases.
    jobs, shard, scheduler
        Spread the work over this many processes; do only the share "I/N" or `(I, N)`; or use the
        Dask cluster at this address.
    build : str, optional
        A name for the build under test, which shards must share. The default is the CI's commit.
    save : path
        The folder in which failing graphs are saved. Those already there are tried first.
    draw : bool
        Whether to save a picture beside each case.
    report, junit : path, optional
        Also write the report to this file, as JSON or as JUnit XML.
    export : path, optional
        Take no target, and write the graphs and their answers to this folder instead. Nothing is
        tested, so the report has no verdict.

    Returns
    -------
    Report
        It is true only if the test was complete and found no failure, so it can be asserted.

    Raises
    ------
    InputError
        If an argument is invalid, a saved case is damaged, or the target cannot be started.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> def all_together(n, edges):
    ...     return [list(range(n))]
    >>> with TemporaryDirectory() as folder:
    ...     report = gate(all_together, seed=1, max_edges=10, save=folder)
    >>> report.passed, report.failures[0]["kind"], report.failures[0]["graph"]
    (False, 'wrong-partition', {'n': 2, 'edges': []})
    """
    keywords = {name: value for name, value in locals().items() if name not in ("target", "export")}
    for path in filter(None, (report, junit)):
        remove_stale_report(path)
    if export is not None:
        options = export_options(target, keywords)
        result = loop.blank_report(options)
        result.stopped = f"nothing was tested; {export_files(export, options)}"
        return result
    if target is None:
        raise InputError(f"give a target to test, or {option('export')}")

    chosen = target_of(target)
    if isinstance(target, str):  # if the caller has imported that function, it may have patched it
        chosen = chosen._replace(loaded=imported_function(target))
    options = options_of(chosen, **keywords)
    prepare(options)
    result = loop.run(options)
    write_files(result, report, junit)
    if result.stopped == loop.INTERRUPTED:
        raise KeyboardInterrupt
    return result


def export_options(target: object, keywords: dict[str, object]) -> Options:
    if target or any(keywords[keyword] for keyword in ("report", "junit", "shard")):
        raise InputError(
            f"{option('export')} tests nothing, so it takes no program, {option('report')}, "
            f"{option('junit')} or {option('shard')}"
        )
    return options_of(Target(os.getcwd()), **keywords)


def prepare(options: Options) -> None:
    """Refuse now what would otherwise fail after the search, or destroy a file."""
    if options.draw:
        import_module("aux3ecc.formats.writers.pictures")  # which needs the [draw] extra
    if options.report or options.junit:
        cases = [case.path for case in corpus.read_folder(options.save)]
        inputs = [*options.target.files(), *options.replay, options.save, *cases]
        prepare_files(options.report, options.junit, inputs)
