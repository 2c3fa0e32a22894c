"""Collects a trace's tables and steps, and ends every trace in the same way: the answer, then its cost."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from mehga.explain.answer import answer_table, last_change, verdict
from mehga.explain.figures import Figure
from mehga.explain.naming import MOST_ARROWS, Naming
from mehga.explain.text import Text, say
from mehga.explain.trace import Ref, Side, Spotlight, Step, Table, Trace, question_on
from mehga.model.allocation import Allocation
from mehga.model.errors import NotApplicable
from mehga.model.wording import counted
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.running import Run

MOST_TABLES = 1_000
MOST_RECORDED_ENTRIES = 600_000
_MOST_QUESTIONS = 150


class TooLarge(NotApplicable):
    """The algorithm fits, but there is too much of its run to step through."""

    def __init__(self, reason: str) -> None:
        super().__init__(f"This run is too large to step through. {reason}")


def check_size(sizes: Sequence[int]) -> None:
    if len(sizes) > MOST_TABLES:
        raise TooLarge(f"It fills {len(sizes):,} tables, and Steps can play {MOST_TABLES:,}.")
    if sum(sizes) > MOST_RECORDED_ENTRIES:
        raise TooLarge(
            f"Its tables hold {sum(sizes):,} entries, and Steps can look through {MOST_RECORDED_ENTRIES:,}."
        )


class Script:
    """`room` is about how many entries the trace may hold. `held` is what the algorithm itself ended in.

    `shown` is the allocation on Explore, if that is known. A view may set `proof`, which ends the answer.
    """

    def __init__(self, run: Run, room: int, shown: Sequence[int] | None = None) -> None:
        self.result, self.problem, self.room = run.result, run.problem, room
        self.tables: list[Table] = []
        self.steps: list[Step] = []
        self.notes: list[Text] = []
        self.real = Naming.of_real_houses(run.problem)
        self.first = run.first
        self.held = dict(enumerate(self.first.held))
        self.pruned = False
        self.proof: Text = ""
        self._last = (
            run.result.assignment if shown is None else Allocation(run.problem.instance, tuple(shown))
        )
        self._asked = 0
        self._placed: dict[int, int] = {}
        self._placed_envy = Fraction(0)

    def add(self, step: Step) -> int:
        self.steps.append(step)
        return len(self.steps) - 1

    def asking(self, step: Step, entry: Ref | None = None, *, traceback: bool = False) -> Step:
        """The step with the question on `entry`, or on its own."""
        ref = entry or step.entry
        assert ref is not None
        self._asked += 1
        # Questions are large, and nobody works through a long run by hand.
        return (
            replace(step, question=question_on(self.tables, ref, traceback))
            if self._asked <= _MOST_QUESTIONS
            else step
        )

    def add_table(self, table: Table) -> int:
        self.tables.append(table)
        return len(self.tables) - 1

    def note_pruning(self, pruned: bool) -> None:
        self.pruned = pruned
        if pruned:
            self.notes.append(
                "Pruning is on: entries that a bound shows cannot lead to the best allocation are missing "
                "from the tables and from the candidates. The answer is still exact."
            )

    def with_pruning(self, sentence: Text) -> Text:
        return (
            (sentence, " Pruning keeps only entries that can still lead to the best.")
            if self.pruned
            else sentence
        )

    def gets(self, agent: int) -> Text:
        return say("{} gets {}", self.real.agents[agent], self.real.houses[self.held[agent]])

    def place(self, agents: Sequence[int], step: Step) -> int:
        """Adds a traceback step in which `agents` appear with their houses in the answer."""
        begun, before = bool(self._placed), self._placed_envy
        ties: list[tuple[int, int]] = []
        for agent in agents:
            friends = self.problem.structure.neighbours[agent]
            ties += [(agent, friend) for friend in friends if friend in self._placed]
            self._placed[agent] = self.held[agent]
        holds = {agent: self.held[agent] for agent in (*agents, *(friend for _, friend in ties))}
        edges = np.array(ties, dtype=np.int64).reshape(-1, 2)
        self._placed_envy += self.real.envy_across(holds, edges)
        most = max(MOST_ARROWS * 4 * len(agents) // self.problem.agents, 1)
        newcomers = self.real.drawing({agent: holds[agent] for agent in agents}).holds
        drawing = replace(self.real.overview(holds, edges, most), holds=newcomers)
        sentence = step.sentence
        if self._placed_envy != before:
            sentence = say("{} Envy so far: {}.", sentence, self._placed_envy)
        ring = Side("just placed", tuple(agents)) if agents else None
        spotlight = Spotlight(ring=ring).lighting(ties, "ties now settled")
        shown = replace(
            step, sentence=sentence, drawing=drawing, builds=begun, spotlight=spotlight, marks=True
        )
        return self.add(shown)

    def finish(
        self,
        code: Iterable[str],
        glossary: dict[str, str],
        figures: Iterable[Figure],
        focus: int | None = None,
        running_time: Callable[[], object] = lambda: None,
    ) -> Trace:
        """The last line of `code` returns the answer.

        `running_time` adds steps after it, where they shift no step's number: those are in page addresses.
        """
        lines = tuple(code)
        self._note_rules()
        answer = self.add_table(answer_table(self.real, self.first, self.room))
        if self._placed and (friendless := [agent for agent in self.held if agent not in self._placed]):
            sentence = say(
                "With no friends to envy or be envied by, {} can take what is left.",
                self.real.names(friendless),
            )
            self.place(friendless, Step("The rest", sentence, (len(lines) - 1,), answer, focus=focus))
        sentence = (verdict(self.result, self.first), self.proof)
        ending = Step("Answer", sentence, (len(lines) - 1,), focus=focus, marks=True)
        self._show_answer(ending, self.first, answer, Spotlight())
        if moved := tuple(agent for agent, house in self.held.items() if self._last.held[agent] != house):
            ending = replace(
                ending, sentence=last_change(self.real, self.result, self.first, self._last, moved)
            )
            answer = self.add_table(answer_table(self.real, self._last, self.room))
            self._show_answer(ending, self._last, answer, Spotlight(ring=Side("changed house", moved)))
        running_time()
        self._note_omissions()
        algorithm = ALGORITHMS[self.result.algorithm]
        return Trace(
            algorithm.title,
            algorithm.source,
            lines,
            tuple(glossary.items()),
            tuple(figures),
            tuple(self.tables),
            tuple(self.steps),
            tuple(self.notes),
        )

    def _show_answer(self, step: Step, allocation: Allocation, table: int, spotlight: Spotlight) -> None:
        envious = max(self.tables[table].entries, key=lambda entry: allocation.agent_envy[entry.row])
        drawing = self.real.overview(dict(enumerate(allocation.held)))
        self.add(
            replace(step, table=table, entry=Ref(table, envious.row), drawing=drawing, spotlight=spotlight)
        )

    def _note_rules(self) -> None:
        instance = self.problem.instance
        ruled = sorted({*instance.pinned, *instance.forbidden})
        for at, table in enumerate(self.tables if ruled else ()):
            within = table.spotlight.within
            if rules := self.real.rules(
                ruled if within is None else [each for each in ruled if each in within]
            ):
                self.tables[at] = replace(table, note=say("Whatever breaks a rule is absent: {}.", rules))

    def _note_omissions(self) -> None:
        kept, size = sum(len(t.entries) for t in self.tables), sum(t.size for t in self.tables)
        if kept < size:
            self.notes.append(
                f"The tables show {kept:,} of their {counted(size, 'entry', 'entries')}, chosen to include "
                "those behind the answer. A candidate whose entry is left out cannot be followed."
            )
        if any(houses[1:] for houses in self.problem.houses_of_type):
            self.notes.append(
                "Houses that everyone values alike are interchangeable until the answer names them."
            )
