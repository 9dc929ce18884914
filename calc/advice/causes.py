"""Choose which causes to name, and in what order."""

from calc.advice import policy
from calc.advice.findings import Findings
from calc.advice.marks import places_of
from calc.advice.results import Cause, Limit
from calc.advice.signs import Signs
from calc.base import Result
from calc.field.results import Figures


def figures_of(*parts: Result) -> Figures:
    """Return the numbers of typed results by name."""
    return {
        key: None if value is None else float(value) for part in parts for key, value in part if key != "kind"
    }


def _chosen(found: Findings, uneven: bool, count: int) -> list[str]:
    """Rank by merit, and name what is likely enough."""
    ranked = sorted(found.causes, key=lambda code: -round(found.causes[code].merit, 6))
    hunch = any(count >= least and found.wrong >= chance for least, chance in policy.SOMETHING_WRONG)
    named = ranked[:1] if uneven or hunch else []
    for code in ranked[len(named) :]:
        chance, points = found.causes[code].chance, found.causes[code].points
        likely = chance >= policy.NAMED["further" if named else "first"]
        # A plain fault is named for no gain where a worse one hides that gain, or where it strains the pipes.
        plain = (named or code == "high_pressure") and chance >= policy.NAMED["idle"]
        if (likely and chance * points >= policy.LEAST_GAIN) or plain:
            named.append(code)
    return named


def _cause(code: str, found: Findings, signs: Signs) -> Cause:
    weighed, about, told = found.causes[code], policy.CAUSES[code], found.told
    rival = max(about["like"], key=lambda other: round(found.causes[other].doubt, 6))
    facts = [fact for fact in about.get("facts", []) if told.facts[fact]]
    # Scatter alone never sends anyone to buy: scale looks too like it.
    unsure = told.needs_gauge(code) if code in policy.OF_SUPPLY else code == "poor_emitters" and not facts
    # No model is certain, and nothing is called so while a check is still asked for.
    probability = min(weighed.chance, 0.97 if unsure or told.needs_gauge(code) else 0.99)
    shown, points = signs.of(code), weighed.chance * weighed.points
    return Cause.model_validate(
        {
            "code": code,
            "certainty": next(word for word, least in policy.CERTAINTY.items() if probability >= least),
            "alternative": rival if probability < policy.CLEARLY or unsure else None,
            "places": places_of(code, found.lines, signs.marks),
            "evidence": figures_of(*shown),
            "probability": probability,
            "gain_eu": weighed.chance * weighed.gain_eu,
            "gain_points": points,
            "minor": points < policy.WORTH_POINTS,
            "signs": shown,
            "facts": facts,
        }
    )


def _is_pressing(found: Findings, code: str) -> bool:
    return found.wrong >= policy.PRESSING and found.causes[code].points >= policy.WORTH_POINTS


def name_causes(found: Findings, uneven: bool, count: int) -> list[Cause]:
    """Name the causes, most important first. An `uneven` block always gets one that is not minor."""
    codes = _chosen(found, uneven, count)
    top_bar, max_bar = found.told.top_bar, found.told.test.emitter.max_bar
    signs = Signs(found, codes)
    causes = [cause for code in codes if (cause := _cause(code, found, signs)).signs]
    if uneven:
        causes = causes or [_cause("clogging", found, signs)]
    if causes and (uneven or _is_pressing(found, causes[0].code)):
        causes[0].minor = False
    causes.sort(key=lambda cause: cause.minor)
    if top_bar and max_bar and top_bar > max_bar:
        # A reading over the limit is a fact, which no model need weigh.
        limit = Limit(gauge_bar=top_bar, max_bar=max_bar)
        sure = {"certainty": "certain", "probability": 1.0, "alternative": None, "minor": False}
        burst = _cause("high_pressure", found, signs).model_copy(update=sure | {"signs": [limit]})
        burst.evidence = figures_of(signs.rating(), limit)
        return [burst, *(cause for cause in causes if cause.code not in ("high_pressure", "low_pressure"))]
    return causes
