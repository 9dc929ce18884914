"""What the model is shown of a test: ratios that suit any layout, each kept within what it was fitted on.

After any change here, fit the model again: `python -m tools.fitting`.
"""

import math
from itertools import pairwise

from calc.advice import assumptions
from calc.advice.known import Known
from calc.advice.trend import Row, Trend
from calc.field.series import between, mean
from calc.field.survey import exponent_of
from calc.units import METRES_PER_BAR


def _log(ratio: float, least: float, most: float) -> float:
    return math.log(min(max(ratio, least), most))


def _stated(ratio: float | None, least: float, most: float) -> list[float]:
    """Return whether a figure is known, and its log."""
    return [1, _log(ratio, least, most)] if ratio else [0, 0]


def _ends_bar(row: Row) -> list[float | None]:
    """Return the gauge's readings near a lateral's inlet and near its end."""
    gauges = row.line.gauges
    return [
        gauges[0][1] + 0.01 if gauges and gauges[0][0] < 0.3 else None,
        gauges[-1][1] + 0.01 if gauges and gauges[-1][0] > 0.7 else None,
    ]


def of_lateral(row: Row, trend: Trend, told: Known) -> list[float]:
    return [
        row.line.place * (len(trend.rows) > 1),
        *(min(spot.flow_lph / trend.typical_lph, 2) for spot in row.eight),
        *(math.tanh(3 * trend.gap(row, spot)) for spot in row.eight),
        *(each for bar in _ends_bar(row) for each in _stated(bar and bar / told.bar, 0.1, 1.5)),
    ]


def _of_flows(trend: Trend, eu: float) -> list[float]:
    rows, typical_lph = sorted(trend.rows, key=lambda row: row.line.place), trend.typical_lph
    shares = sorted(spot.flow_lph / typical_lph for row in rows for spot in row.line.spots)
    gaps = [[trend.gap(row, spot) for spot in row.line.spots] for row in rows]
    bounded = [math.tanh(3 * gap) for row in gaps for gap in row]
    jumps = [abs(b - a) for row in gaps for a, b in pairwise(row)] or [0.05]
    ranks = [0.01, 0.05, 0.08, 0.12, 0.18, 0.27, 0.4, 0.8, 0.9, 0.95, 0.99]
    thirds = [rows[(step * (len(rows) - 1) + 1) // 3] for step in range(4)]
    columns = [
        [row.eight[step].flow_lph / (row.level_lph + trend.floor_lph) for row in rows] for step in range(8)
    ]
    return [
        *(len(rows) == 1, len(rows) == 2, _log(len(rows), 1, 20)),
        _log(len(shares), 4, assumptions.MOST_READINGS),
        *(rows[-1].line.place - rows[0].line.place, thirds[1].line.place - rows[0].line.place),
        mean([row.eight[7].position for row in rows]),
        *(eu / 100, math.log(assumptions.BEYOND_EU - eu), trend.growth, math.tanh(8 * trend.growth)),
        # The least step between readings is that of the cylinder's marks.
        _log(min((b - a for a, b in pairwise(shares) if b - a > 1e-6), default=0.1), 0.005, 0.1),
        *(min(share, 2) for share in between(shares, ranks)),
        *between(bounded, ranks),
        *(mean([it**power for it in bounded]) for power in (1, 2, 3)),
        *(_log(jump + 0.01, 0, 1) for jump in between(jumps, [0.2, 0.5, 0.8])),
        *(min(between(column, [0.6])[0], 2) for column in columns),
        *(_log(row.level_lph / typical_lph, 0.1, 3) for row in thirds),
    ]


def _of_supply(trend: Trend, told: Known) -> list[float]:
    due_bar, exponent = told.due_bar or told.test.emitter.rated_bar, exponent_of(told.test)
    share = told.due_lph and trend.typical_lph / told.due_lph
    ends = [_ends_bar(row) for row in sorted(trend.rows, key=lambda row: row.line.place)]
    alongs, starts = [end / start for start, end in ends if start and end], [it for it, _ in ends if it]
    unit_bar = due_bar or assumptions.USUAL["bar"]
    pressed = told.top_bar and told.top_bar / unit_bar
    along, bars = mean(alongs) if alongs else None, [it for pair in ends for it in pair if it]
    top_lph = max(row.level_lph for row in trend.rows) * math.exp(max(trend.growth, 0))
    due_lph = told.due_lph and pressed and told.due_lph * pressed ** (0.5 if told.tank else exponent)
    least_pressed = min(bars, default=unit_bar) / unit_bar
    return [
        *(told.steady, told.tank, bool(due_bar), 0 if told.steady else min(max(exponent, 0.3), 0.8)),
        *(*_stated(share, 0.25, 2.5), math.tanh(6 * _log(share or 1, 0.25, 2.5))),
        *_stated(pressed, 0.1, 4),
        *_stated(due_lph and top_lph / due_lph, 0.4, 2),
        *_stated(along, 0.1, 2.5),
        # How far the flow's run along the laterals strays from what the gauge would give.
        math.tanh(8 * (trend.growth - exponent * _log(along, 0.1, 2.5))) if along else 0,
        _log(least_pressed, 0.1, 2),
        *_stated(starts[-1] / starts[0] if starts[1:] else None, 0.1, 2.5),
        any(row.line.recheck_lph for row in trend.rows),
        # Where the gauge shows compensating emitters within their range, no pipe can make their flow fall.
        math.tanh(8 * trend.growth) if told.steady and least_pressed > 1 else 0,
    ]


def _of_ground(slope_pct: float | None, run_m: float, told: Known) -> list[float]:
    """Return how far a slope could matter, whether it is stated, and its climb as a share of the head."""
    heads = run_m / (METRES_PER_BAR * told.bar)
    return [_log(heads, 0.5, 50), slope_pct is not None, math.tanh(2 * heads * (slope_pct or 0) / 100)]


def of_test(trend: Trend, told: Known, eu: float) -> list[float]:
    layout, usual = told.test.layout, assumptions.USUAL
    return [
        *_of_flows(trend, eu),
        *_of_supply(trend, told),
        *_of_ground(layout.slope_pct, told.length_m or usual["length_m"], told),
        *_of_ground(layout.manifold_slope_pct, told.width_m or told.laterals * usual["row_m"], told),
        *(bool(told.length_m), _log(trend.typical_lph, 4, 30), _log(told.laterals, 4, 40)),
        *_stated(told.lateral_lph and told.lateral_lph / 400, 0.1, 4),
        *_stated(told.lateral_bar and 10 * told.lateral_bar / told.bar, 0.03, 15),
        *_stated(told.manifold_bar and 10 * told.manifold_bar / told.bar, 0.03, 15),
        *told.facts.values(),
    ]
