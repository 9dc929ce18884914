"""Plain statistics of lists, added in order so that the phone gets the same bits and breaks ties alike."""

from collections.abc import Iterable, Sequence
from functools import reduce
from math import sqrt
from operator import add


def total(values: Iterable[float]) -> float:
    return reduce(add, values, 0.0)


def mean(values: Sequence[float]) -> float:
    return total(values) / len(values)


def quantile(values: Sequence[float], share: float) -> float:
    """Return the value that has `share` of the values below it."""
    return sorted(values)[min(int(len(values) * share), len(values) - 1)]


def variation(values: Sequence[float]) -> float:
    """Return the coefficient of variation, or 0 where there is none."""
    centre = mean(values)
    if len(values) < 2 or centre == 0:
        return 0.0
    return sqrt(total((value - centre) * (value - centre) for value in values) / (len(values) - 1)) / centre


def between(values: Sequence[float], shares: Sequence[float]) -> list[float]:
    """Return quantiles that run smoothly from one value to the next (Hazen's positions).

    >>> between([4, 1, 2, 3], [0, 0.5, 0.75])
    [1.0, 2.5, 3.5]
    """
    ranked, last = sorted(values), len(values) - 1
    ranks = [min(max(share * len(values) - 0.5, 0.0), last) for share in shares]
    return [ranked[int(at)] + at % 1 * (ranked[min(int(at) + 1, last)] - ranked[int(at)]) for at in ranks]
