"""Brute force: the allocations in the order tried."""

from dataclasses import replace
from fractions import Fraction

from mehga.explain import counting
from mehga.explain.figures import Chart, Point, level
from mehga.explain.script import Script
from mehga.explain.text import Strong, Text, joined, say
from mehga.explain.trace import Column, Entry, Ref, Side, Step
from mehga.explain.views.scores import Scores
from mehga.solvers.core.records import Enumeration

_MOST_AGENT_COLUMNS = 4
_FIRST_PLAYED = 24
_MOST_PLAYED = 120
_TRY, _KEEP = (0, 1, 2), (3,)


def play(tried: Enumeration, script: Script, scores: Scores) -> Chart:
    """The first few allocations one by one, and after them each new best."""
    naming, agents = scores.naming, script.problem.active.tolist()
    at, room = len(script.tables), max(script.room // len(agents), _FIRST_PLAYED)
    which = "with a friend" if script.problem.structure.isolated else ""
    absent = counting.absences(script.problem, pruned=False)
    working = counting.types_of(script.problem)
    working += counting.ways(script.problem.usable, tried.total, (len(agents), which), absent=absent)
    total = Strong(f"{tried.total:,}", working=working)
    entries: list[Entry] = []
    points: list[Point] = []
    best: Fraction | None = None
    last = winner = 0
    for place, (number, types) in enumerate(tried.allocations):
        score = scores.of(types)
        improves = best is None or score < best
        if not improves and place >= room:
            continue
        houses = tuple(naming.houses[kind] for kind in types[agents].tolist())
        cells = (f"{number:,}", *(houses if len(agents) <= _MOST_AGENT_COLUMNS else [joined(houses, " ")]))
        before = tried.allocations[max(place - 1, 0)][1]
        moved = tuple(agent for agent in agents if before[agent] != types[agent])
        ring = Side("changed house", moved) if moved and number == last + 1 else None
        entries.append(scores.entry(number, cells, types, f"Allocation {number:,}", ring))
        verdict: Text = "It is the first, so it is the best so far."
        if best is not None:
            verdict = say("That beats {}, so it is kept." if improves else "That does not beat {}.", best)
        if best is None or score < best:
            best, winner = score, number
        final = place == len(tried.allocations) - 1
        if number <= _FIRST_PLAYED or (improves and (len(points) < _MOST_PLAYED or final)):
            skipped = f"After {number - last - 1:,} more: " if number > last + 1 else ""
            sentence = say(
                "{} {} of {}, the {} is {}. {}",
                f"{skipped}in allocation" if skipped else "In allocation",
                f"{number:,}",
                total,
                scores.name,
                score,
                verdict,
            )
            step = Step(
                "Allocations", sentence, _KEEP if improves else _TRY, at, Ref(at, number), len(points)
            )
            points.append(Point(f"{number:,}", script.add(step), level(score), level(best)))
            last = number
    columns = [Column(naming.agents[agent]) for agent in agents]
    if len(agents) > _MOST_AGENT_COLUMNS:
        columns = [Column(("Houses of ", naming.names(agents, 12)))]
    table = scores.table("The allocations", (Column("No."), *columns), entries, tried.total)
    script.add_table(replace(table, working=working))
    assert best is not None
    ending = say("All {} allocations have been tried, and none beats {}.", total, best)
    script.add(Step("Allocations", ending, (4,), at, Ref(at, winner)))
    script.proof = say(" All {} were tried.", total)
    return Chart(f"The {scores.name} of each allocation", tuple(points))
