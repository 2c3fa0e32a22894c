"""Branch and bound: its tree, and the bound that opens or prunes each branch."""

from collections import defaultdict
from fractions import Fraction
from itertools import groupby

from mehga.explain.figures import Diagram, Link, Tone, Vertex
from mehga.explain.recurrences import summands
from mehga.explain.script import Script
from mehga.explain.text import House, Strong, Text, listed, say, unformatted
from mehga.explain.trace import (
    Column,
    Entry,
    Operand,
    Ref,
    Rule,
    Side,
    Spotlight,
    Step,
    Table,
)
from mehga.explain.views.scores import Scores
from mehga.model.numbers import show
from mehga.picture.text import shorten
from mehga.solvers.core.problem import INFINITE
from mehga.solvers.core.records import SearchTree

_ROOT = -1
_MOST_BRANCHES = 100
_OPEN, _PRUNE, _KEEP = (1,), (2,), (3,)
_TONES: dict[str, Tone] = {"opened": "adds", "pruned": "drops", "complete": "joins"}


def _brief(name: Text) -> str:
    if isinstance(name, House):
        return name.label
    return shorten(name.short, 8) if isinstance(name, Strong) else unformatted(name)


class Branches:
    """Each opened branch has a table of its children. Branches that the rules close are left out."""

    def __init__(self, tree: SearchTree, script: Script, scores: Scores) -> None:
        self._tree, self._script, self._scores, self._naming = tree, script, scores, scores.naming
        self._all = tree.branches[:_MOST_BRANCHES]
        self._shown = [at for at, each in enumerate(self._all) if each.so_far + each.rest < INFINITE // 2]
        self._children: dict[int, list[int]] = defaultdict(list)
        self._holds: dict[int, dict[int, int]] = {_ROOT: {}}
        for at in self._shown:
            branch = self._all[at]
            self._children[branch.parent].append(at)
            self._holds[at] = self._holds[branch.parent] | (
                {} if branch.agent is None else {branch.agent: branch.kind}
            )

    def play(self) -> None:
        script = self._script
        tables = {parent: script.add_table(self._table(parent)) for parent in self._children}
        how = (
            "Hand out the houses from the best down"
            if self._tree.by_house
            else "Let the agents choose in turn"
        )
        idea = (
            f"{how}. Each choice is a branch, with a bound: the least that any allocation below it can "
            "reach. A branch whose bound does not beat the best known is pruned, with everything below it."
        )
        reached = {_ROOT: len(script.steps)}
        script.add(Step("Branches", idea, _OPEN, focus=0, figure=self._diagram(_ROOT, reached)))
        # Siblings that are pruned one after another share a step.
        runs = groupby(
            self._shown, lambda at: ("pruned", self._all[at].parent) if self._is_pruned(at) else at
        )
        deepest = _ROOT
        for _, together in runs:
            run = list(together)
            table, last = tables[self._all[run[0]].parent], run[-1]
            sentence, lines = self._sentence(run)
            if self._all[run[0]].parent != deepest:
                sentence = say("Back up to the choice for {}. {}", self._subject(run[0]), sentence)
            deepest = last if self._all[last].outcome == "opened" else self._all[last].parent
            reached |= dict.fromkeys(run, len(script.steps))
            tree = self._diagram(last, reached)
            script.add(
                Step(
                    "Branches",
                    sentence,
                    lines,
                    table,
                    Ref(table, run[0]),
                    len(tree.vertices) - len(run),
                    figure=tree,
                )
            )
        if self._tree.total > len(self._all):
            script.notes.append(
                f"Of the search’s {self._tree.total:,} branches, the first {len(self._all)} are shown."
            )

    def _is_pruned(self, at: int) -> bool:
        return self._all[at].outcome == "pruned"

    def _bound(self, at: int) -> Fraction:
        return self._scores.amount(max(self._all[at].so_far + self._all[at].rest, 0))

    def _certain(self, at: int) -> Fraction:
        """The score among the housed. By house, the search splits its bound by gaps instead."""
        if not self._tree.by_house:
            return self._scores.amount(self._all[at].so_far)
        return self._naming.envy_across(self._holds[at], self._naming.edges_among(self._holds[at]))

    def _choice(self, at: int) -> Text:
        agent, house = self._all[at].agent, self._naming.houses[self._all[at].kind]
        return (
            say("{} stays empty", house)
            if agent is None
            else say("{} gets {}", self._naming.agents[agent], house)
        )

    def _path(self, at: int) -> list[int]:
        return [] if at == _ROOT else [*self._path(self._all[at].parent), at]

    def _subject(self, at: int) -> Text:
        """The house or agent that a branch and its siblings decide on."""
        branch = self._all[at]
        if self._tree.by_house or branch.agent is None:
            return self._naming.houses[branch.kind]
        return self._naming.agents[branch.agent]

    def _option(self, at: int) -> Text:
        """What tells a branch from its siblings."""
        agent = self._all[at].agent
        if not self._tree.by_house:
            return self._naming.houses[self._all[at].kind]
        return "nobody" if agent is None else self._naming.agents[agent]

    def _sentence(self, run: list[int]) -> tuple[Text, tuple[int, ...]]:
        branch, name = self._all[run[0]], self._scores.name
        choice, bound, best = self._choice(run[0]), self._bound(run[0]), self._scores.amount(branch.to_beat)
        if branch.outcome == "complete":
            return say(
                "{}, and everyone is housed. The {} is {}, which beats {}.", choice, name, bound, best
            ), _KEEP
        if branch.outcome == "opened":
            opened = say("If {}, the bound is {}. That is below {}, so go deeper.", choice, bound, best)
            if (certain := self._certain(run[0])) >= best:
                template = (
                    "{} It is in vain: the arrows already add up to {}, but the bound misses some of that."
                )
                opened = say(template, opened, certain)
            return opened, _OPEN
        sentence = say(
            "If {}, the {} is at least {}. That cannot beat {}: pruned.", choice, name, bound, best
        )
        others = [say("{} ({})", self._option(at), self._bound(at)) for at in run[1:]]
        if others[6:]:
            others[5:] = [f"{len(others) - 5} more"]
        return (
            say("{} So {} {}.", sentence, "are" if others[1:] else "is", listed(others))
            if others
            else sentence
        ), _PRUNE

    def _table(self, parent: int) -> Table:
        question = "Who gets {}?" if self._tree.by_house else "Which house for {}?"
        title = say(question, self._subject(self._children[parent][0]))
        rule = Rule(
            "no allocation below a branch scores less than its bound",
            (Operand("+", "Envy" if self._scores.is_envy else "Amount"),),
            ("Made of",),
            "sum",
        )
        entries = tuple(map(self._entry, self._children[parent]))
        columns = (Column("Choice"), Column("To beat"), Column("Outcome"))
        return Table(title, columns, ("Bound",), rule, len(entries), entries)

    def _entry(self, at: int) -> Entry:
        branch, naming, holds, bound = self._all[at], self._naming, self._holds[at], self._bound(at)
        certain = self._certain(at)
        remark: Text = (
            "Each agent still waiting is given their cheapest house beside those housed, even if they "
            "collide."
        )
        if self._tree.by_house:
            remark = (
                "A tie pays at least for each gap in value between its two houses. A table made beforehand "
                "has the least that the gaps can cost those still waiting."
            )
        parts: list[tuple[Text, Fraction]] = [
            ("Among the housed", certain),
            ("At least to come", bound - certain),
        ]
        if bound < certain:
            parts = [("The gaps, by the search’s table", bound)]
            template = (
                "The arrows already add up to {}, which is a stronger bound. The search does not use it: its "
                "table goes by one common order of the houses, and some agents rank them differently."
            )
            remark = say(template, certain)
        given = listed([self._choice(each) for each in self._path(at)])
        return Entry(
            at,
            (self._option(at), show(self._scores.amount(branch.to_beat)), branch.outcome),
            bound,
            say("Whenever {}, the {} is at least {}.", given, self._scores.name, bound),
            summands(parts),
            remark=remark,
            drawing=naming.overview(holds),
            spotlight=Spotlight(ring=None if branch.agent is None else Side("this choice", (branch.agent,))),
        )

    def _diagram(self, latest: int, reached: dict[int, int]) -> Diagram:
        """The path down to `latest`, and the siblings tried before each branch on it, folded up."""
        vertices, links, lanes = [Vertex(("start",), 0, 0, step=reached[_ROOT])], [], [""]
        for lane, on_path in enumerate(self._path(latest), 1):
            lanes.append(_brief(self._subject(on_path)))
            parent, siblings = len(vertices) - 1, self._children[self._all[on_path].parent]
            for column, at in enumerate(siblings[: siblings.index(on_path) + 1]):
                outcome = self._all[at].outcome
                folded = outcome == "opened" and at != on_path
                sign, mark = (
                    "=" if outcome == "complete" else "≥",
                    " …" if folded else " ×" * self._is_pruned(at),
                )
                label = f"{_brief(self._option(at))} {sign} {show(self._bound(at))}{mark}"
                hover = f"{unformatted(self._choice(at))}: {outcome}"
                links.append(Link(parent, len(vertices), at == on_path and outcome != "pruned"))
                vertices.append(
                    Vertex((label,), column, lane, "plain" if folded else _TONES[outcome], hover, reached[at])
                )
        title = "The search tree, with each choice’s bound: × is pruned, … is searched and folded"
        return Diagram(title, tuple(vertices), tuple(links), (5, 14), tree=True, lanes=tuple(lanes))
