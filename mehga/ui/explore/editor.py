"""Applies the browser's numbered operations, each exactly once and in order.

The browser repeats an operation until it sees that number acknowledged, so none is lost when
Streamlit merges quick reruns.
"""

import secrets
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from mehga.model import checks
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.model.sharing import Clash
from mehga.picture.hairball import opens_by_house
from mehga.picture.layout import positions
from mehga.ui.explore import attempt, edits, rule_edits, trait_edits
from mehga.ui.guesses import clash_in
from mehga.ui.work import Work

ROWS, COLUMNS = 40, 26

_GRAPH_EDITS: dict[str, Callable[..., edits.Edit]] = {
    edit.__name__: edit
    for edit in (
        edits.add_agent,
        edits.remove_agent,
        edits.rename_agent,
        edits.move_agent,
        edits.connect,
        edits.connect_everyone,
        edits.disconnect,
        trait_edits.add_newcomer,
    )
}
_TABLE_EDITS: dict[str, Callable[..., edits.Edit]] = {
    edit.__name__: edit
    for edit in (
        edits.add_house,
        edits.remove_house,
        edits.rename_house,
        edits.set_count,
        edits.set_values,
        edits.set_noun,
        rule_edits.pin,
        rule_edits.forbid,
        rule_edits.lift,
        rule_edits.add_rule,
        rule_edits.lift_rule,
        rule_edits.set_strength,
        trait_edits.add_wish,
        trait_edits.drop_wish,
        trait_edits.add_trait,
        trait_edits.rename_trait,
        trait_edits.remove_trait,
        trait_edits.set_trait,
    )
}


class Note(NamedTuple):
    number: int
    text: str
    error: bool


class Pointer(NamedTuple):
    token: str
    agent: str | None


class Refusal(NamedTuple):
    """An edit of the instance `before`, which waits for one of the rules in its way to be lifted."""

    before: Instance
    edit: edits.Edit
    clash: Clash


