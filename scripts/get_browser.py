"""Installs a Chromium for the browser tests, unless there is one already."""

import os
import platform
import shutil
import subprocess
import sys


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _is_debian() -> bool:
    try:
        return platform.freedesktop_os_release().get("ID") == "debian"
    except OSError:
        return False


def main() -> None:
    if os.environ.get("MEHGA_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser"):
        return
    if _is_debian() and _is_root():
        quietly = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        subprocess.run(["apt-get", "update", "-qq"], check=True)
        packages = ["chromium", "fonts-dejavu-core"]
        subprocess.run(
            ["apt-get", "install", "-qq", "--no-install-recommends", *packages], check=True, env=quietly
        )
        return
    libraries = ["--with-deps"] if shutil.which("apt-get") else []
    subprocess.run([sys.executable, "-m", "playwright", "install", *libraries, "chromium"], check=True)


if __name__ == "__main__":
    main()
