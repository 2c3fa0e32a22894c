"""A visitor's work at one moment, and what becomes of its allocations when the instance is edited."""

import itertools
import secrets
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from mehga.model.allocation import Allocation
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.objective import FEWEST, TOTAL_ENVY, MaxMoves
from mehga.model.sharing import Clash
from mehga.questions.changes import (
    NO_HOUSE,
    Baseline,
    Rank,
    closest_allocation,
    fitting,
    moves_sentence,
    rank,
)
from mehga.structure.decomposition import TreeDecomposition
from mehga.ui.payments import highest

Held = tuple[int, ...]
ANSWER, OWN, BASELINE, TRADE_OFF, HIGHEST = "answer", "own", "baseline", "trade-off", "highest-value"
MODES = ("solve", "try", "present")
new_drawing = itertools.count().__next__


def new_item() -> str:
    return secrets.token_hex(8)


class OtherAnswer(NamedTuple):
    algorithm: str
    objective: str
    held: Held
    settled: bool


@dataclass(frozen=True)
class Version:
    """All that the visitor made or chose. Allocations are held as each agent's house.

    A new field needs a row in `saved_answer.PARTS`, and a line in `after_edit` if edits affect it.
    """

    instance: Instance
    algorithm: str = "auto"
    objective: str = TOTAL_ENVY
    # The solver's. Once it is settled, no search replaces it unless the visitor asks.
    answer: Held | None = None
    settled: bool = False
    other_answers: tuple[OtherAnswer, ...] = ()
    # Those that the visitor adopted, and which of them is on screen in place of the answer.
    own: Held | None = None
    trade_off: Held | None = None
    baseline: Baseline | None = None
    shown: str = ANSWER
    # Set once the baseline has been sent out: `FEWEST`, or the number that the visitor has accepted.
    max_moves: MaxMoves = None
    # The total rent as typed, for the highest value; or subsidies, for whichever allocation is shown.
    rent: str = ""
    subsidised: bool = False
    # Try it yourself: the houses as they stand, and the shuffle that they started from.
    attempt: Held | None = None
    shuffle: Held | None = None
    # The one in use, if it is not the solver's choice, and the last that the visitor adopted.
    decomposition: TreeDecomposition | None = None
    own_decomposition: TreeDecomposition | None = None
    # Explore's mode. A challenge hides the optimum.
    mode: str = "solve"
    challenge: bool = False
    # The step that led here. It reads after "Undo: ".
    what: str = field(default="", compare=False)
    # Its place in My work, which it takes once the visitor has made or edited it.
    item: str = field(default_factory=new_item, compare=False)
    listed: bool = field(default=False, compare=False)
    # Changes when the whole picture does, so that the canvas knows when to fit it to the screen.
    drawing: int = field(default_factory=new_drawing, compare=False)

    @property
    def current(self) -> Held | None:
        """The baseline, as the solvers take it."""
        return self.baseline.held(self.instance) if self.baseline else None

    @property
    def sent(self) -> Baseline | None:
        return None if self.max_moves is None else self.baseline

    @property
    def allocations(self) -> dict[str, Held]:
        """Those that fit the instance, under the names that `shown` takes."""
        held = {ANSWER: self.answer, OWN: self.own, TRADE_OFF: self.trade_off, BASELINE: self.current}
        if self.shown == HIGHEST and (best := highest(self.instance)):
            held[HIGHEST] = best.held
        return {role: houses for role, houses in held.items() if houses and fitting(self.instance, houses)}

    def rank(self, allocation: Allocation) -> Rank:
        return rank(allocation, self.objective, self.current, self.max_moves)

    def solved_by(self, algorithm: str, objective: str) -> "Version":
        """Sets the answer aside, and takes up the one that these two gave before."""
        answers = {(each.algorithm, each.objective): each[2:] for each in self.other_answers}
        if self.answer:
            answers[self.algorithm, self.objective] = self.answer, self.settled
        held, settled = answers.pop((algorithm, objective), (None, False))
        others = tuple(OtherAnswer(*way, *answer) for way, answer in sorted(answers.items()))
        return replace(
            self, algorithm=algorithm, objective=objective, answer=held, settled=settled, other_answers=others
        )


def after_edit(before: Version, instance: Instance, notes: list[str], *, by_name: bool = False) -> Version:
    """Adds to `notes` whatever the edit does to something that the visitor made or chose.

    One edit renames, adds or removes, but never does two of these. Any other change must go `by_name`.
    """
    old = before.instance
    agents = _origins(old.agents, instance.agents, by_name)
    houses = _origins(old.houses, instance.houses, by_name)
    renumbered = {origin: house for house, origin in enumerate(houses)}
    renamed = {old.houses[k]: name for k, name in zip(houses, instance.houses, strict=True) if k is not None}

    def carried(held: Held | None) -> Held | None:
        if held is None:
            return None
        wanted = [NO_HOUSE if i is None else renumbered.get(held[i], NO_HOUSE) for i in agents]
        try:
            return closest_allocation(instance, wanted).held
        except (Clash, NotApplicable):
            return None

    def carried_baseline(baseline: Baseline) -> Baseline:
        homes = (None if i is None else baseline.homes[i] for i in agents)
        return replace(baseline, homes=tuple(home and renamed.get(home, home) for home in homes))

    baseline = before.baseline and carried_baseline(before.baseline)
    # A list that was sent keeps the figures that it was sent with.
    baseline = baseline.measured(instance) if baseline and not before.sent else baseline
    after = replace(before, instance=instance, baseline=baseline)
    same_agents, same_houses = agents == [*range(len(old.agents))], houses == [*range(len(old.houses))]
    if same_agents and same_houses and instance.numbers_fingerprint == old.numbers_fingerprint:
        return after

    after = replace(
        after,
        # A hand-picked algorithm must find its answer itself.
        answer=carried(before.answer if before.algorithm == "auto" else None),
        settled=False,
        other_answers=(),
        own=carried(before.own),
        trade_off=None,
        attempt=carried(before.attempt),
        shuffle=carried(before.shuffle),
        max_moves=FEWEST if before.sent else None,
    )
    if after.max_moves != before.max_moves:
        notes.append("Moves from the list that was sent are again as few as the rules allow.")
    part, called = ("attempt", "attempt") if before.mode == "try" else ("own", "own allocation")
    if getattr(before, part) and not getattr(after, part):
        notes.append(f"No way was found to fit your {called} to this edit. Undo brings it back.")
    elif (held := getattr(before, part)) and (before.mode == "try" or before.shown == OWN):
        homes = carried_baseline(Baseline("", tuple(old.houses[k] for k in held)))
        if moves := homes.moves(Allocation(instance, getattr(after, part))):
            notes.append(f"In your {called}, {moves_sentence(instance, moves)}")
    if not (same_agents and instance.edges == old.edges):
        after = replace(after, decomposition=None, own_decomposition=None)
        if before.own_decomposition:
            notes.append("Your tree decomposition was for the graph as it was. Undo brings both back.")
    if before.shown == TRADE_OFF:
        notes.append("The trade-off has changed with this edit, so the solver’s answer is shown again.")
    elif before.shown == BASELINE and not (baseline and baseline.allocation(instance)):
        notes.append("The baseline does not fit after this edit, so the solver’s answer is shown.")
    else:
        return after
    return replace(after, shown=ANSWER)


def _origins(old: tuple[str, ...], new: tuple[str, ...], by_name: bool) -> list[int | None]:
    """Each name's index before the change."""
    if len(old) == len(new) and not by_name:
        return list(range(len(new)))
    numbers = {name: number for number, name in enumerate(old)}
    return [numbers.get(name) for name in new]
