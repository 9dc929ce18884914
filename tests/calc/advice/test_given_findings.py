"""Causes, evidence, forecasts and the next step, from given findings. No fitted weight bears on these."""

import pytest

from tests.calc.advice.given import evaluate_on, foretold, lateral

EVEN = [4.0] * 8
UPHILL = {"slope": True}
# A mean of 3.2 l/h and 2.6 in the lowest quarter, so an EU of 81.25.
FALLING = [3.9, 3.7, 3.5, 3.3, 3.1, 2.9, 2.7, 2.5]
RATED = {"rated_lph": 4, "rated_bar": 1}
# A thousand emitters run for a thousand hours, so that each l/h is 1,000 m³.
SEASON = {
    "layout": {"emitter_count": 100, "lateral_count": 10},
    "season": {"hours_per_day": 10, "days": 100, "price_per_m3": 0.5},
}


def by_code(items):
    return {item.code: item for item in items}


def forecast(result, action):
    return next(each for each in result.what_if if each.action == action)


def test_levelling_a_slope_gains_what_it_took_and_saves_the_extra_water():
    said = foretold("follow_contour", 14.75 / 21.75, 1.25)
    result = evaluate_on(UPHILL, FALLING, FALLING, said=said, **SEASON)
    (cause,) = result.causes
    # Neither a gauge nor a stated slope confirms it.
    assert (cause.code, cause.certainty, cause.probability) == ("slope", "likely", 0.97)
    stated = evaluate_on(UPHILL, FALLING, FALLING, layout={"slope_pct": 5}).causes[0]
    assert (stated.certainty, stated.probability) == ("certain", 0.99)
    fix = forecast(result, "follow_contour")
    assert (cause.gain_eu, fix.eu_gain, fix.eu, fix.mean_lph) == pytest.approx((10, 14.75, 96, 4))
    assert (fix.helps, fix.water_saved_pct) == (["evenness"], pytest.approx(100 * 14.75 / 96))
    saved_m3 = 3200 * (3 / 13 - 1 / 24)
    assert (fix.water_saved_m3, fix.money_saved) == pytest.approx((saved_m3, saved_m3 / 2))
    assert list(by_code(result.what_if_notices)) == ["same_supply", "no_gauge", "exponent"]


def test_one_lateral_s_forecast_says_that_it_is_rough():
    notices = by_code(evaluate_on(UPHILL, FALLING, emitter={"exponent": 1}, operating_bar=1).what_if_notices)
    assert list(notices) == ["same_supply", "rough", "one_lateral"]
    assert notices["rough"].figures == {"count": 8, "full": 32}


def test_a_quarter_of_the_pressure_is_half_the_flow_and_raising_it_gives_the_rest():
    said = foretold("raise_pressure", 0, 1) | {"extra.low_pressure": 16}
    result = evaluate_on({"low_pressure": (1, 1, 0)}, [2] * 8, said=said, emitter=RATED, operating_bar=0.25)
    (cause,) = result.causes
    assert (cause.code, cause.evidence["short_pct"], cause.evidence["gauge_bar"]) == (
        "low_pressure",
        50,
        0.25,
    )
    assert (cause.gain_eu, cause.gain_points, cause.minor) == (0, pytest.approx(16), False)
    fix = forecast(result, "raise_pressure")
    assert (fix.mean_lph, fix.helps, fix.water_saved_pct) == (pytest.approx(4, 1e-4), ["flow"], 0)


def test_lowering_the_pressure_saves_the_fall_in_flow():
    high = {"said": foretold("lower_pressure", 0, 1), "emitter": RATED, "operating_bar": 2.56}
    fix = forecast(evaluate_on({"high_pressure": True}, [6.4] * 8, **high, **SEASON), "lower_pressure")
    assert (fix.mean_lph, fix.water_saved_pct) == pytest.approx((4, 37.5), 1e-4)
    assert (fix.water_saved_m3, fix.money_saved) == pytest.approx((2400, 1200), 1e-4)


@pytest.mark.parametrize(("end_bar", "unexplained"), [(1.32, False), (1.36, True)])
def test_a_fall_is_unexplained_where_the_gauge_shows_under_half_of_it(end_bar, unexplained):
    # The flow falls by 35.9%. Half of that is the root of 0.673 of the pressure.
    gauged = lateral(FALLING, inlet_bar=2, end_bar=end_bar)
    halfway = lateral(FALLING, inlet_bar=1.2)
    halfway["readings"][3]["pressure_bar"] = 0.9
    (fall,) = evaluate_on({"lateral_friction": True}, gauged, halfway).causes[0].signs
    assert (fall.across, fall.start_lph, fall.end_lph, fall.left_out) == (False, 3.9, 2.5, 0)
    assert (fall.start_bar, fall.end_bar, fall.unexplained) == (2, end_bar, unexplained)
    assert fall.fall_pct == pytest.approx(100 * 14 / 39)


