"""How each field of a slide is written in a deck's file. Agents and houses go by name."""

import difflib
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mehga.deck.plots import read_plot, written_plot
from mehga.deck.slides import Held, Question
from mehga.formats.writers import file_stem
from mehga.instances.examples import EXAMPLES, example
from mehga.model import checks
from mehga.model.allocation import Allocation
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.structure.conditions import broken_conditions, check_tree
from mehga.structure.decomposition import TreeDecomposition


@dataclass
class Instances:
    """A deck's table of instances, so that slides which share one name it and do not repeat it."""

    written: dict[str, Any] = field(default_factory=dict)
    _read: dict[str, Instance] = field(default_factory=dict)

    def name(self, instance: Instance) -> str:
        """A bundled example keeps its name, and is left out of the table."""
        for name, known in [*self._read.items(), *((slug, example(slug)) for slug in EXAMPLES)]:
            if known == instance:
                return name
        name = self.add(file_stem(instance), instance.to_dict())
        self._read[name] = instance
        return name

    def add(self, stem: str, written: object) -> str:
        name, repeat = stem, 1
        while name in self.written or name in EXAMPLES:
            repeat += 1
            name = f"{stem}-{repeat}"
        self.written[name] = written
        return name

    def find(self, given: Any) -> Instance:
        """By its name in the table or among the examples, or written out in place."""
        if not isinstance(given, str):
            return Instance.from_dict(given)
        if given not in self.written:
            if given in EXAMPLES:
                return example(given)
            advice = nearest(given, [*self.written, *EXAMPLES])
            raise InputError(f"There is no instance {quote(given)} in the deck or the examples.{advice}")
        if given not in self._read:
            try:
                self._read[given] = Instance.from_dict(self.written[given])
            except InputError as error:
                raise InputError(f"Its instance {quote(given)} cannot be read. {error}") from None
        return self._read[given]


class Context(NamedTuple):
    """The key that is being read or written, the deck's instances, and the slide's own."""

    key: str
    instances: Instances
    instance: Any


class Part(NamedTuple):
    """`read` raises `InputError`."""

    read: Callable[[Any, Context], object]
    write: Callable[[Any, Context], object] = lambda value, context: value


def nearest(given: str, known: Collection[str]) -> str:
    close = difflib.get_close_matches(given[:100], known, 1)
    return f" Did you mean {quote(close[0])}?" if close else ""


def as_object(thing: object, what: str, keys: Collection[str] | None = None) -> Mapping[str, Any]:
    if not isinstance(thing, Mapping):
        raise InputError(f"{what} must be an object, not {quote(thing)}.")
    if keys is not None and (unknown := [key for key in thing if key not in keys]):
        advice = nearest(unknown[0], keys) or f" It can have {', '.join(keys)}."
        raise InputError(f"{what} cannot have {quote(unknown[0])}.{advice}")
    return thing


def _text(given: object, context: Context) -> str:
    return checks.name(given, quote(context.key))


def _of_type(kind: type, called: str) -> Part:
    def read(given: object, context: Context) -> object:
        if type(given) is not kind:
            raise InputError(f"{quote(context.key)} must be {called}, not {quote(given)}.")
        return given

    return Part(read)


def _held(given: object, context: Context) -> Held:
    return Allocation.from_names(context.instance, as_object(given, quote(context.key))).held


def _question(given: object, context: Context) -> Question:
    """A question without parameters may be its name alone."""
    parts = {"name": given} if isinstance(given, str) else given
    parts = as_object(parts, "The question", ("name", "root", "original"))
    return Question(
        checks.text(parts.get("name", ""), "The question’s “name”"),
        checks.name(parts.get("root", ""), "The question’s “root”"),
        context.instances.find(parts["original"]) if "original" in parts else None,
    )


def _written_question(question: Question, context: Context) -> object:
    original = question.original and context.instances.name(question.original)
    given = {key: value for key, value in (("root", question.root), ("original", original)) if value}
    return {"name": question.name, **given} if given else question.name


def _decomposition(given: object, context: Context) -> TreeDecomposition:
    parts = as_object(given, "The decomposition", ("bags", "links"))
    numbers = {name: number for number, name in enumerate(context.instance.agents)}
    bags = tuple(
        tuple(sorted({checks.agent_number(name, numbers, "A bag") for name in checks.as_list(bag, "A bag")}))
        for bag in checks.as_list(parts.get("bags"), "“bags”")
    )
    links = [checks.as_list(link, "A link") for link in checks.as_list(parts.get("links", []), "“links”")]
    for link in links:
        if len(link) != 2 or not all(type(end) is int and 1 <= end <= len(bags) for end in link):
            raise InputError(f"A link must be two bags’ numbers, from 1 to {len(bags)}, not {quote(link)}.")
    check_tree(decomposition := TreeDecomposition(bags, tuple((a - 1, b - 1) for a, b in links)))
    if problems := broken_conditions(decomposition, context.instance):
        raise InputError(" ".join(problems))
    return decomposition


def _written_decomposition(decomposition: TreeDecomposition, context: Context) -> object:
    return {
        "bags": [[context.instance.agents[agent] for agent in bag] for bag in decomposition.bags],
        "links": [[a + 1, b + 1] for a, b in decomposition.links],
    }


TEXT, FLAG, NUMBER = Part(_text), _of_type(bool, "true or false"), _of_type(int, "a whole number")
ALLOCATION = Part(_held, lambda held, context: Allocation(context.instance, held).by_name())
# In the order in which they are read and written. The instance comes before whatever names its agents.
PARTS = {
    **dict.fromkeys(("section", "title", "note", "figure", "topic"), TEXT),
    "instance": Part(
        lambda given, context: context.instances.find(given),
        lambda instance, context: context.instances.name(instance),
    ),
    "question": Part(_question, _written_question),
    **dict.fromkeys(
        ("wording", "objective", "algorithm", "rule", "rent", "before_label", "after_label"), TEXT
    ),
    **dict.fromkeys(("level", "seed", "step"), NUMBER),
    **dict.fromkeys(("note_after", "your_turn", "prune", "build", "by_house"), FLAG),
    **dict.fromkeys(("allocation", "before", "after", "best"), ALLOCATION),
    "decomposition": Part(_decomposition, _written_decomposition),
    **dict.fromkeys(("headline", "sentence", "basis"), TEXT),
    "people": Part(
        lambda given, context: tuple(_text(name, context) for name in checks.as_list(given, "“people”")),
        lambda people, context: list(people),
    ),
    "plot": Part(lambda given, context: read_plot(given), lambda plot, context: written_plot(plot)),
}
