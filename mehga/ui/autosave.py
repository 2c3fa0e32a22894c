"""What the browser is given to store, and how a visit is made from it again. storage.py carries it.

There are two things. The *history* of a tab holds the steps around the present. *My work* is a list of
items, shared by all tabs, in which an instance is stored as its share code, and a deck as its file.
"""

import json
import zlib
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import starmap
from typing import Any

from mehga.instances.examples import EXAMPLES, example
from mehga.model.errors import InputError
from mehga.model.limits import MAX_FILE_BYTES
from mehga.model.nouns import nouns_of
from mehga.model.wording import counted
from mehga.ui.packing import DAMAGED, as_json, decode, encode, from_json, unpack
from mehga.ui.version import MODES, Version, new_drawing
from mehga.ui.work import Work

INSTANCE, DECK = "instance", "deck"
# Streamlit takes at most 25 MB from a browser at once, and an item must come back that way.
LONGEST_ITEM = 24_000_000
_HISTORY_VERSION = 2
_MOST_STEPS_EACH_WAY = 50
# Characters of JSON. The history is packed and sent at every change, and must fit into localStorage.
_LONGEST_HISTORY = 500_000
# As JSON, an instance may be longer than the file it came from.
_MOST_UNPACKED = 4 * MAX_FILE_BYTES


@dataclass(frozen=True)
class Item:
    """The browser lists it by `name` and `about`. Only the code for its `kind` reads `text`."""

    id: str
    kind: str
    name: str
    about: str
    text: str

    @cached_property
    def revision(self) -> str:
        return _checksum(self.text)

    def to_dict(self) -> dict[str, str]:
        return {"revision": self.revision, **vars(self)}


@dataclass
class _Packed:
    """A version as it is stored. Mode and challenge belong to the tab, and so are left out."""

    version: Version

    @cached_property
    def text(self) -> str:
        return as_json(replace(self.version, mode="solve", challenge=False))

    @cached_property
    def item(self) -> Item | None:
        """None if it is too large to store."""
        instance = self.version.instance
        try:
            code = encode(self.text, most_bytes=_MOST_UNPACKED)
        except InputError:
            return None
        about = (
            f"{nouns_of(instance).count_agents(len(instance.agents))}, {counted(len(instance.edges), 'tie')}"
        )
        item = Item(self.version.item, INSTANCE, name_of(self.version), about, code)
        return item if len(code) < LONGEST_ITEM else None


