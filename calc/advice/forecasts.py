"""Foretell what each action would gain, and say what that assumes."""

import math
from collections.abc import Sequence

from calc.advice import assumptions, policy
from calc.advice.findings import Findings
from calc.advice.results import Action, Cause, Forecast, SeasonCost
from calc.field.results import Figures, Indices, Notice
from calc.field.survey import exponent_of
from calc.units import METRES_PER_BAR


def _assumed(action: Action, found: Findings, sound_lph: float) -> Notice:
    layout, code = found.told.test.layout, policy.FORETOLD[action.code][0]
    bore_mm = layout.lateral_bore_mm if action.code == "widen_laterals" else layout.manifold_bore_mm
    figures: dict[str, Figures] = {
        "new_emitters": {"cv": assumptions.NEW_CV},
        "compensating": {
            "lph": sound_lph,
            "bar": assumptions.COMPENSATING_FROM_BAR,
            "cv": assumptions.NEW_CV,
        },
        "wider": {"pct": 100 * (assumptions.WIDER - 1), "bore_mm": bore_mm and assumptions.WIDER * bore_mm},
        "pressure_set": {"bar": action.setting.target_bar if action.setting else None},
        "tank_raised": {"m": assumptions.TANK_RAISED_M},
    }
    if code == "silt_flushed" and found.causes["end_sediment"].chance < 0.5:
        code = "flush_opens_nothing"
    return Notice(code=code, figures=figures.get(code, {}))


def _after(action: Action, found: Findings, sound: float) -> tuple[float, float]:
    """Return an action's rise in EU and factor on the mean flow. `sound` is a sound emitter's factor."""
    told, said, setting = found.told, found.said, action.setting
    code = "more_pressure" if setting and setting.offer else policy.FORETOLD_AS.get(action.code, action.code)
    exponent = 0.5 if told.tank else exponent_of(told.test)
    cured = (assumptions.BEYOND_EU - found.eu) * (1 - math.exp(said[f"eu.{code}"]))
    flow = math.exp(said[f"flow.{code}"]) * (sound if code in policy.TO_RATING else 1)
    due_bar = told.test.emitter.rated_bar or assumptions.USUAL["bar"]
    target_bar = (setting and setting.target_bar) or due_bar
    if code != "more_pressure":
        return cured, flow * (target_bar / due_bar) ** exponent
    # A climb's share of the pressure shrinks as the pressure grows.
    ratio = 1 + assumptions.TANK_RAISED_M / METRES_PER_BAR / told.bar if told.tank else target_bar / told.bar
    return cured * (1 - 1 / ratio) / (1 - 1 / assumptions.MORE_PRESSURE), ratio**exponent


def _forecast(
    action: Action, found: Findings, overall: Indices, season: SeasonCost, sound_lph: float
) -> Forecast:
    assert overall.eu is not None and overall.mean_lph
    assumed = _assumed(action, found, sound_lph)
    idle = assumed.code == "flush_opens_nothing"
    cured, flow = (0, 1) if idle else _after(action, found, sound_lph / overall.mean_lph)
    eu = min(max(overall.eu + cured, 0), max(overall.eu, policy.BEST_EU))
    forecast = Forecast(
        action=action.code,
        eu=eu,
        eu_gain=eu - overall.eu,
        mean_lph=overall.mean_lph * flow,
        helps=[],
        assumed=[assumed],
    )
    flow_pct = 100 * (forecast.mean_lph / overall.mean_lph - 1)
    due_lph = found.told.due_lph or forecast.mean_lph
    nearer_pct = 100 * (abs(overall.mean_lph - due_lph) - abs(forecast.mean_lph - due_lph)) / due_lph
    if forecast.eu_gain >= policy.LEAST_GAIN:
        forecast.helps.append("evenness")
    sets_flow = action.code in policy.SETS_FLOW and not (action.setting and action.setting.offer)
    if sets_flow and nearer_pct >= policy.LEAST_FLOW_PCT and (action.setting or found.told.due_lph):
        forecast.helps.append("flow")

    # The share saved of the water needed, and of the water given now.
    if "flow" in forecast.helps and flow_pct < 0:
        forecast.water_saved_pct, of_applied = -flow_pct, -flow_pct / 100
    elif season.repair_first:
        return forecast
    elif "evenness" in forecast.helps:
        forecast.water_saved_pct, of_applied = 100 * (1 - overall.eu / eu), 100 / overall.eu - 100 / eu
    else:
        forecast.water_saved_pct = of_applied = 0
    if season.applied_m3 is not None:
        forecast.water_saved_m3 = season.applied_m3 * of_applied
        if (price_per_m3 := found.told.test.season.price_per_m3) is not None:
            forecast.money_saved = forecast.water_saved_m3 * price_per_m3
    return forecast


def foretell(
    found: Findings,
    causes: Sequence[Cause],
    actions: Sequence[Action],
    overall: Indices,
    season: SeasonCost,
    sound_lph: float,
) -> tuple[list[Forecast], list[Notice]]:
    """Return the forecasts, best first, with what they all assume or why there are none."""
    told, test, count = found.told, found.told.test, overall.n
    if count < policy.FORECAST_READINGS:
        return [], [
            Notice(code="too_few_readings", figures={"count": count, "least": policy.FORECAST_READINGS})
        ]
    codes = {cause.code for cause in causes}
    also = [Action(code=code) for cause in causes for code in policy.CAUSES[cause.code].get("also", [])]
    also = [each for each in also if not (each.code == "use_compensating" and (told.steady or told.tank))]
    # An action that is advised only to rule out a doubt, or as upkeep, cannot be foretold.
    tried = {
        action.code: action
        for action in [*also, *actions]
        if action.code in policy.FORETOLD and codes.intersection(policy.FORETOLD[action.code][1:])
    }
    if not tried:
        return [], [Notice(code="not_modelled" if causes else "nothing_to_fix")]
    assumed: dict[str, Figures | None] = {
        "same_supply": {},
        "rough": {"count": count, "full": policy.FULL_TEST_READINGS} if count < policy.FEW_READINGS else None,
        "cause_in_doubt": {} if any(cause.alternative for cause in causes) else None,
        "one_lateral": {} if len(found.lines) == 1 else None,
        "no_gauge": None if told.top_bar else {"bar": told.bar * math.exp(found.said["inlet"])},
        "exponent": {"exponent": exponent_of(test)} if test.emitter.exponent is None else None,
        "level_ground": {} if test.layout.slope_pct is None and "slope" not in codes else None,
    }
    forecasts = [_forecast(action, found, overall, season, sound_lph) for action in tried.values()]
    notices = [Notice(code=code, figures=figures) for code, figures in assumed.items() if figures is not None]
    return sorted(forecasts, key=lambda each: -round(each.eu, 6)), notices


def with_gains(
    actions: Sequence[Action], causes: Sequence[Cause], forecasts: Sequence[Forecast]
) -> list[Action]:
    """Give each action its gain, and drop a further purchase that would gain nothing."""
    kept: list[Action] = []
    further = set(policy.COSTLY) - {code for cause in causes for code in policy.CAUSES[cause.code]["first"]}
    for action in actions:
        forecast = next((each for each in forecasts if each.action == action.code), None)
        if not (forecast and not forecast.helps and action.code in further):
            kept.append(action.model_copy(update={"gain_eu": forecast and forecast.eu_gain}))
    return kept
