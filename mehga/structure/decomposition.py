"""Tree decompositions: a tree of bags of agents."""

from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class TreeDecomposition:
    """`bags` hold agents in increasing order. `links` join bags, by index, into one tree."""

    bags: tuple[tuple[int, ...], ...]
    links: tuple[tuple[int, int], ...]

    @cached_property
    def width(self) -> int:
        return max(map(len, self.bags), default=0) - 1

    @cached_property
    def linked(self) -> tuple[tuple[int, ...], ...]:
        """For each bag, the bags next to it."""
        linked: list[list[int]] = [[] for _ in self.bags]
        for a, b in self.links:
            linked[a].append(b)
            linked[b].append(a)
        return tuple(map(tuple, linked))

    def parents(self, root: int) -> dict[int, int | None]:
        """Each bag's parent when the tree hangs from `root`, in breadth-first order."""
        parents: dict[int, int | None] = {root: None}
        queue = [root]
        for bag in queue:
            for child in self.linked[bag]:
                if child not in parents:
                    parents[child] = bag
                    queue.append(child)
        return parents
