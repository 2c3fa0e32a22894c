"""Checks a tree decomposition against its definition, naming whatever breaks it."""

from collections import Counter

from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.wording import counted
from mehga.structure.bits import first
from mehga.structure.decomposition import TreeDecomposition


def check_tree(decomposition: TreeDecomposition) -> None:
    """Raises `InputError` unless the links join the bags into one tree. Messages count bags from 1."""
    count = len(decomposition.bags)
    if not count:
        raise InputError("There are no bags.")
    leader = list(range(count))

    def group(bag: int) -> int:
        while leader[bag] != bag:
            leader[bag] = leader[leader[bag]]
            bag = leader[bag]
        return bag

    for a, b in decomposition.links:
        if not (0 <= a < count and 0 <= b < count):
            raise InputError(f"A link joins bags {a + 1} and {b + 1}, but the bags go from 1 to {count}.")
        if group(a) == group(b):
            raise InputError(
                f"The bags must form a tree, but the link between bags {a + 1} and {b + 1} closes a loop."
            )
        leader[group(a)] = group(b)
    for bag in range(count):
        if group(bag) != group(0):
            raise InputError(f"The bags must form one tree, but no links lead from bag 1 to bag {bag + 1}.")


def broken_conditions(decomposition: TreeDecomposition, instance: Instance) -> list[str]:
    """A sentence for each of the three conditions that fails. The bags must already form a tree."""
    names = instance.agents
    homes = [0] * len(names)
    for index, bag in enumerate(decomposition.bags):
        for agent in bag:
            homes[agent] |= 1 << index
    problems = []
    if homeless := [agent for agent, bags in enumerate(homes) if not bags]:
        problems.append(
            f"Every agent must be in a bag, but {quote(names[homeless[0]])} is in none."
            + _likewise(len(homeless), "agent")
        )
    if uncovered := [(u, v) for u, v in instance.edges if not homes[u] & homes[v]]:
        u, v = uncovered[0]
        problems.append(
            f"Every tie must be inside a bag, but no bag holds both {quote(names[u])} and {quote(names[v])}."
            + _likewise(len(uncovered), "tie")
        )
    if scattered := _scattered(decomposition):
        agent = scattered[0]
        start, gap, end = _gap(decomposition, homes[agent])
        problems.append(
            f"Each agent's bags must be connected, but {quote(names[agent])} is in bags {start + 1} and "
            f"{end + 1} and not in bag {gap + 1}, which lies between them."
            + _likewise(len(scattered), "agent")
        )
    return problems


def _likewise(offenders: int, noun: str) -> str:
    more = offenders - 1
    return f" The same goes for {counted(more, f'more {noun}')}." if more else ""


def _scattered(decomposition: TreeDecomposition) -> list[int]:
    """Agents with more than one topmost bag: those whose bags are not connected."""
    bags = [set(bag) for bag in decomposition.bags]
    tops: Counter[int] = Counter()
    for bag, parent in decomposition.parents(0).items():
        tops.update(bags[bag] if parent is None else bags[bag] - bags[parent])
    return sorted(agent for agent, count in tops.items() if count > 1)


def _gap(decomposition: TreeDecomposition, homes: int) -> tuple[int, int, int]:
    """Two of an agent's bags, and between them in the tuple a bag on their path that lacks the agent."""
    start = first(homes)
    return next(
        (start, parent, bag)
        for bag, parent in decomposition.parents(start).items()
        if parent is not None and homes >> bag & 1 and not homes >> parent & 1
    )
