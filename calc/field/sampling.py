"""What a sample of emitters can tell about the whole block."""

import math

import numpy as np

from calc.base import FloatArray
from calc.field import rules


def student_t(z: float, freedom: int) -> float:
    """Return Student's quantile for a normal one, by Fisher's expansion (within 2% from 3 degrees at 90%).

    >>> round(student_t(1.645, 7), 2)
    1.89
    """
    return z + (z**3 + z) / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z) / (96 * freedom**2)


def eu_error(flows_lph: FloatArray) -> float:
    """Return the standard error of EU in points, by the jackknife (Tukey 1958).

    Each reading is left out in turn. It needs four readings, and takes them to be drawn at random.
    """
    flows, n = np.sort(flows_lph), flows_lph.size
    quarter = (n - 1) / 4
    whole = int(quarter)
    part = quarter - whole
    # Leaving out a reading of the lowest quarter lets the next one in.
    lowest = np.full(n, flows[:whole].sum() + part * flows[whole])
    lowest[: whole + 1] = flows[: whole + 1].sum() + part * flows[whole + 1] - flows[: whole + 1]
    left_out = 400 * lowest / np.maximum(flows.sum() - flows, rules.TRACE)
    # The jackknife sees no error when readings tie: all rounded alike, or a whole quarter dry.
    least = max(rules.LEAST_EU_SPREAD, 100 * float(flows.std() / flows.mean())) / math.sqrt(n)
    return max(math.sqrt((n - 1) * float(left_out.var())), least)


def eu_interval(eu: float, error: float, n: int) -> tuple[float, float]:
    """Return a 90% interval for the EU of one lateral. The block's comes from the model, in calc/advice."""
    margin = student_t(rules.INTERVAL_Z, n - 1) * error
    return max(0.0, eu - margin), min(100.0, eu + margin)
