"""Installs a Chromium for the browser tests, unless there is one already.

With --elsewhere, also what tests/elsewhere needs: Firefox, WebKit, a virtual screen and nginx.
With --debian-only, it does nothing where that would need Playwright, so that it can run before pip has.
"""

import os
import platform
import shutil
import subprocess
import sys

_ELSEWHERE = {
    "firefox-esr": "firefox-esr",
    "WebKitWebDriver": "webkit2gtk-driver",
    "xvfb-run": "xvfb",
    "xauth": "xauth",
    "nginx": "nginx-light",
}


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _is_debian() -> bool:
    try:
        return platform.freedesktop_os_release().get("ID") == "debian"
    except OSError:
        return False


def _install(*packages: str) -> None:
    quietly = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    subprocess.run(["apt-get", "update", "-qq"], check=True)
    subprocess.run(
        ["apt-get", "install", "-qq", "--no-install-recommends", *packages], check=True, env=quietly
    )


def require(commands: dict[str, str]) -> None:
    """Each command, with the Debian package that has it."""
    missing = [package for command, package in commands.items() if not shutil.which(command)]
    if missing and not (_is_debian() and _is_root()):
        sys.exit(f"These tests need, by their Debian names and on PATH: {' '.join(missing)}")
    if missing:
        _install(*missing)


def find_chromium() -> str | None:
    """The headless shell comes first: it does not build a toolbar for each test's window."""
    found = map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser"))
    return os.environ.get("MEHGA_CHROMIUM") or next(filter(None, found), None)


def _get_chromium() -> None:
    if os.environ.get("MEHGA_CHROMIUM") or shutil.which("chromium-headless-shell"):
        return
    if _is_debian() and _is_root():
        _install("chromium-headless-shell", "fonts-dejavu-core")
    elif not find_chromium() and "--debian-only" not in sys.argv:
        libraries = ["--with-deps"] if shutil.which("apt-get") else []
        subprocess.run([sys.executable, "-m", "playwright", "install", *libraries, "chromium"], check=True)


if __name__ == "__main__":
    _get_chromium()
    if "--elsewhere" in sys.argv:
        require(_ELSEWHERE)