@dataclass
class Editor:
    """What one visitor is looking at, and the last operation applied for their browser `tab`.

    `first` is where each paged table starts. `view` is the screen size of the whole drawing at the
    visitor's zoom, and holds only for the drawing `viewed`; any other is fitted into `canvas`.
    `question` is open beside the drawing, and may be about the `selected` agent and the `wanted` house.
    `pointer` is the latest selection that was made outside the board, for the board to follow.
    """

    work: Work
    tab: str = ""
    done: int = 0
    notes: deque[Note] = field(default_factory=lambda: deque(maxlen=20))
    selected: str | None = None
    selected_tie: list[str] | None = None
    first: dict[str, int] = field(
        default_factory=lambda: dict.fromkeys(("agents", "houses", "ties", "rules"), 0)
    )
    canvas: tuple[float, float] = (780, 400)
    view: tuple[float, float] = canvas
    viewed: int | None = None
    question: str | None = None
    wanted: str | None = None
    pointer: Pointer | None = None
    pictures: dict[int, str] = field(default_factory=dict)
    refused: Refusal | None = None

    @property
    def refusal(self) -> Refusal | None:
        """That of the last edit, or else of the instance itself, which may have come from a file."""
        now = self.work.now
        if self.refused and self.refused.before is now.instance:
            return self.refused
        clash = clash_in(now.instance, now.answer)
        return Refusal(now.instance, edits.Edit(now.instance, ""), clash) if clash else None

    @property
    def open_question(self) -> str | None:
        return self.question if self.work.mode == "solve" else None

    @property
    def by_house(self) -> bool:
        """As suits the instance, unless the visitor chose. An edit does not turn the picture over."""
        if self.work.now.drawing not in self.pictures:
            self.pictures = {
                self.work.now.drawing: "houses" if opens_by_house(self.work.now.instance) else "graph"
            }
        shows_a_circle = self.open_question == "where" and self.selected is not None
        return not shows_a_circle and self.pictures[self.work.now.drawing] == "houses"

    def ask(self, question: str) -> None:
        self.question = question

    def ask_why_alone(self, agent: str) -> None:
        self.question, self.wanted = "why-not", None
        self.point_at(agent)

    def connect_everyone(self) -> None:
        self._apply("connect_everyone", {})

    def set_minimum(self) -> None:
        """Two, for each house that can be shared and has no higher one. A clash shows as the `refusal`."""
        instance = self.work.now.instance
        have = {k for rule in instance.sharing.of_kind("minimums") if rule.amount > 2 for k in rule.houses}
        houses = [name for k, name in enumerate(instance.houses) if instance.counts[k] != 1 and k not in have]
        with suppress(InputError):
            self._apply("add_rule", {"kind": "minimums", "houses": houses, "amount": "2"})

    def close_question(self) -> None:
        self.question = None

    def want(self, house: str | None) -> None:
        self.wanted = house

    def point_at(self, agent: str | None) -> None:
        self.pointer = Pointer(secrets.token_hex(4), agent)
        self._select(agent)

    def choose_picture(self, picture: str) -> None:
        """The choice lasts as long as the drawing does."""
        self.pictures = {self.work.now.drawing: picture}
        if picture == "houses" and self.question == "where":
            self.close_question()

    def receive(self, batch: Mapping[str, Any]) -> None:
        if batch["tab"] != self.tab:
            self.tab, self.done = batch["tab"], 0
            self.notes.clear()
        for operation in batch["operations"]:
            if operation["number"] > self.done:
                self.done = operation["number"]
                try:
                    self._apply(operation["kind"], operation["with"])
                except InputError as error:
                    self.notes.append(Note(self.done, str(error), error=True))
                if self.work.notes:
                    self.notes.append(Note(self.done, " ".join(self.work.notes), error=False))
                    self.work.notes.clear()

    def _apply(self, kind: str, arguments: Mapping[str, Any]) -> None:
        work, instance = self.work, self.work.now.instance
        if kind in _GRAPH_EDITS:
            self._record(_GRAPH_EDITS[kind](_with_positions(instance), **arguments))
        elif kind in _TABLE_EDITS:
            self._record(_TABLE_EDITS[kind](instance, **arguments))
        match kind:
            case "lift_in_the_way" if refusal := self.refusal:
                waiting, lifted = refusal.edit, rule_edits.lift_rule(refusal.edit.instance, **arguments)
                what = ", and ".join(filter(None, (waiting.what, lifted.what)))
                self._record(waiting._replace(instance=lifted.instance, what=what))
            case "give_up":
                self.refused = None
            case "add_agent" | "add_newcomer":
                self._reveal("agents", len(instance.agents))
            case "add_house":
                self._reveal("houses", len(instance.houses))
            case "connect":
                self._reveal("ties", len(instance.edges))
            case "rename_agent" if self.selected == arguments["name"]:
                self.selected = arguments["to"].strip()
            case "select":
                self._select(arguments["name"])
                self.selected_tie = arguments.get("tie")
            case "ask":
                self.question, self.wanted = arguments["question"], arguments.get("house", self.wanted)
            case "picture":
                self.choose_picture(arguments["picture"])
            case "turn":
                self._reveal(arguments["table"], max(0, arguments["to"]))
            case "look":
                self.canvas, self.view = _size(arguments["canvas"]), _size(arguments["view"])
                self.viewed = arguments["drawing"]
            case "describe":
                title, story = (checks.text(arguments[part], "That") for part in ("title", "description"))
                work.edit(replace(instance, title=title, description=story), "change the story")
            case "tidy":
                work.edit(replace(instance, positions={}), "tidy the drawing", redrawn=True)
                self.choose_picture("graph")
            case "swap":
                attempt.swap(work, **arguments)
            case "give":
                attempt.give(work, **arguments)
            case "undo":
                work.undo()
            case "redo":
                work.redo()

    def _record(self, edit: edits.Edit) -> None:
        """Where the rules clash already, an edit may help to mend them. Bans must always hold."""
        before, answer, self.refused = self.work.now.instance, self.work.now.answer, None
        clash = clash_in(edit.instance, answer)
        if clash and (not clash_in(before, answer) or all(rule.is_ban for rule in clash.rules)):
            self.refused = Refusal(before, edit, clash)
            raise InputError(str(clash))
        if edit.note:
            self.work.notes.append(edit.note)
        self.work.edit(edit.instance, edit.what)

    def _select(self, agent: str | None) -> None:
        self.selected, agents = agent, self.work.now.instance.agents
        if agent in agents:
            self._reveal("agents", agents.index(agent))

    def _reveal(self, table: str, index: int) -> None:
        self.first[table] = index - index % page_size(table)


def page_size(table: str) -> int:
    return COLUMNS if table == "houses" else ROWS


def _with_positions(instance: Instance) -> Instance:
    """Fixes everyone where they are drawn, so that a change to the graph moves nobody else."""
    return replace(instance, positions=dict(zip(instance.agents, positions(instance), strict=True)))


def _size(pixels: list[float]) -> tuple[float, float]:
    width, height = (min(max(side, 200), 6000) for side in pixels)
    return width, height
