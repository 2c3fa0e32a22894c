"""Envy among a few agents, in whole numbers, with houses given by their index."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence

from mehga.explain.naming import Naming
from mehga.explain.text import Text
from mehga.model.envy import envy_of
from mehga.model.instance import Instance
from mehga.practice.sampling import Tie
from mehga.solvers.core.problem import Problem

Holds = Mapping[int, int]


def naming_of(instance: Instance) -> Naming:
    """Every house of an exercise is a type of its own, so types and houses have the same indices."""
    assert len(instance.house_types) == len(instance.houses)
    return Naming(Problem.of(instance))


def each_house(naming: Naming, counts: Sequence[int]) -> list[Text]:
    return [
        (f"{count}\u00a0×\u00a0", house) for house, count in zip(naming.houses, counts, strict=True) if count
    ]


def envy_across(instance: Instance, holds: Holds, ties: Iterable[Tie]) -> int:
    worth = instance.scaled.item
    pairs = (pair for u, v in ties for pair in ((u, v), (v, u)))
    return sum(int(envy_of(worth(a, holds[a]), worth(a, holds[b]))) for a, b in pairs)


def ties_among(instance: Instance, agents: Sequence[int]) -> tuple[Tie, ...]:
    return tuple((u, v) for u, v in instance.edges if u in agents and v in agents)


def ties_of(instance: Instance, agent: int, among: Sequence[int]) -> tuple[Tie, ...]:
    return tuple(tie for tie in ties_among(instance, (agent, *among)) if agent in tie)


def tally(houses: Iterable[int], kinds: int) -> tuple[int, ...]:
    held = list(houses)
    return tuple(held.count(kind) for kind in range(kinds))


def allocations(agents: Sequence[int], counts: Sequence[int]) -> Iterator[dict[int, int]]:
    """Every way to house the agents, in lexicographic order."""
    for houses in itertools.product(range(len(counts)), repeat=len(agents)):
        if all(houses.count(kind) <= count for kind, count in enumerate(counts)):
            yield dict(zip(agents, houses, strict=True))
