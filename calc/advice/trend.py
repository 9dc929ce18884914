"""The run of the readings: free of the supply's drift, with one trend along the laterals and their levels."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

from calc.field.series import between, mean
from calc.field.survey import Line, Spot

_FLOOR = 0.03


@dataclass(frozen=True)
class Row:
    """A lateral as it would have read under a steady supply. `eight` are its spots nearest to even steps.

    `levelled_lph` is what each emitter would give at the inlet, and `level_lph` the usual one.
    """

    line: Line
    eight: list[Spot]
    levelled_lph: list[float]
    level_lph: float


@dataclass(frozen=True)
class Trend:
    """`growth` is the log of the usual flow at a lateral's end over that at its inlet."""

    rows: list[Row]
    growth: float
    typical_lph: float

    @property
    def floor_lph(self) -> float:
        """Flows are compared with this added, since dry ends are not far from a trickle."""
        return _FLOOR * self.typical_lph

    def usual_lph(self, row: Row, spot: Spot) -> float:
        return row.level_lph * math.exp(self.growth * _along(spot))

    def mean_lph(self) -> float:
        """Return the usual flow of the emitters that are not blocked."""
        usuals_lph = [self.usual_lph(row, spot) for row in self.rows for spot in row.line.spots]
        return max(mean(usuals_lph), 0.5 * self.typical_lph)

    def gap(self, row: Row, spot: Spot) -> float:
        """Return the share by which a reading is over the usual flow."""
        return (spot.flow_lph + self.floor_lph) / (self.usual_lph(row, spot) + self.floor_lph) - 1


def _along(spot: Spot) -> float:
    """Return the share of a fall that is spent by a spot: halfway from a slope's line to friction's cubic."""
    return spot.position * (1 + 0.5 * (1 - spot.position) * (2 - spot.position))


def supply_shifts(lines: Sequence[Line]) -> list[float]:
    """Return how far the supply had moved each lateral's flows, as a factor, by the first catch made again.

    A catch is a little off too, so only most of its change is believed. A change too large for a supply is
    not.
    """
    first_lph = lines[0].spots[0].flow_lph
    ratios = [line.recheck_lph / first_lph if line.recheck_lph and first_lph else 0 for line in lines]
    known = {row: 1 + 0.9 * (ratio - 1) for row, ratio in enumerate(ratios) if row and 0.5 < ratio < 1.5}
    last = known[max(known)] if known else 1
    return [known.get(row, (1 + last) / 2 if row else 1) for row in range(len(lines))]


def _steadied(line: Line, shift: float) -> Line:
    spots = line.spots if shift == 1 else [replace(it, flow_lph=it.flow_lph / shift) for it in line.spots]
    return replace(line, spots=spots, gauges=[(at, bar / (shift * shift)) for at, bar in line.gauges])


def _nearest(line: Line, position: float) -> Spot:
    return min(line.spots, key=lambda spot: abs(spot.position - position))


def trend_of(measured: Sequence[Line], level: bool = False) -> Trend:
    """Fit the trend as the median slope between pairs (Sen 1968), or take the laterals to be `level`."""
    lines = [*map(_steadied, measured, supply_shifts(measured))]
    (typical_lph,) = between([it.flow_lph for line in lines for it in line.spots if it.flow_lph], [0.75])
    eights = [[_nearest(line, step / 7) for step in range(8)] for line in lines]
    logs = [[(_along(it), math.log(it.flow_lph / typical_lph + _FLOOR)) for it in eight] for eight in eights]
    slopes = [(b - a) / (to - at) for row in logs for (at, a), (to, b) in combinations(row, 2) if to > at]
    growth = min(max(between(slopes, [0.5])[0], -3), 1.5) if slopes and not level else 0
    levelled = [[it.flow_lph / math.exp(growth * _along(it)) for it in line.spots] for line in lines]
    levels_lph = [between(flows_lph, [0.6])[0] for flows_lph in levelled]
    return Trend([*map(Row, lines, eights, levelled, levels_lph)], growth, typical_lph)
