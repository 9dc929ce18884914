"""The verdict, the pressure to aim for and the season, from causes that are given rather than inferred."""

from dataclasses import replace

import pytest

import calc
from calc.advice.actions import plan
from calc.advice.known import known
from calc.advice.results import Action, Cause
from calc.advice.season import emitters_of, extra_water_pct, season_cost
from calc.advice.verdict import judge
from calc.advice.watering import watering
from calc.field.results import Indices
from calc.field.survey import survey
from calc.site.water import water_hazard
from tests.support.farmer import catches


def field_test(**details):
    return calc.FieldTest.model_validate(catches([50] * 4, **details))


def cause(code, **details):
    return Cause(code=code, certainty="likely", **details)


def planned(*causes, gauged=True, **details):
    test = field_test(**details)
    water = water_hazard(dict(test.water))
    told = replace(known(test, survey(test), water), gauged=gauged)
    return {action.code: action for action in plan(told, causes, water)}


@pytest.mark.parametrize(
    ("eu", "mean_lph", "code", "tone", "off_pct"),
    [
        (92, 3.504, "even_with_fault", "warn", None),
        (92, 3.5, "even_but_short", "warn", 12.5),
        (92, 3.004, "even_but_short", "warn", 24.9),
        (92, 3, "even_but_short", "bad", 25),
        (92, 4.496, "even_with_fault", "warn", None),
        (92, 4.5, "even_but_over", "warn", 12.5),
        (92, 5, "even_but_over", "bad", 25),
        (70, 4, "fair", "warn", None),
        (69.9, 4, "poor", "bad", None),
        (75, 3.5, "uneven_and_short", "warn", 12.5),
    ],
)
def test_flow_is_off_its_rating_from_an_eighth_and_gravely_from_a_quarter(eu, mean_lph, code, tone, off_pct):
    causes, actions = (
        [cause("clogging"), cause("slope")],
        [Action(code="clean_emitters"), Action(code="wait")],
    )
    verdict = judge(Indices(n=16, eu=eu, mean_lph=mean_lph), 4, causes, actions)
    assert (verdict.code, verdict.tone, verdict.figures["off_pct"]) == (code, tone, pytest.approx(off_pct))
    assert (verdict.cause, verdict.action) == ("clogging", "clean_emitters")


def test_a_minor_cause_leaves_the_verdict_good():
    verdict = judge(Indices(n=16, eu=85, mean_lph=3), 4, [cause("clogging", minor=True)], [])
    assert (verdict.code, verdict.tone, verdict.cause, verdict.figures["off_pct"]) == (
        "good",
        "good",
        None,
        None,
    )


@pytest.mark.parametrize(
    ("code", "now_bar", "emitter", "target_bar"),
    [
        ("low_pressure", 0.5, {"rated_bar": 1, "max_bar": 3}, 1),
        ("low_pressure", 0.95, {"rated_bar": 1}, 1),
        ("low_pressure", 0.5, {"rated_bar": 1, "max_bar": 0.8}, 0.8),
        ("low_pressure", 0.5, {"rated_bar": 1, "max_bar": 3, "kind": "compensating"}, 2.7),
        ("lateral_friction", 0.9, {"rated_bar": 1}, 1),
        ("lateral_friction", 0.5, {"rated_bar": 2, "max_bar": 3}, 2.4),
        ("lateral_friction", 0.5, {"rated_bar": 1, "max_bar": 1.1}, 0.99),
        ("lateral_friction", 0.7, {"line": "hose"}, None),
    ],
)
def test_the_pressure_to_aim_for_keeps_under_the_limit(code, now_bar, emitter, target_bar):
    setting = planned(cause(code), operating_bar=now_bar, emitter=emitter)["raise_pressure"].setting
    assert (setting.target_bar, setting.tape) == (pytest.approx(target_bar), "line" not in emitter)


@pytest.mark.parametrize(
    ("code", "now_bar", "emitter"),
    [
        ("low_pressure", 1.01, {"rated_bar": 1}),
        ("lateral_friction", 0.92, {"rated_bar": 1}),
        ("lateral_friction", 0.71, {"line": "hose"}),
        ("lateral_friction", 0.5, {"line": "tape"}),
        ("lateral_friction", None, {"rated_bar": 1}),
    ],
)
def test_with_no_room_or_on_tape_of_unknown_limit_more_pressure_is_not_advised(code, now_bar, emitter):
    assert "raise_pressure" not in planned(cause(code), operating_bar=now_bar, emitter=emitter)


