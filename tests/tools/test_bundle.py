"""The scripts keep their optional chains, so none may hold the spread call on which Chrome 87 to 90 fail."""

import re

import pytest

from tools import assets
from tools.messages import ROOT

CHAIN = re.compile(r"\?\.(?:[\w$?.§]|\s+(?=\??\.))*¶")


def spreads_in_a_chain(script):
    """Fold each pair of round brackets, innermost first, to ¶ if it holds a spread and otherwise to §."""
    folded = 1
    while folded and not CHAIN.search(script):
        script, folded = re.subn(r"\([^()]*\)", lambda pair: "¶" if "..." in pair[0] else "§", script)
    return bool(folded)


@pytest.mark.parametrize(
    ("script", "fails"),
    [
        ("a?.(...b, 1)", True),
        ("a?.b(c(1)).d(e(), ...f, 1)", True),
        ("a?.b(c)\n  .d(...f, 1)", True),
        ("a?.b(c), d(...f, 1)", False),
        ("Math.max(...a?.b, 1)", False),
    ],
)
def test_a_spread_call_is_found_only_inside_a_chain(script, fails):
    assert spreads_in_a_chain(script) == fails


def test_no_script_spreads_arguments_in_an_optional_chain():
    assets.build()
    paths = [*(ROOT / "static/js").rglob("*.js"), ROOT / "static/dist/templates.js"]
    paths.append(ROOT / "node_modules/idb/build/index.js")
    assert [path.name for path in paths if spreads_in_a_chain(path.read_text())] == []
