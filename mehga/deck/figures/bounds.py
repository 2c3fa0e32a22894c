"""FPT against XP: the paper's bounds beside the real size of the tables, at every stop of three sliders.

The real tables are those of n agents in a row who each know the next `width`, with the houses shared evenly
among the types.
"""

from fractions import Fraction
from functools import cache
from itertools import product
from math import factorial, log10, prod
from typing import Any

from mehga.explain.counting import orders
from mehga.explain.decomposition.table_sizes import full_table_sizes
from mehga.model.wording import raised
from mehga.structure.analysis import Structure
from mehga.structure.decomposition import TreeDecomposition
from mehga.structure.nice import NiceNode, nice_form

AGENTS = (8, 12, 16, 24, 32, 48, 64, 96, 128)
# 0 stands for as many types as agents.
TYPES = (2, 3, 4, 5, 6, 0)
WIDTHS = (1, 2, 3, 4, 5)


@cache
def bounds() -> dict[str, Any]:
    """`cells[types][width][agents]` go by the sliders' stops. See player/figures/bounds.js."""
    return {
        "agents": AGENTS,
        "types": [str(types or "n") for types in TYPES],
        "widths": WIDTHS,
        "cells": [[[_cell(n, types or n, width) for n in AGENTS] for width in WIDTHS] for types in TYPES],
        "readings": list(map(_reading, TYPES)),
    }


@cache
def row_of_agents(n: int, width: int) -> tuple[Structure, tuple[NiceNode, ...]]:
    graph = Structure(n, [(u, u + gap) for u, gap in product(range(n), range(1, width + 1)) if u + gap < n])
    bags = tuple(tuple(range(start, start + width + 1)) for start in range(n - width))
    links = tuple((at - 1, at) for at in range(1, len(bags)))
    return graph, nice_form(TreeDecomposition(bags, links), graph)


def evenly(n: int, types: int) -> list[int]:
    return [(n + kind) // types for kind in range(types)]


def _cell(n: int, types: int, width: int) -> dict[str, object]:
    counts = evenly(n, types)
    sizes = full_table_sizes(row_of_agents(n, width)[1], counts)
    return {
        "all": _figure(factorial(n) // prod(map(factorial, counts)), orders(counts)),
        "xp": _figure(n ** (types * width), f"{n}{raised(types * width)}"),
        "fpt": _figure(
            round(n * types ** (width + 1) * (1 + Fraction(n, types)) ** (2 * types - 2)),
            f"{n} × {types}{raised(width + 1)} × (1 + {n}/{types}){raised(2 * types - 2)}",
        ),
        "real": _figure(sum(sizes), f"{len(sizes)} tables of up to {_written(max(sizes))}"),
    }


def _figure(number: int, arithmetic: str) -> tuple[float, str, str]:
    return round(log10(number), 2), _written(number), arithmetic


def _written(number: int) -> str:
    digits = str(number)
    return f"{number:,}" if len(digits) <= 9 else f"{digits[0]}.{digits[1]} × 10{raised(len(digits) - 1)}"


def _reading(types: int) -> dict[str, str]:
    if not types:
        return {
            "fpt": "With ℓ = n the line bends upwards: about 4ⁿ, which is no polynomial at any width.",
            "xp": "With ℓ = n this bound is worse than trying every allocation.",
        }
    return {
        "fpt": f"More width lifts the line by a factor of {types}. Its slope, the exponent of n, stays "
        f"below {2 * types - 1}.",
        "xp": f"More width tilts the line: the exponent of n goes up by {types} each time.",
    }
