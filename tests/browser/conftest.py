import os
import shutil
import subprocess
from contextlib import closing

import pytest
from marionette_driver.marionette import Marionette
from playwright.sync_api import expect
from selenium.webdriver import WebKitGTK, WebKitGTKOptions, WebKitGTKService

from tests.support.browser import PATIENCE_S, PHONE, chromium_path, watch_for_faults
from tests.support.server import Server, free_port

expect.set_options(timeout=PATIENCE_S * 1000)

# Chromium draws an unseen address bar for each context and emulates a GPU: a third of the work of a test.
UNUSED_FEATURES = [
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,SpareRendererForSitePerProcess",
    # This list replaces Playwright's, so what matters of that is repeated.
    "AimEnabled,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,MediaRouter",
    "NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,PreconnectToSearch",
]
FLAGS = ["--disable-gpu", "--disable-software-rasterizer", f"--disable-features={','.join(UNUSED_FEATURES)}"]


@pytest.fixture(scope="session")
def browser_type_launch_args(browser_type_launch_args):
    """Chromium's headless shell is the same engine without the browser around it, at a third less work."""
    path = os.environ.get("CHROMIUM") or shutil.which("chromium-headless-shell") or chromium_path()
    return {**browser_type_launch_args, "executable_path": path, "args": FLAGS}


@pytest.fixture(scope="session")
def whole_chromium(launch_browser):
    """For what only a browser does, such as fetching a tab's icon and the manifest."""
    with closing(launch_browser(executable_path=chromium_path())) as browser:
        yield browser


@pytest.fixture(scope="session")
def browser_context_args(browser_context_args):
    return {**browser_context_args, **PHONE}


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One server for all tests that leave it running."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture
def own_server(tmp_path):
    """A server that the test may stop."""
    with Server(tmp_path) as running:
        yield running


@pytest.fixture
def context(context):
    """Any uncaught script error or breach of the content policy fails the test."""
    faults = []
    watch_for_faults(context, faults)
    context.set_default_timeout(PATIENCE_S * 1000)
    yield context
    assert not faults


@pytest.fixture
def firefox(tmp_path):
    driver = Marionette(
        bin=shutil.which("firefox-esr") or shutil.which("firefox"),
        app="fxdesktop",
        port=free_port(),
        headless=True,
        gecko_log=str(tmp_path / "firefox.log"),
        prefs={
            "browser.download.folderList": 2,
            "browser.download.dir": str(tmp_path),
            "browser.download.alwaysOpenPanel": False,
            "pdfjs.disabled": True,
        },
    )
    driver.start_session()
    yield driver
    driver.quit(in_app=False, clean=True)
    driver.cleanup()


@pytest.fixture
def display():
    """A screen of its own, on the first free number."""
    screen = subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-screen", "0", "800x1000x24", "-nolisten", "tcp"],
        stdout=subprocess.PIPE,
        text=True,
    )
    with screen:
        yield f":{screen.stdout.readline().strip()}"
        screen.terminate()


@pytest.fixture
def webkit(display, tmp_path):
    homes = {f"XDG_{name}_HOME": str(tmp_path / name.lower()) for name in ("DATA", "CACHE", "CONFIG")}
    service = WebKitGTKService(
        shutil.which("WebKitWebDriver"),
        log_output=str(tmp_path / "webkit.log"),
        env={**os.environ, **homes, "DISPLAY": display, "WEBKIT_DISABLE_COMPOSITING_MODE": "1"},
    )
    driver = WebKitGTK(options=WebKitGTKOptions(), service=service)
    yield driver
    driver.quit()
