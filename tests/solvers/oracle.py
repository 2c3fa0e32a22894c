"""Envy and its optimum from the definition, sharing no code with the solvers."""

from collections import Counter
from fractions import Fraction
from itertools import permutations

import mehga


def make(edges, values, counts=None, agents=None):
    agents = agents or len(values)
    return {
        "agents": [f"a{i}" for i in range(agents)],
        "houses": [f"h{k}" for k in range(len(values[0]))],
        "counts": counts or [1] * len(values[0]),
        "edges": [[f"a{u}", f"a{v}"] for u, v in edges],
        "values": values,
    }


def _ties(case):
    rows = [[Fraction(str(cell)) for cell in row] for row in case["values"]]
    rows = [[int(cell) if cell.denominator == 1 else cell for cell in row] for row in rows]
    rows = rows * len(case["agents"]) if len(rows) == 1 else rows
    number = {agent: at for at, agent in enumerate(case["agents"])}
    pairs = [(number[a], number[b]) for a, b in case["edges"]]
    return [(u, v, rows[u]) for a, b in pairs for u, v in ((a, b), (b, a))]


def _envy(ties, held):
    return sum(max(row[held[v]] - row[held[u]], 0) for u, v, row in ties)


def optimum(case):
    houses = [house for house, count in enumerate(case["counts"]) for _ in range(count)]
    ties = _ties(case)
    return min(_envy(ties, held) for held in set(permutations(houses, len(case["agents"]))))


def solve(case, algorithm="auto", time_limit=60):
    """Solves, and checks that the allocation exists and has the envy that is claimed."""
    result = mehga.solve(mehga.Instance.from_dict(case), algorithm, time_limit)
    assert list(result.allocation) == list(case["agents"])
    assert not Counter(result.allocation.values()) - Counter(
        dict(zip(case["houses"], case["counts"], strict=True))
    )
    held = [case["houses"].index(house) for house in result.allocation.values()]
    assert result.envy == _envy(_ties(case), held)
    assert algorithm in ("auto", result.algorithm)
    assert result.algorithm != "auto"
    return result
