"""From causes to what to do, in order."""

from collections.abc import Sequence

from calc.advice import policy
from calc.advice.causes import figures_of
from calc.advice.known import Known
from calc.advice.results import Action, Cause, Place, Setting
from calc.site.hazard_rules import TREATMENTS
from calc.site.water import WaterHazard


def _setting(code: str, cause: Cause, told: Known) -> Setting | None:
    """Return the pressure to aim for, or None for no room. Only a known limit allows past the rating."""
    emitter, now_bar = told.test.emitter, told.top_bar
    target_bar, max_bar = emitter.rated_bar, emitter.max_bar
    offer = code == "raise_pressure" and cause.code != "low_pressure"
    if max_bar and (offer or told.steady):
        most_bar = policy.RAISE["of_limit"] * max_bar
        target_bar = (
            min(most_bar, policy.RAISE["over_rated"] * target_bar)
            if target_bar and not told.steady
            else most_bar
        )
    elif max_bar and target_bar:
        target_bar = min(target_bar, max_bar)
    if code == "raise_pressure":
        if now_bar and (room_bar := target_bar or max_bar):
            if room_bar < now_bar * (policy.RAISE["least"] if offer else 1):
                return None
        elif offer and (not now_bar or now_bar > policy.LOW_BAR or emitter.line == "tape"):
            return None
    return Setting(target_bar=target_bar, max_bar=max_bar, tape=emitter.line != "hose", offer=offer)


def _treatments(water: WaterHazard | None, levels: Sequence[str]) -> list[str]:
    factors = water.factors if water else []
    return [TREATMENTS[factor.key] for level in levels for factor in factors if factor.level == level]


def _cures(cause: Cause, stage: str, told: Known, water: WaterHazard | None) -> list[Action]:
    """Return a cause's `first` or `then` cures, as they suit this block."""
    codes = policy.CAUSES[cause.code].get(stage, [])
    if stage == "first" and any(sign.kind == "fall" and sign.across for sign in cause.signs):
        codes = ["fit_regulators"] if cause.code == "slope" else codes
    actions = []
    for code in codes:
        if told.tank and code in policy.FOR_TANKS:
            # A higher tank evens out a slope, but not friction.
            eases = code == "raise_pressure" and cause.code != "low_pressure"
            instead = ["raise_tank"] * (cause.code == "slope") if eases else policy.FOR_TANKS[code]
            actions += [Action(code=each) for each in instead]
        elif code in ("raise_pressure", "lower_pressure"):
            if setting := _setting(code, cause, told):
                actions.append(Action(code=code, setting=setting, figures=figures_of(setting)))
        elif code == "treat_water":
            crusted = ["treat_scale"] * told.facts["crust"]
            actions += [
                Action(code=each) for each in crusted + _treatments(water, ["severe", "moderate"]) or [code]
            ]
        elif code == "flush_laterals" and cause.code == "end_sediment":
            actions.append(Action(code=code, places=[Place(lateral=place.lateral) for place in cause.places]))
        elif not (
            (code == "use_compensating" and told.steady)
            or (code == "check_filter" and told.facts["clean_filter"] and cause.code == "low_pressure")
        ):
            actions.append(Action(code=code, places=list(cause.places) if code in policy.PLACED else []))
    return actions


def plan(told: Known, causes: Sequence[Cause], water: WaterHazard | None) -> list[Action]:
    """List each action once: checks and first cures, the free ones, the costly, then what can wait.

    A costly cure that lacks only a gauge's word follows the checks and first cures.
    """
    first: list[Action] = []
    clear: list[Action] = []
    free: list[Action] = []
    costly: list[Action] = []
    major = [cause for cause in causes if not cause.minor]
    unsettled = [cause for cause in major if told.needs_gauge(cause.code, bool(cause.alternative))]
    inlet_only = all(cause.code in policy.OF_SUPPLY for cause in unsettled)
    for cause in major:
        doubted = bool(cause.alternative) or cause in unsettled
        if cause in unsettled:
            first.append(
                Action(code="measure_pressure", inlet_only=inlet_only, figures={"inlet_only": inlet_only})
            )
        cures = _cures(cause, "first", told, water)
        if doubted and (cause.alternative or len(major) == 1) and any(a.code in policy.COSTLY for a in cures):
            # A doubt must not send anyone to buy before they have tried what is free.
            usual = policy.CAUSES[cause.code]["like"][0]
            rivals = [Cause(code=code, certainty="possible") for code in (usual, cause.alternative or usual)]
            tries = [action for rival in rivals for action in _cures(rival, "first", told, water)]
            tries += _cures(rivals[0], "then", told, water) if cause.alternative else []
            cures += [action for action in tries if action.code not in policy.COSTLY and not action.setting]
        for leads, action in [(True, each) for each in cures] + [
            (False, each) for each in _cures(cause, "then", told, water)
        ]:
            buys = action.code in policy.COSTLY
            action.unconfirmed = buys and doubted
            if leads and not (buys and cause.alternative):
                (clear if action.unconfirmed else first).append(action)
            else:
                (costly if buys else free).append(action)

    filter_code = "clean_screen" if told.tank else "check_filter"
    if told.facts["dirty_filter"]:
        first.insert(
            int(any(sign.kind == "limit" for cause in major for sign in cause.signs)),
            Action(code=filter_code),
        )
    later = [] if major else [Action(code="keep_maintaining")]
    for cause in causes[len(major) :]:
        later += _cures(cause, "first", told, water)
        later += [
            each
            for each in _cures(cause, "then", told, water)
            if each.code not in policy.COSTLY or each.code == "widen_laterals"
        ]
    severe = _treatments(
        water, ["severe", "moderate"] if any(c.code == "end_sediment" for c in major) else ["severe"]
    )
    upkeep = [filter_code, "flush_laterals", "clean_emitters"] * bool(
        water and water.clogging == "severe" and not major
    )
    later += [
        Action(code=code)
        for code in upkeep + severe + ["leach_salts"] * bool(water and water.salinity == "severe")
    ]
    for action in later:
        action.minor = action.code not in ("keep_maintaining", "leach_salts", *severe)

    actions: dict[str, Action] = {}
    too_high = any(cause.code == "high_pressure" for cause in causes)
    for action in first + clear + free + costly + later:
        if not (too_high and action.code == "raise_pressure"):
            kept = actions.setdefault(action.code, action)
            kept.places += [place for place in action.places if place not in kept.places]
    return list(actions.values())
