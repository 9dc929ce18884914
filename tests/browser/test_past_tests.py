"""Reopening, correcting, repeating and deleting tests."""

import csv

import pytest
from playwright.sync_api import expect

from calc import FieldTest
from tests.support.farmer import (
    LOCAL_1,
    assert_local_1,
    at_step,
    catches,
    enter,
    finish,
    go_on,
    install,
    start_test,
    store,
    stored_test,
    visit,
)
from tests.support.handset import Handset
from tests.support.server import ROOT

CLOGGED = [500, 0, 510, 120, 490, 0, 505, 150]
CLEAN = [500, 505, 510, 495, 490, 500, 505, 495]
_COUNT_READS = """() => {
  const {getAll} = IDBObjectStore.prototype;
  window.wholeReads = 0;
  IDBObjectStore.prototype.getAll = function () {
    window.wholeReads += this.name === "tests";
    return getAll.call(this);
  };
}"""
_HIDE_RESULTS_FROM_ROUTER = """addEventListener("hashchange", (event) => {
  if (location.hash.includes("result")) event.stopImmediatePropagation();
})"""
# Tap the first row as soon as it is there, and let some frames pass.
_TAP_AT_ONCE = """async () => {
  location.hash = "#/tests";
  await new Promise((done) => new MutationObserver(() => document.querySelector(".tests a") && done())
    .observe(document.body, {childList: true, subtree: true}));
  document.querySelector(".tests a").click();
  for (let frame = 0; frame < 20; frame++) await new Promise(requestAnimationFrame);
}"""


@pytest.fixture
def page(page, server):
    install(page, server.url)
    return page


def test_a_corrected_reading_changes_the_result(page):
    (test_id,) = store(page, [catches([630, 570, 540, 51, 490, 470, 460, 440])])
    visit(page, f"result/{test_id}")
    page.get_by_role("link", name="Correct readings").click()
    page.click(".readings li:nth-child(4) a")
    enter(page, [510], first=4)
    finish(page)
    assert_local_1(page)


def test_deleting_asks_first(page):
    store(page, [catches(LOCAL_1, farm="North")])
    visit(page, "tests")
    page.get_by_role("button", name="Delete North").click()
    expect(page.get_by_role("link", name="North")).to_be_visible()
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Delete North").click()
    expect(page.get_by_text("No tests yet.")).to_be_visible()
    page.reload()
    expect(page.get_by_text("No tests yet.")).to_be_visible()


def test_testing_again_after_clogging_takes_fresh_spots_and_tells_a_real_change_without_signal(page, context):
    before = catches(CLOGGED, CLOGGED, block="Okra", date="2026-05-04")
    for lateral in before["laterals"]:
        for spot, reading in enumerate(lateral["readings"]):
            reading["emitter"] = 3 + 5 * spot
    (test_id,) = store(page, [before])
    context.set_offline(True)
    visit(page, f"result/{test_id}")
    page.click("#again")
    at_step(page, "where")
    expect(page.locator("#plan")).to_contain_text("These are fresh spots.")
    go_on(page)
    expect(page.locator("#spot")).to_contain_text("emitter number 4 ")
    enter(page, CLEAN)
    finish(page)
    expect(page.locator("#change")).to_contain_text("Since the last test")
    page.get_by_role("link", name="History of this block").click()
    expect(page.locator(".trend").first.locator("text:not(.day)")).to_have_text(["0.0", "98.5"])
    expect(page.locator(".trend").last.locator("text:not(.day)")).to_have_text(["17.1", "30.0"])


def test_a_history_holds_only_the_tests_of_its_own_block(page):
    named = [("Okra", "2026-05-04"), ("Beans", "2026-05-05"), ("okra", "2026-06-04"), (None, "2026-06-05")]
    ids = store(page, [catches(LOCAL_1, farm="North", name=name, date=day) for name, day in named])
    visit(page, f"history/{ids[2]}")
    expect(page.locator(".trend").first.locator("text:not(.day)")).to_have_count(2)


def test_naming_a_known_block_recalls_its_set_up(page):
    seen = {"age_years": 2, "crust": False, "flush_water": "dirty"}
    store(page, [catches(CLOGGED, farm="North", block="Okra", emitter={"rated_lph": 32}, seen=seen)])
    page.click("#start")
    page.click("#seen summary")
    page.get_by_label("Age of the laterals").fill("3")
    expect(page.locator("#blocks option")).to_have_count(1)
    page.fill("[name=block]", "okra")
    page.keyboard.press("Tab")
    expect(page.get_by_label("Rated flow of one emitter")).to_have_value("32")
    assert stored_test(page)["seen"] == {"age_years": 3, "crust": False}
    go_on(page)
    at_step(page, "where")
    go_on(page)
    expect(page.locator("#spot")).to_contain_text("For a fresh spot, move 1 emitter towards the middle.")


