"""What the visitors of classroom.py do. Each action returns whether it had the effect it should."""

import random
import time

import numpy as np

from benchmarks.classroom_visitor import Visitor
from mehga.instances.examples import EXAMPLES, example
from mehga.instances.generator import generate
from mehga.model.instance import Instance
from mehga.practice.topics import LEVELS, TOPICS
from mehga.ui.packing import pack
from mehga.ui.work import Version

PAUSE_SECONDS = (2, 8)
ACTIONS_ON_A_PAGE = (2, 8)


def link_to(instance: Instance) -> str:
    return f"share={pack(Version(instance))}"


async def load_example(student: Visitor, chance: random.Random) -> bool:
    slug = chance.choice(EXAMPLES)
    await student.load(slug)
    return tuple(student.board["names"]) == example(slug).agents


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


async def read_charts(student: Visitor, chance: random.Random) -> bool:
    """From then on, each of this student's edits redraws them."""
    if student.shows("details-marker"):
        await student.scroll_to_charts()
    return not student.shows("details-marker")


async def play_steps(student: Visitor, chance: random.Random) -> bool:
    """The browser plays a run by itself, once it has the recording."""
    return student.shows("steps-player")


async def open_exercise(student: Visitor, chance: random.Random) -> bool:
    address = {
        "topic": chance.choice(list(TOPICS)),
        "level": chance.choice(LEVELS),
        "seed": chance.randint(1, 20),
    }
    request = {"id": str(chance.random()), "action": "open", "address": address}
    await student.report("exercise", {"request": request}, "open an exercise")
    return bool(student.data("exercise")["address"] == address)


# Each page's share of the visits, and how likely each action is there.
PAGES = {
    "Explore": (2, {load_example: 3, change_value: 3, add_agent: 2, select_agent: 2, read_charts: 1}),
    "Steps": (1, {play_steps: 1}),
    "Practice": (1, {open_exercise: 1}),
}


async def study(student: Visitor, until: float) -> None:
    """Starts on Explore, and checks on each return that the work there is as it was left."""
    chance, page = random.Random(student.name), "Explore"
    work = _work(student)
    while time.monotonic() < until:
        actions = PAGES[page][1]
        for action in chance.choices([*actions], [*actions.values()], k=chance.randint(*ACTIONS_ON_A_PAGE)):
            await student.think(chance.uniform(*PAUSE_SECONDS))
            if time.monotonic() > until:
                return
            if not await action(student, chance):
                student.errors.append(f"{student.name}: {action.__name__} was lost")
        if page == "Explore":
            work = _work(student)
            if any(name.startswith("Student") and not name.startswith(student.name) for name in work[0]):
                student.errors.append(f"{student.name} saw another visitor's agent")
        others = {other: share for other, (share, _) in PAGES.items() if other != page}
        page = chance.choices([*others], [*others.values()])[0]
        await student.go(page)
        if page == "Steps":
            await student.wait_for_worker("wait for a recording")
        if page == "Explore" and _work(student) != work:
            student.errors.append(f"{student.name} lost work between pages")


def _work(student: Visitor) -> tuple[list[str], list[list[str]]]:
    board = student.board
    return board["names"], [agent["values"] for agent in board["tables"]["agents"]]


async def begin_solving(visitor: Visitor) -> None:
    seed = random.Random(visitor.name).randrange(1000)
    await visitor.arrive(link_to(generate("small-world", 150, 10, "mostly-agreeing", seed)))


async def keep_solving(visitor: Visitor, until: float) -> float:
    """Edits a hard instance whenever its solve ends. Gives the share of the time that one was running."""
    chance = random.Random(visitor.name)
    running = []
    while time.monotonic() < until:
        running.append(visitor.waiting_for_worker)
        await (visitor.think(0.5) if visitor.waiting_for_worker else change_value(visitor, chance))
    return float(np.mean(running or [0]))