@dataclass
class Autosave:
    """`waiting` are items that are not on screen. They are sent until the browser says that it has them.

    `notes` are for the visitor, and `unreadable` is stored work that could not be opened.
    `deck` is the one that is open.
    """

    work: Work
    deck: Item | None = None
    waiting: dict[str, Item] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    unreadable: str | None = None
    _puts: Counter[str] = field(default_factory=Counter)
    _packed: dict[int, _Packed] = field(default_factory=dict)
    _last_history: tuple[str, str] = ("", "")
    _too_large: Version | None = None

    def put(self, item: Item) -> None:
        self.waiting[item.id] = item
        self._puts[item.id] += 1

    @property
    def receipts(self) -> dict[str, int]:
        """What the browser answers once it has `waiting`. A revision would not do: Undo repeats one."""
        return {id: self._puts[id] for id in self.waiting}

    def acknowledge(self, receipts: Mapping[str, int]) -> None:
        self.waiting = {id: item for id, item in self.waiting.items() if receipts.get(id) != self._puts[id]}

    def to_store(self) -> dict[str, Any]:
        """`history` is None if the present is too large. If it is only in My work, `present` is its id."""
        work, now = self.work, self.work.now
        while work.left:
            if left := self._item_of(work.left.popitem()[1]):
                self.put(left)
        if now.listed:
            self.waiting.pop(now.item, None)
        is_long = self._is_too_large(now) or len(self._packed_of(now).text) > _LONGEST_HISTORY
        item = self._item_of(now) if now.listed or is_long else None
        return {
            "history": None if is_long and not item else self._history(is_long),
            "present": now.item if is_long else None,
            "deck": self.deck and self.deck.id,
            "items": [each.to_dict() for each in (*self.waiting.values(), item) if each],
        }

    def restore(self, found: Mapping[str, Any]) -> None:
        """`found` may have the `history`, the text of its `present`, a `deck` and an autosave 1."""
        self.follow_deck(found.get("deck"))
        if found.get("lost"):
            self.notes.append("The work saved in this browser is no longer in its storage.")
        resumed = None
        for key, read in (("released", self._read_released), ("history", self._read_history)):
            if isinstance(text := found.get(key), str):
                try:
                    resumed = read(text, found.get("present")) or resumed
                except InputError as error:
                    self._set_aside(text, error)
        if resumed:
            self.work.resume(*resumed)

    def open(self, id: str, name: str, text: str) -> bool:
        """Opens an instance of My work. The list renames it without reading it, so `name` is its title."""
        work = self.work
        if work.now.listed and work.now.item == id:
            return True
        try:
            text = self.waiting[id].text if id in self.waiting else text
            version = work.left.get(id) or unpack(text, self.notes, _MOST_UNPACKED)
        except InputError as error:
            self.refuse(text, error)
            return False
        if name != name_of(version):
            version = replace(version, instance=replace(version.instance, title=name))
        work.open(replace(version, item=id, listed=True, mode="solve", challenge=False), f"open “{name}”")
        return True

    def follow_deck(self, stored: object) -> None:
        """Takes a stored deck, unless this visit has another open, or has yet to store its own changes."""
        match stored:
            case {"id": str(id), "name": str(name), "text": str(text)}:
                if id not in self.waiting and (self.deck is None or self.deck.id == id):
                    self.deck = Item(id, DECK, name, "", text)

    def forget(self, id: str) -> None:
        """For an item that the visitor has deleted."""
        self.work.left.pop(id, None)
        self.waiting.pop(id, None)

    def refuse(self, text: str, error: InputError) -> None:
        self.unreadable = text
        self.notes.append(
            f"The work saved in this browser could not be opened. {error} It stays in My work, unchanged."
        )

    def dismiss(self) -> None:
        self.notes, self.unreadable = [], None

    def _history(self, is_long: bool) -> str:
        work = self.work
        steps = [(work.now, "null" if is_long else self._packed_of(work.now).text)]
        room = _LONGEST_HISTORY - len(steps[0][1])
        past = self._nearest(work.past, room)
        future = self._nearest(work.future, room - sum(len(text) for _, text in past))
        steps = [*reversed(past), *steps, *future]
        self._packed = {id(version): self._packed_of(version) for version, _ in steps}
        text = f'{{"now":{len(past)},"steps":[{",".join(starmap(_step, steps))}]}}'
        if text != self._last_history[0]:
            self._last_history = text, encode(text, _HISTORY_VERSION)
        return self._last_history[1]

    def _nearest(self, versions: list[Version], room: int) -> list[tuple[Version, str]]:
        """The last of them that fit, with their texts, the last first."""
        found = []
        for version in reversed(versions[-_MOST_STEPS_EACH_WAY:]):
            if size(version) > room or (room := room - len(text := self._packed_of(version).text)) < 0:
                break
            found.append((version, text))
        return found

    def _packed_of(self, version: Version) -> _Packed:
        return self._packed.setdefault(id(version), _Packed(version))

    def _item_of(self, version: Version) -> Item | None:
        if self._is_too_large(version):
            return None
        if (item := self._packed_of(version).item) is None:
            self._too_large, self._packed = version, {}
        return item

    def _is_too_large(self, version: Version) -> bool:
        """Packing a huge instance takes seconds, so one that did not fit is not tried until it shrinks."""
        last = self._too_large
        return last is not None and last.item == version.item and size(last) <= size(version)

    def _set_aside(self, text: str, error: InputError) -> None:
        self.refuse(text, error)
        self.put(Item(_checksum(text), INSTANCE, "Saved work that could not be opened", "", text))

    def _read_history(self, text: str, present: object) -> tuple[list[Version], int] | None:
        match decode(text, _HISTORY_VERSION):
            case {"now": int(at), "steps": list(steps)} if 0 <= at < len(steps):
                pass
            case _:
                raise InputError(DAMAGED)
        versions, drawings = list[Version](), dict[str, int]()
        for number, step in enumerate(steps):
            match step:
                case [str(what), str(item), bool(listed), mode, bool(challenge), content] if mode in MODES:
                    pass
                case _:
                    raise InputError(DAMAGED)
            if content is None and not isinstance(present, str):
                return (versions, number - 1) if number else None
            content = decode(str(present), most_bytes=_MOST_UNPACKED) if content is None else content
            version = from_json(content, self.notes if number == at else [])
            version = replace(version, what=what, item=item, listed=listed, mode=mode, challenge=challenge)
            versions.append(replace(version, drawing=drawings.setdefault(item, new_drawing())))
        return versions, at

    def _read_released(self, text: str, present: object) -> tuple[list[Version], int]:
        """One share code, and on a second line that of the work which its loading had replaced."""
        code, _, before = text.partition("\n")
        versions = [self._migrated(code)]
        try:
            versions[:0] = [self._migrated(before)] if before else []
        except InputError as error:
            self._set_aside(before, error)
        return versions, len(versions) - 1

    def _migrated(self, code: str) -> Version:
        version = unpack(code, self.notes, _MOST_UNPACKED)
        made = version.own or version.trade_off or version.baseline or version.own_decomposition
        listed = bool(made) or all(version.instance != example(slug) for slug in EXAMPLES)
        version = replace(version, what=f"open “{name_of(version)}”", item=_checksum(code), listed=listed)
        if listed:
            self.work.left[version.item] = version
        return version


def name_of(version: Version) -> str:
    return version.instance.title or "Untitled"


def size(version: Version) -> int:
    return version.instance.scaled.size + len(version.instance.edges)


def _step(version: Version, text: str) -> str:
    labels = [version.what, version.item, version.listed, version.mode, version.challenge]
    return f"{json.dumps(labels)[:-1]},{text}]"


def _checksum(text: str) -> str:
    return f"{zlib.crc32(text.encode(errors='replace')):08x}-{len(text):x}"
