"""Exact search on any instance, with a lower bound when time runs out.

It starts from a short annealing run, and then gives turns of growing length to the searches that suit
the problem. Branch and bound on the table of cuts is much the fastest on few agents who mostly agree.
Splitting is on few types of house, and core-guided search when the least envy is a few steps on a coarse
scale. Branch and bound agent by agent needs no preparation, and takes what the others cannot.
Where all of them should take long, tables on the graph's cliques may raise the bound that they share.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Protocol

from mehga.solvers.bounds import cuts, elementary, forecast
from mehga.solvers.core import wording
from mehga.solvers.core.algorithm import Algorithm, Estimate, Solution
from mehga.solvers.core.control import WORK_PER_SECOND, Control
from mehga.solvers.core.counting import arrangements, power
from mehga.solvers.core.problem import Feature, Problem, once_per_problem
from mehga.solvers.heuristics.initial_solution import initial_solution
from mehga.solvers.search import cliques, core_guided, neighbourhoods, splitting
from mehga.solvers.search.branching import BranchAndBound
from mehga.solvers.search.by_agent import ByAgent
from mehga.solvers.search.by_house import ByHouse
from mehga.solvers.search.encoding import encoding_work
from mehga.solvers.search.neighbourhoods import NeighbourhoodSearch
from mehga.solvers.search.reheating import Reheating

_MOST_CELLS = 2**26
_MOST_AGENTS_IN_TURN = 200
_FIRST_TURN, _LONGEST_TURN = 2_000_000, 60_000_000
# The favourite has its expected work to itself, up to this much.
_HEAD_START = 20_000_000
_TELLING_BOUND = Fraction(1, 3)
# A search that is expected to be slower gets at least this share of the favourite's time.
_LEAST_SHARE, _IMPROVING_SHARE = 0.1, 0.1
# It gets none if it is expected to take this many times as long, and more work than any run has.
_OUTCLASSED, _WITHIN_REACH = 1e4, 1e12
_LONG_SEARCH = WORK_PER_SECOND
SPLITTING, CORES = "splitting", "core-guided search"
_FROM_BELOW = (core_guided.CoreGuided, splitting.Splitting)


class _Search(Protocol):
    def search(self, work: float) -> None: ...


@dataclass(frozen=True)
class _Option:
    """`setup` is the work before the search can begin, and `work` all that it is expected to take."""

    name: str
    start: Callable[[Control], _Search]
    setup: float
    work: float
    memory: int


def _by_house(control: Control) -> ByHouse:
    table = cuts.Cuts.fill(control.problem, control)
    control.fraction = None
    control.prove(int(table.table[-1, -1]), "The ties that cross each gap between houses give a bound.")
    return ByHouse(control, table)


@once_per_problem
def _options(problem: Problem) -> list[_Option]:
    """The searches that can take the problem, the most promising first."""
    agents, options = len(problem.active), []
    allocations = arrangements(problem.usable, agents)
    small = 50 * allocations <= forecast.SMALL_WORK
    if problem.fits(cuts.TAKES) and cuts.cells(problem) <= _MOST_CELLS:
        setup = 500_000 + cuts.cells(problem) * cuts.work_per_cell(problem)
        # Separate groups can trade places at no cost to the cuts, so the bound rules out less.
        groups = len(problem.structure.components) - len(problem.structure.isolated)
        work = setup + groups**2 * forecast.pruned_work("cuts", 50 * allocations)
        options.append(_Option("branch and bound", _by_house, setup, work, int(12 * cuts.cells(problem))))
    in_turn = 500_000 + 20 * agents * problem.types * power(allocations, 0.55)
    if not small and splitting.fits(problem):
        work = 1_000_000 + splitting.work_per_split(problem) * forecast.splits(problem)
    else:
        work = math.inf
    if work < in_turn:
        options.append(_Option(SPLITTING, splitting.Splitting, 500_000, work, splitting.memory(problem)))
    elif agents <= _MOST_AGENTS_IN_TURN and not (small and options):
        options.append(_Option("branch and bound", ByAgent, 500_000, in_turn, 100 * problem.values.size))
    if core_guided.fits(problem) and not small:
        setup = encoding_work(problem)
        work = setup + forecast.core_guided_work(problem)
        options.append(_Option(CORES, core_guided.CoreGuided, setup, work, core_guided.memory(problem)))
    options.sort(key=lambda option: option.work)
    return [option for option in options if option.work <= max(_OUTCLASSED * options[0].work, _WITHIN_REACH)]


@once_per_problem
def _tables_on_parts(problem: Problem) -> list[_Option]:
    """One option or none. It only gives a bound, so it would delay a search that is soon done."""
    searches = _options(problem)
    if not searches or searches[0].work < _LONG_SEARCH or not cliques.suits(problem):
        return []
    return [
        _Option("cliques", cliques.CliqueTables, _HEAD_START, cliques.work(problem), cliques.memory(problem))
    ]


def works_from_below(problem: Problem) -> bool:
    """Then it raises bounds well but finds allocations badly, and so belongs beside local search."""
    return any(option.start in _FROM_BELOW for option in _options(problem)[:1])


def assess(problem: Problem, control: Control) -> Estimate:
    allocations, options = arrangements(problem.usable, len(problem.active)), _options(problem)
    method = options[0].name if options else "too large to search, so bounds only"
    return Estimate(
        f"{wording.amount(allocations)} allocations; {method}",
        options[0].work / WORK_PER_SECOND if options else math.inf,
        elementary.memory(problem)
        + neighbourhoods.memory(problem) * works_from_below(problem)
        + sum(option.memory for option in options + _tables_on_parts(problem)),
        sure=50 * allocations <= forecast.SMALL_WORK,
    )


def _is_telling(control: Control) -> bool:
    return control.best is not None and control.bound >= _TELLING_BOUND * control.best[0]


def _shares(problem: Problem) -> dict[_Option, float]:
    options = _options(problem)
    shares = {option: max((options[0].work / option.work) ** 0.5, _LEAST_SHARE) for option in options}
    if works_from_below(problem):
        # Which of the two is better cannot be told beforehand, and splitting builds on the cores' bound.
        shares |= {option: 1.0 for option in options if option.start in _FROM_BELOW}
        shares[_Option("annealing", Reheating, _FIRST_TURN, math.inf, 0)] = _IMPROVING_SHARE
        if neighbourhoods.fits(problem):
            shares[_Option("neighbourhoods", NeighbourhoodSearch, _FIRST_TURN, math.inf, 0)] = (
                _IMPROVING_SHARE
            )
    return shares | dict.fromkeys(_tables_on_parts(problem), 1.0)


def can_be_divided(problem: Problem) -> bool:
    """Whether splitting and core-guided search both suit, so that each could have a core to itself."""
    return works_from_below(problem) and set(_FROM_BELOW) <= {option.start for option in _options(problem)}


class Handover(NamedTuple):
    """Another run takes over this search once so much work is done."""

    search: str
    work: float = 0


def run(
    problem: Problem, control: Control, patience: float = math.inf, handover: Handover | None = None
) -> Solution:
    """Gives up after `patience` work if the bound is still too low to say much."""
    control.offer(initial_solution(problem)[1], "Start from a short annealing run.")
    shares = {} if control.settled else _shares(problem)
    searches: dict[_Option, _Search] = {}
    credit = dict.fromkeys(shares, 0.0)
    for favourite in list(shares)[:1]:
        credit[favourite] = favourite.setup + min(favourite.work, _HEAD_START)
    patience += sum(2 * option.work for option in _tables_on_parts(problem))
    while shares and not control.settled and (control.work < patience or _is_telling(control)):
        turn = min(_FIRST_TURN + control.work / 4, _LONGEST_TURN)
        for option, share in shares.items():
            if handover and option.name == handover.search and control.work >= handover.work:
                continue
            credit[option] += share * turn
            if control.settled or credit[option] <= (0 if option in searches else option.setup):
                continue
            before = control.work
            if option not in searches:
                searches[option] = option.start(control)
            searches[option].search(max(credit[option] - (control.work - before), _FIRST_TURN))
            credit[option] -= control.work - before
        elementary.report_when_due(control)
    elementary.report(control)
    assert control.best is not None
    branching = [search for search in searches.values() if isinstance(search, BranchAndBound)]
    record = control.search_record(branching[0].tree() if branching and control.recording else None)
    return Solution(control.best[1], control.bound, sum(each.branches for each in branching) or None, record)


GENERAL = Algorithm(
    name="general",
    title="General search",
    source="Beyond the paper",
    bound="n! at worst",
    idea="Search all allocations, skipping those that a lower bound rules out.",
    assess=assess,
    run=run,
    family="cuts",
    takes=Feature.ALL,
)
