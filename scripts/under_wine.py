"""Runs the Windows builds of Python and the libraries under Wine: `make test-windows`.

It runs the tests of the solvers, the workers and the command line, then opens the app in this machine's
Chromium. Arguments go to pytest in place of those folders, and leave the app out.
"""

import os
import shutil
import subprocess
import sys
import threading

from playwright.sync_api import sync_playwright

from scripts.get_browser import require
from tests.browser.conftest import PATIENCE_MS, ROOT, free_port, launch_chromium, wait_for_port

_HOME = ROOT / "build" / "windows"
_BASE, _VENV = _HOME / "python", _HOME / "venv"
# A virtual environment's python.exe is a launcher, as it is for whoever follows the README.
_PYTHON = _VENV / "Scripts" / "python.exe"
# Later ones ask WMI for the system's version, which crashes Wine 8.
_VERSION = "3.11"
_TESTS = ("tests/solvers", "tests/workers", "tests/cli/test_commands.py", "tests/cli/test_export.py")
_TOOLS = ("pytest", "hypothesis", "highspy")
_ENVIRONMENT = os.environ | {
    "WINEPREFIX": str(_HOME / "wine"),
    "WINEDEBUG": "-all",
    # No offer to download .NET or a browser, and Microsoft's own C runtime.
    "WINEDLLOVERRIDES": "mscoree,mshtml=;ucrtbase=n,b",
    "WINEPATH": f"Z:{_BASE};Z:{_BASE}/Library/bin",
    "NUMBA_CACHE_DIR": f"Z:{_HOME}/kernels",
    "PYTHONPATH": f"Z:{ROOT}",
    "PYTHONUNBUFFERED": "1",
}


def _start(*command: object) -> subprocess.Popen[bytes]:
    """Python under Wine can use only pipes as its standard streams."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    process = subprocess.Popen(["wine", *map(str, command)], cwd=ROOT, env=_ENVIRONMENT, **pipes)

    def relay() -> None:
        while printed := process.stdout.read1():
            os.write(sys.stdout.fileno(), printed)

    threading.Thread(target=relay).start()
    return process


def _run(*command: object) -> None:
    if status := _start(*command).wait():
        sys.exit(status)


def _install() -> None:
    require({"wine": "wine", "wineserver": "wine64"})
    if not _PYTHON.exists():
        if not shutil.which("micromamba"):
            sys.exit("This needs micromamba on PATH, to fetch conda-forge's Python for Windows.")
        create = ["micromamba", "create", "--quiet", "--yes", "--platform=win-64", "--channel=conda-forge"]
        subprocess.run([*create, f"--prefix={_BASE}", f"python={_VERSION}"], check=True)
        _run("winecfg", "-v", "win10")
        _run(_BASE / "python.exe", "-m", "venv", "--without-pip", f"Z:{_VENV}")
    # pip would judge each requirement's markers by this machine.
    wheels = ["--python-platform=windows", f"--python-version={_VERSION}", "--only-binary=:all:"]
    install = [sys.executable, "-m", "uv", "pip", "install", "--quiet", f"--target={_VENV}/Lib/site-packages"]
    subprocess.run([*install, *wheels, "-r", ROOT / "requirements.txt", *_TOOLS], check=True)


def _open_the_app() -> None:
    port = free_port()
    server = _start(_PYTHON, "-m", "mehga", "app", f"--port={port}", "--no-browser")
    if not wait_for_port(port, server):
        sys.exit("The app did not start.")
    with sync_playwright() as playwright:
        page = launch_chromium(playwright).new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.goto(f"http://127.0.0.1:{port}")
        page.get_by_text("Proven optimal").first.wait_for()
    print("The app starts, and shows its example proven optimal.")


def main() -> None:
    _install()
    try:
        _run(_PYTHON, "-m", "mehga.solvers.warmup")
        _run(_PYTHON, "-m", "pytest", "-q", *(sys.argv[1:] or _TESTS))
        if not sys.argv[1:]:
            _open_the_app()
    finally:
        subprocess.run(["wineserver", "--kill"], env=_ENVIRONMENT, check=False)


if __name__ == "__main__":
    main()