@pytest.mark.parametrize("code", ["manifold_loss", "slope"])
def test_a_fall_along_the_manifold_is_the_first_lateral_against_the_last(code):
    (cause,) = evaluate_on({code: True}, EVEN, [3.45] * 8, [2.8] * 8, said={"there.across": 1}).causes
    (fall,) = cause.signs
    assert (cause.code, fall.across) == (code, True)
    assert (fall.start_lph, fall.end_lph, fall.fall_pct) == pytest.approx((4, 2.8, 30))


def test_a_reading_is_weak_from_15_per_cent_under_and_strong_from_25_over():
    flows_lph = [4, 3.42, 3.38, 0, 4.98, 5.02, 4, 4]
    causes = by_code(evaluate_on({"clogging": True, "damaged_emitter": True}, flows_lph, EVEN).causes)
    assert [causes[code].places[0].readings for code in ("clogging", "damaged_emitter")] == [[3, 4], [6]]
    (weak,), (strong,) = causes["clogging"].signs, causes["damaged_emitter"].signs
    assert (weak.count, weak.of, weak.dry, weak.in_block) == (2, 16, 1, None)
    assert (weak.weak_lph, weak.rest_lph) == pytest.approx((1.69, 57.42 / 14))
    assert strong.over_pct == pytest.approx(100 * (5.02 / (55.78 / 15) - 1))


def test_poor_emitters_show_their_least_middle_and_most():
    (scatter,) = evaluate_on({"poor_emitters": True}, [3, 5, 3.6, 4.4] * 2).causes[0].signs
    assert (scatter.least_lph, scatter.middle_lph, scatter.most_lph) == (3, 4, 5)
    assert scatter.scatter_pct == pytest.approx(25 * (4.64 / 7) ** 0.5)


@pytest.mark.parametrize(
    ("chance", "certainty", "doubted"), [(75, "possible", True), (85, "likely", True), (95, "likely", False)]
)
def test_a_cause_in_doubt_names_its_rival_and_its_gain_counts_by_its_chance(chance, certainty, doubted):
    either = {"slope": (chance / 100, 0.7, 10), "lateral_friction": (1 - chance / 100, 0.1, 10)}
    cause = evaluate_on(either, FALLING).causes[0]
    assert (cause.code, cause.probability, cause.certainty) == (
        "slope",
        pytest.approx(chance / 100),
        certainty,
    )
    assert cause.alternative == ("lateral_friction" if doubted else None)
    assert cause.gain_eu == pytest.approx(0.1 * chance)


@pytest.mark.parametrize(("low", "high", "interval"), [(-1, 0.5, (70.75, 86.75)), (0.2, 3, (81.25, 100))])
def test_the_interval_holds_the_measured_eu_and_ends_by_100(low, high, interval):
    overall = evaluate_on(UPHILL, FALLING, said={"low": low, "high": high}).overall
    assert overall.eu_interval == pytest.approx(interval)


@pytest.mark.parametrize(
    ("numbers", "wanted"), [([1], 21), ([21], 1), ([1, 11], 21), ([1, 21], 11), ([1, 5, 21], 13)]
)
def test_both_ends_come_first_and_then_the_middle_of_the_widest_gap(numbers, wanted):
    laterals = [lateral(EVEN[: 4 if len(numbers) < 3 else 2], number=number) for number in numbers]
    step = evaluate_on({}, *laterals, layout={"lateral_count": 21}).next
    assert (step.enough, step.code, step.lateral) == (False, "measure_lateral", wanted)
    assert step.place == pytest.approx((wanted - 1) / 20)


@pytest.mark.parametrize("laterals", [3, 4, 5])
def test_catches_are_enough_when_the_first_repair_is_clear(laterals):
    assert evaluate_on(UPHILL, *[FALLING] * laterals).next.enough
    split = dict.fromkeys(("slope", "lateral_friction", "poor_emitters"), (1 / 3, 1 / 3, 10))
    assert not evaluate_on(split, *[FALLING] * laterals).next.enough


