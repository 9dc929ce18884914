"""The t-test of Student (1908)."""

import math
from collections.abc import Sequence

import numpy as np

from calc.base import Result

LEVEL = 0.05


class TTest(Result):
    """Whether a mean differs from `reference` by more than chance, at the 5% level, on either side."""

    n: int
    mean: float
    reference: float
    t: float
    p: float
    significant: bool


def two_sided_p(t: float, freedom: int) -> float:
    """Return the chance of a t at least this far from zero.

    With whole degrees of freedom the integral of Student's density is a finite series in
    θ = atan(t / √freedom), so this is exact.

    >>> round(two_sided_p(2.365, 7), 3), round(two_sided_p(4.303, 2), 3)
    (0.05, 0.05)
    """
    angle, odd = math.atan(abs(t) / math.sqrt(freedom)), freedom % 2
    series, term = 0.0, math.cos(angle) if odd else 1.0
    for step in range(1 + odd, freedom, 2):
        series += term
        term *= math.cos(angle) ** 2 * step / (step + 1)
    inside = math.sin(angle) * series
    return max(0.0, 1 - (2 / math.pi * (angle + inside) if odd else inside))


def t_test(values: Sequence[float], reference: float) -> TTest | None:
    """Return the one-sample test, t = (mean - reference) √n / s, or None if the values do not vary.

    Abo Zied and others (2021) apply it to their design, field and statistical uniformity:

    >>> t_test([88, 86.31, 90.47], 87.5).significant
    False
    """
    sample = np.asarray(values, dtype=float)
    if sample.size < 2 or np.ptp(sample) < 1e-9:
        return None
    t = float((sample.mean() - reference) * math.sqrt(sample.size) / sample.std(ddof=1))
    p = two_sided_p(t, sample.size - 1)
    return TTest(n=sample.size, mean=sample.mean(), reference=reference, t=t, p=p, significant=p < LEVEL)
