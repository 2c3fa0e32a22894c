"""Reads the parts of an instance side by side, and keeps whatever came of each."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import combinations
from math import comb
from typing import Any

from mehga.formats.allocation import read_pins
from mehga.formats.document import Document
from mehga.formats.graphs.graph import Graph
from mehga.formats.graphs.lists import read_list
from mehga.formats.graphs.read_graph import graph_from_object
from mehga.formats.graphs.ties import without_negative
from mehga.formats.matching import join
from mehga.formats.names import folded, numbering
from mehga.formats.options import PARTS, ChoiceNeeded, Options, Part, Role, reading_of, within
from mehga.formats.rules import with_rules
from mehga.formats.tables.accounting import account_for, check_house_names
from mehga.formats.tables.deciding import decide_houses
from mehga.formats.tables.reading import TIES, OtherFiles, Reading, called
from mehga.formats.values.house_list import HouseList, houses_table, read_houses, with_houses
from mehga.formats.values.read_values import NoValues, indifferent, values_from_object, values_of
from mehga.formats.values.table import Values
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.model.limits import MAX_TIES, PastLimit, too_many

_WORTH_REREADING = 1_000


@dataclass
class Assembly:
    """`errors` holds what stopped a part, or "all" of them together.

    While there are `questions`, the rest is a preview that rests on guesses. `lists` are each
    table's wishes and people to keep apart, and `pins` those of a table of their own.
    """

    options: Options = field(default_factory=Options)
    readings: dict[Part, Reading] = field(default_factory=dict)
    graph: Graph | None = None
    values: Values | None = None
    houses: HouseList | None = None
    lists: dict[tuple[Part, Role], Graph] = field(default_factory=dict)
    pins: dict[str, str] = field(default_factory=dict)
    instance: Instance | None = None
    errors: dict[str, InputError] = field(default_factory=dict)
    asked: dict[str, list[ChoiceNeeded]] = field(default_factory=dict)

    @property
    def questions(self) -> list[ChoiceNeeded]:
        return [question for questions in self.asked.values() for question in questions]

    @property
    def is_past_a_limit(self) -> bool:
        return any(isinstance(error, PastLimit) for error in self.errors.values())

    def check(self) -> "Assembly":
        """Raises what is in the way. A guess may be the cause of a later error, so questions go first."""
        for part, error in self.errors.items():
            if isinstance(error, PastLimit) or not (
                self.asked.get(part) or (part == "all" and self.questions)
            ):
                raise error
        if self.questions:
            first, *first.others = self.questions
            if isinstance(refusal := self.errors.get("values"), NoValues):
                first.problem = f"{refusal}\n{first.problem}"
            raise first
        return self

    @contextmanager
    def attempt(self, part: str) -> Iterator[list[ChoiceNeeded]]:
        """Replaces what an earlier attempt at this part found wrong."""
        self.errors.pop(part, None)
        questions = self.asked[part] = []
        try:
            yield questions
        except ChoiceNeeded as question:
            questions.append(question)
        except InputError as error:
            self.errors[part] = error


def assemble(given: Mapping[Part, Any], options: Options, title: str = "") -> Assembly:
    """Each part is a `Document` or an object. One's fault does not hide another's preview.

    The graph's names show how to read the values, and theirs then settle doubts about the graph.
    """
    outcome = Assembly(options)
    values, graph, houses, pins = (given.get(part) for part in PARTS)
    if isinstance(values, Document):
        has_graph, has_houses = values.holds("graph", options), values.holds("houses", options)
        graph = None if graph is values and not has_graph else graph
        houses = values if houses is None and has_houses else houses
        pins = values if pins is None and values.holds("pins", options) else pins
    if houses is not None:
        outcome.houses = _read(outcome, "houses", lambda: _decide_houses(houses, options), read_houses)
    if graph is not None:
        _read_graph(outcome, graph, options, frozenset())
    if values is not None and not outcome.is_past_a_limit:
        _read_values(outcome, values, options, takes_friends=graph is None)
    elif outcome.houses and outcome.lists:
        outcome.values = indifferent(outcome.readings["graph"])
    if outcome.is_past_a_limit or outcome.values is None:
        return outcome
    if graph is not None and _is_worth_rereading(outcome, known := folded(outcome.values.agents or ())):
        _read_graph(outcome, graph, options, known)
    is_whole = houses is None or outcome.houses is not None
    with outcome.attempt("all") as questions:
        if outcome.houses:
            if outcome.values.has_house_names:
                with reading_of(outcome.readings["houses"].place):
                    check_house_names(outcome.readings["houses"], outcome.values.houses)
            outcome.values = with_houses(outcome.values, outcome.houses, options, questions)
        if options.all_friends and graph is None and not (outcome.graph and outcome.graph.arcs):
            outcome.graph = _complete(outcome.values)
        if outcome.graph and is_whole:
            outcome.instance = join(outcome.graph, outcome.values, options, title, questions)
            if pins is not None:
                outcome.pins = _read_pins(pins, outcome.instance, options)
            outcome.instance = with_rules(outcome.instance, outcome, questions)
    return outcome


def _read_pins(document: Document, instance: Instance, options: Options) -> dict[str, str]:
    title = document.book and document.book.sheet_for("pins", options)
    with reading_of(document.name):
        return read_pins(document.book.sheets[title].grid if document.book and title else document, instance)


def _complete(values: Values) -> Graph:
    if values.agents is None and values.size == 1:
        raise InputError("The table names no people, so give a graph that does.")
    if comb(values.size, 2) > MAX_TIES:
        raise too_many("ties")
    names = values.agents or tuple(numbering(values.size))
    arcs = dict.fromkeys(combinations(range(values.size), 2), "")
    return Graph(names, names, arcs, "complete graph", ("Everyone knows everyone.",), two_way=frozenset(arcs))


def _read(outcome: Assembly, part: Part, decide: Callable[[], Any], read: Callable[[Reading], Any]) -> Any:
    """`decide` gives the reading of a table, or the finished part if it is no table."""
    outcome.readings.pop(part, None)
    with outcome.attempt(part) as questions:
        found = decide()
        if not isinstance(found, Reading):
            return found
        outcome.readings[part] = found
        try:
            with reading_of(found.place):
                account_for(found)
                for meaning in filter(found.naming, (Role.WISHES, Role.APART)):
                    outcome.lists[part, meaning] = without_negative(read_list(found, meaning), found.options)
                return read(found)
        finally:
            questions += [within(found.place, question) for question in found.questions]
    return None


def _decide_houses(thing: Any, options: Options) -> Reading:
    return (
        thing.houses(options)
        if isinstance(thing, Document)
        else decide_houses(houses_table(thing), options, [])
    )


def _read_graph(outcome: Assembly, thing: Any, options: Options, known: frozenset[str]) -> None:
    def decide() -> Graph | Reading:
        is_file = isinstance(thing, Document)
        found = thing.graph(options, known) if is_file else graph_from_object(thing, options, known)
        return without_negative(found, options) if isinstance(found, Graph) else found

    outcome.graph = _read(outcome, "graph", decide, lambda table: without_negative(read_list(table), options))


def _read_values(outcome: Assembly, thing: Any, options: Options, *, takes_friends: bool) -> None:
    graph, houses = outcome.graph, folded(outcome.houses.names if outcome.houses else ())
    other_files = (
        OtherFiles(folded(graph.agents + graph.ids), len(graph.agents), houses)
        if graph
        else OtherFiles(houses=houses)
    )

    def decide() -> Values | Reading:
        if isinstance(thing, Document):
            return thing.values(options, other_files)
        return values_from_object(thing, options, other_files)

    def read(reading: Reading) -> Values:
        if reading.having(*TIES) and takes_friends:
            outcome.graph = without_negative(replace(read_list(reading), notes=()), options)
        elif friends := reading.naming(Role.FRIENDS):
            reading.note(f"The ties are those of the graph, not those in {called(friends)}.")
        return values_of(reading)

    outcome.values = _read(outcome, "values", decide, read)


def _is_worth_rereading(outcome: Assembly, known: frozenset[str]) -> bool:
    """Whether the table's names could change the reading of the graph's header or its lists."""
    graph = outcome.graph
    if graph is None:
        return bool(outcome.asked["graph"] or "graph" in outcome.readings)
    is_settled = len(graph.arcs) > _WORTH_REREADING and folded(graph.agents) <= known
    return bool(known) and not graph.declared and not is_settled
