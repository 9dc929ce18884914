"""The evidence for each cause: plain arithmetic on the readings, which a user could do again by hand."""

from collections.abc import Sequence

from calc.advice import policy
from calc.advice.findings import Findings
from calc.advice.marks import Marked, Oddness, marks_of
from calc.advice.results import Drop, Fall, Rating, Scatter, Sign, Strong, Weak
from calc.field.series import between, mean, variation


def _mean_lph(marks: Sequence[Marked]) -> float:
    return mean([mark.spot.flow_lph for mark in marks])


class Signs:
    """Do the sums on the marked readings of a test, given the causes that will be named."""

    def __init__(self, found: Findings, named: Sequence[str]) -> None:
        self._found, self._falls = found, any(code in policy.FALLING for code in named)
        self.marks = marks_of(found.lines, found.trend, named)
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
        flows_lph = [mark.spot.flow_lph for mark in self.marks]
        least, middle, most = between(flows_lph, [0, 0.5, 1])
        return Scatter(
            least_lph=least, middle_lph=middle, most_lph=most, scatter_pct=100 * variation(flows_lph)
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
            stepped = {id(mark.line) for mark in self._with("stepped")}
            lines = [row[0].line for row in rows if id(row[0].line) not in stepped]
            spanned = [
                line.gauges for line in lines if line.gauges and line.gauges[-1][0] - line.gauges[0][0] > 0.7
            ]
            bars = [[gauges[end][1] for gauges in spanned] for end in (0, -1)]
        if not _mean_lph(starts):
            return None
        fall = 1 - _mean_lph(ends) / _mean_lph(starts)
        if 100 * (abs(fall) if sloped else fall) < 2:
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

    def rating(self) -> Rating:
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

    def _off_rating(self, code: str) -> Rating | None:
        """Return the rating's sign if the flow or the gauge strays as this cause would have it."""
        rating = self.rating()
        flow_pct = (rating.short_pct or 0) * (1 if code == "low_pressure" else -1)
        under_bar = rating.rated_bar - rating.gauge_bar if rating.rated_bar and rating.gauge_bar else 0
        # Worn emitters may give no more than their rating where the pressure is low.
        gauged = under_bar < 0 if code == "high_pressure" else under_bar > 0
        return rating if gauged or flow_pct >= policy.FLOW_PCT_A_POINT else None

    def of(self, code: str) -> list[Sign]:
        """Return the signs of a cause. One that has none in the readings is not named."""
        found = self._found
        signs: list[Sign | None]
        if code == "clogging":
            rating, tapers = self.rating(), found.trend.growth < -0.1 and not self._falls
            starved = any(found.causes[each].chance >= 0.5 for each in policy.STARVING)
            pattern = self._weak("clogged") or (self._fall(False, marks=self.marks) if tapers else None)
            short = not starved and (rating.short_pct or 0) >= policy.TELLING_PCT
            signs = [pattern or self._scatter(), rating if short else None]
        elif code == "not_compensating":
            # On a lateral that loses little pressure, they show by their scatter or by their flow.
            rating = self.rating()
            signs = [
                self._fall(False) or self._scatter(),
                rating if abs(rating.short_pct or 0) >= policy.TELLING_PCT else None,
            ]
        elif code == "end_sediment":
            signs = [self._weak("silted") or self._fall(False, marks=self.marks)]
        elif code == "leak_or_kink":
            signs = [self._drop() or self._fall(False)]
        elif code == "slope":
            signs = [self._fall(found.said["there.across"] > 0 and len(found.lines) > 1, sloped=True)]
        elif code in policy.OF_SUPPLY:
            signs = [self._off_rating(code)]
        elif code in ("poor_emitters", "damaged_emitter"):
            signs = [self._scatter() if code == "poor_emitters" else self._strong()]
        else:
            signs = [self._fall(code == "manifold_loss")]
        return [sign for sign in signs if sign]
