"""The phone's JavaScript must say what calc says."""

import itertools
import math

import calc
from calc import FieldTest, InputError
from calc.advice import policy
from calc.field import rules
from calc.field.change import change
from calc.field.grades import round_shown
from calc.field.grading import grade_test
from tests.support import varied
from tests.support.blocks import varied_test
from tests.support.node import call_js

TRYING = """
import { evaluate } from "./calc/advice/evaluation.js";
import { gradeTest } from "./calc/field/grading.js";
export default (test) => {
  try {
    return WORK(test);
  } catch (error) {
    if (!error.code) throw error;
    return { field: error.field, code: error.code, figures: error.figures };
  }
};
"""
EVALUATE, GRADE = TRYING.replace("WORK", "evaluate"), TRYING.replace("WORK", "gradeTest")


def differences(ours, theirs, path=""):
    if isinstance(ours, dict) and isinstance(theirs, dict) and ours.keys() == theirs.keys():
        return [found for key in ours for found in differences(ours[key], theirs[key], f"{path}.{key}")]
    if isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
        return differences(dict(enumerate(ours)), dict(enumerate(theirs)), path)
    if type(ours) is float and type(theirs) in (int, float):
        same = math.isclose(ours, theirs, rel_tol=1e-7, abs_tol=1e-7)
    else:
        same = type(ours) is type(theirs) and ours == theirs
    return [] if same else [f"{path}: calc {ours!r}, twin {theirs!r}"]


# The API alone gives these, which no screen on the phone shows.
API_ONLY = {
    "against_rated": True,
    "laterals": {"__all__": {"against_rated", "eu_interval"}},
    "causes": {"__all__": {"evidence"}},
    "actions": {"__all__": {"figures"}},
}


def outcome(work, test):
    # The screens show the model's interval, which comes with the advice.
    left_out = API_ONLY | ({"overall": {"eu_interval"}} if work is grade_test else {})
    try:
        return work(FieldTest.model_validate(test)).model_dump(mode="json", exclude=left_out)
    except InputError as error:
        return {"field": error.field, "code": error.code, "figures": error.figures}


def test_the_twin_gives_the_same_grades_and_refusals_also_on_exact_boundaries():
    tests = [varied_test(seed) for seed in range(2400)]
    ours = [outcome(grade_test, test) for test in tests]
    assert differences(ours, call_js(GRADE, tests))[:20] == []
    for key in ("eu", "cv", "qvar"):
        values = {round(each["overall"][key], 9) for each in ours if "overall" in each}
        assert values >= set(rules.SCALES[key]["bounds"])


def test_the_twin_gives_the_same_advice_for_every_cause_action_and_next_step():
    tests = [varied_test(seed) for seed in range(300)]
    tests += [varied.farm(seed).document([1, 6], gauge=seed % 2, facts=seed % 3) for seed in range(40)]
    stiff = [{"flow_lph": flow_lph} for flow_lph in (2.2, 2.05, 1.95, 1.85)]
    tests.append(
        {
            "emitter": {"kind": "compensating"},
            "laterals": [{"inlet_bar": 2.2, "end_bar": 1.5, "readings": stiff}] * 2,
        }
    )
    # Falls between friction's shape and silt's, where the pipes' sizes are worth asking for.
    for end in range(280, 320, 5):
        falling = [{"flow_lph": flow / 100} for flow in (400, 390, 370, 365, 345, 330, 320, end)]
        tests.append({"layout": {"lateral_count": 2}, "laterals": [{"readings": falling}] * 2})
    ours = [outcome(calc.evaluate, test) for test in tests]
    # Every second test has its absent keys spelt out as null.
    sent = [
        FieldTest.model_validate(test).model_dump(mode="json") if i % 2 else test
        for i, test in enumerate(tests)
    ]
    assert differences(ours, call_js(EVALUATE, sent))[:20] == []
    results = [each for each in ours if "overall" in each]
    assert {cause["code"] for each in results for cause in each["causes"]} == set(policy.CAUSES)
    assert {fix["action"] for each in results for fix in each["what_if"]} == set(policy.FORETOLD)
    assert {code for each in results for code in [each["next"]["code"], *each["next"]["otherwise"]]} >= {
        *policy.QUESTIONS,
        "measure_lateral",
        "repeat_first_catch",
        None,
    }


def test_the_twin_judges_a_change_alike():
    tests = [FieldTest.model_validate(varied_test(seed)) for seed in range(3, 1000, 5)]
    pairs = list(itertools.pairwise(map(grade_test, tests)))
    theirs = call_js(
        'import { change } from "./calc/field/change.js"; export default (pair) => change(...pair);',
        [[result.model_dump(mode="json") for result in pair] for pair in pairs],
    )
    assert differences([change(*pair).model_dump(mode="json") for pair in pairs], theirs) == []


def test_the_twin_rounds_alike():
    cases = [
        [step / 2000 + whole, places] for step in range(-40, 40) for whole in (0, 89) for places in range(7)
    ]
    module = 'import { roundShown } from "./calc/field/grades.js"; export default (x) => roundShown(...x);'
    assert call_js(module, cases) == [round_shown(*case) for case in cases]
