"""Validation of the parts of an instance, with messages that name the place."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from mehga.model.errors import InputError, quote
from mehga.model.limits import MAX_STRENGTH, check_size
from mehga.model.numbers import exact

Edges = tuple[tuple[int, int], ...]
Strengths = tuple[Fraction | int, Fraction | int]
Positions = dict[str, tuple[float, float]]


def as_list(thing: Any, what: str) -> Sequence[Any]:
    if isinstance(thing, list | tuple | range) or (isinstance(thing, np.ndarray) and thing.ndim):
        return thing  # type: ignore[return-value]
    raise InputError(f"{what} must be a list, not {quote(thing)}.")


def text(thing: object, what: str) -> str:
    if not isinstance(thing, str):
        raise InputError(f"{what} must be text, not {quote(thing)}.")
    try:
        thing.encode()
    except UnicodeEncodeError:
        raise InputError(f"{what} holds a broken Unicode character: {quote(thing)}.") from None
    return str(thing)


def name(thing: object, what: str) -> str:
    if isinstance(thing, int | np.integer) and not isinstance(thing, bool) and abs(int(thing)) < 10**100:
        return str(thing)
    return text(thing, what)


def names(things: Sequence[Any], kind: str) -> tuple[str, ...]:
    if not len(things):
        raise InputError(f"There are no {kind}s: at least one is needed.")
    seen: dict[str, int] = {}
    for number, thing in enumerate(things, 1):
        called = name(thing, f"The name of {kind} {number}")
        if not called.strip():
            raise InputError(f"The name of {kind} {number} is empty.")
        if called in seen:
            raise InputError(f"Two {kind}s are named {quote(called)} (numbers {seen[called]} and {number}).")
        seen[called] = number
    return tuple(seen)


def counts(things: Any, houses: tuple[str, ...]) -> tuple[int, ...]:
    if things is None:
        return (1,) * len(houses)
    if len(as_list(things, "“counts”")) != len(houses):
        raise InputError(f"There are {len(things)} counts for {len(houses)} houses.")
    found = tuple(whole_number(n, f"The count of {quote(k)}") for k, n in zip(houses, things, strict=True))
    check_size(houses=sum(found))
    return found


def whole_number(thing: object, what: str) -> int:
    try:
        number = exact(thing)
    except InputError:
        number = None
    if number is None or number.denominator != 1 or number < 0:
        raise InputError(f"{what} must be a whole number, 0 or more, not {quote(thing)}.")
    return int(number)


def edges(
    things: Any, agents: tuple[str, ...], *, with_strengths: bool
) -> tuple[Edges, list[Strengths], list[str]]:
    """Ties as pairs of agent numbers, in the order given; their strengths; notes on those dropped."""
    number_of = {agent: number for number, agent in enumerate(agents)}
    kept: dict[tuple[int, int], tuple[int, int]] = {}
    strengths: dict[tuple[int, int], Strengths] = {}
    lengths = (2, 4) if with_strengths else (2,)
    loops = 0
    for position, edge in enumerate(as_list(things, "“edges”"), 1):
        is_row = isinstance(edge, (list, tuple)) or (isinstance(edge, np.ndarray) and edge.ndim)
        if not is_row or len(edge) not in lengths:
            raise _not_an_edge(edge, position, with_strengths)
        try:
            u, v = number_of[edge[0]], number_of[edge[1]]
        except (KeyError, TypeError):
            u, v = (agent_number(end, number_of, f"Edge {position}") for end in edge[:2])
        if u == v:
            loops += 1
            continue
        first = kept.setdefault((u, v) if u < v else (v, u), (u, v))
        if with_strengths:
            there, back = (_strength(thing, position) for thing in edge[2:]) if len(edge) > 2 else (1, 1)
            both = (there, back) if first[0] == u else (back, there)
            if strengths.setdefault(first, both) != both:
                raise InputError(
                    f"Edge {position} repeats the tie between {quote(agents[u])} and {quote(agents[v])} "
                    "with other strengths. List each tie once, with the strengths of both directions."
                )
    check_size(ties=len(kept))
    notes = []
    if loops:
        notes.append(f"Ties from an agent to itself were dropped: {loops}.")
    if repeats := len(things) - loops - len(kept):
        notes.append(f"Repeated ties were dropped: {repeats}.")
    return tuple(kept.values()), list(strengths.values()), notes


def _not_an_edge(edge: object, position: int, with_strengths: bool) -> InputError:
    shape = "a pair of agents, alone or with two strengths" if with_strengths else "a pair of agents"
    needs_version = isinstance(edge, list | tuple) and len(edge) == 4
    advice = " Strengths need the format “mehga/2”." if needs_version else ""
    return InputError(f"Edge {position} must be {shape}, not {quote(edge)}.{advice}")


def _strength(thing: object, position: int) -> Fraction | int:
    try:
        strength = thing if type(thing) is int else exact(thing)
    except InputError:
        strength = -1
    if not 0 <= strength <= MAX_STRENGTH:
        raise InputError(
            f"A strength of edge {position} must be a number from 0 to {MAX_STRENGTH:,}, not {quote(thing)}."
        )
    return strength


def agent_number(thing: object, number_of: dict[str, int], place: str) -> int:
    called = name(thing, f"An agent in {place[0].lower()}{place[1:]}")
    if called not in number_of:
        raise InputError(f"{place} names {quote(called)}, who is not among the agents.")
    return number_of[called]


def house_number(thing: object, number_of: dict[str, int], what: str) -> int:
    called = name(thing, what)
    if called not in number_of:
        raise InputError(f"{what} is {quote(called)}, which is not among the houses.")
    return number_of[called]


def value_rows(things: Any, agents: tuple[str, ...], houses: tuple[str, ...]) -> Sequence[Sequence[Any]]:
    rows = as_list(things, "“values”")
    if len(rows) not in (1, len(agents)):
        raise InputError(
            f"There are {len(rows)} rows of values for {len(agents)} agents. "
            "Give one row for each agent, or a single row if everyone agrees."
        )
    for agent, row in zip(agents, rows, strict=False):
        if len(as_list(row, f"The values of {quote(agent)}")) != len(houses):
            raise InputError(f"{quote(agent)} has {len(row)} values for {len(houses)} houses.")
    return rows


def positions(things: Any, agents: tuple[str, ...]) -> Positions:
    if not isinstance(things, Mapping):
        raise InputError(f"“positions” must map each agent to [x, y], not {quote(things)}.")
    found = {}
    for agent in agents:
        if agent in things:
            try:
                x, y = map(float, as_list(things[agent], "A position"))
            except (TypeError, ValueError, OverflowError):
                x = y = math.nan
            if not (abs(x) < 1e12 and abs(y) < 1e12):
                raise InputError(
                    f"The position of {quote(agent)} must be [x, y], not {quote(things[agent])}."
                )
            found[agent] = (x, y)
    return found
