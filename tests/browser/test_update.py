"""A new version of the app reaches a phone that is in use."""

import json
import shutil
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from tests.support.farmer import (
    LOCAL_1,
    assert_local_1,
    at_spot,
    at_step,
    enter,
    finish,
    install,
    start_test,
    visit,
)
from tests.support.offline import kept_languages
from tests.support.server import ROOT, Server

UPDATE = """async () => {
  const registration = await navigator.serviceWorker.getRegistration();
  await registration.update();
  const worker = registration.installing ?? registration.waiting;
  while (worker?.state === "installing") await new Promise((done) => { worker.onstatechange = done });
  return worker?.state ?? "redundant";
}"""
HOLD_BACK = """ServiceWorker.prototype.send = ServiceWorker.prototype.postMessage;
ServiceWorker.prototype.postMessage = () => { window.asked = true }"""
ASK = """async () => {
  const { waiting } = await navigator.serviceWorker.getRegistration();
  const { port1, port2 } = new MessageChannel();
  waiting.postMessage("take over", [port2]);
  await new Promise((done) => { port1.onmessage = done });
  return waiting.state;
}"""
SWITCH = """async () => {
  (await navigator.serviceWorker.getRegistration()).waiting.send("take over");
  await new Promise((done, fail) => {
    navigator.serviceWorker.addEventListener("controllerchange", done);
    setTimeout(fail, 20000);
  });
}"""

FIRST_APP = {"version": "first", "urls": ["/?lang=en", "/?lang=ar", "/old.js"]}
FIRST_PAGE = """caches.open("preferences").then((cache) => cache.put("/language", new Response("ar")));
navigator.serviceWorker.register("/sw.js").then((registration) => {
  if (!navigator.serviceWorker.controller) return;
  navigator.serviceWorker.oncontrollerchange = () => location.reload();
  setInterval(() => registration.waiting?.postMessage("take over"), 200);
  registration.update();
})"""


@pytest.fixture
def browser(whole_chromium):
    return whole_chromium


@contextmanager
def serving(files, port):
    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("App-Version", FIRST_APP["version"])
            self.send_header("Content-Type", "text/javascript" if self.path.endswith(".js") else "text/html")
            self.end_headers()
            self.wfile.write(files.get(self.path, "").encode())

    with ThreadingHTTPServer(("127.0.0.1", port), Handler) as server:
        threading.Thread(target=server.serve_forever).start()
        try:
            yield
        finally:
            server.shutdown()


@pytest.fixture
def releases(tmp_path):
    """A server on a copy of the app, and a way to restart it on a changed one."""
    for folder in ("calc", "webapp", "templates", "static"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    with Server(tmp_path, cwd=tmp_path) as server:

        def release():
            server.stop()
            home = tmp_path / "templates/steps/home.html"
            home.write_text(home.read_text("utf-8") + "<p>Second release</p>", "utf-8")
            with (tmp_path / "static/dist/field.js").open("a") as script:
                script.write(";window.second = true")
            server.start()

        yield server, release


def test_an_update_waits_for_the_test_to_end_and_keeps_it(page, releases):
    server, release = releases
    install(page, server.url)
    start_test(page, farm="North")
    enter(page, LOCAL_1[:4])
    release()
    assert page.evaluate(UPDATE) == "installed"
    server.stop()
    page.reload()
    at_spot(page, 5)
    enter(page, LOCAL_1[4:], first=5)
    finish(page)
    assert not page.evaluate("window.second")

    page.click(".brand")
    expect(page.get_by_text("Second release")).to_be_visible()
    page.wait_for_function("() => window.second")
    page.get_by_role("link", name="Past tests").click()
    page.get_by_role("link", name="North").click()
    assert_local_1(page)
    assert len([name for name in page.evaluate("caches.keys()") if name.startswith("app-")]) == 1


def test_a_late_switch_does_not_reload_during_a_test(page, releases):
    server, release = releases
    page.add_init_script(HOLD_BACK)
    install(page, server.url)
    release()
    assert page.evaluate(UPDATE) == "installed"
    page.wait_for_function("() => window.asked")
    start_test(page)
    page.evaluate(SWITCH)
    enter(page, LOCAL_1)
    finish(page)
    assert not page.evaluate("window.second")
    page.click(".brand")
    page.wait_for_function("() => window.second")


def test_an_update_that_fails_half_way_leaves_the_old_app_whole(page, releases, tmp_path):
    server, release = releases
    install(page, server.url)
    release()
    page.request.get(f"{server.url}/sw.js")
    (tmp_path / "static/dist/field.js").unlink()
    assert page.evaluate(UPDATE) == "redundant"
    server.stop()
    page.reload()
    start_test(page)
    enter(page, LOCAL_1)
    assert_local_1(page)


def test_an_update_waits_for_a_test_in_another_tab(page, context, releases):
    server, release = releases
    install(page, server.url)
    start_test(page)
    enter(page, LOCAL_1[:4])
    release()
    idle = context.new_page()
    install(idle, server.url)
    assert idle.evaluate(UPDATE) == "installed"
    assert idle.evaluate(ASK) == "installed"
    enter(page, LOCAL_1[4:], first=5)
    finish(page)
    visit(page, f"share/{page.url.rpartition('/')[2]}")
    assert not idle.evaluate("window.second")

    page.close()
    context.new_page().goto(f"{server.url}/design")
    visit(idle, "tests")
    idle.click(".brand")
    idle.wait_for_function("() => window.second")


def test_a_language_chosen_after_a_release_comes_with_the_update(page, releases):
    server, release = releases
    install(page, server.url)
    release()
    page.goto(f"{server.url}/?lang=ar#/tests")
    at_step(page, "tests")
    assert page.evaluate("window.second")
    assert page.evaluate(UPDATE) == "installed"
    with page.expect_event("load"):
        page.click(".brand")
    expect(page.locator("[data-readiness=ready]")).to_be_visible()
    server.stop()
    for language in ("en", "ar"):
        page.goto(f"{server.url}/?lang={language}")
        expect(page.get_by_text("Second release")).to_be_visible()
        expect(page.locator("html")).to_have_attribute("lang", language)


def test_the_tabs_icon_needs_no_request(page, server):
    """A request that reaches the old worker as it stops holds an update back."""
    page.goto(server.url)
    assert page.get_attribute("link[rel=icon]", "href").startswith("data:image/svg+xml,")
    drawn = """async () => {
      const icon = Object.assign(new Image(), { src: document.querySelector("link[rel=icon]").href });
      return icon.decode().then(() => true);
    }"""
    assert page.evaluate(drawn)


def test_the_first_releases_worker_gives_way_and_its_languages_stay(page, own_server):
    """Its own worker, around a page that asks for an update as its page did."""
    worker = (ROOT / "tests/data/stored/0.1/worker.js").read_text()
    shell = "<script src=/old.js></script>"
    files = {
        "/sw.js": f"self.APP={json.dumps(FIRST_APP)};{worker}",
        "/old.js": FIRST_PAGE,
        **dict.fromkeys(["/", "/?lang=en", "/?lang=ar"], shell),
    }
    own_server.stop()
    with serving(files, own_server.port):
        page.goto(own_server.url)
        page.wait_for_function("() => navigator.serviceWorker.controller")
    own_server.start()
    page.reload()
    at_step(page, "home")
    expect(page.locator("html")).to_have_attribute("lang", "ar")
    assert "app-first" not in page.evaluate("caches.keys()")
    assert kept_languages(page) == {"en", "ar"}
    own_server.stop()
    page.goto(f"{own_server.url}/?lang=en#/result/example")
    at_step(page, "result")
