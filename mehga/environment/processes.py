"""Starting, slowing and ending the project's own child processes."""

import subprocess
import sys
from contextlib import suppress
from typing import Any

import psutil

from mehga.environment.paths import child_environment


def start_module(module: str, *arguments: str, **streams: Any) -> "subprocess.Popen[bytes]":
    """In a virtual environment on Windows, this is a launcher whose own child is Python."""
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments], env=child_environment(), **streams
    )


def lower_priority(niceness: int) -> None:
    """Of this process."""
    with suppress(psutil.Error):
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", niceness))


def kill_descendants(pid: int) -> None:
    with suppress(psutil.Error):
        for child in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.Error):
                child.kill()


def kill(process: "subprocess.Popen[bytes]") -> None:
    """With its descendants."""
    if process.poll() is None:
        kill_descendants(process.pid)
        process.kill()
    process.wait()
