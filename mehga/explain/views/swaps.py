"""Local search: the first swaps of a cooling, and why each is taken or refused."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from mehga.explain.figures import Chart, Point, level
from mehga.explain.script import Script
from mehga.explain.text import Text, say
from mehga.explain.trace import Column, Ref, Side, Step
from mehga.explain.views.scores import Scores
from mehga.model.numbers import IntArray
from mehga.model.wording import counted
from mehga.solvers.core.records import Moment, Move, Walk

GLOSSARY = {
    "Cooling": "One run of simulated annealing. It starts hot, taking many swaps that do harm, and ends "
    "cold, taking almost none. Reheating starts another from the best allocation so far.",
    "Other moves": "In a large group, later stages may move one agent, or a whole block of friends.",
}
_FIRST_PLAYED = 10
_EACH_KIND = 2


@dataclass(frozen=True)
class _Tried:
    number: int
    move: Move
    before: IntArray
    after: IntArray
    scores: tuple[Fraction, Fraction]

    @property
    def outcome(self) -> str:
        old, new = self.scores
        if not self.move.accepted:
            return "refused"
        return "taken: helps" if new < old else "taken: harms" if new > old else "taken: no change"


def play(walk: Walk, first: Moment, script: Script, scores: Scores) -> Fraction:
    """The first few, and then only enough to show every outcome. Gives the least score that they reach."""
    tried = _replay(walk, scores, max(script.room * 2 // script.problem.agents, _FIRST_PLAYED))
    at, entries, played = len(script.tables), [], tried[:_FIRST_PLAYED]
    for each in tried:
        movers = (each.move.agent,) if each.move.other is None else (each.move.agent, each.move.other)
        who = (scores.naming.names(movers), "" if movers[1:] else " to an empty house")
        cells, subject = (str(each.number), who, each.outcome), "With this swap, the allocation"
        entries.append(scores.entry(each.number, cells, each.after, subject, Side("would swap", movers)))
        if (
            each.number > _FIRST_PLAYED
            and sum(other.outcome == each.outcome for other in played) < _EACH_KIND
        ):
            played.append(each)
    columns = (Column("No."), Column("Swap"), Column("Outcome"))
    script.add_table(scores.table("The first swaps of a cooling", columns, entries, len(entries)))
    if first.types is not None and scores.of(walk.start) < scores.of(first.types):
        sentence = say(
            "Taking only swaps that do no harm brings the {} down to {}. That can get stuck, "
            "so a cooling takes harmful swaps too. Watch its first swaps.",
            scores.name,
            scores.of(walk.start),
        )
        drawing = scores.naming.overview(dict(enumerate(walk.start.tolist())))
        script.add(Step("Swaps", sentence, (1,), at, focus=0, drawing=drawing))
    steps, points = [], []
    for place, each in enumerate(played):
        lowest = min(tried[0].scores[0], *(seen.scores[seen.move.accepted] for seen in tried[: each.number]))
        points.append(
            Point(str(each.number), len(script.steps) + place, level(each.scores[1]), level(lowest))
        )
        lead: Text = ""
        if place and (skipped := each.number - played[place - 1].number - 1):
            lead = say(
                "After {}, the {} is {}. ",
                counted(skipped, "more try", "more tries"),
                scores.name,
                each.scores[0],
            )
        steps.append(Step("Swaps", (lead, _sentence(each, scores)), (1,), at, Ref(at, each.number), place))
    chart = Chart(f"The {scores.name} that each swap would give", tuple(points))
    for step in steps:
        script.add(replace(step, figure=chart))
    template = (
        "Many more moves follow, and ever fewer that do harm are taken. The best so far is {}, and only "
        "improvements on it are shown now."
    )
    script.add(replace(script.steps[-1], sentence=say(template, lowest)))
    return lowest


def _replay(walk: Walk, scores: Scores, most: int) -> list[_Tried]:
    tried, now = [], walk.start
    for number, move in enumerate(walk.moves[:most], 1):
        after = now.copy()
        after[move.agent] = move.kind
        if move.other is not None:
            after[move.other] = now[move.agent]
        tried.append(_Tried(number, move, now, after, (scores.of(now), scores.of(after))))
        now = after if move.accepted else now
    return tried


def _sentence(tried: _Tried, scores: Scores) -> Text:
    naming, move, (old, new) = scores.naming, tried.move, tried.scores
    name, own, wanted = (
        naming.agents[move.agent],
        naming.houses[tried.before[move.agent]],
        naming.houses[move.kind],
    )
    swap = say("{} leaves {} for an empty {}", name, own, wanted)
    if move.other is not None:
        swap = say("{} trades {} for {}’s {}", name, own, naming.agents[move.other], wanted)
    change = (
        say("stays at {}", old)
        if new == old
        else say("{} from {} to {}", "falls" if new < old else "rises", old, new)
    )
    ending = "taken" if move.accepted else "refused"
    verdict = f"It is {ending}."
    if not scores.is_envy:
        verdict = f"The total envy has a say too, and it is {ending}."
    elif new > old:
        chance = math.exp(-float((new - old) / scores.problem.unit) / move.temperature)
        odds = f"{chance:.0%}" if chance >= 0.01 else "under 1%"
        verdict = f"Harm can lead out of a dead end, so it gets a chance, here {odds}. It is {ending}."
    return say("Swap {}: if {}, the {} {}. {}", str(tried.number), swap, scores.name, change, verdict)