def test_only_a_question_whose_answer_could_change_the_repair_is_asked():
    def asked(figures, **details):
        step = evaluate_on(figures, *[[3, 5, 3.6, 4.4] * 2] * 6, **details).next
        return [step.code, *step.otherwise]

    either, poor = dict.fromkeys(("clogging", "poor_emitters"), (0.5, 0.5, 15)), {"poor_emitters": True}
    assert asked(either, emitter=RATED) == ["tell_age", "rinse_emitter"]
    assert asked(either, emitter=RATED, seen={"crust": True}) == ["rinse_emitter"]
    assert asked(poor, emitter=RATED) == ["tell_age"]
    assert asked(poor, emitter=RATED, seen={"age_years": 0}) == [None]
    assert asked(poor, seen={"age_years": 0}) == ["tell_rating"]


@pytest.mark.parametrize(("last_lph", "asked"), [(3.8, False), (3.4, True), (2, False)])
def test_the_first_catch_is_repeated_for_a_fall_that_a_sinking_supply_could_give(last_lph, asked):
    step = evaluate_on({"manifold_loss": True}, EVEN, [last_lph] * 8).next
    assert (step.code == "repeat_first_catch") == asked


@pytest.mark.parametrize(("rated_lph", "doubted"), [(12.1, True), (11.9, False), (2.01, False), (2, True)])
def test_the_rating_is_doubted_under_a_third_of_it_and_from_twice(rated_lph, doubted):
    assert (
        "check_rating" in by_code(evaluate_on({}, EVEN, emitter={"rated_lph": rated_lph}).notices)
    ) == doubted


def test_eight_readings_miss_a_tenth_of_blocked_emitters_43_times_in_100():
    figures = by_code(evaluate_on({}, EVEN).notices)["few_readings"].figures
    assert (figures["miss_pct"], figures["more"]) == (pytest.approx(43.05, abs=0.01), 24)


def test_a_sound_block_that_was_fully_described_needs_no_caution():
    readings = [{"emitter": number, "volume_ml": 30, "seconds": 27} for number in range(1, 9)]
    laterals, emitter = [{"readings": readings}] * 2, RATED | {"per_plant": 1}
    assert evaluate_on({}, *laterals, emitter=emitter).notices == []
    for reading in readings:
        reading |= {"volume_ml": 29, "seconds": 26.1}
    assert list(by_code(evaluate_on({}, *laterals, emitter=emitter).notices)) == ["small_catch"]


def test_compensating_emitters_are_foretold_for_a_narrow_manifold_unless_they_are_there_or_a_tank_is():
    def offered(**details):
        result = evaluate_on({"manifold_loss": True}, EVEN, [2.8] * 8, **details)
        return "use_compensating" in [each.action for each in result.what_if]

    assert offered()
    assert not offered(emitter={"kind": "compensating"})
    assert not offered(supply={"kind": "gravity"})


def test_a_cure_that_was_not_foretold_or_that_is_free_stays_among_the_actions():
    actions = by_code(evaluate_on({"clogging": True}, [4, 4, 0, 4, 4, 1, 4, 4]).actions)
    assert (actions["flush_laterals"].gain_eu, actions["check_filter"].gain_eu) == (pytest.approx(0), None)
    for cured, kept in ((0.5, True), (0, False)):
        result = evaluate_on({"lateral_friction": True}, FALLING, said=foretold("widen_laterals", cured, 1))
        assert ("widen_laterals" in by_code(result.actions)) == kept


def test_flow_that_rises_downhill_is_a_slope_too():
    (cause,) = evaluate_on(UPHILL, FALLING[::-1]).causes
    assert (cause.code, cause.signs[0].fall_pct) == ("slope", pytest.approx(-56))


def test_flushing_clears_silt():
    result = evaluate_on({"end_sediment": True}, [4] * 6 + [2, 2], said=foretold("flush_laterals", 0.99, 1.1))
    fix = forecast(result, "flush_laterals")
    assert (result.causes[0].code, result.causes[0].places[0].readings) == ("end_sediment", [7, 8])
    assert (fix.assumed[0].code, fix.eu) == ("silt_flushed", 98)


def test_the_interval_narrows_as_the_sample_nears_the_whole_block():
    overall = evaluate_on(UPHILL, lateral(FALLING, emitter_count=10), said={"low": -1, "high": 1}).overall
    assert overall.eu_interval == pytest.approx((76, 86.5))


