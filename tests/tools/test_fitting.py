"""The simulator that the advice is fitted to obeys the physics, and the fit learns."""

import json

import numpy as np
import pytest

import calc
from calc.advice import network
from calc.advice.known import pipe_loss_bar
from tools.fitting import training
from tools.fitting.__main__ import gathered
from tools.fitting.examples import OUTPUTS
from tools.fitting.hydraulics import Block, solve


@pytest.fixture(scope="module")
def data():
    return gathered(range(200))


@pytest.mark.parametrize(("length_m", "slope_pct", "exponent"), [(40, 0, 0.5), (100, 2, 0.5), (120, -2, 0.6)])
def test_flows_match_the_subunit_solver(length_m, slope_pct, exponent):
    count, rows, made = 2 * length_m, 20, np.random.default_rng(1).uniform(0.6, 1.2, (20, 2 * length_m))
    subunit = {
        "inlet_bar": 1.1,
        "friction": "hazen_williams",
        "emitter": {"rated_lph": 4, "rated_bar": 1, "exponent": exponent},
        "lateral": {"emitter_count": count, "spacing_m": 0.5, "bore_mm": 13.6, "slope_pct": slope_pct},
        "manifold": {"spacing_m": 1.5, "sections": [{"outlets": rows, "bore_mm": 46}]},
        "factors": made.tolist(),
    }
    losses = pipe_loss_bar(4, count, 13.6, length_m), pipe_loss_bar(4 * count, rows, 46, 30)
    block = Block(1.1, *losses, (0, 0), slope_pct * length_m / 1019.72, 0, exponent, 1e-6, made)
    solved = calc.simulate(calc.Subunit.model_validate(subunit))
    # One follows Blasius and the other Hazen-Williams, so they part a little away from the rated flow.
    np.testing.assert_allclose(4 * solve([block])[0][0], solved.emitter_lph, rtol=0.025)


def test_the_same_seeds_give_the_same_examples(data):
    again = gathered(range(5))
    np.testing.assert_array_equal(again.truths, data.truths[: len(again.truths)])
    np.testing.assert_array_equal(again.tests, data.tests[: len(again.tests)])


def test_every_output_of_the_stored_network_has_examples(data):
    assert json.loads(network.FITTED.read_text())["outputs"] == OUTPUTS
    assert np.isfinite(data.truths).any(axis=0).all()


def test_the_stored_form_of_a_short_fit_tells_its_own_clogged_blocks(data, tmp_path, monkeypatch):
    (path := tmp_path / "fitted.json").write_text(json.dumps(training.train(data, 600)))
    monkeypatch.setattr(network, "_fitted", network._fitted.__wrapped__)
    monkeypatch.setattr(network, "FITTED", path)
    laterals = np.split(data.laterals, data.counts.cumsum())
    said = [
        network.run(test, rows)["there.clogging"] > 0
        for test, rows in zip(data.tests[:90], laterals, strict=False)
    ]
    truth = data.truths[:90, OUTPUTS.index("there.clogging")]
    assert truth.mean() > 0.2 and (said == truth).mean() > 0.95
