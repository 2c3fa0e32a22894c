"""One visitor's work and its history.

Whatever replaces something is a step, which Undo takes back. Only `_look` changes the present in place,
for a change of mode and for a search's progress, and neither discards anything.
"""

from dataclasses import replace
from typing import Any

from mehga.instances.examples import rent_of
from mehga.model.allocation import Allocation, count_moves
from mehga.model.instance import Instance
from mehga.model.objective import FEWEST, TOTAL_ENVY
from mehga.questions.changes import Baseline
from mehga.ui import saved_answer
from mehga.ui.version import ANSWER, BASELINE, HIGHEST, Held, Version, after_edit, new_drawing

__all__ = ["Version", "Work"]

_USUAL_TIME_LIMIT = 10
_MOST_STEPS = 200
_MOST_REMEMBERED_CELLS = 16_000_000
# Changing one of these makes an example the visitor's own. Trying it, or solving it another way, does not.
_MADE = ("instance", "own", "trade_off", "baseline", "max_moves", "own_decomposition", "rent", "subsidised")


class Work:
    """`notes` wait to be told to the visitor, and `left` to be stored: items of My work, as last seen."""

    def __init__(self, now: Version) -> None:
        self._now = now
        self.past: list[Version] = []
        self.future: list[Version] = []
        self.left: dict[str, Version] = {}
        self.notes: list[str] = []
        self.time_limit: float = _USUAL_TIME_LIMIT

    @property
    def now(self) -> Version:
        return self._now

    @property
    def mode(self) -> str:
        return self.now.mode

    @property
    def challenge(self) -> bool:
        return self.now.challenge

    def load(self, instance: Instance, what: str, algorithm: str = "auto", *, listed: bool = False) -> None:
        """An instance from a saved file brings its allocations along. One that was made is `listed`."""
        version = Version(instance, algorithm, mode=self.mode, challenge=self.challenge, listed=listed)
        if saved_answer.KEY in instance.extra:
            self.open(saved_answer.take_from_file(version, self.notes), what)
        elif rent := rent_of(instance):
            self.open(replace(version, rent=rent, shown=HIGHEST), what)
        elif instance == self.now.instance and (self.now.listed or not listed):
            self._step(self.now.solved_by(algorithm, TOTAL_ENVY), what)
        else:
            self.open(version, what)

    def open(self, version: Version, what: str) -> None:
        """Goes on with another instance. This one stays in My work, if it is there."""
        if version != self.now or (version.listed and version.item != self.now.item):
            self._advance(version, what)
            self.time_limit = _USUAL_TIME_LIMIT

    def edit(self, instance: Instance, what: str, *, redrawn: bool = False) -> None:
        if instance != self.now.instance:
            edited = after_edit(self.now, instance, self.notes)
            self._step(replace(edited, drawing=new_drawing()) if redrawn else edited, what)

    def change(self, what: str, **parts: Any) -> None:
        """A step that sets any fields of the version but its instance."""
        self._step(replace(self.now, **parts), what)

    def adopt(self, allocation: Allocation, what: str) -> None:
        """Makes it the answer, in one step with any rule that its instance adds and the moves it takes."""
        edited = after_edit(replace(self.now, max_moves=None), allocation.instance, self.notes)
        if self.now.sent:
            edited = replace(edited, max_moves=count_moves(edited.current or (), allocation.held))
        self._step(replace(edited, answer=allocation.held, settled=True, shown=ANSWER, listed=True), what)

    def set_algorithm(self, algorithm: str) -> None:
        self._step(self.now.solved_by(algorithm, self.now.objective), "choose another algorithm")

    def set_objective(self, objective: str) -> None:
        self._step(self.now.solved_by(self.now.algorithm, objective), "choose what to minimise")

    def set_time_limit(self, seconds: float) -> None:
        self.time_limit = seconds
        self.accept_better()

    def accept_better(self) -> None:
        """Lets a search replace the answer, as long as it is with a better one."""
        self.change("search again", settled=False)

    def set_baseline(self, baseline: Baseline | None, what: str) -> None:
        now = self.now

        def stays(held: Held | None) -> bool:
            # Nothing can be closer to an answer than itself, and dropping a baseline should move nobody.
            return baseline is None or baseline.held(now.instance) == held

        self.change(
            what,
            baseline=baseline and baseline.measured(now.instance),
            max_moves=None,
            settled=now.settled and stays(now.answer),
            other_answers=tuple(a._replace(settled=a.settled and stays(a.held)) for a in now.other_answers),
            shown=ANSWER if now.shown == BASELINE else now.shown,
        )

    def mark_as_sent(self, baseline: Baseline) -> None:
        """From now on, the fewest moves from it come before all else."""
        fits = baseline.allocation(self.now.instance)
        self.change(
            "mark the list as sent",
            baseline=baseline,
            max_moves=FEWEST,
            algorithm="auto",
            answer=fits.held if fits and not fits.breaches else None,
            settled=False,
            own=None if fits and fits.held == self.now.own else self.now.own,
            other_answers=(),
            shown=ANSWER,
        )

    def unmark(self) -> None:
        baseline = self.now.baseline and self.now.baseline.measured(self.now.instance)
        self.change("take back that the list was sent", baseline=baseline, max_moves=None, other_answers=())

    def choose_payments(self, what: str, **parts: Any) -> None:
        """Ends the rents and the subsidies, unless `parts` set them."""
        self.change(what, **{"rent": "", "subsidised": False} | parts)

    def show(self, which: str) -> None:
        self.change("show another allocation", shown=which)

    def set_mode(self, mode: str, *, challenge: bool = False) -> None:
        self._look(replace(self.now, mode=mode, challenge=challenge))

    def reveal(self) -> None:
        self.set_mode(self.mode)

    def keep_answer(self, held: Held, *, settled: bool) -> None:
        """For the search, which only ever fills the answer in or improves it."""
        self._look(replace(self.now, answer=held, settled=settled))

    def solve_automatically(self) -> None:
        """A challenge needs an optimum, which a hand-picked algorithm may refuse or fail to find."""
        self._look(self.now.solved_by("auto", self.now.objective))

    def undo(self) -> None:
        if self.past:
            self.future.append(self.now)
            self._move_to(self.past.pop())

    def redo(self) -> None:
        if self.future:
            self.past.append(self.now)
            self._move_to(self.future.pop())

    def resume(self, versions: list[Version], at: int) -> None:
        """Takes up a stored history. If this visit has steps of its own already, they follow it."""
        if self.past:
            self.past[:1] = versions[: at + 1]
        else:
            self.past, self._now, self.future = versions[:at], versions[at], versions[:at:-1]

    def _look(self, version: Version) -> None:
        if version != self.now:
            self._now = version

    def _step(self, version: Version, what: str) -> None:
        if version != self.now:
            if version.rent and self.now.shown == HIGHEST != version.shown:
                self.notes.append(
                    "The rents have ended, as they hold only for the highest value. Undo brings them back."
                )
            made = any(getattr(version, part) != getattr(self.now, part) for part in _MADE)
            self._advance(replace(version, listed=version.listed or made), what)

    def _advance(self, version: Version, what: str) -> None:
        self.past.append(self.now)
        self._move_to(replace(version, what=what))
        self.future.clear()
        del self.past[:-_MOST_STEPS]
        while len(self.past) > 1 and _cells(self.past) > _MOST_REMEMBERED_CELLS:
            del self.past[0]

    def _move_to(self, version: Version) -> None:
        if self.now.listed:
            self.left[self.now.item] = self.now
        if version.listed:
            self.left.pop(version.item, None)
        self._now = version


def _cells(versions: list[Version]) -> int:
    """The size of the versions' tables and ties, counting once those that they share."""
    tables = {id(version.instance.scaled): version.instance.scaled.size for version in versions}
    ties = {id(version.instance.edges): 8 * len(version.instance.edges) for version in versions}
    return sum(tables.values()) + sum(ties.values())
