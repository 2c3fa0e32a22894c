"""The arithmetic behind a count of entries, guesses or allocations, as lines for Why."""

from collections.abc import Collection, Sequence
from math import comb, factorial, perm, prod

from mehga.model.wording import counted, listed, raised
from mehga.solvers.core.problem import Problem

# So many agents, and the words that say which: (3, "in the bag").
Some = tuple[int, str]
Working = tuple[str, ...]

IN_ANY_ORDER = "take the houses in any order, but reordering those of one type changes nothing"
_MOST_FACTORS = 8
_TOO_LARGE_TO_READ = 10**24


def absences(problem: Problem, pruned: bool) -> list[str]:
    return ["break a rule"] * problem.instance.has_rules + ["were pruned"] * pruned


def types_of(problem: Problem) -> Working:
    """What a count goes by, where that is not simply the houses."""
    counts: list[int] = problem.counts.tolist()
    said = (
        "Houses that everyone values alike are one type, so it does not matter which of them someone gets. "
        f"Here the types have {listed(counts, _MOST_FACTORS, str)} houses."
    )
    return (said,) * (max(counts) > 1)


def ways(
    stock: Collection[int],
    size: int,
    named: Some,
    groups: Sequence[Some] = (),
    absent: Sequence[str] = (),
    names: Sequence[str] = (),
) -> Working:
    """How `size` comes about, when it matters which of the `named` has which house.

    Of each of the `groups`, only the set of houses matters. `stock` counts the houses of each type.
    With the types' `names`, it says which of them run out.
    """
    counts = [int(count) for count in stock if count]
    types, left = len(counts), sum(counts)
    exact, factors = types == left or named[0] == left, []
    for at, (agents, which) in enumerate((named, *groups)):
        if not agents or (at and agents == left):
            continue
        if at and exact:
            way = f"take any {agents} of {left} houses", f"C({left}, {agents})", comb(left, agents)
        elif at:
            formula = f"C({agents} + {types} − 1, {agents})"
            way = f"take any mix of {counted(types, 'type')}", formula, comb(agents + types - 1, agents)
        elif types == left:
            falling = _written(range(left, left - agents, -1), " × ")
            way = f"choose in turn from {counted(left, 'house')}", falling, perm(left, agents)
        elif exact:
            total = factorial(left) // prod(map(factorial, counts))
            way = IN_ANY_ORDER, orders(counts), total
        else:
            way = f"take any of {counted(types, 'type')} each", f"{types}{raised(agents)}", types**agents
        factors.append((f"{counted(agents, 'agent')} {which}".strip(), *way))
        left -= agents
    total = prod(factor[-1] for factor in factors)
    if total >= _TOO_LARGE_TO_READ:
        return (f"Of far more ways to hand out the houses, the rules and the bounds leave {size:,}.",)
    lines = [f"{who} can {verb}: {_equation(formula, value)}." for who, verb, formula, value in factors]
    if factors[1:]:
        lines.append(f"Together: {' × '.join(f'{factor[-1]:,}' for factor in factors)} = {total:,}.")
    taking = sum(counts) - left
    short = [
        f"{name} to {f'all {taking}' if count == taking - 1 else f'more than {count}'}"
        for name, count in zip(names, stock, strict=False)
        if 0 < count < taking
    ]
    if short and not exact:
        lines.append(f"Skipped is whatever gives {_written(short, ', or ')} of them.")
    overfull = [] if exact else ["need more houses of a type than there are"]
    return (*(lines or ["There is nothing to choose."]), *less(total, size, [*overfull, *absent]))


def orders(counts: Sequence[int]) -> str:
    alike = _written([f"{count}!" for count in counts], " × ")
    return f"{sum(counts)}! / ({alike})" if max(counts) > 1 else f"{len(counts)}!"


def sets(items: int, noun: str, sizes: range, size: int, absent: Sequence[str] = ()) -> Working:
    """How `size` comes about, as a count of the subsets that have one of the `sizes`."""
    total, among = sum(comb(items, each) for each in sizes), counted(items, noun)
    if len(sizes) > items:
        line = f"Each of {among} is in a set or not: 2{raised(items)} = {total:,}."
    else:
        span = f"{sizes[0]} to {sizes[-1]}" if sizes[1:] else sizes[0]
        terms = _written([f"C({items}, {each})" for each in sizes], " + ")
        line = f"Sets of {span} out of {among}: {terms} = {total:,}."
    return (line, *less(total, size, absent))


def less(total: int, size: int, causes: Sequence[str]) -> Working:
    if total == size:
        return ()
    return (f"Less those that {' or '.join(causes)}: {total:,} − {total - size:,} = {size:,}.",)


def _written(parts: Sequence[object], between: str) -> str:
    return between.join(map(str, [*parts[:3], "…", parts[-1]] if len(parts) > _MOST_FACTORS else parts))


def _equation(formula: str, value: int) -> str:
    return formula if formula == str(value) else f"{formula} = {value:,}"
