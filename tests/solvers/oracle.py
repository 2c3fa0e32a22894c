"""Envy and its optimum from the definition, sharing no code with the solvers."""

from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import lcm
from operator import getitem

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


def _whole(rows):
    """The rows times their common denominator, and that. Adding fractions is slow."""
    rows = [[Fraction(str(cell)) for cell in row] for row in rows]
    scale = lcm(*(cell.denominator for row in rows for cell in row))
    return [[int(cell * scale) for cell in row] for row in rows], scale


def judge(case):
    """A function from each agent's house number to the allocation's figures."""
    rows, scale = _whole(case["values"])
    strengths, strength_scale = _whole([edge[2:] or (1, 1) for edge in case["edges"]])
    rows = rows * len(case["agents"]) if len(rows) == 1 else rows
    number = {agent: at for at, agent in enumerate(case["agents"])}
    ties = [
        (number[u], number[v], strength)
        for (a, b, *_), both in zip(case["edges"], strengths, strict=True)
        for (u, v), strength in zip(((a, b), (b, a)), both, strict=True)
    ]

    @cache
    def amount(whole, unit=scale * strength_scale):
        return Fraction(whole, unit) if whole % unit else whole // unit

    def figures(held):
        felt = [0] * len(held)
        for u, v, strength in ties:
            if (gap := rows[u][held[v]] - rows[u][held[u]]) > 0:
                felt[u] += strength * gap
        return {
            "total-envy": amount(sum(felt)),
            "max-agent-envy": amount(max(felt)),
            "envious-agents": sum(map(bool, felt)),
            "value": amount(sum(map(getitem, rows, held)), scale),
        }

    return figures


def keeps_rules(case, held):
    if not (case.get("pinned") or case.get("forbidden")):
        return True
    given = {agent: case["houses"][house] for agent, house in zip(case["agents"], held, strict=True)}
    pins_kept = all(given[agent] == house for agent, house in case.get("pinned", {}).items())
    return pins_kept and not any(
        given[agent] in barred for agent, barred in case.get("forbidden", {}).items()
    )


def everything(case):
    """The figures of every allocation that keeps the rules."""
    houses = [house for house, count in enumerate(case["counts"]) for _ in range(count)]
    figures = judge(case)
    return {
        held: figures(held)
        for held in set(permutations(houses, len(case["agents"])))
        if keeps_rules(case, held)
    }


def optimum(case, objective="total-envy"):
    return min(figures[objective] for figures in everything(case).values())


def solve(case, algorithm="auto", time_limit=60, prefer="any", **options):
    """Solves, and checks that the allocation exists and has the figures that are claimed."""
    result = mehga.solve(mehga.Instance.from_dict(case), algorithm, time_limit, prefer=prefer, **options)
    assert list(result.allocation) == list(case["agents"])
    assert not Counter(result.allocation.values()) - Counter(
        dict(zip(case["houses"], case["counts"], strict=True))
    )
    held = [case["houses"].index(house) for house in result.allocation.values()]
    figures = judge(case)(held)
    assert keeps_rules(case, held)
    assert (result.envy, result.value) == (figures["total-envy"], figures["value"])
    assert result.objective_value == figures[result.objective]
    assert algorithm in ("auto", result.algorithm)
    assert result.algorithm != "auto"
    return result
