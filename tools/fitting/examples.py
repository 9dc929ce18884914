"""Pair what the model is shown of a simulated test with what it should say."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calc import FieldTest
from calc.advice import assumptions, features, policy
from calc.advice.findings import eu_unit, is_possible
from calc.advice.known import Known, known
from calc.advice.trend import trend_of
from calc.field.indices import emission_uniformity
from calc.field.survey import survey
from calc.site.water import water_hazard
from tools.fitting.farms import Farm, farm
from tools.fitting.faults import Changes, Dice
from tools.fitting.hydraulics import Array, solve
from tools.fitting.visits import visit

VISITS = 3
_WIDER = assumptions.WIDER**-4.75
# The causes on whose farms each forecast is learnt. The model knows any rise in pressure as one action.
_FORETOLD = {code: causes for code, (_, *causes) in policy.FORETOLD.items() if code not in policy.FORETOLD_AS}
_FORETOLD |= {"raise_pressure": ["low_pressure"], "flush_laterals": ["end_sediment"]}
_FORETOLD["more_pressure"] = ["lateral_friction", "slope", "low_pressure"]
OUTPUTS = [
    *(f"{kind}.{code}" for kind in ("there", "merit", "gain") for code in policy.CAUSES),
    *(f"extra.{code}" for code in [*policy.OF_SUPPLY, *policy.ALIKE]),
    *(f"{kind}.{code}" for kind in ("eu", "flow") for code in _FORETOLD),
    *("there.any", "there.across", "low", "high", "inlet"),
]
# EU and mean flow.
Outcome = tuple[float, float]
Example = tuple[list[float], list[list[float]], list[float]]


def _done(action: str, dice: Dice, drawn: Farm) -> Changes:
    """Return what an action changes. Half the flow has 0.3 of the friction, and half the length half that."""
    block, clean = drawn.block, {"fouled": 1.0, "silted": 1.0}
    if action in ("better_emitters", "use_compensating"):
        made = dice.many.normal(1, assumptions.NEW_CV, block.made.shape)
        held = {"exponent": 0.05, "knee": assumptions.COMPENSATING_FROM_BAR / drawn.sizes.bar}
        law = held if action == "use_compensating" else drawn.cures.get("not_compensating", {})
        return law | clean | {"made": made, "worn": 1.0, "torn": 1.0}
    # The highest pressure, which may be downhill, is set to the rated one.
    rated = {"inlet": max(1 - max(-block.rise - block.lateral, 0), 0.2)}
    changes: dict[str, Changes] = {
        "clean_emitters": clean,
        "flush_laterals": {"silted": 1.0},
        "walk_lateral": {"kinks": 0.0, "leaks": 0.0},
        "replace_emitters": {"torn": 1.0},
        "shorten_laterals": {"lateral": 0.15 * block.lateral, "manifold": 0.3 * block.manifold}
        | {"rise": block.rise / 2},
        "centre_feed": {"lateral": 0.15 * block.lateral},
        "widen_laterals": {"lateral": _WIDER * block.lateral},
        "enlarge_manifold": {"manifold": _WIDER * block.manifold},
        "open_fewer_laterals": {"manifold": 0.3 * block.manifold},
        "fit_regulators": {"manifold": 0.0, "cross_rise": 0.0},
        "follow_contour": {"rise": 0.0},
        "raise_pressure": rated,
        "lower_pressure": rated,
        "more_pressure": {"inlet": assumptions.MORE_PRESSURE * block.inlet},
    }
    return changes[action]


def _of_causes(
    drawn: Farm, now: Outcome, mended: dict[str, Outcome], told: Known, unit: float
) -> dict[str, float]:
    """Return each fault's gain, and its merit: half for being worth mending, half by the best one's gain."""
    truth, gains = {f"{kind}.{code}": 0.0 for kind in ("there", "merit") for code in policy.CAUSES}, {}
    for code, (eu, flow) in mended.items():
        gain, flow_points = eu - now[0], 100 * (abs(now[1] - 1) - abs(flow - 1)) / policy.FLOW_PCT_A_POINT
        flow_points *= bool(told.due_lph or told.top_bar)
        alike = code in policy.ALIKE or code == "worn_emitters"
        points = max(gain, flow_points - 1) if alike else gain + flow_points * (code in policy.OF_SUPPLY)
        truth |= {f"there.{code}": 1, f"gain.{code}": gain / unit, f"extra.{code}": points - gain}
        # Fouling or wear that hits all alike shows only in the flow. Any other is judged by EU.
        even = {"clogging": drawn.block.fouled, "worn_emitters": drawn.block.worn}.get(code)
        gains[code] = gain if alike and not isinstance(even, float) else points
    best = max(gains.values(), default=0)
    for code, gain in gains.items() if best >= policy.WORTH_POINTS else ():
        truth[f"merit.{code}"] = ((gain >= policy.WORTH_POINTS) + max(gain, 0) / best) / 2
    if "slope" in mended:
        truth["there.across"] = "cross_rise" in drawn.cures["slope"]
    return truth | {"there.any": best >= policy.WORTH_POINTS}


def _of_action(
    action: str, now: Outcome, after: Outcome, measured: Outcome, sound: float
) -> dict[str, float]:
    """The sample's own luck lasts as far as the fault does, so an idle action foretells the test itself."""
    lasts = min((100 - after[0]) / (100 - now[0] + 1e-9), 1) ** 2
    eu = min(after[0] + (measured[0] - now[0]) * lasts, 100)
    flow = after[1] * (measured[1] / now[1]) ** (lasts * min(after[1] / now[1], now[1] / after[1]) ** 4)
    base = sound if action in policy.TO_RATING else measured[1]
    uneven = (assumptions.BEYOND_EU - eu) / (assumptions.BEYOND_EU - measured[0])
    return {f"eu.{action}": math.log(uneven), f"flow.{action}": math.log(flow / base)}


