"""House rules: pinned and forbidden houses, and whether any allocation can keep them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.model.numbers import BoolArray, IntArray

Names = tuple[str, ...]
UNMATCHED = -1


def read_pinned(things: Any, agents: Names, houses: Names) -> dict[int, int]:
    number_of = {house: number for number, house in enumerate(houses)}
    return {
        agent: checks.house_number(house, number_of, f"The pinned house of {quote(agents[agent])}")
        for agent, house in by_agent(things, "“pinned”", "a house", agents)
    }


def read_forbidden(things: Any, agents: Names, houses: Names) -> dict[int, tuple[int, ...]]:
    number_of = {house: number for number, house in enumerate(houses)}
    found = {}
    for agent, barred in by_agent(things, "“forbidden”", "a list of houses", agents):
        whose = quote(agents[agent])
        if len(checks.as_list(barred, f"The houses forbidden to {whose}")):
            what = f"A house forbidden to {whose}"
            found[agent] = tuple(sorted({checks.house_number(house, number_of, what) for house in barred}))
    return found


def by_agent(things: Any, key: str, each: str, agents: Names) -> list[tuple[int, Any]]:
    if things is None:
        return []
    if not isinstance(things, Mapping):
        raise InputError(f"{key} must map agents to {each}, not {quote(things)}.")
    number_of = {agent: number for number, agent in enumerate(agents)}
    found = {checks.agent_number(agent, number_of, key): thing for agent, thing in things.items()}
    return sorted(found.items(), key=lambda pair: pair[0])


def match(allowed: BoolArray, counts: Sequence[int] | IntArray) -> IntArray:
    """An allowed house for as many rows as can have one, and UNMATCHED for the others."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    copies = np.repeat(np.arange(len(counts)), np.minimum(counts, len(allowed)))
    taken = maximum_bipartite_matching(csr_array(allowed[:, copies]), perm_type="column")
    return np.where(taken < 0, UNMATCHED, copies[taken])


def shortage(allowed: BoolArray, counts: Sequence[int]) -> tuple[IntArray, BoolArray] | None:
    """Agents who are allowed fewer places than they number (Hall's condition), and their houses."""
    ruled = np.flatnonzero(~allowed.all(axis=1))
    allowed = allowed[ruled]
    held = match(allowed, counts)
    if (held != UNMATCHED).all():
        return None
    group = np.arange(len(ruled)) == np.argmin(held)
    while True:
        wanted = allowed[group].any(axis=0)
        grown = group | ((held != UNMATCHED) & wanted[held])
        if (grown == group).all():
            return ruled[group], wanted
        group = grown
