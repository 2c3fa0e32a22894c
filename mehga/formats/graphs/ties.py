"""From the ties as a file gives them to the edges of an instance: both ways, one way or mutual."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import cache

from mehga.formats.cells import is_blank, numeral
from mehga.formats.graphs.graph import Arc, Graph
from mehga.formats.graphs.matrix import is_entry
from mehga.formats.options import DECIMALS, NEGATIVE, ChoiceNeeded, Options
from mehga.model.errors import InputError, quote
from mehga.model.wording import counted

Strength = Fraction | int
Edge = Arc | tuple[int, int, Strength, Strength]


def edges_of(graph: Graph, options: Options, notes: list[str]) -> list[Edge]:
    """Pairs of agents' numbers, with two strengths each if directions or weights are kept."""
    arcs, two_way = graph.arcs, graph.two_way
    directed, weighted = options.directed or graph.is_saved, options.weights or graph.is_saved
    one_way = {arc for arc in graph.edges if arc[::-1] not in arcs and arc not in two_way}
    edges = graph.edges
    if options.mutual:
        edges = tuple(arc for arc in edges if arc not in one_way)
        notes.append(f"Only mutual ties were kept: {len(edges):,}, without {len(one_way):,} given one way.")
    elif not directed:
        _note_merging(graph, len(one_way), notes)
    elif one_way and not graph.is_saved:
        notes.append(f"Directions were kept: {counted(len(one_way), 'tie')} of {len(edges):,} one way only.")
    if not weighted:
        _note_weights(graph, notes)
        if not directed:
            return list(edges)
    elif graph.clash:
        raise InputError(f"{graph.clash} To use weights as strengths, give each tie once in each direction.")
    strength = _strengths(graph, options) if weighted else lambda _: 1
    found: list[Edge] = []
    for arc in edges:
        there = strength(arc)
        back = strength(arc[::-1]) if arc[::-1] in arcs else 0 if directed and arc in one_way else there
        found.append((*arc, there, back))
    return found


def without_negative(graph: Graph, options: Options) -> Graph:
    """A negative score is not a friendship. But in a Laplacian or Matrix Market, any entry is a tie."""
    below = {
        w
        for w in set(graph.arcs.values())
        if not w[:1].isdigit() and (n := numeral(w)) and n.either[0] == "-"
    }
    if not below or (options.negative or ("keep" if graph.kind == "Matrix Market" else "")) == "keep":
        return graph
    kept = {arc: weight for arc, weight in graph.arcs.items() if weight not in below}
    u, v = next(arc for arc in graph.arcs if arc not in kept)
    dislike = f"{graph.agents[u]} has {quote(graph.arcs[u, v])} for {graph.agents[v]}"
    if not kept and options.negative is None:
        if graph.had_loops:
            return graph
        raise ChoiceNeeded(f"Every tie has a negative weight: {dislike}.", "negative", NEGATIVE)
    note = f"Dropped {counted(len(graph.arcs) - len(kept), 'tie')} of negative weight."
    return replace(graph, arcs=kept, notes=(*graph.notes, note), dislike=dislike)


def _note_merging(graph: Graph, one_way: int, notes: list[str]) -> None:
    mutual = len(graph.arcs) - len(graph.edges)
    if one_way and (mutual or graph.directed):
        notes.append(
            f"Directions were merged: {counted(len(graph.edges) - one_way, 'tie')} given both ways, "
            f"{one_way:,} one way only. Each counts once, in both directions."
        )
    elif mutual and mutual == len(graph.edges):
        notes.append("Directions were merged: every tie is given both ways, and counts once.")


def _note_weights(graph: Graph, notes: list[str]) -> None:
    weights = set(graph.arcs.values())
    if any((found := numeral(weight)) and found.either not in ("1", "1.0") for weight in weights):
        negative = ", negative ones too" if any(weight.startswith("-") for weight in weights) else ""
        notes.append(f"Weights were ignored: every tie counts the same{negative}.")


def _strengths(graph: Graph, options: Options) -> Callable[[Arc], Strength]:
    @cache
    def number(weight: str) -> Strength:
        found = numeral(weight)
        if found is None:
            return 1 if is_blank(weight) or is_entry(weight) else -1
        if found.ambiguous and "," in weight and options.decimal is None:
            doubt = f"The weight {quote(weight)} could be {found.point} or {found.comma}."
            raise ChoiceNeeded(f"{doubt} Which is the decimal mark?", "decimal", DECIMALS)
        return Fraction((found.comma if options.decimal == "comma" else found.point) or found.either)

    def strength(arc: Arc) -> Strength:
        if (found := number(graph.arcs[arc])) < 0:
            first, second = (quote(graph.agents[end]) for end in arc)
            raise InputError(
                f"The tie from {first} to {second} has the weight {quote(graph.arcs[arc])}, "
                "but a strength must be a number, 0 or more."
            )
        return found

    return strength
