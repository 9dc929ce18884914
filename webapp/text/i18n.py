"""Translation. `_()` and `ngettext()` mean the same in Python, Jinja and on the phone.

Messages are plain text with `{name}` blanks. The twin is static/js/text/i18n.js.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import TypedDict

from babel import Locale
from babel.messages.pofile import read_po

from webapp.paths import PACKAGE

LANGUAGES = {
    "en": "English",
    "ar": "العربية",
    "es": "Español",
    "fr": "Français",
}
TRANSLATIONS = PACKAGE / "text/translations"

# A message with a count has a text for each plural form of the language.
Translation = str | dict[str, str]

_FORMS = ("zero", "one", "two", "few", "many", "other")
_BLANK = re.compile(r"\{(\w+)\}")
_UNITS = (
    r"\w{1,3}/\w{1,4}|ml|mm|m³?|l|g|s|h|min|kPa|bars?|psi|gph|kW|[kM][Bo]|ha|%|°C|inch|pulg|po"
    r"|litr[eo]s?|(?:hour|hora|heure|minut[eo]|pace|paso|point|punto)s?|pas"
    r"|مل|مم|م³?|غ|ث|بار|لتر|هكتار|بوصة|كيلوواط|(?:كيلو|ميغا)بايت|(?:ساع|خطو|درج)(?:ة|ات)|دقيقة|دقائق|نقطة"
)
_GLUE = [
    (re.compile(rf"(?<=[}}\d]) (?=(?:{_UNITS})(?!['’\w]))"), "\u00a0"),
    (re.compile(r"(?<=«) | (?=[:;?!»])"), "\u00a0"),
    # A closing percentage does not wrap alone.
    (re.compile(r" (?=\{\w+\}\s?%\.$)"), "\u00a0"),
    # After a slash, browsers keep only Latin letters on the line.
    (re.compile(r"(?<=\w)/(?=[^\W\da-zA-Z])"), "/\u2060"),
]
_language = ContextVar("language", default="en")


class Conventions(TypedDict):
    """How a language writes numbers and dates, from CLDR. Digits are Western, as on a cylinder or a gauge."""

    code: str
    decimal: str
    group: str
    months: list[str]


def language() -> str:
    return _language.get()


def direction() -> str:
    return _locale(language()).text_direction


def set_language(code: str) -> None:
    _language.set(code)


@contextmanager
def use_language(code: str) -> Iterator[None]:
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


@cache
def _locale(code: str) -> Locale:
    return Locale(code)


@cache
def conventions(code: str) -> Conventions:
    decimal = _locale(code).number_symbols["latn"]["decimal"]
    names = _locale(code).months["format"]["abbreviated"]
    # Not CLDR's point between thousands: half of those who read Spanish take it for the decimal mark.
    group = "," if decimal == "." else "\u00a0"
    return {"code": code, "decimal": decimal, "group": group, "months": [names[n] for n in range(1, 13)]}


@cache
def plural_forms(code: str) -> dict[str, list[float]]:
    """Return CLDR's forms, each with the counts below 200 that take it. Forms for millions fall to "other".

    >>> list(plural_forms("ar")), list(plural_forms("fr")), plural_forms("fr")["one"]
    (['zero', 'one', 'two', 'few', 'many', 'other'], ['one', 'other'], [0, 1, 0.5, 1.5])
    """
    counts = [*range(200), 0.5, 1.5]
    taken = {form: [n for n in counts if _locale(code).plural_form(n) == form] for form in _FORMS}
    return {form: examples for form, examples in taken.items() if examples}


@cache
def glued(text: str) -> str:
    """Let no line break inside a unit, between it and its number, or before French punctuation."""
    for pattern, glue in _GLUE:
        text = pattern.sub(glue, text)
    return text


def as_written(code: str) -> dict[str, Translation]:
    """Return the translations in a language's file. One with a count stands under its singular."""
    path = TRANSLATIONS / f"{code}.po"
    if not path.exists():
        return {}
    messages: dict[str, Translation] = {}
    with path.open("rb") as file:
        for entry in read_po(file):
            if entry.pluralizable and entry.string and all(entry.string):
                messages[entry.id[0]] = dict(zip(plural_forms(code), entry.string, strict=True))
            elif not entry.pluralizable and entry.id and entry.string:
                messages[str(entry.id)] = str(entry.string)
    return messages


catalogue = cache(as_written)


def _fill(text: str, values: Mapping[str, object]) -> str:
    return _BLANK.sub(lambda blank: str(values.get(blank[1], blank[0])), glued(text))


def _(message: str, /, **values: object) -> str:
    """Translate a message and fill its blanks. The result is text, which templates escape."""
    translated = catalogue(language()).get(message)
    return _fill(translated if isinstance(translated, str) else message, values)


def in_language(code: str, message: str) -> str:
    with use_language(code):
        return _(message)


def ngettext(singular: str, plural: str, number: float, /, **values: object) -> str:
    """Translate a message in the form that suits the number, which fills `{count}`. Round the number first.

    >>> ngettext("{count} cup", "{count} cups", 1), ngettext("{count} turn", "{count} turns", 1.5)
    ('1 cup', '1.5 turns')
    """
    number = float(number)
    forms = catalogue(language()).get(singular)
    if isinstance(forms, dict):
        text = forms.get(_locale(language()).plural_form(number), forms["other"])
    else:
        text = singular if number == 1 else plural
    count = str(number).removesuffix(".0").replace(".", conventions(language())["decimal"])
    return _fill(text, {"count": count, **values})


def N_(message: str) -> str:
    """Mark a message in a table, to be translated later with `_()`."""
    return message
