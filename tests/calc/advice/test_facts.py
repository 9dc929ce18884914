"""What the user knows bears on the cause, and the app asks for it when it would help."""

import pytest

from tests.support.farmer import LOCAL_1, catches
from tests.support.scores import evaluate

EVEN = [500, 505, 495, 500, 510, 490, 500, 500]
WEAK_ENDS = [500, 505, 495, 500, 510, 490, 350, 250]
SCATTER = [500, 575, 425, 525, 375, 490, 550, 410]
SCATTERED = [SCATTER, SCATTER[::-1], SCATTER[3:] + SCATTER[:3]]


def times(factor, flows_ml=EVEN):
    return [factor * ml for ml in flows_ml]


def codes(items):
    return [item.code for item in items]


@pytest.mark.parametrize(
    ("told", "cause"),
    [
        ({"seen": {"age_years": 0}}, "poor_emitters"),
        ({"seen": {"age_years": 5}}, "clogging"),
        ({"seen": {"crust": True}}, "clogging"),
        ({"seen": {"rinse_helps": True}}, "clogging"),
        ({"water": {"tds_mg_l": 7660}}, "clogging"),
    ],
)
def test_scatter_is_manufacture_in_a_new_system_and_clogging_in_a_used_one(told, cause):
    first = evaluate(catches(*SCATTERED, **told)).causes[0]
    untold = {each.code: each.probability for each in evaluate(catches(*SCATTERED)).causes}
    assert (first.code, bool(first.facts)) == (cause, True)
    assert first.probability > max(untold.get(cause, 0), 0.5)


def test_with_nothing_told_scatter_is_rinsed_before_anything_is_bought_and_the_age_is_asked():
    result = evaluate(
        catches(*(SCATTER[turn:] + SCATTER[:turn] for turn in range(6)), emitter={"rated_lph": 30})
    )
    assert "better_emitters" not in codes(result.actions)[:3]
    assert result.next.code == "tell_age"


def test_dirty_water_from_an_end_means_silt_and_clear_water_all_but_rules_it_out():
    dirty, clear = (
        evaluate(catches(WEAK_ENDS, WEAK_ENDS, seen={"flush_water": kind})) for kind in ("dirty", "clear")
    )
    assert (dirty.causes[0].code, dirty.actions[0].code) == ("end_sediment", "flush_laterals")
    assert dirty.causes[0].probability > 0.95
    assert codes(clear.causes) == ["clogging"]


def test_a_dirty_filter_is_cleaned_before_the_pump_is_blamed():
    starved = catches(times(0.7), times(0.7), emitter={"rated_lph": 30, "rated_bar": 1})
    untold, dirty = evaluate(starved), evaluate(starved | {"seen": {"filter_loss_bar": 0.7}})
    assert (untold.actions[0].code, dirty.actions[0].code) == ("measure_pressure", "check_filter")
    assert dirty.causes[0].probability > untold.causes[0].probability


def test_stated_pipes_confirm_friction_or_rule_it_out():
    flows_ml = times(1 / 8, LOCAL_1)
    long, short = (
        evaluate(
            catches(
                flows_ml,
                flows_ml,
                layout={"lateral_length_m": length_m, "spacing_m": 0.4, "lateral_bore_mm": 13.6},
            )
        )
        for length_m in (80, 10)
    )
    assert (codes(long.causes), long.actions[0].code) == (["lateral_friction"], "shorten_laterals")
    assert "lateral_friction" not in codes(short.causes)
    assert "pipes_disagree" in codes(short.notices)


@pytest.mark.parametrize(
    "told",
    [
        {"supply": {"kind": "gravity", "height_m": 1.3}, "emitter": {"rated_lph": 2, "rated_bar": 1}},
        {"supply": {"kind": "gravity", "height_m": 1.3}, "emitter": {"rated_lph": 2}},
        {"supply": {"kind": "gravity"}, "emitter": {"rated_lph": 2, "rated_bar": 1}},
        {"operating_bar": 0.13, "emitter": {"rated_lph": 2, "rated_bar": 1}},
    ],
)
def test_a_kit_that_gives_what_its_height_allows_is_sound(told):
    result = evaluate(catches(times(12 / 500), times(12 / 500), **told))
    assert (result.verdict.tone, codes(result.actions)) == ("good", ["keep_maintaining"])
    assert result.sound_lph == pytest.approx(0.72, abs=0.06)
    assert "check_rating" not in codes(result.notices)


def test_a_starved_kit_is_told_of_its_screen_and_its_tank():
    told = {"supply": {"kind": "gravity", "height_m": 1.3}, "emitter": {"rated_lph": 2, "rated_bar": 1}}
    result = evaluate(catches(times(7.5 / 500), times(7.5 / 500), **told))
    assert (result.verdict.code, codes(result.actions)) == ("even_but_short", ["clean_screen", "raise_tank"])
    assert result.verdict.figures["off_pct"] == pytest.approx(37, abs=0.1)


def test_a_pump_at_a_tank_s_pressure_is_short_of_pressure():
    told = {"supply": {"kind": "pump"}, "operating_bar": 0.13, "emitter": {"rated_lph": 2, "rated_bar": 1}}
    assert evaluate(catches(times(12 / 500), times(12 / 500), **told)).actions[0].code == "raise_pressure"


def test_a_fall_between_laterals_asks_for_the_first_catch_again_and_allows_for_a_sinking_supply():
    document = catches(EVEN, times(0.8))
    assert evaluate(document).next.code == "repeat_first_catch"
    document["laterals"][1]["recheck_lph"] = 30
    steady = evaluate(document)
    assert (steady.causes[0].code, steady.next.code != "repeat_first_catch") == ("manifold_loss", True)
    document["laterals"][1]["recheck_lph"] = 24
    sunk = evaluate(document)
    assert sunk.causes == []
    assert [notice.figures["pct"] for notice in sunk.notices if notice.code == "supply_moved"] == [
        pytest.approx(-20)
    ]


def test_the_last_lateral_comes_second_and_an_even_block_needs_no_third():
    document = catches(EVEN, EVEN, layout={"lateral_count": 25}, emitter={"rated_lph": 30})
    first, last = (
        lateral | {"number": number} for lateral, number in zip(document["laterals"], (1, 25), strict=True)
    )
    after_one = evaluate(document | {"laterals": [first]}).next
    assert (after_one.enough, after_one.code, after_one.lateral) == (False, "measure_lateral", 25)
    after_two = evaluate(document | {"laterals": [first, last]}).next
    assert (after_two.enough, after_two.code, after_two.lateral) == (True, None, None)
    few = [lateral | {"readings": lateral["readings"][:4]} for lateral in (first, last)]
    assert evaluate(document | {"laterals": few}).next.lateral == 13


@pytest.mark.parametrize(
    ("ph", "level"), [(6.9, "slight"), (7, "moderate"), (7.8, "moderate"), (8, "moderate"), (8.1, "severe")]
)
def test_ph_is_a_moderate_hazard_from_7_to_8(ph, level):
    water = evaluate(catches(EVEN, water={"ph": ph})).water
    assert (water.clogging, water.factors[0].band) == (level, (7, 8))
