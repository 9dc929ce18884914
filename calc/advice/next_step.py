"""Whether enough has been caught, and what is most worth doing next."""

from collections.abc import Sequence
from itertools import pairwise
from math import inf

from calc.advice import policy
from calc.advice.findings import Findings
from calc.advice.results import Action, Cause, Next
from calc.field.series import quantile, total


def _doubt(found: Findings, causes: Sequence[Cause]) -> float:
    """Return how much of the best advice's merit the first advice is expected to lack."""
    codes = [cause.code for cause in causes[:1]]
    if codes and codes[0] in policy.OF_SUPPLY:
        # No number of catches tells these from what they look like.
        codes += policy.CAUSES[codes[0]]["like"]
    return found.wrong - total(found.causes[code].merit for code in codes)


def _worth_knowing(found: Findings, tells: Sequence[str]) -> float:
    """Return the points that hang on whether these causes are there."""
    weighed = [found.causes[code] for code in tells]
    return total(each.doubt * max(each.points - policy.WORTH_POINTS, 0) for each in weighed)


def _questions(found: Findings, causes: Sequence[Cause], actions: Sequence[Action]) -> list[str]:
    """Return what is worth asking, the most useful first."""
    told, test, seen = found.told, found.told.test, found.told.test.seen
    major = [cause.code for cause in causes if not cause.minor]
    unasked = {
        "measure_pressure": not any(line.gauges for line in found.lines) and not told.tank,
        "open_end": seen.flush_water is None,
        "tell_age": seen.age_years is None and seen.crust is None,
        "rinse_emitter": seen.rinse_helps is None,
        "tell_pipes": told.lateral_bar is None,
    }
    worth = {
        code: sure * _worth_knowing(found, tells) if unasked[code] and causes else 0
        for code, (sure, tells) in policy.QUESTIONS.items()
    }
    # These answers are not weighed by the model, yet change what to do.
    fixed = {
        "measure_pressure": 1.0
        * (unasked["measure_pressure"] and any(each.code == "measure_pressure" for each in actions)),
        "tell_age": 1.0 * (unasked["tell_age"] and "poor_emitters" in major),
        "tell_supply": 2.0 * (told.tank and not (test.supply.kind and test.supply.height_m)),
        "tell_rating": 0.8 * (not test.emitter.rated_lph),
        "read_filter": 0.3 * ("low_pressure" in major and not told.tank and seen.filter_loss_bar is None),
    }
    worth |= {code: worth.get(code, 0) + points for code, points in fixed.items()}
    ranked = sorted(worth, key=lambda code: -round(worth[code], 6))
    return [code for code in ranked if worth[code] >= policy.WORTH_ASKING]


def _may_have_sunk(found: Findings, causes: Sequence[Cause]) -> bool:
    """Say whether a fall from lateral to lateral is blamed on the pipes, with the supply unchecked."""
    lines = found.lines
    first_lph, last_lph = (quantile([spot.flow_lph for spot in lines[end].spots], 0.5) for end in (0, -1))
    blamed = found.causes["manifold_loss"].chance >= 0.3 or any(
        not p.positions for c in causes if c.code == "leak_or_kink" for p in c.places
    )
    unchecked = lines[0].spots[0].flow_lph > 0 and all(line.recheck_lph is None for line in lines)
    return blamed and unchecked and 0.6 * first_lph < last_lph < 0.92 * first_lph


def next_step(found: Findings, causes: Sequence[Cause], actions: Sequence[Action]) -> Next:
    lines, in_block = found.lines, found.told.test.layout.lateral_count
    places = (
        sorted(line.place for line in lines)
        if len(lines) > 1 or found.told.test.laterals[0].number
        else [0.0]
    )
    # Both ends come first, and then the middle of the widest gap.
    start, end = max(pairwise([places[0], *places]), key=lambda pair: round(pair[1] - pair[0], 6))
    place = 1.0 if places[-1] < 0.7 else 0.0 if places[0] > 0.3 else (start + end) / 2
    lateral = int(1.5 + place * (in_block - 1)) if in_block else None
    full = min(len(lines), sum(len(line.spots) for line in lines) // 6)
    stake = policy.AT_STAKE if any(not cause.minor for cause in causes) else 1
    settled = full >= len(policy.DOUBT_ALLOWED) or (
        0 < place < 1 and _doubt(found, causes) < stake * policy.DOUBT_ALLOWED[full]
    )
    enough = settled or len(lines) >= (in_block or inf)
    steps = ["repeat_first_catch"] * _may_have_sunk(found, causes)
    steps += _questions(found, causes, actions) if enough else ["measure_lateral"]
    step = Next(enough=enough, code=steps[0] if steps else None, otherwise=steps[1:])
    return step if enough else step.model_copy(update={"lateral": lateral, "place": place})