def test_any_rise_in_pressure_is_scaled_from_the_one_that_the_model_knows():
    # From 0.5 to 1 bar halves a climb's share of the pressure, where half as much again takes a third off.
    low = {"said": foretold("more_pressure", 0.2, 1), "emitter": RATED, "operating_bar": 0.5}
    fix = forecast(evaluate_on(UPHILL, FALLING, **low), "raise_pressure")
    assert (fix.eu_gain, fix.mean_lph) == pytest.approx((0.3 * 21.75, 3.2 * 2**0.5))
    tank = {"said": low["said"], "supply": {"height_m": 1}}
    fix = forecast(evaluate_on(UPHILL, FALLING, **tank), "raise_tank")
    assert (fix.eu_gain, fix.mean_lph) == pytest.approx((0.2 * 21.75, 3.2 * 1.5**0.5))


def test_a_step_is_placed_at_the_first_emitter_past_it_and_a_choked_take_off_on_the_whole_lateral():
    (cause,) = evaluate_on({"leak_or_kink": True}, [2.4] * 8, [4] * 3 + [2] * 5, EVEN).causes
    assert [(place.lateral, place.readings) for place in cause.places] == [("1", []), ("2", [4])]
    (drop,) = evaluate_on({"leak_or_kink": True}, EVEN, [4] * 6 + [1, 1]).causes[0].signs
    assert (drop.steps, drop.before_lph, drop.after_lph, drop.drop_pct) == (1, 4, 1, 75)


def test_a_cause_is_not_certain_while_its_gauge_reading_is_still_asked_for():
    one, two = (lateral(FALLING, inlet_bar=1, **more) for more in ({}, {"end_bar": 0.5}))
    for line, certainty, action in (
        (one, "likely", "measure_pressure"),
        (two, "certain", "shorten_laterals"),
    ):
        result = evaluate_on({"lateral_friction": True}, line)
        assert (result.causes[0].certainty, result.actions[0].code) == (certainty, action)


def test_emitters_that_no_longer_compensate_are_named_on_a_lateral_with_no_fall():
    emitter = {"kind": "compensating", "rated_lph": 3}
    result = evaluate_on({"not_compensating": True}, [4, 4.2, 3.8, 4] * 2, emitter=emitter)
    scatter, rating = result.causes[0].signs
    assert (scatter.kind, rating.short_pct) == ("scatter", pytest.approx(-100 / 3))
    assert result.verdict.code == "even_but_over"


@pytest.mark.parametrize(
    ("laterals", "chance", "wrong", "named"),
    [
        ([FALLING[:4]], 0.45, 0.9, False),
        ([FALLING], 0.45, 0.9, True),
        ([FALLING], 0.45, 0.45, False),
        ([FALLING] * 2, 0.3, 0.3, True),
        ([FALLING] * 2, 0.3, 0.2, False),
        ([FALLING] * 2, 0.2, 0.9, True),
    ],
)
def test_the_best_cause_is_named_on_a_hunch_when_a_repair_is_likely_enough(laterals, chance, wrong, named):
    result = evaluate_on({"lateral_friction": (chance, chance, 5)}, *laterals, wrong=wrong)
    assert [cause.code for cause in result.causes] == ["lateral_friction"] * named


@pytest.mark.parametrize(("gain", "wrong", "minor"), [(6, 0.85, False), (6, 0.75, True), (2.5, 0.9, True)])
def test_doubt_about_the_cause_leaves_no_green_verdict_when_some_repair_is_likely(gain, wrong, minor):
    result = evaluate_on({"lateral_friction": (0.4, 0.4, gain)}, FALLING, FALLING, wrong=wrong)
    assert (result.causes[0].minor, result.verdict.tone == "good") == (minor, minor)


@pytest.mark.parametrize(
    ("flow_lph", "bar", "shown"),
    [
        (4, None, []),
        (4, 1, []),
        (3.6, None, ["low_pressure"]),
        (4.4, None, ["high_pressure", "worn_emitters"]),
        (4, 0.6, ["low_pressure", "worn_emitters"]),
        (4, 1.6, ["high_pressure"]),
    ],
)
def test_a_cause_of_the_whole_block_s_flow_is_named_only_where_the_flow_or_the_gauge_shows_it(
    flow_lph, bar, shown
):
    for code in ("low_pressure", "high_pressure", "worn_emitters"):
        result = evaluate_on({code: True}, [flow_lph] * 8, emitter=RATED, operating_bar=bar)
        assert [cause.code for cause in result.causes] == [code] * (code in shown)
