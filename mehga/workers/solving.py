"""Solving in a worker. Reports leave the instance out, since the parent has it already."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import partial

from mehga.model.allocation import Allocation
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.objective import ANY, FEWEST_MOVES, TOTAL_ENVY, VALUE, MaxMoves
from mehga.model.result import Result
from mehga.solvers.core.clock import DEFAULT_TIME_LIMIT
from mehga.structure.decomposition import TreeDecomposition

Held = tuple[int, ...]


@dataclass(frozen=True)
class Finding:
    """A result without its instance. It fits any instance with the same `numbers_fingerprint`."""

    held: Held
    algorithm: str
    lower_bound: Fraction
    seconds: float
    reason: str
    table_entries: int | None
    objective: str = TOTAL_ENVY
    value_optimal: bool = False
    moves_optimal: bool = False
    proved_by: str = ""
    least_alone: int = 0
    may_move_fewer: bool = False
    move_limit: int | None = None

    @classmethod
    def of(cls, result: Result) -> "Finding":
        return cls(result.assignment.held, **{name: getattr(result, name) for name in _SHARED})

    def result(self, instance: Instance) -> Result:
        return Result(Allocation(instance, self.held), **{name: getattr(self, name) for name in _SHARED})


_SHARED = [each.name for each in fields(Result) if each.name != "assignment"]


@dataclass(frozen=True)
class News:
    algorithm: str
    seconds: float
    fraction: float | None
    best: Finding


def find(
    instance: Instance,
    algorithm: str,
    time_limit: float,
    decomposition: TreeDecomposition | None,
    objective: str = TOTAL_ENVY,
    current: Held | None = None,
    initial: Held | None = None,
    pause: float = 0,
    max_moves: MaxMoves = None,
    *,
    report: Callable[[News], None] = lambda news: None,
    cancel: threading.Event | None = None,
) -> Finding:
    """Among equals, it takes the fewest moves from `current` if there is one. See `running.run`.

    It first waits for `pause` seconds, which do not count towards the limit.
    """
    if pause:
        (cancel or threading.Event()).wait(pause)
    from mehga.solvers.running import run

    finished = run(
        instance,
        algorithm,
        time_limit,
        objective=objective,
        prefer=VALUE if current is None else FEWEST_MOVES,
        current=current,
        max_moves=max_moves,
        initial=None if initial is None else Allocation(instance, initial),
        on_progress=lambda now: report(News(now.algorithm, now.seconds, now.fraction, Finding.of(now.best))),
        cancel=cancel,
        decomposition=decomposition,
        # Any other limit is one that the visitor has asked for.
        counts_compiling=time_limit != DEFAULT_TIME_LIMIT,
    )
    return Finding.of(finished.result)


def guess(
    instance: Instance,
    seconds: float,
    objective: str = TOTAL_ENVY,
    current: Held | None = None,
    initial: Held | None = None,
    max_moves: MaxMoves = None,
) -> Finding:
    """Local search alone. It chooses among equals only if it meets its bound, and so may be the answer."""
    from mehga.solvers.running import solve
    from mehga.solvers.sharing.clashes import keeping_the_rules

    start = None if initial is None else Allocation(instance, initial)
    search = partial(
        solve,
        instance,
        "local-search",
        seconds,
        objective=objective,
        prefer=ANY,
        current=current,
        max_moves=max_moves,
    )
    try:
        found = search(initial=start)
    except NotApplicable:
        found = search(initial=keeping_the_rules(instance, None if max_moves is None else current))
    if not found.optimal:
        return Finding.of(found)
    held = found.assignment.held
    return find(instance, "local-search", seconds, None, objective, current, held, max_moves=max_moves)


def find_trade_off(
    instance: Instance,
    time_limit: float,
    *,
    report: Callable[[list[Finding]], None] = lambda points: None,
    cancel: threading.Event | None = None,
) -> list[Finding]:
    from mehga.solvers.trading_off import trade_off

    return _findings(
        trade_off(instance, time_limit, on_progress=lambda now: report(_findings(now)), cancel=cancel)
    )


def find_further_moves(
    instance: Instance,
    current: Held,
    time_limit: float,
    objective: str = TOTAL_ENVY,
    *,
    report: Callable[[list[Finding]], None] = lambda points: None,
    cancel: threading.Event | None = None,
) -> list[Finding]:
    from mehga.solvers.trading_off import further_moves

    def on_progress(points: list[Result]) -> None:
        report(_findings(points))

    return _findings(
        further_moves(instance, current, time_limit, objective, on_progress=on_progress, cancel=cancel)
    )


def _findings(points: list[Result]) -> list[Finding]:
    return list(map(Finding.of, points))
