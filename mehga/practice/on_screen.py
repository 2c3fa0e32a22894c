"""An exercise as the browser takes it, with the verdict on every answer worked out beforehand.

browser/judging.js only looks a verdict up, so an exercise needs no server.
"""

import itertools
from collections.abc import Iterable
from functools import cache
from typing import Any

from mehga.explain.text import Text
from mehga.practice.exercise import Exercise, Menus, Numbers, Ticks
from mehga.practice.html import render, text_html
from mehga.practice.topics import LEVELS, TOPICS

# Houses head columns. With longer names, the tables need the whole width.
_LETTERS_SIDE_BY_SIDE = 30


def choices(most_seed: int) -> dict[str, Any]:
    """What Practice offers."""
    topics = [{"name": each.name, "title": each.title, "group": each.group} for each in TOPICS.values()]
    return {"topics": topics, "levels": LEVELS, "mostSeed": most_seed}


def to_browser(exercise: Exercise) -> dict[str, Any]:
    """See `Exercise` in browser/sheet.js."""
    return {
        "sheet": render("exercise.html", exercise=exercise),
        "key": _key(exercise.task),
        "solution": text_html(exercise.task.solution),
        "working": render("working.html", exercise=exercise),
        "isOneOfMany": exercise.closed is not None,
        "isWide": sum(map(len, exercise.instance.houses)) > _LETTERS_SIDE_BY_SIDE,
        "read": exercise.read,
        "algorithm": exercise.algorithm,
    }


def _key(task: Numbers | Menus | Ticks) -> dict[str, Any]:
    """See `Key` in browser/judging.js, which says how each table is ordered."""
    if isinstance(task, Numbers):
        amounts = [
            {
                "answer": str(amount.answer),
                "slips": {str(s.value): text_html((task.label(at), s.diagnosis)) for s in amount.slips[::-1]},
                "otherwise": text_html((task.label(at), amount.otherwise)),
            }
            for at, amount in enumerate(task.amounts)
        ]
        return {"kind": "numbers", "amounts": amounts}
    if isinstance(task, Menus):
        sizes = [len(menu.options) for menu in task.menus]
        return _table("menus", sizes, map(task.judge, itertools.product(*map(range, sizes))))
    size = len(task.options)
    sets = [tuple(at for at in range(size) if mask >> at & 1) for mask in range(1 << size)]
    if not task.ordered:
        return _table("ticks", [size], map(task.judge, sets))
    return _table("order", [size], _verdicts_on_turns(task, sets))


def _verdicts_on_turns(task: Ticks, sets: list[tuple[int, ...]]) -> Iterable[Text | None]:
    """On each option after each set of others. Only a set that a faultless beginning reaches is judged."""
    beginnings: dict[int, tuple[int, ...]] = {0: ()}
    for mask, before in enumerate(sets):
        for option in range(len(task.options)):
            if mask not in beginnings or option in before:
                yield None
                continue
            longer = (*beginnings[mask], option)
            yield (fault := task.judge(longer))
            if fault is None:
                beginnings.setdefault(mask | 1 << option, longer)


def _table(kind: str, sizes: list[int], verdicts: Iterable[Text | None]) -> dict[str, Any]:
    faults: list[str] = []

    @cache
    def number(fault: Text) -> int:
        faults.append(text_html(fault))
        return len(faults)

    numbers = [0 if fault is None else number(fault) for fault in verdicts]
    return {"kind": kind, "sizes": sizes, "verdicts": numbers, "faults": faults}
