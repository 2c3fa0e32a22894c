"""A whole class on one laptop: `python -m benchmarks.classroom [--students 30] [--seconds 120]`.

Starts its own server on loopback. Students load and edit examples, pausing 2 to 8 seconds between
actions, while other visitors keep long solves running. Every edit is checked to have arrived, and
every screen to hold nobody else's. The exit status is 1 after any error, or if 95% of interactions
do not answer within 2 seconds.
"""

import argparse
import asyncio
import random
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import AsyncExitStack, contextmanager

import numpy as np
import psutil
from websockets.asyncio.client import connect

from benchmarks.classroom_visitor import LONGEST_WAIT, Visitor
from mehga.examples import EXAMPLES, example
from mehga.generate import generate
from mehga.paths import APP_ROOT, child_environment
from mehga.ui.packing import Packet, pack
from mehga.ui.work import Version

TARGET_SECONDS = 2
ARRIVAL_SECONDS = 10
PAUSE_SECONDS = (2, 8)


async def study(student: Visitor, until: float) -> None:
    chance = random.Random(student.name)
    await asyncio.sleep(chance.uniform(0, ARRIVAL_SECONDS))
    await student.arrive()
    while time.monotonic() < until:
        await student.think(chance.uniform(*PAUSE_SECONDS))
        action = chance.choices([load_example, change_value, add_agent, select_agent], [3, 3, 2, 2])[0]
        if not await action(student, chance):
            student.errors.append(f"{student.name}: {action.__name__} was lost")
        if any(
            name.startswith("Student") and not name.startswith(student.name)
            for name in student.board["names"]
        ):
            student.errors.append(f"{student.name} saw another visitor's agent")


async def load_example(student: Visitor, chance: random.Random) -> bool:
    chosen = example(chance.choice(EXAMPLES))
    await student.load(chosen.title)
    return tuple(student.board["names"]) == chosen.agents


async def change_value(student: Visitor, chance: random.Random) -> bool:
    tables = student.board["tables"]
    row, column = chance.randrange(len(tables["agents"])), chance.randrange(len(tables["houses"]))
    agent, house = tables["agents"][row]["name"], tables["houses"][column]["name"]
    value = str(chance.randrange(10))
    await student.operate("set_values", agent=agent, house=house, rows=[[value]])
    return bool(student.board["tables"]["agents"][row]["values"][column] == value)


async def add_agent(student: Visitor, chance: random.Random) -> bool:
    names = student.board["names"]
    name, at = f"{student.name} {len(names)}", [chance.uniform(0, 600), chance.uniform(0, 400)]
    await student.operate("add_agent", name=name, at=at, friend=chance.choice(names))
    return bool(student.board["names"] == [*names, name])


async def select_agent(student: Visitor, chance: random.Random) -> bool:
    name = chance.choice(student.board["names"])
    await student.operate("select", name=name)
    return bool(student.board["explained"]["name"] == name)


async def keep_solving(visitor: Visitor, until: float) -> float:
    """Edits a hard instance whenever its solve ends. Gives the share of the time that one was running."""
    chance = random.Random(visitor.name)
    hard = generate("small-world", 150, 10, "mostly-agreeing", chance.randrange(1000))
    await visitor.arrive(f"share={pack(Packet(Version(hard)))}")
    running = []
    while time.monotonic() < until:
        running.append(visitor.searching)
        await (visitor.think(0.5) if visitor.searching else change_value(visitor, chance))
    return float(np.mean(running or [0]))


async def hold_class(port: int, students: int, long_solves: int, seconds: float) -> list[Visitor]:
    async with AsyncExitStack() as sockets:

        async def admit(name: str) -> Visitor:
            opening = connect(f"ws://127.0.0.1:{port}/_stcore/stream", max_size=None, proxy=None)
            return Visitor(name, await sockets.enter_async_context(opening))

        # The lecturer has the app open before the class comes in.
        await (await admit("Lecturer")).arrive()
        learners = [await admit(f"Student {number:03}") for number in range(students)]
        solvers = [await admit(f"Solver {number}") for number in range(long_solves)]
        until = time.monotonic() + seconds
        shares, _ = await asyncio.gather(
            asyncio.gather(*(keep_solving(solver, until) for solver in solvers)),
            asyncio.gather(*(study(learner, until) for learner in learners)),
        )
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
    command = [sys.executable, "-m", "streamlit", "run", str(APP_ROOT / "app.py")]
    command += [f"--server.port={port}", "--server.address=127.0.0.1", "--server.headless=true"]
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
    return in_time >= 0.95 and not errors


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=30)
    parser.add_argument("--long-solves", type=int, default=2)
    parser.add_argument("--seconds", type=float, default=120)
    parser.add_argument("--port", type=int, default=0, help="a free one by default")
    options = parser.parse_args()
    if not (0 < options.students <= 200 and 0 <= options.long_solves <= 8 and 0 < options.seconds <= 1800):
        parser.error("Use 1 to 200 students, up to 8 long solves and up to 1,800 seconds.")
    with serving(options.port) as (port, server):
        visitors = asyncio.run(hold_class(port, options.students, options.long_solves, options.seconds))
        used, memory = sum(server.cpu_times()[:2]), server.memory_info().rss
    print(f"The server, without its workers, used {used:.0f} s of processor time and {memory / 1e6:.0f} MB.")
    return 0 if report(visitors) else 1


if __name__ == "__main__":
    sys.exit(main())
