"""The wheel, installed into another environment and run from another folder."""

import json
import os
import socket
import subprocess
import sys
import sysconfig
import time
import venv
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect

from mehga.instances.examples import DEFAULT, example

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """Popen's arguments for the installed `mehga`. Its dependencies are borrowed, to spare the download."""
    folder = tmp_path_factory.mktemp("installed")
    subprocess.run(
        [sys.executable, "-m", "build", "-qq", "--wheel", "--no-isolation", "-o", folder, ROOT], check=True
    )
    venv.create(folder / "env")
    paths = sysconfig.get_paths("venv", vars={"base": folder / "env", "platbase": folder / "env"})
    scripts = Path(paths["scripts"])
    pip = [sys.executable, "-m", "pip", "--python", scripts / Path(sys.executable).name]
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    subprocess.run([*pip, "install", "-q", "--no-deps", *folder.glob("*.whl")], check=True, env=environment)
    (Path(paths["purelib"]) / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return scripts / "mehga", {"cwd": folder, "env": environment}


def test_the_installed_command_solves_a_bundled_example(installed):
    command, where = installed
    out = subprocess.check_output(
        [command, "solve", DEFAULT, "--algorithm", "brute-force", "--json"], **where
    )
    assert json.loads(out)["envy"] == example(DEFAULT).extra["optimum"]


def test_the_installed_app_opens_on_a_solved_example_on_loopback_only(installed, new_page):
    command, where = installed
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    app = psutil.Popen(
        [command, "app", "--no-browser", "--port", str(port)], stdout=subprocess.DEVNULL, **where
    )
    try:
        while not (
            listening := [each.laddr for each in app.net_connections() if each.status == "LISTEN"]
        ) or (not app.children()):
            assert app.poll() is None
            time.sleep(0.1)
        assert listening == [("127.0.0.1", port)]
        page = new_page(base_url=f"http://127.0.0.1:{port}")
        page.goto("/")
        expect(page.get_by_text("Total envy").first).to_be_visible()
        expect(page.get_by_text("Proven optimal").first).to_be_visible()
        page.goto("about:blank")
    finally:
        for process in [*app.children(recursive=True), app]:
            process.kill()
        app.wait()
