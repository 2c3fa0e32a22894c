"""The paper's methods to the letter. Each is run on seeded small instances until it goes wrong.

Where the text leaves a tie open, it is broken in the paper's favour.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import permutations, product
from math import comb
from operator import attrgetter
from random import Random

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.model.objective import ANY
from mehga.picture.marks import Point
from mehga.solvers.running import solve

_NAMES = ("Ada", "Bo", "Cy", "Di", "Eli", "Fay", "Gus")
_ENVY = attrgetter("envy")


@dataclass(frozen=True)
class Failure:
    """`allocation` is what the printed method returns. A `table` says more than the values would.

    If only the time is wrong, `faster` says what the correction takes, and the table replaces its picture.
    """

    instance: Instance
    allocation: Allocation
    account: str
    table: Sequence[Sequence[str]] = ()
    faster: str = ""


@dataclass(frozen=True)
class _Shape:
    """An instance without its values, which go from 0 to `top`."""

    places: tuple[Point, ...]
    ties: tuple[tuple[int, int], ...]
    houses: Mapping[str, int]
    top: int = 4

    def instances(self) -> Iterator[Instance]:
        dice, agents = Random(0), _NAMES[: len(self.places)]
        while True:
            values = [[int(dice.random() * (self.top + 1)) for _ in self.houses] for _ in agents]
            instance = Instance.from_dict(
                {
                    "agents": agents,
                    "houses": list(self.houses),
                    "counts": list(self.houses.values()),
                    "edges": [(agents[u], agents[v]) for u, v in self.ties],
                    "values": values,
                    "positions": dict(zip(agents, self.places, strict=True)),
                }
            )
            if len(instance.house_types) == len(self.houses):
                yield instance

    def first(self, fails: Callable[[Instance, list[Allocation], Fraction], Failure | None]) -> Failure:
        """`fails` is given an instance, all its allocations and their least envy."""
        everything = ((each, _allocations(each)) for each in self.instances())
        return next(filter(None, (fails(each, every, min(map(_ENVY, every))) for each, every in everything)))


# Cy – Ada – Bo – Di
_PATH = ((0, 0), (200, 0), (0, 110), (200, 110)), ((0, 1), (0, 2), (1, 3))


def _allocations(instance: Instance) -> list[Allocation]:
    stock = Counter(dict(enumerate(instance.counts))).elements()
    return [Allocation(instance, held) for held in sorted(set(permutations(stock, len(instance.agents))))]


def _by_tie(allocation: Allocation) -> list[int]:
    return [sum(both) for both in allocation.scaled_edge_envy.tolist()]


def join() -> Failure:
    def joined(allocation: Allocation) -> tuple[int, Fraction, str]:
        bag, left, right = _by_tie(allocation)
        entry = (bag + left) + (bag + right) - 2 * bag
        return entry, allocation.envy, f"{bag + left} + {bag + right} − 2 × {bag} = {entry}"

    def fails(instance: Instance, every: list[Allocation], least: Fraction) -> Failure | None:
        chosen = min(every, key=joined)
        entry, envy, arithmetic = joined(chosen)
        account = (
            f"Cy’s branch joins Di’s at the bag of Ada and Bo. The least entry is {arithmetic}, "
            f"for these houses, whose envy is really {show(envy)}."
        )
        return Failure(instance, chosen, account) if entry < least < envy else None

    return _Shape(*_PATH, {"Attic": 2, "Loft": 2}).first(fails)


def sides() -> Failure:
    def fails(instance: Instance, every: list[Allocation], least: Fraction) -> Failure | None:
        chosen = min((each for each in every if each.held[1] < each.held[2]), key=_ENVY)
        account = (
            "It tries each house for Ada, and hands the other two to Bo and Cy in the order listed. "
            f"The best of those has envy {show(chosen.envy)}."
        )
        return Failure(instance, chosen, account) if chosen.envy > least else None

    star = ((110, 0), (0, 110), (220, 110)), ((0, 1), (0, 2))
    return _Shape(*star, {"Attic": 1, "Loft": 1, "Den": 1}).first(fails)


def weights() -> Failure:
    """Di is the modulator. Neither reading of the sum may rescue the instance."""

    def literally(allocation: Allocation) -> int:
        return _by_tie(allocation)[-1]

    def summed_over_v(allocation: Allocation) -> int:
        worth, held = allocation.instance.scaled.tolist(), allocation.held
        inside = sum(max(worth[u][held[u]] - worth[u][held[v]], 0) for u, v in permutations(range(3), 2))
        return literally(allocation) + int(inside)

    def fails(instance: Instance, every: list[Allocation], least: Fraction) -> Failure | None:
        def returned(weight: Callable[[Allocation], int]) -> Allocation:
            cheapest_last = sorted(every, key=lambda each: (weight(each), each.envy), reverse=True)
            return min({each.held[3]: each for each in cheapest_last}.values(), key=_ENVY)

        chosen, other = returned(literally), returned(summed_over_v)
        account = (
            "That sum is the same whichever house a member gets, so the matching sees only Di’s tie, and "
            f"ends at envy {show(chosen.envy)}. Summing over v instead has envy the wrong way round, and "
            f"ends at {show(other.envy)}."
        )
        return Failure(instance, chosen, account) if min(chosen.envy, other.envy) > least else None

    graph = ((0, 0), (0, 120), (130, 60), (280, 60)), ((0, 1), (0, 2), (1, 2), (2, 3))
    return _Shape(*graph, {"Attic": 2, "Loft": 2}).first(fails)


def third_house() -> Failure:
    def fails(instance: Instance, every: list[Allocation], least: Fraction) -> Failure | None:
        first, second, third = instance.scaled.T.tolist()
        if (first, second, third) != ([0, 0], [1, 1], [0, 1]):
            return None
        chosen = Allocation(instance, (2, 1))
        account = (
            "Both like the Loft and not the Attic, and only Bo likes the Den. That is case 3, which gives "
            f"Ada the Den and Bo the Loft, and leaves envy {show(chosen.envy)}."
        )
        return Failure(instance, chosen, account) if chosen.envy > least else None

    return _Shape(((0, 0), (220, 0)), ((0, 1),), {"Attic": 1, "Loft": 1, "Den": 1}, top=1).first(fails)


def guesses() -> Failure:
    def fails(instance: Instance, every: list[Allocation], least: Fraction) -> Failure | None:
        stock, endless = Counter(dict(enumerate(instance.counts))), replace(instance, counts=(4, 4))
        completed = (
            Allocation(endless, guess + rest)
            for guess in product(stock, repeat=2)
            for rest in permutations((stock - Counter(guess)).elements(), 2)
        )
        chosen = min(completed, key=_ENVY)
        account = (
            f"Ada and Bo are the cover. The best guess has envy {show(chosen.envy)}, but it gives both of "
            "them the Attic, and there is only one."
        )
        return Failure(instance, chosen, account) if chosen.envy < least else None

    return _Shape(*_PATH, {"Attic": 1, "Loft": 3}).first(fails)


def splits() -> Failure:
    """A root with three equal branches. The answer is right; the count of steps is not."""

    def counts(branch: int) -> tuple[int, int]:
        return comb(3 * branch, branch) * comb(2 * branch, branch), 2 ** (3 * branch)

    def row(branch: int) -> list[str]:
        listed, sets = counts(branch)
        return [str(3 * branch), f"{listed:,}", f"{sets:,}", f"{listed / sets:,.1f}"]

    places = ((0, 80), *((x, y) for x in (150, 300) for y in (0, 80, 160)))
    ties = ((0, 1), (0, 2), (0, 3), (1, 4), (2, 5), (3, 6))
    houses = dict.fromkeys(("Ash", "Birch", "Elm", "Fir", "Oak", "Pine", "Yew"), 1)
    instance = next(_Shape(places, ties, houses).instances())
    listed, sets = counts(2)
    account = (
        f"Its answer is right. But for each house of Ada’s, the first two branches share the other 6 in "
        f"C(6, 2) × C(4, 2) = {listed} ways, against {sets} sets. With longer branches the gap grows "
        "exponentially."
    )
    table = [["Houses below Ada", "Splits", "Sets", "Ratio"], *map(row, (2, 3, 4, 6, 8))]
    faster = (
        "A merge then takes 3n passes over the sets, so the time is 2ⁿ times a polynomial, as promised. "
        "That saves nothing on so few houses, but the ratio outgrows every polynomial."
    )
    return Failure(instance, solve(instance, "tree", 60, prefer=ANY).assignment, account, table, faster)
