"""A failure, as the terminal shows it."""

from itertools import zip_longest
from typing import Any

from aux3ecc.support.text import counted, printable

ROWS, WIDTH = 32, 26  # of each column of a failure in the terminal


def _lines(text: str) -> list[str]:
    return [printable(line.expandtabs()) for line in text.splitlines()]


def _column(title: str, lines: list[str]) -> list[str]:
    lines = lines if len(lines) <= ROWS else [*lines[:6], "..."]
    return [title] + [line if len(line) < WIDTH else line[: WIDTH - 5] + "..." for line in lines]


def failure_text(failure: dict[str, Any]) -> str:
    n, edges = failure["graph"]["n"], failure["graph"]["edges"]
    first = failure["first_vertex"]
    shown = [(n, len(edges)), *((u + first, v + first) for u, v in edges[:ROWS])]
    size = f"{counted(n, 'vertex')} and {counted(len(edges), 'edge')}"
    lines = _lines(f"{failure['kind']} on {size}, found in the stage {failure['stage']}")
    lines += [f"  {line:.400}" for line in _lines(failure["witness"])] + [""]
    columns = (
        _column("input", _lines("\n".join(f"{u} {v}" for u, v in shown))),
        _column("expected", _lines(failure["expected"])),
        _column("actual", _lines(failure["actual"]) or ["(nothing)"]),
    )
    lines += [f"  {a:16}{b:{WIDTH}}{c}".rstrip() for a, b, c in zip_longest(*columns, fillvalue="")]
    if said := _lines(failure["stderr"]):
        said = said if len(said) <= 11 else [*said[:5], "...", *said[-5:]]
        lines += ["", "  its stderr:", *(f"    {line:.200}" for line in said)]
    lines.append("")
    keys = filter(failure.get, ("saved", "picture", "replay", "help"))
    return "\n".join(lines + [f"  {key + ':':9}{printable(failure[key])}" for key in keys])
