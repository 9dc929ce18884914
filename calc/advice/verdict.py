"""The result in one line, and the cautions that go with it."""

from collections.abc import Sequence

from calc.advice import policy
from calc.advice.findings import Findings
from calc.advice.results import Action, Cause, Tone, Verdict
from calc.advice.trend import supply_shifts
from calc.field import rules
from calc.field.grades import grade, round_shown
from calc.field.results import Figures, Indices, Notice
from calc.field.series import quantile
from calc.field.survey import exponent_of, pressure_share


def judge(
    overall: Indices, due_lph: float | None, causes: Sequence[Cause], actions: Sequence[Action]
) -> Verdict:
    """Draw the verdict from EU and the causes together: a starved block is even, but not well."""
    assert overall.eu is not None and overall.mean_lph is not None
    major = [cause for cause in causes if not cause.minor]
    codes = [cause.code for cause in major]
    exact = overall.mean_lph / due_lph - 1 if due_lph and major else 0
    off = round_shown(exact, 4)
    short = off <= -rules.OFF_RATING or "low_pressure" in codes
    over = off >= rules.OFF_RATING or "high_pressure" in codes
    code = grade("eu", overall.eu)
    tone: Tone = "bad" if code == "poor" or abs(off) >= rules.FAR_OFF_RATING else "warn"
    if any(sign.kind == "limit" for cause in major for sign in cause.signs):
        code, tone = "over_limit", "bad"
    elif code in ("fair", "poor"):
        code = "uneven_and_short" if short else code
    elif major:
        code = "even_but_short" if short else "even_but_over" if over else "even_with_fault"
    else:
        tone = "good"
    off_pct = 100 * abs(exact) if (-off if short else off) >= rules.OFF_RATING else None
    verdict = Verdict(code=code, tone=tone, figures={"eu": overall.eu, "off_pct": off_pct})
    if major:
        verdict.cause, verdict.certainty, verdict.action = codes[0], major[0].certainty, actions[0].code
    return verdict


def _pipes_disagree(found: Findings, codes: Sequence[str]) -> bool:
    """Say whether the flow falls by far more than the stated laterals could lose, with no cause for it."""
    lost_bar = found.told.lateral_bar
    unexplained = lost_bar is not None and -found.trend.growth > 0.1 + 2 * lost_bar / found.told.bar
    # A slope that nobody stated is only a guess at the cause.
    sloped = "slope" in codes and found.told.test.layout.slope_pct is not None
    return unexplained and not sloped and not {"end_sediment", "lateral_friction"} & set(codes)


def notices(found: Findings, overall: Indices, causes: Sequence[Cause], enough: bool) -> list[Notice]:
    """Say how far to trust the result, and then what was assumed."""
    assert overall.eu_interval is not None
    told, lines, n = found.told, found.lines, overall.n
    test, emitter, grades = told.test, told.test.emitter, overall.grades
    even, few = grades["eu"] in ("excellent", "good"), n < policy.FEW_READINGS
    span: Figures = dict(zip(("low", "high"), overall.eu_interval, strict=True))
    straddles = not few and len({grade("eu", eu) for eu in overall.eu_interval}) > 1
    volumes_ml = [each.volume_ml for lateral in test.laterals for each in lateral.readings if each.volume_ml]
    share = round_shown((overall.mean_lph or 0) / told.due_lph, 3) if told.due_lph else 1
    pressures_bar = [bar for line in lines for bar in line.pressures_bar]
    shift = max(supply_shifts(lines), key=lambda each: abs(each - 1))
    codes = [cause.code for cause in causes]
    explained = bool(causes and len(pressures_bar) > 1 and overall.cv and round_shown(overall.cv, 3))
    miss_pct = 100 * (1 - policy.MISSED_BLOCKAGE) ** n
    applies: list[tuple[str, object, Figures]] = [
        (
            "few_readings",
            few,
            {"count": n, **span, "miss_pct": miss_pct, "more": policy.FULL_TEST_READINGS - n},
        ),
        ("grade_uncertain", straddles and not enough, {**span, "more": 8}),
        ("grade_borderline", straddles and enough, span),
        ("check_rating", not policy.PLAUSIBLE_SHARE[0] < share < policy.PLAUSIBLE_SHARE[1], {}),
        ("pipes_disagree", _pipes_disagree(found, codes), {}),
        ("supply_moved", abs(shift - 1) >= 0.03, {"pct": 100 * (shift - 1) / 0.9}),
        ("one_lateral", len(lines) == 1, {}),
        ("small_catch", volumes_ml and quantile(volumes_ml, 0.5) < policy.SMALL_CATCH_ML, {}),
        ("qvar_stricter", even and grades["qvar"] in ("marginal", "not_acceptable"), {}),
        ("cv_milder", not even and grades["cv"] in ("excellent", "very_good", "acceptable"), {}),
        ("no_rating", not emitter.rated_lph, {}),
        ("assumed_tank", told.tank and not test.supply.kind and not test.supply.height_m, {}),
        ("assumed_spread", any(spot.emitter is None for line in lines for spot in line.spots), {}),
        ("assumed_pressure", "slope" in codes and not (told.top_bar or emitter.rated_bar or told.tank), {}),
        (
            "pressure_share",
            explained,
            {
                "share_pct": pressure_share(pressures_bar, overall.cv or 1, exponent_of(test))
                if explained
                else None,
                "assumed_exponent": exponent_of(test) if emitter.exponent is None else None,
            },
        ),
        ("assumed_per_plant", not emitter.per_plant, {}),
    ]
    return [Notice(code=code, figures=figures) for code, holds, figures in applies if holds]
