"""Plot the speed against the peer's, by size."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from benchmarks.graphs import FAMILIES
from benchmarks.peers import RATIO, Row

PANELS = (  # title, section, and which ratio of its pair
    ("In memory, one thread", "in_memory", 0),
    ("In memory, all cores", "in_memory", 1),
    ("Whole command, one thread", "whole_process", 0),
    ("Whole command, all cores", "whole_process", 1),
)


def plot(tables: Mapping[str, list[Row]], path: str) -> None:
    figure = Figure(figsize=(11, 3.6), layout="constrained")
    axes = figure.subplots(1, len(PANELS), sharey=True)
    for panel, (title, section, column) in zip(axes, PANELS, strict=True):
        for family, marker in zip(FAMILIES, "os^Dv", strict=True):
            rows = [row for row in tables[section] if row["graph"] == family]
            ratios = [row[RATIO][column] for row in rows]
            panel.loglog([row["edges"] for row in rows], ratios, marker=marker, label=family)
        panel.axhline(1, color="black", linewidth=0.8)
        panel.set(title=title, xlabel="edges")
        panel.grid(axis="y", alpha=0.3)
    ticks = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10]
    axes[0].set_yticks(ticks, [f"{tick:g}" for tick in ticks])
    axes[0].set_ylabel("certified, times as fast as the C++ peer")
    axes[0].legend(loc="lower left", frameon=False)
    figure.savefig(path, dpi=110)
