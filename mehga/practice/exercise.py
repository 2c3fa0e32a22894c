"""An exercise: what is given, what is asked, and how an answer is judged."""

from collections.abc import Callable
from dataclasses import dataclass

from mehga.explain.question import Amount
from mehga.explain.text import Text, joined, say
from mehga.model.instance import Instance
from mehga.practice.figures import Blank, Figure, Picture

# What is wrong with the options at these positions, or None if they are a right answer.
Judge = Callable[[tuple[int, ...]], Text | None]


@dataclass(frozen=True)
class Numbers:
    """One amount for each `Blank` in the exercise's tables."""

    amounts: tuple[Amount, ...]

    @property
    def solution(self) -> Text:
        return joined(
            [(self.label(at), say("{}", each.answer)) for at, each in enumerate(self.amounts)], ", "
        )

    def label(self, index: int) -> str:
        return f"({Blank(index).letter}) " if self.amounts[1:] else ""


@dataclass(frozen=True)
class Menu:
    label: Text
    options: tuple[Text, ...]


@dataclass(frozen=True)
class Menus:
    """One option from each menu. `key` is one of the right answers."""

    menus: tuple[Menu, ...]
    key: tuple[int, ...]
    judge: Judge

    @property
    def solution(self) -> Text:
        pairs = zip(self.menus, self.key, strict=True)
        return joined([(menu.label, ": ", menu.options[chosen]) for menu, chosen in pairs], ", ")


@dataclass(frozen=True)
class Ticks:
    """Some of the options, or if `ordered` all of them in an order. `key` is one of the right answers.

    With `agents`, option i is agent i. The judge of an order also takes its beginning. It names the first
    option that is at fault, which must depend only on the set of those before it.
    """

    options: tuple[Text, ...]
    key: tuple[int, ...]
    judge: Judge
    agents: bool = True
    ordered: bool = False

    @property
    def solution(self) -> Text:
        return joined([self.options[at] for at in self.key], ", " if self.agents else "; ")


@dataclass(frozen=True)
class Option:
    text: Text
    right: bool
    reason: Text


@dataclass(frozen=True)
class MultipleChoice:
    """With `several`, every right option must be picked. Otherwise any one of them will do."""

    prompt: Text
    options: tuple[Option, ...]
    several: bool


@dataclass(frozen=True)
class Exercise:
    """`given` describes the instance, and `tables` are read or filled in. The key shows `worked` too.

    `read` are the rows that the working uses, by table and row.
    A quiz system cannot judge a task with many right answers, and asks the `closed` question instead.
    `algorithm` is the one to watch on this instance in Steps, if any.
    """

    instance: Instance
    setting: Text
    question: Text
    given: tuple[Figure, ...]
    task: Numbers | Menus | Ticks
    hint: Text
    working: tuple[Text, ...]
    tables: tuple[Figure, ...] = ()
    worked: tuple[Figure, ...] = ()
    read: tuple[tuple[int, int], ...] = ()
    closed: Amount | MultipleChoice | None = None
    algorithm: str = ""

    def figures(self, *, key: bool = False) -> tuple[Figure, ...]:
        """All of them in a row. In a key, a worked picture takes the place of the given one."""
        worked = self.worked if key else ()
        redrawn = [figure for figure in worked if isinstance(figure, Picture)]
        given = (redrawn[0] if redrawn and isinstance(each, Picture) else each for each in self.given)
        return (*given, *self.tables, *(figure for figure in worked if figure not in redrawn))
