"""The files a visitor has given, and what came of reading them. The loaded instance is not touched."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from pathlib import PurePath
from typing import Any

from mehga.formats.allocation import read_pins
from mehga.formats.assembling import Assembly
from mehga.formats.claims import by_question
from mehga.formats.document import Document
from mehga.formats.loading import read_parts
from mehga.formats.options import MEANINGS, PARTS, Options, Part, Role
from mehga.formats.saved_reading import is_saved_reading, options_from
from mehga.formats.source import Source
from mehga.formats.tables.reading import BY_CELL, BY_COLUMN, TIES
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.ui.data.proposals import with_house_noun, with_wishes

PASTED = "Pasted text"
_OWN_OPTIONS: dict[Part, tuple[str, ...]] = {
    "graph": ("graph_layout", "graph_header", "graph_roles", "negative"),
    "houses": ("house_roles", "copies"),
}
_KEPT_OPTIONS = ("directed", "weights", "mutual", "encoding")


@dataclass(eq=False)
class File:
    """`part` is what it is read as. It is None while the file cannot be opened, and `error` says why."""

    thing: Source | Instance
    part: Part | None = None
    opened: Document | Instance | None = None
    error: InputError | None = None

    @property
    def name(self) -> str:
        return (self.thing.title or "Untitled") if isinstance(self.thing, Instance) else self.thing.name

    def open(self, encoding: str | None) -> None:
        try:
            self.opened = self.thing if isinstance(self.thing, Instance) else Document(self.thing, encoding)
            self.error = None
        except InputError as error:
            self.opened, self.error = None, error


@dataclass
class Draft:
    """Of several `files` for one part, the last counts. `saved` holds the options of a saved reading.

    `uploads` counts what the upload box has taken, so that it can start empty again.
    """

    files: list[File] = field(default_factory=list)
    options: Options = field(default_factory=Options)
    saved: tuple[str, Options] | None = None
    earlier: list[Options] = field(default_factory=list)
    uploads: int = 0
    _outcome: Assembly | None = None

    @property
    def shown(self) -> list[File]:
        last = {file.part: file for file in self.files}
        return [file for file in self.files if file.part is None or last[file.part] is file]

    def given(self, part: Part) -> File | None:
        return next((file for file in self.shown if file.part == part), None)

    def add(self, things: Sequence[Source | Instance], part: Part | None = None) -> None:
        """Works out what each is, unless told. Answers about the file that one replaces do not carry over."""
        self.uploads += 1
        self.files = [file for file in self.shown if file.part]
        new = [File(thing, part) for thing in things]
        for file in new:
            file.open(None)
        new = [file for file in new if not self._take_reading(file)]
        self._place([file for file in new if file.part is None])
        books = [file.opened for file in new if file.part == "values" and isinstance(file.opened, Document)]
        within = [other for other in PARTS[1:] if any(book.holds(other, Options()) for book in books)]
        self.files = [file for file in self.files if part or file.part not in within]
        if part is None and any(_saved_instance(file) for file in new):
            self.files = []
        self.files += new
        self._forget(*(file.part for file in new))

    def move(self, file: File, part: Part) -> None:
        before, file.part = file.part, part
        self.files = [*(other for other in self.files if other is not file), file]
        self._forget(before, part)

    def remove(self, file: File) -> None:
        self.files = [other for other in self.shown if other is not file]
        self._forget(file.part)

    def forget_reading(self) -> None:
        self.saved = None
        self._forget("values", "graph", "houses")

    def choose(self, **settings: Any) -> None:
        self.earlier.append(self.options)
        self._use(self.options.updated(**settings))

    def take_back(self) -> None:
        if self.earlier:
            self._use(self.earlier.pop())

    def set_role(self, part: Part, index: int, role: Role) -> None:
        """A change from one kind of value or list of people to another is meant for the whole question."""
        reading = self.outcome.readings[part]
        column, kinds = reading.table.columns[index], BY_COLUMN | BY_CELL
        is_block = reading.role(column) in kinds and role in kinds
        roles = {
            each.key: role.value for each in (reading.having(reading.role(column)) if is_block else [column])
        }
        if role in MEANINGS and reading.role(column) in TIES:
            question = next(q for q in by_question(reading, reading.having(*TIES)) if column in q)
            is_grid = role is Role.FRIENDS and reading.role(column) is Role.FRIEND_TICK
            roles = {each.key: (Role.FRIEND_TICK if is_grid else role).value for each in question}
        if role is Role.HOUSE and part == "values":  # beside the names, that makes a long table
            roles = {each.key: Role.NAME.value for each in reading.having(Role.NAME)} | roles
        self.choose(**{reading.option: roles}, **({"ranks": None} if is_block else {}))

    def pick_sheet(self, part: Part, title: str) -> None:
        self._forget(part)
        self.choose(sheets={part: title})

    @property
    def outcome(self) -> Assembly:
        if self._outcome is None:
            self._outcome = self._read()
        return self._outcome

    @property
    def instance(self) -> Instance | None:
        """What can be loaded: nothing while something is open."""
        is_open = self.outcome.questions or self.outcome.errors or any(file.error for file in self.shown)
        return None if is_open else self.outcome.instance

    @property
    def is_saved_instance(self) -> bool:
        return all(isinstance(file.thing, Source) and _saved_instance(file) for file in self.shown)

    def _use(self, options: Options) -> None:
        is_recoded = options.encoding != self.options.encoding
        self.options, self._outcome = options, None
        if is_recoded:
            for file in self.files:
                file.open(options.encoding)
            self._place([file for file in self.files if file.part is None])

    def _forget(self, *parts: Part | None) -> None:
        start = self.saved[1] if self.saved else Options()
        names = [name for part in parts if part for name in _OWN_OPTIONS.get(part, ())]
        if "values" in parts:
            own = (*_OWN_OPTIONS["graph"], "house_roles", *_KEPT_OPTIONS)
            names += [each.name for each in fields(Options) if each.name not in own]
        fresh: dict[str, Any] = {name: getattr(start, name) for name in names}
        sheets = {part: title for part, title in self.options.sheets.items() if part not in parts}
        self.earlier.clear()
        fresh["sheets"] = {**start.sheets, **sheets}
        self._use(replace(self.options, **fresh) if self.files else start)

    def _take_reading(self, file: File) -> bool:
        if not (isinstance(file.opened, Document) and is_saved_reading(file.opened.json)):
            return False
        try:
            self.saved = file.name, options_from(file.thing)
        except InputError as error:
            file.opened, file.error = None, error
            return False
        self._use(self.saved[1])
        return True

    def _place(self, files: list[File]) -> None:
        """A list of houses may be known only by naming those of another table."""
        documents = {file: file.opened for file in files if isinstance(file.opened, Document)}
        values, has_new_values = self.given("values"), False
        for file in sorted(documents, key=lambda file: documents[file].leaning):
            document = documents[file]
            others = [other.opened for other in (values, *documents) if other and other is not file]
            beside = [other for other in others if isinstance(other, Document)]
            if values and self._outcome and _gives_pins(document, self._outcome.instance):
                file.part = "pins"
            elif any(map(document.lists_houses, [None, *beside])):
                file.part = "houses"
            elif document.leaning >= 1 or has_new_values:
                file.part = "graph"
            else:
                file.part, has_new_values = "values", True

    def _read(self) -> Assembly:
        given: dict[Part, Any] = {file.part: file.opened for file in self.shown if file.part and file.opened}
        values = self.given("values")
        if values and isinstance(values.opened, Document):
            given.setdefault("graph", values.opened)
        names = [
            f.name
            for f in self.shown
            if f.part not in ("houses", "pins") and isinstance(f.thing, Source) and f.name != PASTED
        ]
        title = " and ".join(PurePath(name).stem for name in names) or "Pasted instance"
        outcome = read_parts(given, self.options, title)
        if (proposed := with_wishes(outcome, self.options)) != self.options:
            outcome = read_parts(given, proposed, title)
        outcome.instance = outcome.instance and with_house_noun(outcome.instance, outcome)
        drawn = _saved_instance(graph) if (graph := self.given("graph")) else None
        if outcome.instance and drawn:
            kept = {
                name: drawn.positions[name] for name in outcome.instance.agents if name in drawn.positions
            }
            outcome.instance = replace(outcome.instance, positions=kept)
        return outcome


def _gives_pins(document: Document, instance: Instance | None) -> bool:
    """A table that puts a few of the people in one house each. With most of them, it may be their choices."""
    is_narrow = document.glance is not None and document.glance.width <= 3
    with suppress(InputError):
        if instance and is_narrow and (pins := read_pins(document, instance)):
            return 2 * len(pins) <= len(instance.agents) and set(pins.values()) <= set(instance.houses)
    return False


def _saved_instance(file: File) -> Instance | None:
    return file.opened.instance if isinstance(file.opened, Document) else file.opened
