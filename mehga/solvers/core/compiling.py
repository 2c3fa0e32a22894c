"""Compiling the kernels in the background, so that the app need not wait for them."""

import atexit
import subprocess
from functools import cache

from mehga.environment import processes


@cache
def start_in_background(*arguments: str) -> subprocess.Popen[bytes]:
    """Starts `warmup` once, in a process that ends by itself, or else with this one."""
    nowhere = subprocess.DEVNULL
    compiler = processes.start_module(
        "mehga.solvers.warmup", *arguments, stdin=nowhere, stdout=nowhere, stderr=nowhere
    )
    atexit.register(processes.kill, compiler)
    return compiler
