"""Plural forms, numbers and dates, on the server and on the phone, from a small catalogue made here."""

import pytest
from jinja2 import Environment

from tests.support.node import call_js
from tools import messages
from tools.assets import phone_catalogue
from webapp.render.templating import equip
from webapp.text import display, i18n

CUPS = ("{count} cup for {name}", "{count} cups for {name}")
FORMS = {
    "ar": {
        "zero": "لا أكواب لـ{name}",
        "one": "كوب واحد لـ{name}",
        "two": "كوبان لـ{name}",
        "few": "{count} أكواب لـ{name}",
        "many": "{count} كوبًا لـ{name}",
        "other": "{count} كوب لـ{name}",
    },
    "fr": {"one": "{count} gobelet pour {name}", "other": "{count} gobelets pour {name}"},
}
SAID = {
    "en": {0: "0 cups for A", 1: "1 cup for A", 1.5: "1.5 cups for A"},
    "es": {1: "1 cup for A", 2.5: "2,5 cups for A"},
    "fr": {
        0: "0 gobelet pour A",
        1.5: "1,5 gobelet pour A",
        2: "2 gobelets pour A",
        1_000_000: "1000000 gobelets pour A",
    },
    "ar": {
        0: "لا أكواب لـA",
        1.0: "كوب واحد لـA",
        2: "كوبان لـA",
        2.5: "2.5 كوب لـA",
        10: "10 أكواب لـA",
        11: "11 كوبًا لـA",
        100: "100 كوب لـA",
        103: "103 أكواب لـA",
    },
}
SHOWN = {
    "en": ["12.50", "12.5", "100", "12.5", "1,840,000", "4 May 2026"],
    "ar": ["12.50", "12.5", "100", "12.5", "1,840,000", "4 مايو 2026"],
    "es": ["12,50", "12,5", "100", "12.5", "1 840 000", "4 may 2026"],
    "fr": ["12,50", "12,5", "100", "12.5", "1 840 000", "4 mai 2026"],
}
CALLS = [
    ("num", 12.5, 2),
    ("short", 12.5),
    ("short", 100),
    ("plain", 12.5, 1),
    ("about", 1842628),
    ("day", "2026-05-04"),
]
_PHONE = """import * as display from "./text/display.js";
import { ngettext } from "./text/i18n.js";
export default ({ strings, calls }) => {
  globalThis.STRINGS = strings;
  return calls.map(([name, ...values]) => ({ ...display, ngettext })[name](...values));
}"""


@pytest.fixture
def small_catalogue(tmp_path, monkeypatch):
    for module in (i18n, messages):
        monkeypatch.setattr(module, "TRANSLATIONS", tmp_path)
    for code, forms in FORMS.items():
        messages.revise(code, {CUPS[0]: forms}, dict([CUPS]))
        messages.revise(code, {}, dict([CUPS]))
    i18n.catalogue.cache_clear()
    yield
    i18n.catalogue.cache_clear()


def on_phone(calls):
    asked = [
        {"strings": {0: i18n.conventions(code), **i18n.catalogue(code)}, "calls": calls[code]}
        for code in calls
    ]
    return dict(zip(calls, call_js(_PHONE, asked), strict=True))


@pytest.mark.usefixtures("small_catalogue")
def test_a_count_takes_its_form_in_python_jinja_and_javascript():
    template = equip(Environment()).from_string('{{ ngettext(one, more, n, name="A") }}')
    phone = on_phone({code: [("ngettext", *CUPS, n, {"name": "A"}) for n in SAID[code]] for code in SAID})
    for code, said in SAID.items():
        with i18n.use_language(code):
            assert {n: i18n.ngettext(*CUPS, n, name="A") for n in said} == said
            assert {n: template.render(one=CUPS[0], more=CUPS[1], n=n) for n in said} == said
        assert phone[code] == list(said.values())


@pytest.mark.parametrize(
    ("written", "kept"),
    [
        ("التصريف {flow} ل/س أو {n} مل", "التصريف {flow}~ل/^س أو {n}~مل"),
        ("{volume} م³/يوم من {n} مرة", "{volume}~م³/^يوم من {n} مرة"),
        ("Débit : {flow} l/h, « bon », 5 % et {n} l’eau", "Débit~: {flow}~l/h, «~bon~», 5~% et {n} l’eau"),
        ("{n} litros a 20 °C, {n} دقيقة", "{n}~litros a 20~°C, {n}~دقيقة"),
        ("أقل بنسبة {n}%.", "أقل بنسبة~{n}%."),
        ("{n} metros, 1/3, https://a/b", "{n} metros, 1/3, https://a/b"),
    ],
)
@pytest.mark.usefixtures("small_catalogue")
def test_no_line_breaks_inside_or_before_a_unit(written, kept):
    messages.revise("ar", {"Flow": written}, {"Flow": None})
    assert i18n.in_language("ar", "Flow") == kept.replace("~", "\u00a0").replace("^", "\u2060")


def test_english_keeps_a_number_with_its_unit_on_the_server_and_the_phone():
    assert i18n._("{length} m", length=50) == "50\u00a0m"
    minutes = ("About {count} minute", "About {count} minutes")
    assert i18n.ngettext(*minutes, 17) == "About 17\u00a0minutes"
    phone = phone_catalogue("en")
    assert phone["{ml} ml"] == "{ml}\u00a0ml"
    assert phone[minutes[0]]["other"] == "About {count}\u00a0minutes"


def test_numbers_and_dates_follow_the_language():
    phone = on_phone(dict.fromkeys(SHOWN, CALLS))
    for code, shown in SHOWN.items():
        with i18n.use_language(code):
            server = [getattr(display, name)(*values) for name, *values in CALLS]
        assert server == phone[code] == [text.replace(" ", "\u00a0") for text in shown]


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("a.py", 'ngettext("{count} cup", "{count} cups", len(cups), name=_("Cup"))'),
        ("a.js", 'ngettext("{count} cup", "{count} cups", cups.length, { name: _("Cup") })'),
        ("a.html", '{{ ngettext("{count} cup", "{count} cups", cups | length, name=_("Cup")) }}'),
    ],
)
def test_messages_with_a_count_are_found(tmp_path, name, source):
    (tmp_path / name).write_text(source)
    assert messages.extract([tmp_path]) == {"{count} cup": "{count} cups", "Cup": None}


@pytest.mark.parametrize(
    ("code", "translation", "is_sound"),
    [
        ("ar", FORMS["ar"], True),
        ("ar", FORMS["fr"], False),
        ("ar", "{count} كوب لـ{name}", False),
        ("ar", FORMS["ar"] | {"few": "أكواب لـ{name}"}, False),
        ("ar", FORMS["ar"] | {"two": "كوبان"}, False),
        ("fr", FORMS["fr"] | {"one": "un gobelet pour {name}"}, False),
        ("es", {"one": "un vaso para {name}", "other": "{count} vasos para {name}"}, True),
    ],
)
def test_only_a_form_for_one_number_may_leave_the_count_out(code, translation, is_sound):
    assert (not list(messages.faults(code, *CUPS, translation))) == is_sound
