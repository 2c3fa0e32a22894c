"""A lecture hall on one laptop: `python -m benchmarks.classroom [--students 100] [--seconds 120]`.

Starts its own server on loopback. All students open one link within five seconds, with nothing in their
browsers' caches, and then move between Explore, Steps and Practice, pausing 2 to 8 seconds between actions,
while other visitors keep long solves running. Every edit is checked to have arrived, and every screen to hold
nobody else's. The exit status is 1 after any error, if under 90% of interactions answer within a second, if
the link takes anyone over five seconds, or if the server and its workers together pass 1.5 GB.
"""

import argparse
import asyncio
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np
import psutil

from benchmarks.classroom_files import record
from benchmarks.classroom_students import begin_solving, keep_solving, link_to, study
from benchmarks.classroom_visitor import ARRIVAL, LONGEST_WAIT, Visitor
from mehga.environment.paths import child_environment
from mehga.instances.examples import example

TARGET_SECONDS = 1
TARGET_SHARE = 0.9
TARGET_BYTES = 1.5e9
ARRIVAL_SECONDS = 5
BEFORE_CLASS_SECONDS = 10
LINKED_EXAMPLE = "two-wings"


async def hold_class(port: int, students: int, long_solves: int, seconds: float) -> list[Visitor]:
    link = link_to(example(LINKED_EXAMPLE))
    # The lecturer goes through the pages before the class comes in.
    files = await asyncio.to_thread(record, port, link)
    await asyncio.sleep(BEFORE_CLASS_SECONDS)

    async def attend(number: int) -> Visitor:
        await asyncio.sleep(ARRIVAL_SECONDS * number / students)
        student = Visitor(f"Student {number:03}", port, dict(files))
        await student.arrive(link)
        if tuple(student.board["names"]) != example(LINKED_EXAMPLE).agents:
            student.errors.append(f"{student.name}: the link did not open")
        await study(student, until)
        return student

    solvers = [Visitor(f"Solver {number}", port, {}) for number in range(long_solves)]
    await asyncio.gather(*map(begin_solving, solvers))
    until = time.monotonic() + seconds
    shares, learners = await asyncio.gather(
        asyncio.gather(*(keep_solving(solver, until) for solver in solvers)),
        asyncio.gather(*map(attend, range(students))),
    )
    await asyncio.gather(*(visitor.socket.close() for visitor in learners + solvers))
    for solver, share in zip(solvers, shares, strict=True):
        print(f"{solver.name} had a long solve running {share:.0%} of the time.")
    return learners + solvers


@contextmanager
def serving(port: int) -> Iterator[tuple[int, psutil.Process]]:
    if port and _listening(port):
        sys.exit(f"Port {port} is in use.")
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = port or probe.getsockname()[1]
    subprocess.run([sys.executable, "-m", "mehga.solvers.warmup"], env=child_environment(), check=True)
    command = [sys.executable, "-m", "mehga", "app", "--no-browser", f"--port={port}", "--max-visitors=250"]
    with subprocess.Popen(command, env=child_environment(), stdout=subprocess.DEVNULL) as server:
        try:
            deadline = time.monotonic() + LONGEST_WAIT
            while not _listening(port):
                if server.poll() is not None or time.monotonic() > deadline:
                    sys.exit("The server did not start.")
                time.sleep(0.1)
            yield port, psutil.Process(server.pid)
        finally:
            server.kill()


def _listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


async def watch_memory(server: psutil.Process, peaks: dict[str, int]) -> None:
    while True:
        own = server.memory_info().rss
        peaks["server"] = max(peaks["server"], own)
        with suppress(psutil.NoSuchProcess):
            # The libraries that they share with the server count once.
            workers = sum(child.memory_full_info().uss for child in server.children(recursive=True))
            peaks["all"] = max(peaks["all"], own + workers)
        await asyncio.sleep(1)


async def measure(port: int, server: psutil.Process, options: argparse.Namespace) -> bool:
    peaks = {"server": 0, "all": 0}
    watching = asyncio.create_task(watch_memory(server, peaks))
    visitors = await hold_class(port, options.students, options.long_solves, options.seconds)
    watching.cancel()
    print(
        f"The server used {sum(server.cpu_times()[:2]):.0f} s of processor time and at most "
        f"{peaks['server'] / 1e6:.0f} MB, or {peaks['all'] / 1e6:.0f} MB with its workers."
    )
    return report(visitors) and peaks["all"] < TARGET_BYTES


def report(visitors: list[Visitor]) -> bool:
    waits = [wait for visitor in visitors for wait in visitor.waits]
    everything = [seconds for _, seconds in waits]
    groups = {kind: [seconds for other, seconds in waits if other == kind] for kind, _ in sorted(waits)}
    print("\n| Interaction | Count | Median | 95% | Slowest |\n| --- | ---: | ---: | ---: | ---: |")
    for kind, times in {**groups, "all": everything}.items():
        figures = " | ".join(f"{seconds:.2f} s" for seconds in np.percentile(times, [50, 95, 100]))
        print(f"| {kind} | {len(times)} | {figures} |")
    errors = [error for visitor in visitors for error in visitor.errors]
    in_time = float(np.mean(np.array(everything) <= TARGET_SECONDS))
    print(
        f"\nWithin {TARGET_SECONDS} s: {in_time:.1%}. Errors and lost edits: {len(errors)}.",
        *errors,
        sep="\n",
    )
    return in_time >= TARGET_SHARE and max(groups[ARRIVAL]) <= ARRIVAL_SECONDS and not errors


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=100)
    parser.add_argument("--long-solves", type=int, default=2)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--port", type=int, default=0, help="a free one by default")
    options = parser.parse_args()
    if not (0 < options.students <= 200 and 0 <= options.long_solves <= 8 and 0 < options.seconds <= 1800):
        parser.error("Use 1 to 200 students, up to 8 long solves and up to 1,800 seconds.")
    with serving(options.port) as (port, server):
        return 0 if asyncio.run(measure(port, server, options)) else 1


if __name__ == "__main__":
    sys.exit(main())
