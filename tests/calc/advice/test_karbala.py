"""The 20 Karbala tests, with what the thesis says of their pipes and water (Rawwash 2021)."""

import json

import pytest

import calc
from tests.support.scores import evaluate
from tests.support.sheets import DATA, read

SITES = json.loads((DATA / "karbala-sites.json").read_text())


@pytest.fixture(scope="module")
def documents():
    tests = read((DATA / "karbala-readings.csv").read_bytes())
    site_of = lambda name: next(site for start, site in SITES.items() if name.startswith(start))  # noqa: E731
    return {test.name: test.model_dump(exclude_none=True) | site_of(test.name) for test in tests}


def codes(items):
    return [item.code for item in items]


def test_every_test_on_the_rig_has_friction_and_more_pressure_is_offered_where_it_is_low(documents):
    results = {name: evaluate(document) for name, document in documents.items() if "farm" not in name}
    assert len(results) == 18
    assert {result.causes[0].code for result in results.values()} == {"lateral_friction"}
    offered = [name for name, result in results.items() if "raise_pressure" in codes(result.actions)]
    assert {name.split(", ")[-1] for name in offered} == {"0.5 bar", "0.6 bar"}


def test_a_lateral_at_eu_94_8_stays_green_and_its_friction_can_wait(documents):
    result = evaluate(documents["Emitter 2, Imported, 1.5 bar"])
    assert (round(result.overall.eu, 1), result.verdict.tone, result.verdict.cause) == (94.8, "good", None)
    assert [(cause.code, cause.minor) for cause in result.causes] == [("lateral_friction", True)]
    assert [(action.code, action.minor) for action in result.actions[:2]] == [
        ("keep_maintaining", False),
        ("shorten_laterals", True),
    ]


@pytest.mark.parametrize("farm", ["GR farm", "T-Tape farm"])
def test_the_salty_farms_are_told_to_clean_and_not_to_buy_pipe(documents, farm):
    result = evaluate(documents[farm])
    assert codes(result.causes) == ["clogging"]
    # The tape's EU is 92, so its cleaning can wait.
    assert result.verdict.action == ("clean_emitters" if farm == "GR farm" else None)
    assert {"clean_emitters", "check_filter", "treat_scale"} <= set(codes(result.actions))
    assert not {"shorten_laterals", "widen_laterals"} & set(codes(result.actions))


@pytest.mark.parametrize("bore_mm", [13.6, 50])
def test_ten_metres_of_line_are_never_too_long(documents, bore_mm):
    lateral = {"emitter_count": 25, "spacing_m": 0.4, "bore_mm": bore_mm}
    solved = calc.simulate(
        calc.Subunit.model_validate(
            {"inlet_bar": 1, "emitter": {"rated_lph": 2.7, "exponent": 0.5}, "lateral": lateral}
        )
    )
    assert solved.overall.qvar < 0.2
    result = evaluate(
        documents["GR farm"] | {"water": {}, "layout": {"lateral_length_m": 10, "lateral_bore_mm": bore_mm}}
    )
    assert "lateral_friction" not in codes(result.causes)
    assert "pipes_disagree" in codes(result.notices)
