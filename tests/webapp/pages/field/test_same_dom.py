"""The shared templates give one DOM, from calc and Jinja or from the twin and the compiled templates."""

from html.parser import HTMLParser

import pytest

import calc
from tests.support.blocks import varied_test
from tests.support.farmer import LOCAL_1, catches
from tests.support.node import call_js
from tools.assets import phone_catalogue
from webapp.render.templating import render
from webapp.text.i18n import catalogue, use_language

UNITS = [
    {"pressure": "bar", "flow": "lph"},
    {"pressure": "psi", "flow": "gph"},
    {"pressure": "kpa", "flow": "lph"},
    {"pressure": "m", "flow": "lph"},
]
TEMPLATES = ["shared/_result.html", "shared/_sheet.html"]
_PHONE = """import { evaluate } from "./calc/advice/evaluation.js";
import { render } from "./render/render.js";
export default ({ strings, templates, context }) => {
  globalThis.STRINGS ??= strings;
  const result = evaluate(context.test);
  return templates.map((name) => render(name, { ...context, result }));
}"""


class Dom(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.nodes = []
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.nodes.append((tag, dict(attributes)))

    def handle_endtag(self, tag):
        self.nodes.append(("end", tag))

    def handle_data(self, text):
        if text.strip():
            self.nodes.append(" ".join(text.split()))


@pytest.fixture(scope="module")
def gradable():
    found, huge = [], catches(*[LOCAL_1 * 6] * 45)
    for document in [huge, *map(varied_test, range(110))]:
        test = calc.FieldTest.model_validate(document)
        try:
            found.append((document, test, calc.evaluate(test)))
        except calc.InputError:
            continue
    return found


@pytest.mark.parametrize("language", ["en", "ar"])
def test_the_result_and_the_sheet_are_the_same_on_phone_and_server(gradable, language):
    asked, expected = [], []
    for number, (document, test, result) in enumerate(gradable):
        context = {
            **dict.fromkeys(["qr"]),
            "units": UNITS[number % 4],
            "title": "<b>\"A\" & 'B'</b>" * (number % 5),
            "density": ["roomy", "brief"][number % 2],
        }
        asked.append({"templates": TEMPLATES, "context": context | {"test": document}})
        with use_language(language):
            expected.append([render(name, test=test, result=result, **context) for name in TEMPLATES])
    assert len(asked) > 90
    asked[0]["strings"] = phone_catalogue(language)
    assert catalogue(language).get("What to do", "What to do") in expected[0][0]
    for phone, server in zip(call_js(_PHONE, asked), expected, strict=True):
        for ours, theirs in zip(phone, server, strict=True):
            assert Dom(ours).nodes == Dom(theirs).nodes


@pytest.mark.parametrize(
    ("walks", "name"),
    [
        ({"1": {"across": "1"}}, "Last lateral"),
        ({"1": {"across": "3/4"}}, "Lateral 3/4 of the way across"),
        ({"0": {"across": "0"}}, "Lateral <bdi>2</bdi>"),
        ({"1": 7}, "Lateral <bdi>2</bdi>"),
        (7, "Lateral <bdi>2</bdi>"),
        (None, "Lateral <bdi>2</bdi>"),
    ],
)
def test_the_advice_calls_a_lateral_what_the_walk_did(walks, name):
    document = catches([500] * 8, [500, 0, 510, 120, 490, 0, 505, 500], entry={"walks": walks})
    test = calc.FieldTest.model_validate(document)
    context = {"qr": None, "units": UNITS[0], "title": "", "density": "roomy"}
    (phone,) = call_js(_PHONE, [{"templates": TEMPLATES, "context": context | {"test": document}}])
    for template, ours in zip(TEMPLATES, phone, strict=True):
        theirs = render(template, test=test, result=calc.evaluate(test), **context)
        assert f"{name}: " in theirs
        assert Dom(ours).nodes == Dom(theirs).nodes
