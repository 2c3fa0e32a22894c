"""Families of social graphs for the generator, with a drawing where the family has a natural one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations, islice, pairwise, product
from math import cos, isqrt, pi, sin
from random import Random

from mehga.model.errors import InputError
from mehga.model.limits import MAX_TIES

Tie = tuple[int, int]
Point = tuple[int, int]

_SPACING = 140


class Dice:
    """Random choices built on `Random.random` alone, the one method Python promises never to change."""

    def __init__(self, seed: str) -> None:
        self._random = Random(seed).random

    def chance(self, probability: float) -> bool:
        return self._random() < probability

    def below(self, limit: int) -> int:
        return int(self._random() * limit)

    def several(self, limit: int, count: int) -> list[int]:
        random = self._random
        return [int(random() * limit) for _ in range(count)]

    def sample(self, limit: int, count: int) -> list[int]:
        """Different numbers below `limit`."""
        pool = list(range(limit))
        return [pool.pop(self.below(len(pool))) for _ in range(count)]


class Drawing:
    def __init__(self, ties: Iterable[Tie], positions: Sequence[Point] = ()) -> None:
        self.ties = list(islice(ties, MAX_TIES + 1))
        self.positions = positions
        if len(self.ties) > MAX_TIES:
            raise InputError(
                f"That graph would have more than {MAX_TIES:,} ties, which is the limit. "
                "Ask for fewer agents or a lower density."
            )


@dataclass(frozen=True)
class Family:
    """`density` is the default for a family that takes one, and None for the others."""

    title: str
    description: str
    draw: Callable[[int, float, Dice], Drawing]
    smallest: int = 1
    density: float | None = None

    @property
    def is_random(self) -> bool:
        """Whether it has several graphs of a size, of which the seed picks one."""
        return self.density is not None or self.draw in (_tree, _stars_and_cliques, _small_world)


def _ring(size: int) -> list[Point]:
    radius = max(_SPACING * 0.8, _SPACING * size / (2 * pi))
    angles = [2 * pi * place / size for place in range(size)]
    return [(round(radius * sin(angle)), round(-radius * cos(angle))) for angle in angles]


def _path(size: int, density: float, dice: Dice) -> Drawing:
    columns = max(5, isqrt(2 * size))
    places = [divmod(agent, columns) for agent in range(size)]
    winding = [((columns - 1 - x if y % 2 else x) * _SPACING, y * _SPACING) for y, x in places]
    return Drawing(pairwise(range(size)), winding)


def _cycle(size: int, density: float, dice: Dice) -> Drawing:
    return Drawing([*pairwise(range(size)), (0, size - 1)], _ring(size))


def _star(size: int, density: float, dice: Dice) -> Drawing:
    return Drawing((0, agent) for agent in range(1, size))


def _tree(size: int, density: float, dice: Dice) -> Drawing:
    return Drawing((dice.below(agent), agent) for agent in range(1, size))


def _lattice(size: int, rows: int) -> Drawing:
    down = [(agent - 1, agent) for agent in range(size) if agent % rows]
    across = [(agent - rows, agent) for agent in range(rows, size)]
    return Drawing(down + across, [(a // rows * _SPACING, a % rows * _SPACING) for a in range(size)])


def _grid(size: int, density: float, dice: Dice) -> Drawing:
    return _lattice(size, isqrt(size))


def _ladder(size: int, density: float, dice: Dice) -> Drawing:
    return _lattice(size, 2)


def _pairs(size: int, density: float, dice: Dice) -> Drawing:
    return Drawing((agent - 1, agent) for agent in range(1, size, 2))


def _clique(size: int, density: float, dice: Dice) -> Drawing:
    return Drawing(combinations(range(size), 2), _ring(size))


def _few(size: int) -> int:
    """How many special agents a graph gets: 2 of 10, 4 of 60, 6 of 200."""
    return max(1, min(size // 4, size.bit_length() - 2))


def _near_clique(size: int, density: float, dice: Dice) -> Drawing:
    inside = size - _few(size)
    return Drawing((u, v) for u, v in combinations(range(size), 2) if v < inside or dice.chance(density))


def _attached(hubs: int, size: int, density: float, dice: Dice) -> Iterable[Tie]:
    """Ties from each of the other agents to some of the hubs, at least one."""
    for agent in range(hubs, size):
        known = [hub for hub in range(hubs) if dice.chance(density)] or [dice.below(hubs)]
        yield from ((hub, agent) for hub in known)


def _hubs(size: int, density: float, dice: Dice) -> Drawing:
    among_hubs = [tie for tie in combinations(range(_few(size)), 2) if dice.chance(density)]
    return Drawing([*among_hubs, *_attached(_few(size), size, density, dice)])


def _split(size: int, density: float, dice: Dice) -> Drawing:
    core = max(1, isqrt(size))
    return Drawing([*combinations(range(core), 2), *_attached(core, size, density, dice)])


def _complete_bipartite(size: int, density: float, dice: Dice) -> Drawing:
    few = max(1, (size + 1) // 3)
    height = _SPACING * max(2, size // 4)
    top = [(round((place + 0.5) * (size - few) / few * _SPACING), 0) for place in range(few)]
    bottom = [(round((place + 0.5) * _SPACING), height) for place in range(size - few)]
    return Drawing(product(range(few), range(few, size)), top + bottom)


def _stars_and_cliques(size: int, density: float, dice: Dice) -> Drawing:
    ties: list[Tie] = []
    start, as_star = 0, True
    while start < size:
        group = range(start, min(size, start + 3 + dice.below(3)))
        ties += [(start, agent) for agent in group[1:]] if as_star else combinations(group, 2)
        start, as_star = group.stop, not as_star
    return Drawing(ties)


def _planar(size: int, density: float, dice: Dice) -> Drawing:
    """A grid in which some squares get one of their two diagonals."""
    rows = isqrt(size)
    grid = _lattice(size, rows)
    corners = [agent for agent in range(rows, size) if agent % rows and dice.chance(density)]
    diagonals = [(a - rows - 1, a) if dice.chance(0.5) else (a - rows, a - 1) for a in corners]
    return Drawing(grid.ties + diagonals, grid.positions)


def _random(size: int, density: float, dice: Dice) -> Drawing:
    return Drawing(tie for tie in combinations(range(size), 2) if dice.chance(density))


def _small_world(size: int, density: float, dice: Dice) -> Drawing:
    """Watts and Strogatz: a ring with ties to the next two, of which one in six is moved at random."""
    ties = set()
    for agent, step in product(range(size), (1, 2)):
        other = (agent + (1 + dice.below(size - 1) if dice.chance(1 / 6) else step)) % size
        ties.add((min(agent, other), max(agent, other)))
    return Drawing(sorted(ties))


FAMILIES = {
    "path": Family("Path", "Agents stand in a line.", _path),
    "cycle": Family("Cycle", "Agents stand in a ring.", _cycle, smallest=3),
    "star": Family("Star", "One agent knows all the others.", _star),
    "tree": Family("Tree", "Each newcomer knows one earlier agent.", _tree),
    "grid": Family("Grid", "Agents know their neighbours in a block.", _grid),
    "ladder": Family("Ladder", "Two rows of agents face each other.", _ladder),
    "pairs": Family("Pairs", "Nobody has more than one tie.", _pairs),
    "clique": Family("Clique", "Everyone knows everyone.", _clique),
    "near-clique": Family("Near-clique", "All but a few agents know each other.", _near_clique, density=0.5),
    "hubs": Family("Hubs", "Every tie touches one of a few hubs.", _hubs, density=0.5),
    "complete-bipartite": Family(
        "Complete bipartite", "A third of the agents know all the rest.", _complete_bipartite
    ),
    "split": Family("Split", "A core all know each other; the rest know only the core.", _split, density=0.4),
    "stars-and-cliques": Family("Stars and cliques", "Small groups keep to themselves.", _stars_and_cliques),
    "planar": Family("Planar", "A grid has some diagonals, and no ties cross.", _planar, density=0.6),
    "random": Family("Random", "Each tie exists with the same chance.", _random, density=0.3),
    "small-world": Family("Small world", "A ring of friends has a few shortcuts.", _small_world, smallest=5),
}
