"""Findings that are given to the advice in place of what the network would say."""

import math
from collections import defaultdict
from unittest.mock import patch

import calc
from calc.advice import findings, network, policy


def _log_odds(chance):
    return math.log(max(chance, 1e-12) / max(1 - chance, 1e-12))


def evaluate_on(causes, *laterals, said=None, wrong=None, **details):
    """Evaluate a test as if the model had found these causes. A lateral may be a list of l/h.

    A cause is its chance, its merit and its gain; True is a sure one that gains 10. `said` are other outputs.
    Their unit of EU is 10 points. `wrong` is the chance that some repair is worth making.
    """
    outputs = defaultdict(float)
    for code in policy.CAUSES:
        chance, merit, gain = (1, 1, 10) if causes.get(code) is True else causes.get(code, (0, 0, 0))
        outputs |= {f"there.{code}": _log_odds(chance), f"merit.{code}": _log_odds(merit)}
        outputs[f"gain.{code}"] = gain / 10
    outputs["there.any"] = _log_odds(bool(causes) if wrong is None else wrong)
    lines = [each if isinstance(each, dict) else lateral(each) for each in laterals]
    outputs |= said or {}
    with patch.object(network, "run", lambda *_: outputs), patch.object(findings, "eu_unit", lambda _: 10):
        return calc.evaluate(calc.FieldTest.model_validate({"laterals": lines, **details}))


def foretold(action, cured, flow):
    """Return the outputs of a fix that cures this share of the way to EU 103, and multiplies the flow."""
    return {f"eu.{action}": math.log(1 - cured), f"flow.{action}": math.log(flow)}


def lateral(flows_lph, **details):
    return {"readings": [{"flow_lph": flow_lph} for flow_lph in flows_lph], **details}
