"""The main job, from the home screen to the owner's page."""

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.farmer import (
    LOCAL_1,
    assert_local_1,
    at_step,
    enter,
    finish,
    go_on,
    install,
    start_test,
    visit,
)
from tests.support.server import never_answering


@pytest.fixture
def browser(whole_chromium):
    return whole_chromium


def grade_local_1(page):
    start_test(page, farm="North", block="Tomatoes")
    page.fill("[name=volume_ml]", "630")
    expect(page.locator("#echo")).to_have_text("630 ml/min = 37.8 l/h")
    enter(page, LOCAL_1)
    at_step(page, "lateral")
    assert_local_1(page)
    finish(page)
    assert_local_1(page)
    expect(page.locator("[data-action]").first).to_be_visible()


def test_local_1_is_graded_and_its_page_downloads(page, server):
    install(page, server.url)
    grade_local_1(page)
    go_on(page)
    with page.expect_download() as download:
        page.click("#download")
    assert download.value.suggested_filename.startswith("DripCheck-North-Tomatoes-20")
    (sheet,) = PdfReader(download.value.path()).pages
    assert all(words in sheet.extract_text() for words in ("North · Tomatoes", "87.6", "0.124", "30.2"))


def test_the_whole_job_works_with_the_server_stopped(page, context, own_server):
    install(page, own_server.url)
    own_server.stop()
    page.close()
    page = context.new_page()
    page.goto(own_server.url)
    grade_local_1(page)

    go_on(page)
    expect(page.locator("#summary")).to_contain_text("87.6")
    page.evaluate("() => { window.print = () => { window.printed = true } }")
    page.click("#print")
    assert page.evaluate("window.printed")

    page.goto(own_server.url)
    page.get_by_role("link", name="Past tests").click()
    page.get_by_role("link", name="North · Tomatoes").click()
    assert_local_1(page)

    page.goto(f"{own_server.url}/design")
    expect(page.locator("h1")).to_have_text("This page needs signal")


def test_the_whole_job_works_with_a_server_that_never_answers(page, own_server):
    install(page, own_server.url)
    own_server.stop()
    with never_answering(own_server.port):
        page.clock.install()
        page.reload()
        grade_local_1(page)
        go_on(page)
        with page.expect_request("**/report.pdf*"):
            page.click("#download")
        page.clock.fast_forward(30_000)
        expect(page.locator("#status")).to_contain_text("The PDF needs signal")


def test_arabic_digits_are_read_right_to_left(page, server):
    install(page, server.url, "ar")
    expect(page.locator("html")).to_have_attribute("dir", "rtl")
    start_test(page, farm="مزرعة الشمال", emitter__rated_lph="٣٢٫٠")
    volumes = [str(ml).translate(str.maketrans("0123456789", "٠١٢٣٤٥٦٧٨٩")) for ml in LOCAL_1]
    page.fill("[name=volume_ml]", volumes[0])
    expect(page.locator("#echo")).to_have_text("630 مل/\u2060دقيقة = 37.8 ل/\u2060س")
    enter(page, volumes)
    finish(page)
    assert_local_1(page, "ar")
    expect(page.locator("[data-action] h3").first).not_to_contain_text("e")


def test_a_timer_runs_after_four_taps(page, server):
    page.goto(server.url)
    for step in ("home", "ready", "where", "measure"):
        at_step(page, step)
        go_on(page)
    expect(page.get_by_role("timer")).to_be_visible()


def test_the_job_can_be_done_by_keyboard(page, server):
    def tab_to(selector):
        for _ in range(30):
            page.keyboard.press("Tab")
            if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"Tab never reaches {selector}")

    page.goto(server.url)
    for step in ("home", "ready", "where"):
        at_step(page, step)
        tab_to(".thumb .primary")
        page.keyboard.press("Enter")
    for spot, volume in enumerate(LOCAL_1, 1):
        expect(page.get_by_role("heading", name=f"Emitter {spot} of 8")).to_be_focused()
        tab_to("[name=volume_ml]")
        page.keyboard.type(f"{volume}\n")
    at_step(page, "lateral")
    tab_to("#finish")
    page.keyboard.press("Enter")
    at_step(page, "result")
    assert_local_1(page)


def test_without_a_service_worker_the_app_says_so_and_still_works(page, server):
    page.add_init_script(
        """delete Navigator.prototype.serviceWorker; delete Navigator.prototype.wakeLock;
        delete Crypto.prototype.randomUUID; delete window.caches; window.isSecureContext = false;
        Object.defineProperty(window, "isSecureContext", {value: false})"""
    )
    page.goto(server.url)
    expect(page.get_by_text("This address is not https")).to_be_visible()
    grade_local_1(page)


def test_chosen_units_are_used_for_typing_and_showing(page, server):
    install(page, server.url)
    visit(page, "settings")
    page.get_by_label("US gallons an hour").check()
    page.get_by_label("psi").check()
    go_on(page)
    start_test(page, emitter__rated_lph=8.5, emitter__rated_bar=14.5)
    page.fill("[name=volume_ml]", "630")
    expect(page.locator("#echo")).to_have_text("630 ml/min = 9.99 gph")
    test_id = page.url.split("/")[-3]
    visit(page, "settings")
    page.get_by_label("litres an hour").check()
    page.get_by_label("kPa").check()
    visit(page, f"ready/{test_id}")
    expect(page.get_by_label("Rated flow of one emitter (l/h)")).to_have_value("32.176")
    expect(page.get_by_label("Rated pressure (kPa)")).to_have_value("99.974")
