"""Instances made from a seed: graph family × size × number of house types × valuation model."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

from mehga.instances.families import FAMILIES, Dice
from mehga.model.checks import whole_number
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.limits import check_size
from mehga.model.wording import counted

__all__ = ["FAMILIES", "MODELS", "bisection_instance", "generate"]

Column = tuple[int, ...]


@dataclass(frozen=True)
class Model:
    """`columns(agents, types, dice)` gives each house type's values; no two types are alike."""

    title: str
    description: str
    columns: Callable[[int, int, Dice], list[Column]]


def _distinct(types: int, draw: Callable[[], Column]) -> list[Column]:
    found: dict[Column, None] = {}
    while len(found) < types:
        found[draw()] = None
    return list(found)


def _mostly_agreeing(agents: int, types: int, dice: Dice) -> list[Column]:
    worths = dice.sample(max(81, types), types)
    found: dict[Column, None] = {}
    while len(found) < types:
        found[tuple(worths[len(found)] + noise for noise in dice.several(21, agents))] = None
    return list(found)


def _identical(agents: int, types: int, dice: Dice) -> list[Column]:
    return [(worth + 1,) for worth in dice.sample(max(100, 2 * types), types)]


def _independent(agents: int, types: int, dice: Dice) -> list[Column]:
    return _distinct(types, lambda: tuple(dice.several(101, agents)))


def _binary(agents: int, types: int, dice: Dice) -> list[Column]:
    return _distinct(types, lambda: tuple(dice.several(2, agents)))


MODELS = {
    "mostly-agreeing": Model(
        "Mostly agreeing", "A common worth for each house, give or take 10 for taste.", _mostly_agreeing
    ),
    "identical": Model("Identical", "Everyone agrees on what each house is worth.", _identical),
    "independent": Model("Independent", "Every value is drawn afresh, from 0 to 100.", _independent),
    "binary": Model("Binary", "Each agent likes a house (1) or does not (0), by a coin toss.", _binary),
}


def generate(
    family: str, size: int, types: int, model: str, seed: int, density: float | None = None
) -> Instance:
    """The instance that Generate on the Data page makes. The same arguments give the same one everywhere.

    Args:
        family: The kind of graph, such as "path", "pairs" or "random". docs/api.md lists them.
        size: The number of agents, and of houses.
        types: The houses are spread evenly over exactly this many types.
        model: How values are drawn: "mostly-agreeing", "identical", "independent" or "binary".
        seed: A whole number. The graph depends on it, but not on `types` or `model`.
        density: From 0 to 1, in place of the family's usual one. A family without one ignores it.

    Raises:
        InputError: A name is unknown, or a number is out of range.

    Example:
        >>> generate("cycle", 6, 2, "identical", seed=1).counts
        (3, 3)
    """
    size, types = whole_number(size, "The size"), whole_number(types, "The number of house types")
    if not isinstance(seed, Integral):
        raise InputError(f"The seed must be a whole number, not {quote(seed)}.")
    _check(family, size, types, model, density)
    kind = FAMILIES[family]
    density = kind.density if density is None or kind.density is None else density
    drawn = kind.draw(size, density or 0.0, Dice(f"graph {seed}"))
    agents = [f"a{number}" for number in range(1, size + 1)]
    columns = MODELS[model].columns(size, types, Dice(f"values {seed}"))
    settings = f"seed {seed}" if density is None else f"seed {seed} and density {density:g}"
    return Instance.from_dict(
        {
            "title": f"{kind.title}, {counted(size, 'agent')}",
            "description": f"Generated with {settings}. {kind.description} {MODELS[model].description}",
            "agents": agents,
            "houses": [f"H{number}" for number in range(1, types + 1)],
            "counts": [size // types + (house < size % types) for house in range(types)],
            "edges": [(agents[u], agents[v]) for u, v in drawn.ties],
            "values": list(zip(*columns, strict=True)),
            "positions": dict(zip(agents, drawn.positions, strict=False)),
        }
    )


def _check(family: str, size: int, types: int, model: str, density: float | None) -> None:
    for name, known, what in ((family, FAMILIES, "graph family"), (model, MODELS, "valuation model")):
        if not isinstance(name, str) or name not in known:
            raise InputError(f"There is no {what} {quote(name)}. Choose from {', '.join(known)}.")
    check_size(agents=size)
    if size < (smallest := FAMILIES[family].smallest):
        raise InputError(f"The {quote(family)} family needs {smallest} or more agents, not {size}.")
    if not 1 <= types <= size:
        raise InputError(
            f"With {size:,} agents the number of house types must be from 1 to {size:,}, not {types:,}."
        )
    if density is not None and not (isinstance(density, Real) and 0 <= density <= 1):
        raise InputError(f"The density must be from 0 to 1, not {quote(density)}.")


def bisection_instance(instance: Instance) -> Instance:
    """Theorem 4.1: the same graph, with half the houses worth 1 to everyone and half worth 0.

    A tie has envy 1 exactly when it joins the two halves, so the least envy is the size of a
    minimum bisection. With an odd number of agents the plain half is larger by one.
    """
    good = len(instance.agents) // 2
    changes: dict[str, Any] = {
        "title": f"{instance.title}: minimum bisection" if instance.title else "Minimum bisection",
        "description": "Half the houses are worth 1 to everyone and half 0. The total envy counts "
        "the ties between the two halves, so the best allocation is a minimum bisection.",
        "agents": instance.agents,
        "houses": ["Sea view", "Car park view"],
        "counts": [good, len(instance.agents) - good],
        "edges": [(instance.agents[u], instance.agents[v]) for u, v in instance.edges],
        "values": [[1, 0]],
        "positions": instance.positions,
    }
    return Instance.from_dict(changes)
