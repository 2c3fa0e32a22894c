"""The visitor's open deck and its history. Every change is a step, and is stored in My work at once."""

import secrets
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace

from mehga.deck.deck import Deck
from mehga.deck.file import deck_json, read_deck
from mehga.deck.slides import LONGEST_TITLE, Slide
from mehga.model.errors import InputError
from mehga.model.wording import counted
from mehga.ui import session
from mehga.ui.autosave import DECK, Autosave, Item
from mehga.ui.storage import autosave
from mehga.ui.version import new_item

_MOST_STEPS = 200


@dataclass(frozen=True)
class Step:
    """Each slide has a key that outlasts edits and moves. `what` reads after "Undo: ", and was done to `key`.

    Consecutive steps with the same `run`, such as typing in one field, are undone together.
    """

    deck: Deck = field(default_factory=Deck)
    keys: tuple[str, ...] = ()
    what: str = ""
    key: str | None = None
    run: Hashable = None

    @property
    def slides(self) -> dict[str, Slide]:
        return dict(zip(self.keys, self.deck.slides, strict=True))


class DeckHistory:
    """`item` is the present as My work has it, and None while no deck is open.

    `focus` is the slide that the editor should turn to, with a token that is new for each such request.
    """

    item: Item | None
    now: Step
    focus: tuple[str, str] | None

    def __init__(self, saved: Autosave) -> None:
        self._saved = saved
        self._reset(None, Deck())

    @property
    def deck(self) -> Deck:
        return self.now.deck

    def follow_storage(self) -> None:
        """Takes up a deck that was opened, renamed or deleted in My work, or changed in another tab."""
        item = self._saved.deck
        if item is self.item:
            return
        try:
            deck = _deck_in(item) if item else Deck()
        except InputError as error:
            assert item
            self._saved.refuse(item.text, error)
            item = self._saved.deck = None
            deck = Deck()
        if not (item and self.item and item.id == self.item.id):
            self._reset(item, deck)
            return
        self.item = item
        if deck != self.deck:
            self._advance(Step(deck, self._keys_for(deck), "the change that was made elsewhere"))

    def start(self, deck: Deck) -> None:
        """Goes on with another deck. This one stays in My work."""
        self._reset(self._store(deck, new_item()), deck)

    def change(
        self, what: str, slides: Mapping[str, Slide], key: str | None = None, *, run: Hashable = None
    ) -> None:
        """Raises `InputError`, and changes nothing, if the deck would be past a limit."""
        self._take(Step(Deck(self.deck.title, tuple(slides.values())), tuple(slides), what, key, run))

    def rename(self, title: str) -> None:
        self._take(Step(replace(self.deck, title=title), self.now.keys, "rename the deck", run="title"))

    def insert(self, slide: Slide, what: str, after: str | None = None) -> None:
        """At the end, unless it is to come `after` another."""
        slides, key = list(self.now.slides.items()), new_key()
        slides.insert(self.now.keys.index(after) + 1 if after else len(slides), (key, slide))
        self.change(what, dict(slides), key)
        self.turn_to(key)

    def turn_to(self, key: str | None) -> None:
        if key and key in self.now.keys:
            self.focus = key, new_key()

    def undo(self) -> None:
        if self.past:
            self.future.append(undone := self.now)
            self._move_to(replace(self.past.pop(), run=None), undone.key)

    def redo(self) -> None:
        if self.future:
            self.past.append(self.now)
            self._move_to(redone := replace(self.future.pop(), run=None), redone.key)

    def _reset(self, item: Item | None, deck: Deck) -> None:
        self.item = item
        self.now = Step(deck, tuple(new_key() for _ in deck.slides))
        self.past: list[Step] = []
        self.future: list[Step] = []
        self.focus = None

    def _take(self, step: Step) -> None:
        if step.deck != self.deck:
            self.item = self._store(step.deck, self.item.id if self.item else new_item())
            self._advance(step)

    def _advance(self, step: Step) -> None:
        if step.run is None or step.run != self.now.run:
            self.past = [*self.past, self.now][-_MOST_STEPS:]
        self.now, self.future = step, []

    def _move_to(self, step: Step, key: str | None) -> None:
        assert self.item
        self.now, self.item = step, self._store(step.deck, self.item.id)
        self.turn_to(key)

    def _store(self, deck: Deck, id: str) -> Item:
        text = deck_json(deck).decode()
        item = Item(id, DECK, name_of(deck), f"Deck of {counted(len(deck.slides), 'slide')}", text)
        self._saved.deck = item
        self._saved.put(item)
        return item

    def _keys_for(self, deck: Deck) -> tuple[str, ...]:
        """A slide that is unchanged keeps its key."""
        free, keys = self.now.slides, []
        for slide in deck.slides:
            keys.append(next((key for key, old in free.items() if old == slide), None) or new_key())
            free.pop(keys[-1], None)
        return tuple(keys)


def open_deck() -> DeckHistory:
    history = session.kept("deck", lambda: DeckHistory(autosave()))
    history.follow_storage()
    return history


def copy_deck(deck: Deck) -> None:
    """Opens the Deck page on the visitor's own copy."""
    if open_deck().deck != deck:
        open_deck().start(deck)
    session.go("deck")


def name_of(deck: Deck) -> str:
    return deck.title.strip() or "Untitled deck"


def new_key() -> str:
    return secrets.token_hex(4)


def _deck_in(item: Item) -> Deck:
    """My work renames an item without reading it."""
    deck = read_deck(item.text.encode(errors="replace"))
    return deck if item.name == name_of(deck) else replace(deck, title=item.name[:LONGEST_TITLE])
