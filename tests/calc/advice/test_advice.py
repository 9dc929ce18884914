"""The verdict, the actions and the costs, on blocks small enough to check by hand."""

import numpy as np
import pytest

import calc
from calc.field.change import change
from calc.field.grading import grade_test
from tests.support.blocks import measure, simulate, varied_test
from tests.support.farmer import LOCAL_1, catches
from tests.support.proofs import trials

EVEN = [500, 505, 495, 500, 510, 490, 500, 500]
CLOGGED = [500, 505, 0, 500, 510, 200, 500, 500]


def evaluate(*laterals, **details):
    return calc.evaluate(calc.FieldTest.model_validate(catches(*laterals, **details)))


def codes(items):
    return [item.code for item in items]


def test_a_healthy_block_has_no_cause():
    result = evaluate(EVEN, EVEN, emitter={"rated_lph": 30})
    assert (result.verdict.code, result.verdict.tone, result.causes) == ("excellent", "good", [])
    assert codes(result.actions) == ["keep_maintaining"]


def test_a_starved_block_is_even_but_short():
    result = evaluate(EVEN, EVEN, emitter={"rated_lph": 50})
    assert result.overall.grades["eu"] == "excellent"
    assert (result.verdict.code, result.verdict.tone) == ("even_but_short", "bad")
    assert result.verdict.figures["off_pct"] == pytest.approx(40)


@pytest.mark.parametrize("gauge", [{}, {"operating_bar": 1}])
@pytest.mark.parametrize("share", [0.03, 0.1, 0.25, 4, 10])
def test_flows_however_far_from_the_rating_are_never_green(share, gauge):
    result = evaluate(EVEN, emitter={"rated_lph": 30 / share, "rated_bar": 1}, **gauge)
    assert result.verdict.code == ("even_but_short" if share < 1 else "even_but_over")
    assert (result.verdict.tone, "check_rating" in codes(result.notices)) == ("bad", True)


def test_cleaning_names_the_laterals_and_readings():
    action = evaluate(EVEN, CLOGGED, EVEN).actions[0]
    assert action.code == "clean_emitters"
    assert [(place.lateral, place.readings) for place in action.places] == [("2", [3, 6])]


def test_without_a_gauge_the_free_cures_come_before_pipe_is_bought():
    result = evaluate(LOCAL_1)
    assert codes(result.causes) == ["lateral_friction"]
    assert [(action.code, action.unconfirmed) for action in result.actions[:3]] == [
        ("measure_pressure", False),
        ("flush_laterals", False),
        ("shorten_laterals", True),
    ]


def test_a_clogged_emitter_is_cleaned_before_pipe_is_bought_on_a_doubt():
    found = codes(evaluate([630, 570, 540, 200, 490, 470, 460, 380], LOCAL_1).actions)
    assert found.index("clean_emitters") < found.index("shorten_laterals")
    assert "measure_pressure" in found[:3]


def test_plain_friction_beside_clogging_has_its_cure_among_the_first_three_and_is_not_called_certain():
    blocked = [0, *LOCAL_1[1:4], 0, *LOCAL_1[5:]]
    result = evaluate(LOCAL_1, blocked, LOCAL_1, blocked, emitter={"rated_lph": 37})
    clogging, friction = result.causes
    assert (friction.code, friction.certainty) == ("lateral_friction", "likely")
    assert [sign.kind for sign in clogging.signs] == ["weak"]
    assert codes(result.actions)[:3] == ["clean_emitters", "measure_pressure", "shorten_laterals"]


def test_five_weak_of_32_stand_for_a_sixth_of_the_block():
    laterals = [list(EVEN) for _ in range(4)]
    for row, spot, ml in [(0, 2, 250), (1, 5, 0), (2, 1, 300), (3, 4, 200), (3, 6, 300)]:
        laterals[row][spot] = ml
    result = evaluate(*laterals, layout={"lateral_count": 50, "emitter_count": 200})
    evidence, flows_ml = result.causes[0].evidence, [ml for lateral in laterals for ml in lateral]
    assert [evidence[key] for key in ("count", "of", "dry", "in_block")] == [5, 32, 1, 1562]
    assert evidence["drop_pct"] == pytest.approx(100 * (1 - 1050 / 5 / ((sum(flows_ml) - 1050) / 27)))
    assert codes(result.actions)[:4] == ["clean_emitters", "check_filter", "flush_laterals", "treat_water"]
    low, high = result.overall.eu_interval
    # By the binomial, 8 to 28% of the block is weak. That alone spans EU 45 to 85.
    assert 40 < low < 50 and 80 < high < 93


@pytest.mark.parametrize("scale", [1, 6])
def test_four_close_flows_show_no_fault(scale):
    result = evaluate([scale * lph / 0.06 for lph in (3.5, 3.6, 3.8, 3.2)])
    assert (result.causes, result.verdict.tone, result.next.enough) == ([], "good", False)


def test_compensating_emitters_that_follow_the_pressure_have_stopped_compensating():
    pairs = zip([2.2, 2.05, 1.95, 1.85], [2.2, 1.9, 1.7, 1.5], strict=True)
    readings = [{"flow_lph": flow_lph, "pressure_bar": bar} for flow_lph, bar in pairs]
    for emitter in ({}, {"rated_lph": 2}, {"rated_lph": 2, "rated_bar": 1}):
        document = {"emitter": {"kind": "compensating", **emitter}, "laterals": [{"readings": readings}]}
        assert codes(calc.evaluate(calc.FieldTest.model_validate(document)).causes) == ["not_compensating"]


