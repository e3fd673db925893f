"""CSV: one row for each vertex, with its component."""

import re
from collections.abc import Hashable, Iterator

import numpy as np

from aux3ecc.formats.spelling import as_text, spell_all_vertices
from aux3ecc.formats.writers.rendering import render_rows
from aux3ecc.results.base import VertexSets
from aux3ecc.support.text import printable


def csv_text(result: VertexSets) -> Iterator[bytes]:
    names = spell_all_vertices(result.graph, as_csv_field)
    yield b"vertex,component\n"
    yield from render_rows(np.column_stack([names, result.labels]), "{},{}\n")


def as_csv_field(name: Hashable) -> str:
    """Spell a name so that a CSV reader sees one field, and a spreadsheet sees plain text."""
    text = as_text(name)
    if isinstance(name, str):
        text = printable(text, keep="\t\n")
        if _needs_apostrophe(text):
            text = "'" + text
    if not text or re.search(r'[",;\s]', text):
        return '"' + text.replace('"', '""') + '"'
    return text


def _needs_apostrophe(text: str) -> bool:
    """Whether a spreadsheet would run the text as a formula, or drop its leading apostrophe."""
    starts_with_sign = re.match(r"\s*[-=+@']|\t", text) is not None
    is_negative_number = re.fullmatch(r"-[0-9.]+", text) is not None
    return starts_with_sign and not is_negative_number
