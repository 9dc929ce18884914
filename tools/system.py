"""Install the system packages that a job lacks, or print the command: `python -m tools.system JOB`."""

import ctypes.util
import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple


class Need(NamedTuple):
    """A test for something, and its package under each package manager."""

    present: Callable[[], object]
    apt: str
    dnf: str
    brew: str


def _library(name: str) -> Callable[[], object]:
    return lambda: ctypes.util.find_library(name) or any(Path("/opt/homebrew/lib").glob(f"lib{name}.*"))


def _program(*names: str) -> Callable[[], object]:
    return lambda: any(map(shutil.which, names))


def _postgres() -> object:
    return shutil.which("initdb") or any(Path("/usr/lib/postgresql").glob("*/bin/initdb"))


def _fonts_for_other_scripts() -> object:
    if sys.platform == "darwin":
        return True
    return shutil.which("fc-list") and subprocess.run(["fc-list", ":lang=hi"], capture_output=True).stdout


_PDF = [
    Need(_library("pango-1.0"), "libpango-1.0-0", "pango", "pango"),
    Need(_library("pangoft2-1.0"), "libpangoft2-1.0-0", "pango", "pango"),
    Need(_library("harfbuzz-subset"), "libharfbuzz-subset0", "harfbuzz", "harfbuzz"),
    Need(_fonts_for_other_scripts, "fonts-noto-core", "default-fonts", "fontconfig"),
]
_CHROMIUM = _program("chromium", "chromium-browser", os.environ.get("CHROMIUM", "chromium"))
_JOBS = {
    "python": [Need(lambda: importlib.util.find_spec("ensurepip"), "python3-venv", "python3", "python")],
    "run": _PDF,
    "test": [
        *_PDF,
        Need(_CHROMIUM, "chromium", "chromium", "chromium"),
        # It only speeds the tests up. Named by a pattern, it is no error where apt has no such package.
        Need(_CHROMIUM, "?exact-name(chromium-headless-shell)", "chromium", "chromium"),
        Need(_program("firefox-esr", "firefox"), "firefox-esr", "firefox", "firefox"),
        Need(_program("WebKitWebDriver"), "webkit2gtk-driver", "webkit2gtk4.1", "webkitgtk"),
        Need(_program("Xvfb"), "xvfb", "xorg-x11-server-Xvfb", "xorg-server"),
        Need(_program("xauth"), "xauth", "xorg-x11-xauth", "xauth"),
        Need(_postgres, "postgresql", "postgresql-server", "postgresql"),
        Need(_program("pdftotext"), "poppler-utils", "poppler-utils", "poppler"),
    ],
}


def _commands(needs: list[Need]) -> list[list[str]]:
    if shutil.which("brew"):
        return [["brew", "install", *{need.brew: None for need in needs}]]
    sudo = ["sudo"] if os.geteuid() else []
    if shutil.which("dnf"):
        return [[*sudo, "dnf", "install", "-y", *{need.dnf: None for need in needs}]]
    install = ["apt-get", "install", "-y", "-qq", "--no-install-recommends"]
    return [[*sudo, "apt-get", "update", "-qq"], [*sudo, *install, *(need.apt for need in needs)]]


def _succeeds(command: list[str]) -> bool:
    # Never stop to ask for a password: the printed command is for that.
    unattended = ["sudo", "-n", *command[1:]] if command[0] == "sudo" else command
    environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    return bool(shutil.which(command[0])) and subprocess.run(unattended, env=environment).returncode == 0


def main(job: str) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("DripCheck needs Python 3.11 or later. Name one like this: make run PYTHON=python3.12")
    missing = [need for need in _JOBS[job] if not need.present()]
    if not missing:
        return
    commands = _commands(missing)
    # One unreachable source fails the update, yet the install may still work.
    if not [_succeeds(command) for command in commands][-1]:
        sys.exit(
            f"System packages are missing. Install them with:\n  {' && '.join(map(shlex.join, commands))}"
        )


if __name__ == "__main__":
    main(sys.argv[1])
