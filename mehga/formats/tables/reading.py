"""The typed reading of a table: a role for each column, and what is in doubt."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from mehga.formats.names import fold
from mehga.formats.options import MEANINGS, ROLE_OPTIONS, ChoiceNeeded, Options, Part, Role
from mehga.formats.tables.table import Column, Table
from mehga.model.errors import InputError, quote
from mehga.model.wording import listed

# The roles from which values come. Those of one group can stand side by side.
BY_COLUMN = frozenset({Role.RATING, Role.RANK, Role.TICK})
BY_CELL = frozenset({Role.CHOICE, Role.RANKING, Role.TICK_LIST})
TIES = frozenset({Role.FRIENDS, Role.FRIEND_TICK})
_Found = TypeVar("_Found")
IGNORED_COLUMNS = "Columns ignored"


@dataclass(frozen=True)
class OtherFiles:
    """What the other files say: the agents' folded names, how many they are, and the houses' names."""

    known: Collection[str] = ()
    size: int = 0
    houses: Collection[str] = ()


@dataclass
class Reading:
    """A role that is in doubt is a best guess, so that the result can be previewed.

    `layout` says what a row is. `labels` name the house or person that a column is about, and `scores`
    give the worth of each word in the ratings. `given` are the columns whose roles the user chose.
    `place` is the file and sheet, and `stated_agents` the number of agents that a list says it has.
    `marks` is the scale, should it start with the best as school marks do. Numbers that could be read that
    way `may_be_ranks`, and `unranked` is then the number that stands for no place.
    `scored_from` is “choices” or “ranks” once values were made from those. `twice` says how each repeat
    was settled. People who are not just friends are read as friends are, and have one of the `meanings`.
    `remarks` are for the say-back: sentences, each with the options that its corrections set.
    """

    table: Table
    part: Part
    options: Options
    other_files: OtherFiles
    notes: list[str]
    layout: str = ""
    place: str = ""
    stated_agents: int = 0
    marks: range = range(0)
    may_be_ranks: bool = False
    scored_from: str = ""
    unranked: set[str] = field(default_factory=set)
    roles: dict[Column, Role] = field(default_factory=dict)
    meanings: dict[Column, Role] = field(default_factory=dict)
    labels: dict[Column, str] = field(default_factory=dict)
    scores: dict[str, str] = field(default_factory=dict)
    twice: dict[str, str] = field(default_factory=dict)
    questions: list[ChoiceNeeded] = field(default_factory=list)
    remarks: dict[str, dict[str, dict[str, Any]]] = field(default_factory=dict)
    given: frozenset[Column] = frozenset()
    doubted: set[Column] = field(default_factory=set)

    def __post_init__(self) -> None:
        chosen = {fold(key): (key, role) for key, role in getattr(self.options, self.option).items()}
        unused = dict(chosen)
        for column in self.table.columns if chosen else ():
            for key in map(fold, (column.in_grid[0], column.heading, f"column {column.letters}")):
                if key in chosen:
                    self.roles[column] = Role(chosen[key][1])
                    unused.pop(key, None)
        if missing := [key for key, role in unused.values() if role not in (Role.IGNORED, Role.IDENTIFIER)]:
            found = listed([column.key for column in self.table.columns], 12)
            raise InputError(f"A role is given for {listed(missing)}, but the columns are {found}.")
        self.given = frozenset(self.roles)
        self.meanings = {c: role for c, role in self.roles.items() if role in MEANINGS.keys() - TIES}
        self.roles.update(dict.fromkeys(self.meanings, Role.FRIENDS))

    @property
    def option(self) -> str:
        return ROLE_OPTIONS[self.part]

    @property
    def free(self) -> list[Column]:
        return [column for column in self.table.columns if column not in self.roles]

    @property
    def is_survey(self) -> bool:
        """Whether people filled it in. A bare table of values holds nothing but houses."""
        return bool(self.table.clock or self.having(*TIES))

    @property
    def is_only_a_survey(self) -> bool:
        """Beside a graph, a sheet is given as a table of values, so less of it is in doubt."""
        return self.is_survey and not self.other_files.size and self.layout == "agents"

    def role(self, column: Column) -> Role:
        return self.roles.get(column, Role.IGNORED)

    def stated_role(self, column: Column) -> Role:
        """As the user gives and sees it."""
        return self.meanings.get(column) or self.role(column)

    def naming(self, meaning: Role) -> list[Column]:
        """The columns of friends, of wishes, or of people to keep apart."""
        fitting = (meaning,) if meaning is Role.APART else (meaning, Role.BOTH)
        return [c for c in self.having(*TIES) if self.meanings.get(c, Role.FRIENDS) in fitting]

    def label(self, column: Column) -> str:
        return self.labels.get(column, column.title)

    def having(self, *roles: Role) -> list[Column]:
        return [column for column in self.table.columns if self.role(column) in roles]

    def giving(self, columns: Iterable[Column], role: Role) -> dict[str, Any]:
        """The option that gives the columns this role."""
        return {self.option: {column.key: role.value for column in columns}}

    def assign(self, columns: Iterable[Column], role: Role) -> None:
        self.roles.update((column, role) for column in columns if column not in self.given)

    def doubt(self, columns: Sequence[Column], problem: str, answers: Mapping[Role, str]) -> None:
        """Asks for the role of the columns, unless the user gave it. The first answer is the best guess."""
        if not (open_columns := [column for column in columns if column not in self.given]):
            return
        self.assign(open_columns, next(iter(answers)))
        self.doubted.update(open_columns)
        stem = columns[0].in_grid[0]
        whole_grid = [column for column in self.table.columns if stem and column.in_grid[0] == stem]
        subjects = [stem] if whole_grid == open_columns else [column.key for column in open_columns]
        choices = {role.value: label for role, label in answers.items()}
        self.questions.append(ChoiceNeeded(problem, self.option, choices, subjects))

    def ask(self, question: ChoiceNeeded) -> None:
        if all(question.problem != other.problem for other in self.questions):
            self.questions.append(question)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def note_ignored(self) -> None:
        ignored = [column for column in self.having(Role.IGNORED) if column not in self.doubted]
        if ignored:
            self.note(f"{IGNORED_COLUMNS}: {listed([column.key for column in ignored], 12)}.")


def placed(found: _Found, place: str) -> _Found:
    """A reading is read later, so it must know which file and sheet its errors are about."""
    if isinstance(found, Reading):
        found.place = place
    return found


def called(columns: Sequence[Column]) -> str:
    """Columns as a message names them: in full, since a heading's last words may be what matters."""
    stems = {column.in_grid[0] for column in columns}
    if len(columns) > 1 and len(stems) == 1 and all(stems):
        return quote(stems.pop(), 200)
    return listed([column.heading or column.key for column in columns], 4, lambda key: quote(key, 200))
