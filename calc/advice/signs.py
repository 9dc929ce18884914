"""The evidence for each cause: plain arithmetic on the readings, which a user could do again by hand."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from calc.advice import policy
from calc.advice.findings import Findings
from calc.advice.results import Drop, Fall, Place, Rating, Scatter, Sign, Strong, Weak
from calc.advice.trend import Trend, trend_of
from calc.field.series import mean, quantile, total, variation
from calc.field.survey import Line, Spot

Oddness = Literal["clogged", "silted", "stepped", "strong"]


@dataclass(frozen=True)
class Marked:
    line: Line
    spot: Spot
    odd: Oddness | None


def _mean_lph(marks: Sequence[Marked]) -> float:
    return mean([mark.spot.flow_lph for mark in marks])


def _step(shares: list[float], others: list[float]) -> tuple[float, int]:
    """Return how well a sudden drop explains a lateral's flows, and the first reading past it."""
    best = (0.0, 0)
    for first in range(0, len(shares) - 1, len(shares) // 30 + 1)[not others :]:
        before, after = quantile(shares[:first] or others, 0.5), quantile(shares[first:], 0.5)
        misses = [total(min(abs(each - level), 0.3) for each in shares[first:]) for level in (before, after)]
        if after < 0.92 * before and (strength := round(misses[0] - misses[1], 6)) > best[0]:
            best = strength, first
    return best


def _steps(trend: Trend) -> list[float]:
    """Return where each lateral's flow drops. One with no drop, or a far weaker one than another, gets 2."""
    levels = [row.level_lph / trend.typical_lph for row in trend.rows]
    found = []
    for index, row in enumerate(trend.rows):
        shares = [flow_lph / trend.typical_lph for flow_lph in row.levelled_lph]
        # The manifold only loses, so a lateral should give as much as any further on.
        found.append(_step(shares, [max(levels[index + 1 :])] if levels[index + 1 :] else levels[-2:-1]))
    least = max(0.1, *(strength / 2 for strength, _ in found))
    return [
        row.line.spots[first].position if strength >= least else 2
        for row, (strength, first) in zip(trend.rows, found, strict=True)
    ]


class Signs:
    """Mark the odd readings of a test, given the causes that will be named, and do the sums on them."""

    def __init__(self, found: Findings, named: Sequence[str]) -> None:
        self._found, self._falls = found, any(code in policy.FALLING for code in named)
        silted = "end_sediment" in named
        # Silt or a kink must not pass for the trend that it is measured against.
        trend = trend_of(found.lines, level=(silted or "leak_or_kink" in named) and not self._falls)
        steps = _steps(trend) if "leak_or_kink" in named else [2] * len(trend.rows)
        gaps = [abs(trend.gap(row, spot)) for row in trend.rows for spot in row.line.spots]
        # Three in ten lie within 0.39 of a bell's spread. In a short test, more of them set the trend.
        scatter = policy.ODD["scatters"] * quantile(gaps, 0.3) / 0.39
        self.marks: list[Marked] = []
        for line, row, step in zip(found.lines, trend.rows, steps, strict=True):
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
                self.marks.append(Marked(line, spot, odd))
        self._plain = self._with(None) or self.marks

    def _with(self, odd: Oddness | None) -> list[Marked]:
        return [mark for mark in self.marks if mark.odd == odd]

    def _against_rest(self, odd: Oddness) -> tuple[list[Marked], float, float] | None:
        some, rest = self._with(odd), [mark for mark in self.marks if mark.odd != odd]
        return (some, _mean_lph(some), _mean_lph(rest)) if some and rest and _mean_lph(rest) else None

    def _weak(self, odd: Oddness) -> Weak | None:
        sums, found = self._against_rest(odd), self._found
        if not sums or sums[1] >= sums[2]:
            return None
        weak, weak_lph, rest_lph = sums
        emitters = (found.lines[0].emitter_count or 0) * (found.told.test.layout.lateral_count or 0)
        sampled = odd == "clogged" and len(found.lines) > 1 and emitters > 2 * len(self.marks)
        return Weak(
            count=len(weak),
            of=len(self.marks),
            dry=sum(mark.spot.flow_lph == 0 for mark in weak),
            weak_lph=weak_lph,
            rest_lph=rest_lph,
            drop_pct=100 * (1 - weak_lph / rest_lph),
            in_block=emitters * len(weak) // len(self.marks) if sampled else None,
        )

    def _strong(self) -> Strong | None:
        if not (sums := self._against_rest("strong")):
            return None
        strong, strong_lph, rest_lph = sums
        return Strong(
            count=len(strong),
            strong_lph=strong_lph,
            rest_lph=rest_lph,
            over_pct=100 * (strong_lph / rest_lph - 1),
        )

    def _scatter(self) -> Scatter:
        flows_lph = sorted(mark.spot.flow_lph for mark in self.marks)
        middle_lph = (flows_lph[len(flows_lph) // 2] + flows_lph[(len(flows_lph) - 1) // 2]) / 2
        return Scatter(
            least_lph=flows_lph[0],
            middle_lph=middle_lph,
            most_lph=flows_lph[-1],
            scatter_pct=100 * variation(flows_lph),
        )

    def _fall(self, across: bool, sloped: bool = False, marks: Sequence[Marked] = ()) -> Fall | None:
        marks, layout = marks or self._plain, self._found.told.test.layout
        rows = [row for line in self._found.lines if (row := [mark for mark in marks if mark.line is line])]
        rows.sort(key=lambda row: row[0].line.place)
        if across:
            starts, ends = rows[0], rows[-1]
            bars = [[] if (bar := row[0].line.inlet_bar) is None else [bar] for row in (starts, ends)]
        else:
            starts, ends = [row[0] for row in rows], [row[-1] for row in rows]
            stepped = {mark.line.place for mark in self._with("stepped")}
            lines = [row[0].line for row in rows if row[0].line.place not in stepped]
            spanned = [
                line.gauges for line in lines if line.gauges and line.gauges[-1][0] - line.gauges[0][0] > 0.7
            ]
            bars = [[gauges[end][1] for gauges in spanned] for end in (0, -1)]
        if not _mean_lph(starts):
            return None
        fall = 1 - _mean_lph(ends) / _mean_lph(starts)
        if (abs(fall) if sloped else fall) < 0.02:
            return None
        start_bar, end_bar = (mean(bars[0]), mean(bars[1])) if all(bars) and any(bars[0]) else (None, None)
        return Fall(
            across=across,
            start_lph=_mean_lph(starts),
            end_lph=_mean_lph(ends),
            fall_pct=100 * fall,
            left_out=len(self.marks) - len(marks),
            start_bar=start_bar,
            end_bar=end_bar,
            unexplained=bool(
                start_bar and fall > 0.05 and 1 - ((end_bar or 0) / start_bar) ** 0.5 < fall / 2
            ),
            slope_pct=(layout.manifold_slope_pct if across else layout.slope_pct) if sloped else None,
        )

    def _drop(self) -> Drop | None:
        if not (stepped := self._with("stepped")):
            return None
        after = [mark for mark in stepped if mark.line is stepped[0].line]
        others = [mark for mark in self.marks if mark.odd != "stepped"]
        upstream = [mark for mark in others if mark.line is stepped[0].line]
        if not others or (before_lph := _mean_lph(upstream or others)) <= _mean_lph(after):
            return None
        drop_pct = 100 * (1 - _mean_lph(after) / before_lph)
        return Drop(
            steps=bool(upstream), before_lph=before_lph, after_lph=_mean_lph(after), drop_pct=drop_pct
        )

    def _rating(self) -> Rating:
        told, mean_lph = self._found.told, _mean_lph(self._plain)
        return Rating(
            mean_lph=mean_lph,
            left_out=len(self.marks) - len(self._plain),
            rated_lph=told.due_lph,
            short_pct=100 * (1 - mean_lph / told.due_lph) if told.due_lph else None,
            gauge_bar=told.top_bar,
            rated_bar=told.due_bar or told.test.emitter.rated_bar,
            tank=told.tank,
        )

    def of(self, code: str) -> list[Sign]:
        """Return the signs of a cause. One that has none in the readings is not named."""
        found = self._found
        signs: list[Sign | None]
        if code == "clogging":
            rating, tapers = self._rating(), found.trend.growth < -0.1 and not self._falls
            starved = any(found.causes[each].chance >= 0.5 for each in policy.STARVING)
            pattern = self._weak("clogged") or (self._fall(False, marks=self.marks) if tapers else None)
            signs = [pattern or self._scatter(), None if starved or (rating.short_pct or 0) < 7 else rating]
        elif code == "end_sediment":
            signs = [self._weak("silted") or self._fall(False, marks=self.marks)]
        elif code == "leak_or_kink":
            signs = [self._drop() or self._fall(False)]
        elif code == "slope":
            signs = [self._fall(found.said["there.across"] > 0 and len(found.lines) > 1, sloped=True)]
        elif code in policy.OF_SUPPLY:
            signs = [self._rating()]
        elif code in ("poor_emitters", "damaged_emitter"):
            signs = [self._scatter() if code == "poor_emitters" else self._strong()]
        else:
            signs = [self._fall(code == "manifold_loss")]
        return [sign for sign in signs if sign]

    def places(self, code: str) -> list[Place]:
        """Return where a cause shows: its odd emitters, or the first emitter past each step."""
        odd = policy.MARKS.get(code)
        found = []
        for line in self._found.lines if odd else []:
            if spots := [mark.spot for mark in self.marks if mark.line is line and mark.odd == odd]:
                spots = spots if odd != "stepped" else spots[: spots[0] != line.spots[0]]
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