def test_pressure_is_not_raised_and_lowered_at_once():
    causes = cause("high_pressure"), cause("lateral_friction")
    actions = planned(*causes, operating_bar=0.5, emitter={"rated_bar": 1})
    assert ("lower_pressure" in actions, "raise_pressure" in actions) == (True, False)


def test_a_gauge_confirms_friction_before_pipe_is_bought():
    gauged, ungauged = (planned(cause("lateral_friction"), gauged=each) for each in (True, False))
    assert (next(iter(gauged)), gauged["shorten_laterals"].unconfirmed) == ("shorten_laterals", False)
    assert (next(iter(ungauged)), ungauged["shorten_laterals"].unconfirmed) == ("measure_pressure", True)


def test_severe_water_is_treated_even_in_a_sound_block_and_moderate_water_is_not():
    actions = planned(water={"sulphide_mg_l": 2.1, "iron_mg_l": 1.5})
    assert {code: action.minor for code, action in actions.items()} == {
        "keep_maintaining": False,
        "check_filter": True,
        "flush_laterals": True,
        "clean_emitters": True,
        "treat_slime": False,
    }
    assert list(planned(water={"sulphide_mg_l": 2, "ec_ds_m": 3})) == ["keep_maintaining"]


@pytest.mark.parametrize(
    ("details", "emitters"),
    [
        ({"layout": {"spacing_m": 0.4, "lateral_spacing_m": 2}, "season": {"area_ha": 3}}, 37_500),
        ({"layout": {"emitter_count": 80, "lateral_count": 30}, "season": {"area_ha": 3}}, 2400),
        ({"layout": {"emitter_count": 80, "spacing_m": 0.4}, "season": {"area_ha": 3}}, None),
        ({"layout": {"spacing_m": 0.4, "lateral_spacing_m": 2, "lateral_count": 30}}, None),
    ],
)
def test_a_block_is_sized_by_its_counts_or_by_hectares_of_10000_m2(details, emitters):
    test = field_test(**details)
    assert emitters_of(test, survey(test)) == pytest.approx(emitters)


def test_a_season_says_what_it_lacks_and_costs_nothing_below_eu_70():
    test = field_test(layout={"emitter_count": 80, "lateral_count": 30}, season={"hours_per_day": 3})
    cost = season_cost(test, survey(test), 2, 25)
    assert (cost.missing, cost.applied_m3, cost.run_hours) == (["days"], None, 3.75)
    assert (extra_water_pct(69.94), extra_water_pct(69.95)) == (None, pytest.approx(42.96, abs=0.01))


@pytest.mark.parametrize(
    ("details", "facts"),
    [
        ({"water": {"iron_mg_l": 2, "ph": 7.5}}, ["harsh_water"]),
        ({"water": {"ph": 7.5, "suspended_mg_l": 20}}, ["hard_water"]),
        ({"water": {"ph": 6.5, "suspended_mg_l": 200}}, ["soft_water", "muddy_water"]),
        ({"seen": {"age_years": 0, "crust": False}}, ["new", "no_crust"]),
        ({"seen": {"age_years": 1.5, "filter_loss_bar": 0.1}}, ["clean_filter"]),
        ({"seen": {"age_years": 6, "filter_loss_bar": 0.7}}, ["old", "dirty_filter"]),
        ({"seen": {"flush_water": "cloudy", "rinse_helps": False}}, ["cloudy", "rinse_fails"]),
    ],
)
def test_what_the_user_tells_becomes_facts(details, facts):
    test = field_test(**details)
    told = known(test, survey(test), water_hazard(dict(test.water)))
    assert [fact for fact, holds in told.facts.items() if holds] == facts


def test_a_minor_fault_s_cures_can_wait_and_only_a_wider_pipe_is_added_to_buy():
    actions = planned(cause("lateral_friction", minor=True), cause("clogging", minor=True))
    assert [code for code, action in actions.items() if not action.minor] == ["keep_maintaining"]
    assert {"widen_laterals", "flush_laterals"} <= set(actions)
    assert "use_compensating" not in actions


def test_a_filter_known_to_be_clean_is_not_blamed_for_low_pressure():
    assert "check_filter" in planned(cause("low_pressure"))
    assert "check_filter" not in planned(cause("low_pressure"), seen={"filter_loss_bar": 0.1})


@pytest.mark.parametrize(
    ("layout", "unit"), [({"spacing_m": 0.5, "lateral_spacing_m": 1}, "mm"), ({}, "l_plant")]
)
def test_of_two_typed_needs_the_one_in_mm_counts_where_the_ground_is_known(layout, unit):
    test = field_test(layout=layout, crop={"need_mm_day": 6, "need_l_plant_day": 9})
    assert watering(test, Indices(n=4, eu=100, mean_lph=3), None).need.unit == unit
