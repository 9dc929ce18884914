"""Mark the readings that stand out, given the causes that will be named, and say where they lie."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from calc.advice import policy
from calc.advice.results import Place
from calc.advice.trend import Trend, trend_of
from calc.field.series import quantile, total
from calc.field.survey import Line, Spot

Oddness = Literal["clogged", "silted", "stepped", "strong"]


@dataclass(frozen=True)
class Marked:
    line: Line
    spot: Spot
    odd: Oddness | None


def _step(shares: list[float], others: list[float]) -> tuple[float, int]:
    """Return how well a sudden drop explains a lateral's flows, and the first reading past it."""
    best = (0.0, 0)
    for first in range(0 if others else 1, len(shares) - 1):
        before, after = quantile(shares[:first] or others, 0.5), quantile(shares[first:], 0.5)
        if after < 0.92 * before:
            misses = [
                total(min(abs(each - level), 0.3) for each in shares[first:]) for level in (before, after)
            ]
            best = max(best, (round(misses[0] - misses[1], 6), first), key=lambda pair: pair[0])
    return best


def _steps(trend: Trend) -> list[float]:
    """Return where each lateral's flow drops. One with no drop, or a far weaker one than another, gets 2."""
    levels, found = [row.level_lph / trend.typical_lph for row in trend.rows], []
    for index, row in enumerate(trend.rows):
        shares, further = [flow_lph / trend.typical_lph for flow_lph in row.levelled_lph], levels[index + 1 :]
        # The manifold only loses, so a lateral should give as much as any further on.
        found.append(_step(shares, [max(further)] if further else levels[-2:-1]))
    least = max(0.1, *(strength / 2 for strength, _ in found))
    return [
        row.line.spots[first].position if strength >= least else 2
        for row, (strength, first) in zip(trend.rows, found, strict=True)
    ]


def marks_of(lines: Sequence[Line], trend: Trend, named: Sequence[str]) -> list[Marked]:
    silted, kinked = "end_sediment" in named, "leak_or_kink" in named
    # Silt or a kink must not pass for the trend that it is measured against.
    if (silted or kinked) and not set(named) & set(policy.FALLING):
        trend = trend_of(lines, level=True)
    gaps = [abs(trend.gap(row, spot)) for row in trend.rows for spot in row.line.spots]
    # Three in ten lie within 0.39 of a bell's spread, and odd readings are seldom among them.
    scatter, marks = policy.ODD["scatters"] * quantile(gaps, 0.3) / 0.39, []
    for line, row, step in zip(lines, trend.rows, _steps(trend) if kinked else [2] * len(lines), strict=True):
        for spot, levelled_lph in zip(line.spots, row.levelled_lph, strict=True):
            # A lateral that is nearly all blocked has no usual flow of its own.
            gap = levelled_lph / max(row.level_lph, 0.3 * trend.typical_lph) - 1
            odd: Oddness | None = None
            if spot.position >= step:
                odd = "stepped"
            elif -gap > min(max(policy.ODD["weak"], scatter), 0.5):
                odd = "silted" if silted and spot.position > policy.SILT_FROM else "clogged"
            elif gap > max(policy.ODD["strong"], scatter):
                odd = "strong"
            marks.append(Marked(line, spot, odd))
    return marks


def places_of(code: str, lines: Sequence[Line], marks: Sequence[Marked]) -> list[Place]:
    """Return where a cause shows: its odd emitters, or the first emitter past each step."""
    odd, found = policy.MARKS.get(code), []
    for line in lines if odd else []:
        if spots := [mark.spot for mark in marks if mark.line is line and mark.odd == odd]:
            spots = spots if odd != "stepped" else spots[: len(spots) < len(line.spots)]
            numbered = all(spot.emitter for spot in spots)
            found.append(
                Place(
                    lateral=line.name,
                    emitters=[spot.emitter for spot in spots if numbered and spot.emitter],
                    readings=[spot.order for spot in spots if not numbered],
                    positions=[spot.position for spot in spots],
                )
            )
    return found
