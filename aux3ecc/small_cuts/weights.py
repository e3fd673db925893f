"""The weights of the vertices, as integers, so that every sum and every comparison is exact.

In floating point, the difference of two running sums would turn 333 into 332.99999999999994, and
two equal weights into different ones.
"""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from aux3ecc.errors import InputError
from aux3ecc.support.array_types import Floats, Integers

MAX_TOTAL = 2**59  # of all weights in units. The search adds a few such sums, in 64 bits.
MAX_DECIMALS = 22  # A greater power of ten is no exact float.
MIN_UNITS = 10**6  # A typical weight that must be rounded keeps at least this many.
SAMPLE = 100  # weights, which spare most attempts a pass over all


class Weights(NamedTuple):
    """Vertex v weighs `units[v] / scale`."""

    units: Integers
    scale: int

    def values(self, units: Integers) -> Any:
        """Turn sums of units back into weights. They are integers if all weights are."""
        return units if self.scale == 1 else units / float(self.scale)

    def units_to_reach(self, weight: float) -> int:
        """The fewest units that weigh at least this much."""
        weight = float(weight)
        if not math.isfinite(weight):
            raise InputError(f"the least weight must be a finite number, not {weight}")
        # A cut must reach the weight that is reported for it, which is rounded twice.
        units = math.ceil((Fraction(weight) - 2 * Fraction(math.ulp(weight))) * self.scale)
        return max(-2 * MAX_TOTAL, min(units, 2 * MAX_TOTAL))


def in_units(values: Floats) -> Weights:
    """Use the fewest decimals that hold these weights, or else round them to as many as fit.

    >>> in_units(np.array([1.5, 0.25]))
    Weights(units=array([150,  25]), scale=100)
    """
    total = np.abs(values).sum()
    scales = [10**d for d in range(MAX_DECIMALS + 1) if total < MAX_TOTAL / 10**d]
    for scale in map(float, scales):
        parts = (values[:SAMPLE], values)
        if all(np.array_equal(np.rint(part * scale) / scale, part) for part in parts):
            return Weights(np.rint(values * scale).astype(np.int64), int(scale))
    if not scales or np.median(np.abs(values[values != 0])) * float(scales[-1]) < MIN_UNITS:
        raise InputError(
            f"the weights add up to {total:.3g}, and some would be lost in a sum of 17 digits; "
            "choose another unit, or lower the largest ones"
        )
    return Weights(np.rint(values * float(scales[-1])).astype(np.int64), scales[-1])
