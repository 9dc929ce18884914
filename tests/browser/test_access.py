"""Every screen passes axe-core and fits a narrow phone, at usual and doubled text size."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible
from tests.support.farmer import LOCAL_1, at_spot, at_step, catches, enter, go_on, install, store, visit
from tests.support.sheets import DATA, SAMPLES
from webapp.text.i18n import LANGUAGES

# On the screen from top to bottom, with nothing drawn over it.
_IN_SIGHT = """(selector) => selector.split(", ").every((each) => {
  const parts = [...document.querySelectorAll(each)];
  return parts.length && parts.every((part) => {
    const {left, width, top, bottom} = part.getBoundingClientRect();
    return [top + 2, bottom - 2].every((y) => part.contains(document.elementFromPoint(left + width / 2, y)));
  });
})"""

# Put each task under the longer heading in turn, and measure the room left above the bar.
_ROOM_PX = """async (url) => {
  const whole = new DOMParser().parseFromString(await (await fetch(url)).text(), "text/html");
  const card = document.querySelector(".next-step");
  for (const blank of ["[data-minutes]", "[data-lateral]"])
    for (const part of whole.querySelectorAll(blank)) part.append(card.querySelector(blank).textContent);
  const heading = whole.querySelector("[data-for=more]");
  const top = document.querySelector(".jumps").getBoundingClientRect().top;
  return [...whole.querySelectorAll(".task, details")].map((task) => {
    card.replaceChildren(heading, task);
    return [task.dataset.for, top - card.getBoundingClientRect().bottom];
  });
}"""


def check(page):
    page.evaluate("document.querySelectorAll('details').forEach((each) => { each.open = true })")
    assert_accessible(page)
    page.evaluate("document.documentElement.style.fontSize = '200%'")
    assert page.evaluate("document.documentElement.scrollWidth") <= 320, page.url
    page.evaluate("document.documentElement.style.fontSize = ''")


@pytest.mark.parametrize("language", ["en", "ar"])
def test_every_step_is_accessible(page, server, language):
    page.set_viewport_size({"width": 320, "height": 640})
    install(page, server.url, language)
    visit(page, "tests")
    check(page)
    visit(page, "")
    for step in ("home", "ready", "where"):
        at_step(page, step)
        check(page)
        go_on(page)
    at_step(page, "measure")
    check(page)
    page.click("#start")
    check(page)
    page.click("#cancel")
    enter(page, ["-1"])
    check(page)
    enter(page, [630, 6300])
    check(page)
    enter(page, LOCAL_1[1:], first=2)
    at_step(page, "lateral")
    expect(page.locator(".next-step")).to_be_visible()
    check(page)
    go_on(page)
    at_step(page, "measure")
    page.click("#main summary")
    page.click("[name=mode][value=cups]")
    expect(page.locator("[name=volume_ml]")).to_be_hidden()
    check(page)
    page.click("#start")
    at_spot(page, 7)
    page.click(".back")
    expect(page.locator("#lift")).to_be_visible()
    check(page)

    details = {
        "farm": "W" * 120,
        "block": "Okra",
        "emitter": {"rated_lph": 32},
        "water": {"tds_mg_l": 7660, "ph": 8.2},
        "layout": {"lateral_count": 40, "emitter_count": 80},
        "season": {"hours_per_day": 2, "days": 120, "price_per_m3": 250},
    }
    ragged = [630, 0, 540, 200, 490, 900, 460, 380]
    days = ["2026-05-04", "2026-06-04"]
    test_id = store(page, [catches(ragged, LOCAL_1 * 3, date=day, **details) for day in days])[-1]
    visit(page, f"result/{test_id}")
    expect(page.locator("#change")).to_be_visible()
    check(page)
    for address in (f"history/{test_id}", f"ready/{test_id}", f"share/{test_id}", "tests", "settings"):
        visit(page, address)
        check(page)
    for path in ("offline", "nowhere"):
        page.goto(f"{server.url}/{path}")
        check(page)


@pytest.mark.parametrize("language", ["en", "ar"])
def test_every_engineer_s_page_is_accessible(page, server, language):
    def check_at(selector):
        expect(page.locator(selector).first).to_be_visible()
        check(page)

    page.set_viewport_size({"width": 320, "height": 640})
    page.goto(f"{server.url}/study?lang={language}")
    check_at("#too-few")
    page.goto(f"{server.url}/files")
    for path, shown in (
        (SAMPLES / "unit-unknown.csv", "#questions"),
        (DATA / "karbala-readings.csv", "#save"),
    ):
        page.set_input_files("[name=file]", path)
        check_at(shown)
    page.click("#save")
    check_at("#saved")
    page.goto(f"{server.url}/study")
    page.click("#compare")
    check_at("#findings")
    analysis = page.locator(".study-table a").first.get_attribute("href")
    for path in (analysis, "/study/soil?example=1", "/design?start=karbala", "/design/lateral", "/subunit"):
        page.goto(server.url + path)
        check_at("#result .card")
    page.fill("[name=inlet_bar]", "-1")
    check_at(".problems")


@pytest.mark.parametrize("language", ["en", "ar"])
def test_the_smallest_screen_shows_what_matters_or_a_button_for_it(page, server, language):
    def assert_in_sight(selector):
        page.wait_for_function(_IN_SIGHT, arg=selector)

    page.set_viewport_size({"width": 320, "height": 568})
    page.goto(f"{server.url}/?lang={language}")
    page.click("#start")
    at_step(page, "ready")
    for cups in ("8", "1"):
        page.get_by_label(cups, exact=True).check()
        expect(page.locator(".thumb.covers")).to_be_visible()
        assert_in_sight("[name='emitter.rated_lph']")
    go_on(page)
    at_step(page, "where")
    go_on(page)
    enter(page, LOCAL_1)
    for button, part in (("#to-readings", ".readings a"), ("#to-gauge", "#gauge input")):
        page.evaluate("scrollTo(0, 0)")
        assert_in_sight(".next-step, .jumps button")
        assert_accessible(page)
        page.click(button)
        expect(page.locator(part).first).to_be_focused()
        assert_in_sight(part)


def test_every_next_step_fits_the_smallest_screen_under_the_longest_sentence(page, server):
    page.set_viewport_size({"width": 320, "height": 568})
    install(page, server.url)
    draft = catches(LOCAL_1, emitter={"rated_lph": 50}, entry={"at": "lateral/0"})
    draft["laterals"].append({"readings": [{}] * 8})
    (test_id,) = store(page, [draft])
    for language in LANGUAGES:
        page.goto(f"{server.url}/?lang={language}#/lateral/{test_id}/0")
        expect(page.locator("#sentence.warn")).to_contain_text("EU")
        expect(page.locator(".next-step")).to_be_visible()
        room_px = dict(page.evaluate(_ROOM_PX, f"/steps/next?lang={language}"))
        assert min(room_px.values()) >= 0, (language, room_px)
