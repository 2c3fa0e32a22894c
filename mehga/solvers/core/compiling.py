"""Compiling the kernels in the background, so that the app need not wait for them."""

import atexit
import subprocess
import sys
from functools import cache

from mehga.environment.paths import child_environment


@cache
def start_in_background() -> subprocess.Popen[bytes]:
    """Starts the compilation once, in a process that ends by itself."""
    compiler = subprocess.Popen(
        [sys.executable, "-P", "-m", "mehga.solvers.warmup"],
        env=child_environment(),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    atexit.register(compiler.kill)
    return compiler


def is_under_way() -> bool:
    return start_in_background.cache_info().currsize > 0 and start_in_background().poll() is None
