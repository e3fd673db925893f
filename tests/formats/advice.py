"""Read a file as a user would: with flags, and by following the advice of a refusal."""

import re
import shlex

import click
import pytest

from aux3ecc import InputError, read
from aux3ecc.cli.reading import _OPTIONS
from aux3ecc.support.text import as_flags

FLAG = r"--(?:no-header|header|trailing-comments|[a-z-]+ (?:'[^']*'|[^\s,;]+))"
MAX_QUESTIONS = 3
_PARSER = click.Command("read", params=_OPTIONS)


def read_with(path, flags=""):
    options = _PARSER.make_context("read", shlex.split(flags)).params
    with as_flags():
        return read(path, **options)


def shown(graph):
    """The edges in their order and then any isolated vertices, as in `a-b b-c d`."""
    edges = [f"{u}-{v}" for u, v in graph.vertices[graph.edges].tolist()]
    isolated = sorted(set(range(graph.n)).difference(graph.edges.reshape(-1).tolist()))
    return " ".join([*edges, *map(str, graph.vertices[isolated])])


def graph_of(path, flags=""):
    return shown(read_with(path, flags))


def refusal(path, flags=""):
    with pytest.raises(InputError) as refused:
        read_with(path, flags)
    return str(refused.value)


def advised_graphs(path, flags="", questions=MAX_QUESTIONS):
    """Yield the graph, or if it is refused, every graph that the options in refusals lead to."""
    try:
        yield read_with(path, flags)
    except click.ClickException:  # The message named an option, but no value for it.
        pass
    except InputError as error:
        for advice in re.findall(f"{FLAG}(?: {FLAG})*", str(error)) if questions else ():
            yield from advised_graphs(path, f"{flags} {advice}", questions - 1)