def examples(seed: int) -> Iterator[Example]:
    """Yield a few tests of one farm. What cannot be learnt from a test is NaN."""
    drawn = farm(dice := Dice(seed))
    actions = [code for code, causes in _FORETOLD.items() if drawn.cures.keys() & causes]
    actions = dice.sample(actions, min(len(actions), 2))
    changes = [{}, *drawn.cures.values(), *(_done(action, dice, drawn) for action in actions)]
    try:
        flows, heads = solve([replace(drawn.block, **each) for each in changes])
    except ArithmeticError:
        return
    ranked = np.sort(flows.reshape(len(changes), -1))
    means: Array = ranked.mean(axis=1) + 1e-6
    eus = 100 * ranked[:, : ranked.shape[1] // 4].mean(axis=1) / means
    now, *others = zip(eus.tolist(), means.tolist(), strict=True)
    may_misstate = "lateral_friction" in drawn.cures and "leak_or_kink" not in drawn.cures
    for _ in range(VISITS):
        misstated = may_misstate and dice.chance(0.004)
        test = FieldTest.model_validate(visit(dice, drawn, flows[0], heads[0], misstated))
        lines = [line for line in survey(test) if line.spots]
        flows_lph = np.array([spot.flow_lph for line in lines for spot in line.spots])
        if len(flows_lph) < 4 or not flows_lph.any():
            continue
        told, trend = known(test, lines, water_hazard(dict(test.water))), trend_of(lines)
        measured = emission_uniformity(flows_lph), flows_lph.mean() / drawn.sizes.lph
        # A loss that the stated pipe cannot have is a kink, as far as anyone can tell.
        codes = ["leak_or_kink" if misstated and code == "lateral_friction" else code for code in drawn.cures]
        mended = {code: others[index] for index, code in enumerate(codes) if is_possible(code, told, lines)}
        sound = (told.due_lph or trend.mean_lph()) / drawn.sizes.lph
        truth = _of_causes(drawn, now, mended, told, eu_unit(measured[0]))
        for action, after in zip(actions, others[len(codes) :], strict=True):
            truth |= _of_action(action, now, after, measured, sound)
        truth["low"] = truth["high"] = (now[0] - measured[0]) / eu_unit(measured[0])
        truth["inlet"] = math.log(drawn.block.inlet * drawn.sizes.bar / told.bar)
        laterals = [features.of_lateral(row, trend, told) for row in trend.rows]
        truths = [truth.get(key, math.nan) for key in OUTPUTS]
        yield features.of_test(trend, told, measured[0]), laterals, truths
