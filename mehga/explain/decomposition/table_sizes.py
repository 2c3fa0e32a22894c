"""How many entries each node's table has before any pruning.

The solver's plan only bounds this, which is quicker. A class that compares the figure with the table
in Steps should find the same number.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import comb

import numpy as np

from mehga.structure.nice import NiceNode

Tally = tuple[int, ...]


def forgotten_below(nodes: Sequence[NiceNode]) -> list[int]:
    forgotten: list[int] = []
    for node in nodes:
        forgotten.append(sum(forgotten[child] for child in node.children) + (node.kind == "forget"))
    return forgotten


def full_table_sizes(nodes: Sequence[NiceNode], counts: Sequence[int]) -> list[int]:
    """An entry gives each agent in the bag a type, and says which houses the forgotten agents took."""
    forgotten = forgotten_below(nodes)
    widest, most = max(len(node.bag) for node in nodes), max(forgotten)
    # ways[b, f] counts the entries for b agents in the bag and f forgotten, using the types so far.
    ways = np.zeros((widest + 1, most + 1), dtype=object)
    ways[0, 0] = 1
    for count in counts:
        running = ways.cumsum(axis=1)
        ways = np.zeros_like(ways)
        for in_bag in range(min(count, widest) + 1):
            choices = count - in_bag + 1
            with_forgotten = running.copy()
            with_forgotten[:, choices:] -= running[:, :-choices]
            for bag in range(in_bag, widest + 1):
                ways[bag] += comb(bag, in_bag) * with_forgotten[bag - in_bag]
    return [int(ways[len(node.bag), gone]) for node, gone in zip(nodes, forgotten, strict=True)]


def table_sizes_under_rules(
    nodes: Sequence[NiceNode], counts: Sequence[int], allowed: Sequence[Sequence[int]]
) -> list[int]:
    """`allowed[agent]` lists that agent's types. Rules leave no formula, so this lists the houses taken."""

    def tallies(agents: Iterable[int], start: Iterable[Tally]) -> Counter[Tally]:
        """In how many ways the agents can bring the houses taken to each tally."""
        ways = Counter(start)
        for agent in agents:
            before, ways = ways, Counter()
            for taken, number in before.items():
                for kind in allowed[agent]:
                    if taken[kind] < counts[kind]:
                        ways[(*taken[:kind], taken[kind] + 1, *taken[kind + 1 :])] += number
        return ways

    nothing = [(0,) * len(counts)]
    forgotten: list[list[int]] = []
    used: list[list[Tally]] = []
    sizes = []
    for node in nodes:
        first = node.children[0] if node.children else None
        more = [agent for child in node.children[1:] for agent in forgotten[child]]
        more += [node.agent] if node.kind == "forget" and node.agent is not None else []
        forgotten.append([] if first is None else forgotten[first] + more)
        used.append(list(tallies(more, nothing if first is None else used[first])))
        sizes.append(tallies(node.bag, used[-1]).total())
    return sizes
