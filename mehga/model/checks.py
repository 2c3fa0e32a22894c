"""Validation of the parts of an instance, with messages that name the place."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from mehga.model.errors import InputError, quote
from mehga.model.limits import check_size
from mehga.model.numbers import exact

Edges = tuple[tuple[int, int], ...]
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


def _name(thing: object, what: str) -> str:
    if isinstance(thing, int | np.integer) and not isinstance(thing, bool) and abs(int(thing)) < 10**100:
        return str(thing)
    return text(thing, what)


def names(things: Sequence[Any], kind: str) -> tuple[str, ...]:
    if not len(things):
        raise InputError(f"There are no {kind}s: at least one is needed.")
    seen: dict[str, int] = {}
    for number, thing in enumerate(things, 1):
        name = _name(thing, f"The name of {kind} {number}")
        if not name.strip():
            raise InputError(f"The name of {kind} {number} is empty.")
        if name in seen:
            raise InputError(f"Two {kind}s are named {quote(name)} (numbers {seen[name]} and {number}).")
        seen[name] = number
    return tuple(seen)


def counts(things: Any, houses: tuple[str, ...]) -> tuple[int, ...]:
    if things is None:
        return (1,) * len(houses)
    if len(as_list(things, "“counts”")) != len(houses):
        raise InputError(f"There are {len(things)} counts for {len(houses)} houses.")
    found = []
    for house, thing in zip(houses, things, strict=True):
        try:
            count = exact(thing)
        except InputError:
            count = None
        if count is None or count.denominator != 1 or count < 0:
            raise InputError(
                f"The count of {quote(house)} must be a whole number, 0 or more, not {quote(thing)}."
            )
        found.append(int(count))
    check_size(houses=sum(found))
    return tuple(found)


def edges(things: Any, agents: tuple[str, ...]) -> tuple[Edges, list[str]]:
    """Ties as pairs of agent numbers, in the order given, and notes on those dropped."""
    number_of = {agent: number for number, agent in enumerate(agents)}
    kept: dict[tuple[int, int], tuple[int, int]] = {}
    loops = 0
    for position, pair in enumerate(as_list(things, "“edges”"), 1):
        if not isinstance(pair, list | tuple | np.ndarray) or np.isscalar(pair) or len(pair) != 2:
            raise InputError(f"Edge {position} must be a pair of agents, not {quote(pair)}.")
        try:
            u, v = number_of[pair[0]], number_of[pair[1]]
        except (KeyError, TypeError):
            u, v = (_agent_number(end, number_of, position) for end in pair)
        if u == v:
            loops += 1
        else:
            kept.setdefault((u, v) if u < v else (v, u), (u, v))
    check_size(ties=len(kept))
    notes = []
    if loops:
        notes.append(f"Ties from an agent to itself were dropped: {loops}.")
    if repeats := len(things) - loops - len(kept):
        notes.append(f"Repeated ties were dropped: {repeats}.")
    return tuple(kept.values()), notes


def _agent_number(end: object, number_of: dict[str, int], position: int) -> int:
    name = _name(end, f"An agent in edge {position}")
    if name not in number_of:
        raise InputError(f"Edge {position} names {quote(name)}, who is not among the agents.")
    return number_of[name]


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
