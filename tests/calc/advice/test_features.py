"""What is known of a block and what the model is shown of it, by hand."""

import json
import math
import random

import numpy as np
import pytest

import calc
from calc.advice import features, network
from calc.advice.findings import is_possible
from calc.advice.known import known, pipe_loss_bar
from calc.advice.trend import trend_of
from calc.field.survey import survey
from tests.support.blocks import varied_test
from tests.support.farmer import catches


def lines_of(*laterals, **details):
    return survey(calc.FieldTest.model_validate(catches(*laterals, **details)))


def told(**details):
    test = calc.FieldTest.model_validate(catches([50] * 4, [50] * 4, **details))
    return known(test, survey(test), None)


@pytest.mark.parametrize("outlets", [20, 140])
def test_a_stated_pipe_loses_the_sum_of_its_reaches(outlets):
    # Hazen-Williams in SI units, for 4 l/h an outlet, half a metre apart, in 13.6 mm.
    loss_m = sum(10.67 * 0.5 * (n * 4 / 3.6e6 / 140) ** 1.852 / 0.0136**4.871 for n in range(1, outlets + 1))
    assert pipe_loss_bar(4, outlets, 13.6, outlets / 2) == pytest.approx(loss_m / 10.1972, rel=0.003)


def test_the_stated_manifold_carries_every_lateral_over_the_block_s_width():
    layout = {"emitter_count": 100, "spacing_m": 0.5, "lateral_count": 30, "lateral_spacing_m": 2}
    stated = told(layout=layout | {"manifold_bore_mm": 46})
    assert (stated.length_m, stated.width_m, stated.lateral_bar) == (50, 60, None)
    assert stated.manifold_bar == pytest.approx(pipe_loss_bar(300, 30, 46, 60))


@pytest.mark.parametrize("kind", ["standard", "compensating"])
def test_a_tank_at_a_ninth_of_the_rated_head_should_give_a_third_of_the_flow(kind):
    stated = told(supply={"height_m": 10.1972 / 9}, emitter={"rated_lph": 6, "rated_bar": 1, "kind": kind})
    assert (stated.tank, stated.steady) == (True, False)
    assert (stated.due_bar, stated.due_lph) == pytest.approx((1 / 9, 2))


@pytest.mark.parametrize(("length_m", "possible"), [(10, False), (20, False), (30, True)])
def test_a_stated_lateral_that_loses_next_to_nothing_is_never_blamed(length_m, possible):
    # At 3 l/h every 0.4 m, 13.6 mm loses 0.010 bar in 20 m and 0.031 in 30.
    stated = told(layout={"lateral_length_m": length_m, "spacing_m": 0.4, "lateral_bore_mm": 13.6})
    assert is_possible("lateral_friction", stated, survey(stated.test)) == possible


@pytest.mark.parametrize(
    ("code", "without", "given"),
    [
        ("low_pressure", {"operating_bar": 0.5}, {"operating_bar": 0.5, "emitter": {"rated_bar": 1}}),
        ("worn_emitters", {"emitter": {"rated_bar": 1}}, {"emitter": {"rated_lph": 2}}),
        ("high_pressure", {"emitter": {"rated_lph": 2, "exponent": 0}}, {"emitter": {"rated_lph": 2}}),
        ("not_compensating", {}, {"emitter": {"kind": "compensating"}}),
    ],
)
def test_a_cause_needs_something_to_be_judged_by(code, without, given):
    stated = [told(**details) for details in (without, given)]
    assert [is_possible(code, each, survey(each.test)) for each in stated] == [False, True]


def test_a_few_blocked_emitters_do_not_tilt_the_trend():
    trend = trend_of(lines_of([500, 0, 500, 500, 500, 500, 250, 250], [400] * 8))
    assert (trend.growth, [row.level_lph for row in trend.rows]) == (0, pytest.approx([30, 24]))
    first = trend.rows[0]
    assert trend.gap(first, first.line.spots[7]) == pytest.approx(15.9 / 30.9 - 1)


def test_the_trend_is_the_fall_from_the_inlet_to_the_end():
    flows_ml = [600 * 0.7 ** (at * (1 + (1 - at) * (2 - at) / 2)) for at in np.linspace(0, 1, 8)]
    trend = trend_of(lines_of(flows_ml))
    # The floor under each logarithm, which keeps a dry emitter in range, takes a little off the fall.
    assert (math.exp(trend.growth), trend.rows[0].level_lph) == pytest.approx((0.7, 36), rel=0.015)


def shown(document):
    test = calc.FieldTest.model_validate(document)
    lines = [line for line in survey(test) if line.spots]
    stated, trend = known(test, lines, None), trend_of(lines)
    return features.of_test(trend, stated, 50), [features.of_lateral(it, trend, stated) for it in trend.rows]


def test_any_test_is_shown_in_as_many_small_numbers_as_the_network_takes():
    layers, tried = json.loads(network.FITTED.read_text())["layers"], 0
    for document in map(varied_test, range(400)):
        if any(it.flow_lph for line in survey(calc.FieldTest.model_validate(document)) for it in line.spots):
            test, laterals = shown(document)
            assert len(test) + 2 * len(layers[1]["biases"]) == len(layers[2]["rows"])
            assert {len(each) for each in laterals} == {len(layers[0]["rows"])}
            assert np.abs([*test, *np.ravel(laterals)]).max() < 6
            tried += 1
    assert tried > 300


def test_the_order_in_which_numbered_laterals_are_listed_changes_nothing():
    pick = random.Random(1)
    document = catches(*([pick.randint(300, 500) for _ in range(8)] for _ in range(4)))
    laterals = [each | {"number": 1 + 5 * row} for row, each in enumerate(document["laterals"])]
    said = [network.run(*shown({"laterals": each})) for each in (laterals, laterals[::-1])]
    assert said[0] == pytest.approx(said[1])
