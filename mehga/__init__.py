"""Minimum Envy Graphical House Allocation.

>>> import mehga
>>> flat = {"agents": ["a", "b"], "houses": ["Loft", "Studio"], "edges": [["a", "b"]]}
>>> result = mehga.solve(mehga.Instance.from_dict({**flat, "values": [[5, 3], [4, 3]]}))
>>> result.allocation, int(result.envy), result.optimal
({'a': 'Loft', 'b': 'Studio'}, 1, True)
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from mehga.formats.loading import load
from mehga.instances.generator import generate
from mehga.model.errors import InputError, NotApplicable
from mehga.model.instance import Instance
from mehga.model.objective import MaxMoves
from mehga.model.result import Result

if TYPE_CHECKING:
    from mehga.explain.notebook import Player
    from mehga.payments.outcomes import Payments
    from mehga.worst_cases.own_quantity import WorstCase

__all__ = [
    "InputError",
    "Instance",
    "NotApplicable",
    "Result",
    "evaluate",
    "generate",
    "load",
    "rents",
    "solve",
    "steps",
    "subsidies",
    "trade_off",
    "worst_case",
]

# The solvers are imported late: Numba is slow to import, and programs that only read files do not need it.


def _repr_html_(shown: Instance | Result) -> str:
    from mehga.explain.notebook import notebook_html

    return notebook_html(shown)


# Jupyter's hook is added here, so that the model need not import the pictures, which import it.
Instance._repr_html_ = Result._repr_html_ = _repr_html_  # type: ignore[attr-defined]


def solve(
    instance: Instance,
    algorithm: str = "auto",
    time_limit: float = 10,
    *,
    objective: str = "total-envy",
    prefer: str = "value",
    current: Any = None,
    max_moves: MaxMoves = None,
) -> Result:
    """Gives each agent one house, so that there is as little envy between friends as can be found in time.

    An agent envies a friend by how much more they value the friend's house than their own.
    With wishes, leaving the fewest agents alone comes first.

    Args:
        instance: From `load` or `Instance.from_dict`.
        algorithm: "auto", which chooses by the instance's structure, or a name from docs/algorithms.md.
        time_limit: In seconds. When it is reached, the best allocation so far is returned.
        objective: "total-envy", "max-agent-envy" or "envious-agents".
        prefer: Among equals, the highest "value", the "fewest-moves" from `current`, or "any".
        current: An existing allocation: a mapping from agents to houses, a `Result` or a two-column table.
        max_moves: At most so many agents of `current` change house; or "fewest", before all else.

    Returns:
        The allocation and its figures. `optimal` is true only with a proof, and `lower_bound` is proven.

    Raises:
        InputError: An argument is not valid, or the rules cannot be kept.
        NotApplicable: The chosen algorithm does not fit the instance, the objective or the limits;
            or time ended before any allocation was found that keeps the rules.

    Example:
        >>> pair = {"agents": ["a", "b"], "houses": ["Loft", "Den"], "edges": [["a", "b"]]}
        >>> solve(Instance.from_dict({**pair, "values": [[5, 3], [4, 3]]}), "brute-force").allocation
        {'a': 'Loft', 'b': 'Den'}

    Reference:
        Inamdar, Jain and Pandey, "Minimum Envy Graphical House Allocation Beyond Identical Valuations",
        arXiv:2601.15864.
    """
    from mehga.solvers import request, running

    request.check_instance(instance, "solve")
    instance, held = request.with_current(instance, current)
    return running.solve(
        instance, algorithm, time_limit, objective=objective, prefer=prefer, current=held, max_moves=max_moves
    )


def evaluate(instance: Instance, allocation: Any) -> Result:
    """The figures of an allocation that was made elsewhere, to set beside those of `solve`.

    Args:
        instance: The agents, houses, values and ties.
        allocation: A house for every agent: a mapping, a `Result` or a two-column table.

    Returns:
        A `Result` whose `algorithm` is "given". Nothing is searched for, so its `lower_bound` is 0.

    Raises:
        InputError: A name is unknown, an agent has no house, or a count or rule is broken.

    Example:
        >>> pair = {"agents": ["a", "b"], "houses": ["Loft", "Den"], "edges": [["a", "b"]]}
        >>> evaluate(Instance.from_dict({**pair, "values": [[5, 3], [4, 3]]}), {"a": "Den", "b": "Loft"}).envy
        Fraction(2, 1)
    """
    from mehga.formats.allocation import read_allocation
    from mehga.solvers import request

    request.check_instance(instance, "evaluate")
    given = read_allocation(request.by_name(allocation), instance)
    if given.broken_rules:
        raise InputError(f"The allocation breaks the house rules. {' '.join(given.broken_rules[:6])}")
    return Result(given, "given", Fraction(0), reason="This allocation was given, not searched for.")


def trade_off(instance: Instance, time_limit: float = 10) -> list[Result]:
    """What fairness costs: allocations from the least envy to the highest total value.

    Envy and value are weighed against each other at several rates, and each rate is solved.

    Args:
        instance: The agents, houses, values and ties.
        time_limit: In seconds, for all of them together.

    Returns:
        Results with rising envy and rising value. Given time, they include every corner of the convex hull.

    Example:
        >>> pair = {"agents": ["a", "b"], "houses": ["Loft", "Den"], "edges": [["a", "b"]]}
        >>> points = trade_off(Instance.from_dict({**pair, "values": [[5, 3], [4, 3]]}))
        >>> [(int(point.envy), int(point.value)) for point in points]
        [(1, 8)]
    """
    from mehga.solvers import trading_off

    return trading_off.trade_off(instance, time_limit)


def rents(instance: Instance, total: Any) -> "Payments":
    """Who lives where and what each pays, so that nobody envies a friend. The values must be in money.

    The allocation has the highest total value. Each house in use has one price, which may be negative, and
    the least that anyone's house is worth beyond its price is as high as it can be for that allocation.

    Args:
        instance: The agents, houses, values and ties.
        total: What everyone pays together: a number, or text such as "£3,200.50".

    Returns:
        An object with `allocation` (agent to house), `amounts` (agent to `Fraction`) and `to_dict()`.

    Raises:
        InputError: The total is not an amount of money, or the rules cannot be kept.
        NotApplicable: Some would gain by a trade that a rule forbids. The message names them.

    Example:
        >>> pair = {"agents": ["a", "b"], "houses": ["Loft", "Den"], "edges": [["a", "b"]]}
        >>> split = rents(Instance.from_dict({**pair, "values": [[700, 300], [550, 450]]}), 1000)
        >>> split.allocation, [int(amount) for amount in split.amounts.values()]
        ({'a': 'Loft', 'b': 'Den'}, [625, 375])

    Reference:
        Gal, Mash, Procaccia and Zick, "Which Is the Fairest (Rent Division) of Them All?", 2017.
    """
    from mehga.payments import highest, money
    from mehga.solvers import request

    request.check_instance(instance, "rents")
    return highest.rents(instance, money.read_total(total))


def subsidies(instance: Instance, allocation: Any) -> "Payments":
    """The least payments to agents after which nobody envies a friend. The values must be in money.

    Args:
        instance, allocation: As for `evaluate`.

    Returns:
        An object with `allocation` (agent to house), `amounts` (agent to `Fraction`) and `to_dict()`.

    Raises:
        InputError: As for `evaluate`.
        NotApplicable: Some would gain by trading in a circle, so no payments help. The message names them.

    Example:
        >>> pair = {"agents": ["a", "b"], "houses": ["Loft", "Den"], "edges": [["a", "b"]]}
        >>> flat = Instance.from_dict({**pair, "values": [[5, 3], [4, 3]]})
        >>> subsidies(flat, {"a": "Loft", "b": "Den"}).amounts
        {'a': Fraction(0, 1), 'b': Fraction(1, 1)}

    Reference:
        Halpern and Shah, "Fair Division with Subsidy", 2019.
    """
    from mehga.payments.finding import payments_or_refusal
    from mehga.solvers import request

    request.check_instance(instance, "subsidies")
    return payments_or_refusal(evaluate(instance, allocation).assignment)


def steps(
    instance: Instance, algorithm: str = "auto", time_limit: float = 10, *, objective: str = "total-envy"
) -> "Player":
    """A run of an algorithm, step by step, with its own tables, as the Steps page plays it.

    Args:
        instance, algorithm, time_limit, objective: As for `solve`.

    Returns:
        A player that Jupyter shows inline. Its `html` is a whole page, which needs no network.

    Raises:
        NotApplicable: The chosen algorithm does not fit the instance, the objective or the limits.

    Example:
        >>> pair = {"agents": ["a", "b"], "houses": ["Loft", "Den"], "edges": [["a", "b"]]}
        >>> "Loft" in steps(Instance.from_dict({**pair, "values": [[5, 3], [4, 3]]}), "tree").html
        True
    """
    from mehga.explain.export import steps_html
    from mehga.explain.notebook import Player
    from mehga.explain.recording import record

    return Player(steps_html(record(instance, algorithm, time_limit, objective=objective), instance.title))


def worst_case(
    quantity: Callable[[Instance], Any],
    graph: str | Instance,
    size: int | None = None,
    *,
    values: Iterable[int] = (0, 1),
    valuations: str = "any",
    tries: int = 2000,
    symmetric: bool = False,
    seed: int = 1,
) -> "WorstCase":
    """Searches the values on a graph for the instance that makes `quantity` largest, and shrinks it.

    Args:
        quantity: Gives a number for an instance, such as a heuristic's ratio, or None to leave it out.
        graph: A family, as for `generate`, or an instance whose graph is taken.
        size: The number of agents, and of houses. Of an instance, by default all.
        values: The whole numbers that a house may be worth.
        valuations: "any", "two-each" for at most two different values an agent, or "identical".
        tries: The most tables of values to try. If there are more, it is a local search.
        symmetric: Promises that the order of houses, and of agents who look alike, does not matter.
        seed: For the local search, and for a family's graph.

    Returns:
        The worst `instance`, its `value`, whether the search was `exhaustive`, how many were `examined`,
        and the `smallest` as bad that shrinking reached.

    Raises:
        InputError: An argument is not valid, or `quantity` gave something that is no number.
        NotApplicable: `quantity` gave None for every instance.

    Example:
        >>> worst = worst_case(lambda instance: solve(instance, "brute-force").envy, "pairs", 2)
        >>> int(worst.value), worst.exhaustive
        (1, True)
    """
    from mehga.worst_cases.own_quantity import search_own

    return search_own(quantity, graph, size, values, valuations, symmetric, tries, seed)