def test_each_figure_of_the_evidence_follows_from_the_others():
    checked = set()
    for seed in range(3, 500, 5):
        for cause in calc.evaluate(calc.FieldTest.model_validate(varied_test(seed))).causes:
            for sign in cause.signs:
                sums = {
                    "weak": lambda s: (s.drop_pct, 1 - s.weak_lph / s.rest_lph),
                    "strong": lambda s: (s.over_pct, s.strong_lph / s.rest_lph - 1),
                    "fall": lambda s: (s.fall_pct, 1 - s.end_lph / s.start_lph),
                    "drop": lambda s: (s.drop_pct, 1 - s.after_lph / s.before_lph),
                }
                if sign.kind in sums:
                    shown, share = sums[sign.kind](sign)
                    assert shown == pytest.approx(100 * share)
                    assert shown > 0 or cause.code == "slope", (seed, cause)
                    checked.add(sign.kind)
    assert len(checked) == 4


def test_the_fall_is_the_first_readings_against_the_last():
    (fall,) = evaluate(LOCAL_1, [610, *LOCAL_1[1:-1], 430]).causes[0].signs
    assert (fall.start_lph, fall.end_lph, fall.left_out) == pytest.approx((620 * 0.06, 435 * 0.06, 0))


def test_no_advice_goes_past_the_pressure_limit_or_past_the_rating_when_the_limit_is_unknown():
    advised = 0
    for seed in range(503, 1000, 5):
        test = calc.FieldTest.model_validate(varied_test(seed))
        for action in calc.evaluate(test).actions:
            if target_bar := action.figures.get("target_bar"):
                advised += 1
                assert target_bar <= (test.emitter.max_bar or test.emitter.rated_bar)
    assert advised > 10


def test_a_pressure_over_the_limit_comes_first():
    result = evaluate(EVEN, operating_bar=1.4, emitter={"max_bar": 1})
    assert (result.verdict.code, result.actions[0].code) == ("over_limit", "lower_pressure")


def test_compensating_emitters_are_not_told_to_use_compensating_emitters():
    results = [result for result, _ in trials(range(4), ["lateral_friction"], compensating=True, gauge=True)]
    assert all(result.causes and "use_compensating" not in codes(result.actions) for result in results)


def test_the_season_s_cost_follows_from_the_block_s_size_and_hours():
    season = evaluate(
        [400, 500, 500, 600],
        layout={"emitter_count": 100, "lateral_count": 10},
        season={"hours_per_day": 2, "days": 100, "price_per_m3": 0.5},
    ).season
    assert (season.applied_m3, season.lost_m3) == pytest.approx((6000, 1500))
    assert (season.lost_money, season.run_hours) == pytest.approx((750, 2.5))


def test_below_eu_70_there_is_no_figure_but_repair_first():
    result = evaluate(CLOGGED, season={"hours_per_day": 2})
    assert (result.extra_water_pct, result.season.run_hours, result.season.repair_first) == (None, None, True)


def test_the_water_shapes_the_actions():
    result = evaluate(CLOGGED, water={"tds_mg_l": 7660, "iron_mg_l": 0.05})
    assert (result.water.clogging, result.water.salinity) == ("severe", "severe")
    assert {"treat_scale", "leach_salts"} <= set(codes(result.actions))
    assert not {"treat_water", "settle_iron"} & set(codes(result.actions))


def test_a_repair_is_a_real_change():
    found = change(evaluate(*[CLOGGED] * 4), evaluate(*[EVEN] * 4))
    assert (found.eu_real, found.mean_real, found.same_spots) == (True, True, True)
    assert (found.mean_lph, found.mean_pct) == pytest.approx((30 - 24.1125, 100 * (30 / 24.1125 - 1)))


def test_testing_an_unchanged_block_again_is_seldom_a_real_change():
    real = 0
    for seed in range(100):
        rng = np.random.default_rng(seed)
        block = simulate(rng, ["clogging"] if seed % 2 else [])
        pair = [calc.FieldTest.model_validate(measure(rng, block, anywhere=True)) for _ in range(2)]
        real += change(*map(grade_test, pair)).eu_real
    assert real <= 10


def test_a_hectare_at_1_by_half_a_metre_has_20000_emitters():
    sized = {
        "layout": {"spacing_m": 0.5, "lateral_spacing_m": 1},
        "season": {"area_ha": 1, "hours_per_day": 1, "days": 10},
    }
    assert evaluate(EVEN, **sized).season.applied_m3 == pytest.approx(20_000 * 30 * 10 / 1000)


def test_a_lateral_that_has_lost_a_third_of_its_flow_gets_a_cause_though_several_would_fit():
    # Its catches run from 72 ml down to 50, and a kink would explain them nearly as well as friction.
    ((result, _),) = trials([1003], ["lateral_friction"], laterals=1)
    assert result.verdict.tone == "warn" and result.verdict.cause in ("lateral_friction", "leak_or_kink")
