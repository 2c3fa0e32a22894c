"""The memory and cores that this process may use, and how they are shared out.

In a container the usual calls report the host's, so Linux's control groups (both versions) are read too.
"""

import gc
import math
import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path, PurePosixPath

import psutil

_MOST_FOR_A_SOLVE = 1_750_000_000
# A process with the solvers loaded, before it has any work.
_IDLE_PROCESS = 300_000_000
_A_VISITOR = 4_000_000
_MOST_VISITORS = 150


@dataclass(frozen=True)
class Resources:
    memory: int
    cores: int

    @property
    def solve_memory(self) -> int:
        return min(_MOST_FOR_A_SOLVE, self.memory // 4)

    @property
    def visitors(self) -> int:
        """They may fill a quarter of the memory."""
        return max(1, min(_MOST_VISITORS, self.memory // 4 // _A_VISITOR))

    @property
    def workers(self) -> int:
        """Three if they fit, so that two long solves do not hold up a whole class."""
        wanted = 2 if self.cores == 1 else 3 if self.cores < 8 else 4
        spare = self.memory - _IDLE_PROCESS - self.visitors * _A_VISITOR
        return max(1, min(wanted, spare // (_IDLE_PROCESS + self.solve_memory)))


@cache
def available(root: Path = Path("/")) -> Resources:
    """`root` is where to look for proc/ and sys/."""
    memory = [psutil.virtual_memory().total]
    cores = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    for group in _control_groups(root):
        memory += _numbers(group / "memory.max") + _numbers(group / "memory.limit_in_bytes")
        quota = _numbers(group / "cpu.max", group / "cpu.cfs_quota_us", group / "cpu.cfs_period_us")
        # Without a quota, which is written as "max" or -1, only the period is left.
        if len(quota) == 2:
            cores.append(math.ceil(quota[0] / quota[1]))
    return Resources(min(memory), min(cores))


def collect_garbage_rarely() -> None:
    """For the project's own processes. By default, collections take a quarter of recording a run."""
    gc.set_threshold(20_000)


def _control_groups(root: Path) -> Iterator[Path]:
    """The folders of this process's groups and of those above them, any of which may set a limit."""
    for line in _read(root / "proc/self/cgroup").splitlines():
        _, controllers, path = line.split(":", 2)
        own = PurePosixPath(path.lstrip("/"))
        for group in (own, *own.parents):
            yield root / "sys/fs/cgroup" / controllers / group


def _numbers(*files: Path) -> list[int]:
    return [int(word) for file in files for word in _read(file).split() if word.isdigit()]


def _read(file: Path) -> str:
    try:
        return file.read_text(encoding="utf-8", errors="replace")
    except OSError:
        return ""
