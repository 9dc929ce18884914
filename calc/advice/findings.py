"""Run the model on a test, and put what it says in its units.

Chances come as log odds, and gains in a unit that suits the test. Each output is defined in
tools/fitting/examples.py.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from calc.advice import assumptions, features, network, policy
from calc.advice.known import Known
from calc.advice.trend import Trend, trend_of
from calc.field.survey import Line


@dataclass(frozen=True)
class Weighed:
    """The chance that a fault is there, and what mending it would then gain in EU and in points.

    `merit`, from 0 to 1, is half the chance that it is worth mending and half its share of the best gain.
    """

    chance: float
    merit: float
    gain_eu: float
    points: float

    @property
    def doubt(self) -> float:
        return self.chance * (1 - self.chance)


@dataclass(frozen=True)
class Findings:
    """All that the model says of a test. `wrong` is the chance that some repair is worth making."""

    told: Known
    lines: Sequence[Line]
    trend: Trend
    causes: dict[str, Weighed]
    wrong: float
    said: dict[str, float]
    eu: float


def is_possible(code: str, told: Known, lines: Sequence[Line]) -> bool:
    """Rule out what physics forbids, or this test has nothing to judge by, whatever the model says."""
    if (stated_bar := told.stated_bar(code)) and stated_bar < assumptions.SLIGHT_LOSS * told.bar:
        return False
    judged = bool(told.due_lph or (told.top_bar and (told.test.emitter.rated_bar or told.tank)))
    return {
        "manifold_loss": len(lines) > 1,
        "low_pressure": judged,
        "high_pressure": judged and not told.steady,
        "worn_emitters": bool(told.due_lph),
        "not_compensating": told.steady,
    }.get(code, True)


def eu_unit(eu: float) -> float:
    """Return the model's unit of EU. It is finer where a test is even, and a point decides the verdict."""
    return 2 + 0.35 * (100 - eu)


def _chance(log_odds: float) -> float:
    return 0.5 + 0.5 * math.tanh(log_odds / 2)


def find(told: Known, lines: Sequence[Line], eu: float) -> Findings:
    trend = trend_of(lines)
    laterals = [features.of_lateral(row, trend, told) for row in trend.rows]
    said, causes = network.run(features.of_test(trend, told, eu), laterals), {}
    for code in policy.CAUSES:
        possible, gain_eu = is_possible(code, told, lines), eu_unit(eu) * said[f"gain.{code}"]
        chance, merit = (possible * _chance(said[f"{kind}.{code}"]) for kind in ("there", "merit"))
        causes[code] = Weighed(chance, merit, gain_eu, gain_eu + said.get(f"extra.{code}", 0))
    return Findings(told, lines, trend, causes, _chance(said["there.any"]), said, eu)


def eu_interval(found: Findings, count: int) -> tuple[float, float]:
    """Return a range that holds the measured EU, and the block's true one nine times in ten."""
    lines, eu = found.lines, found.eu
    emitters = (lines[0].emitter_count or math.inf) * (found.told.laterals if len(lines) > 1 else 1)
    # It narrows for more readings than the model knows, and as the sample nears the whole block.
    share = min(assumptions.MOST_READINGS / count, 1) * min(max(1.05 - count / emitters, 0.05), 1)
    low = share**0.5 * (eu_unit(eu) * found.said["low"] - policy.MARGIN_POINTS)
    high = share**0.5 * (eu_unit(eu) * found.said["high"] + policy.MARGIN_POINTS)
    return max(eu + min(low, 0), 0), min(eu + max(high, 0), 100)