def test_what_the_user_knows_is_asked_before_and_after(page):
    start_test(
        page, supply__kind="gravity", supply__height_m=1.3, seen__crust="true", layout__lateral_bore_mm=13.6
    )
    enter(page, LOCAL_1)
    finish(page)
    visit(page, f"ready/{page.url.split('/')[-1]}/seen")
    page.get_by_label("Cloudy water").check()
    page.locator("[name='seen.rinse_helps'][value=false]").check()
    page.get_by_label("Pressure lost in the filter").fill("0,6")
    test = FieldTest.model_validate(stored_test(page)).model_dump(exclude_none=True)
    assert test["seen"] == {
        "crust": True,
        "flush_water": "cloudy",
        "rinse_helps": False,
        "filter_loss_bar": 0.6,
    }
    assert test["supply"] == {"kind": "gravity", "height_m": 1.3}
    assert test["layout"] == {"lateral_bore_mm": 13.6}


def test_the_counts_can_be_changed(page):
    page.click("#start")
    page.click("#layout summary")
    page.get_by_label("Laterals in the block").fill("40")
    go_on(page)
    expect(page.locator(".plan b")).to_have_text(["1", "", "40"])
    page.get_by_text("Measure more or fewer").click()
    page.get_by_label("Laterals to measure").fill("4")
    expect(page.locator(".plan b")).to_have_text(["1", "14", "27", "40"])
    page.get_by_label("Laterals to measure").fill("1")
    page.fill("[name=spots]", "12")
    go_on(page)
    expect(page.locator("h1")).to_have_text("Emitter 1 of 12")
    enter(page, LOCAL_1 + LOCAL_1[:4])
    expect(page.locator("#see")).to_be_visible()


def test_the_example_is_the_karbala_farm(page):
    with (ROOT / "tests/data/karbala-readings.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["test"] == "GR farm"]
    page.get_by_role("link", name="See an example").click()
    expect(page.locator(".map li span")).to_have_text(
        [f"{float(row['volume_ml']) * 0.06:.2f}" for row in rows]
    )
    visit(page, "tests")
    expect(page.get_by_text("No tests yet.")).to_be_visible()


def test_a_long_list_is_paged_and_searched(page):
    store(page, [catches(LOCAL_1, block=f"Block {number}") for number in range(45)])
    visit(page, "tests")
    expect(page.locator(".tests li")).to_have_count(20)
    page.click("#more")
    expect(page.locator(".tests li")).to_have_count(40)
    page.fill("[name=search]", "block 44")
    expect(page.locator(".tests li")).to_have_count(1)


def rename(page, test_id, block):
    visit(page, f"ready/{test_id}")
    page.fill("[name=block]", block)
    assert stored_test(page)["block"] == block


def test_no_screen_reads_every_test_again_and_each_shows_the_latest(page, context):
    ids = store(page, [catches(LOCAL_1, block="Okra", date=f"2026-05-0{day}") for day in (1, 2, 3)])
    visit(page, "tests")
    expect(page.locator(".tests li")).to_have_count(3)
    page.evaluate(_COUNT_READS)
    other = context.new_page()
    other.goto(page.url)
    rename(other, ids[0], "Beans")
    expect(page.locator(".tests a").last).to_contain_text("Beans")
    rename(page, ids[2], "Dates")
    for address, rows in (("farm", ".blocks a"), ("tests", ".tests a")):
        visit(page, "")
        visit(page, address)
        for block in ("Okra", "Beans", "Dates"):
            expect(page.locator(rows, has_text=block)).to_have_count(1)
    visit(page, f"result/{ids[1]}")
    visit(page, f"history/{ids[1]}")
    expect(page.locator(".menu a")).to_have_count(1)
    assert page.evaluate("wholeReads") == 0


@pytest.mark.parametrize("deaf", ["while hidden", "always"])
def test_a_list_shows_changes_that_it_was_not_told_of(page, deaf):
    if deaf == "always":
        page.add_init_script("delete window.BroadcastChannel")
        page.reload()
    (test_id,) = store(page, [catches(LOCAL_1, block="Okra")])
    visit(page, "tests")
    expect(page.locator(".tests a")).to_contain_text("Okra")
    visit(page, "settings")
    Handset(page, page.url).write(test_id, catches(LOCAL_1, block="Beans"))
    if deaf == "while hidden":
        page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    visit(page, "farm")
    expect(page.locator(".blocks a")).to_contain_text("Beans")


def test_no_verdict_is_begun_between_a_tap_and_its_screen(page):
    store(page, [catches(LOCAL_1), catches(CLOGGED)])
    page.add_init_script(_HIDE_RESULTS_FROM_ROUTER)
    page.reload()
    at_step(page, "home")
    page.evaluate(_TAP_AT_ONCE)
    assert page.locator(".tests .icon-timer").count() == 2


def test_markup_in_names_stays_text(page):
    name = "<img src=x>{{ 1 }}&amp;"
    start_test(page, farm=name)
    enter(page, LOCAL_1)
    finish(page)
    expect(page.locator("#about")).to_contain_text(name)
    go_on(page)
    expect(page.locator("#summary")).to_contain_text(name)
    visit(page, "tests")
    expect(page.locator(".tests a")).to_contain_text(name)
