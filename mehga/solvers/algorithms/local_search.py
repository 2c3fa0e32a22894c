"""Simulated annealing, restarted with coolings of many lengths, and a last pass over every swap.

Large instances take the moves that suit them: agents and their circles for many houses of few types,
and blocks of friends when the houses are many and agents mostly agree on their order.

It is seeded and counts work instead of time, so a run repeats exactly unless the machine is
too slow to finish the plan, when it cools faster. It proves an allocation optimal only by
meeting a lower bound.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, cycle

from mehga.model.numbers import IntArray
from mehga.model.wording import counted
from mehga.solvers.bounds import elementary
from mehga.solvers.core.algorithm import Algorithm, Estimate, Solution
from mehga.solvers.core.control import SLICE, SPENT, WORK_PER_SECOND, Control
from mehga.solvers.core.problem import Feature, Problem
from mehga.solvers.heuristics import arrangement, relabelling
from mehga.solvers.heuristics.annealing import Annealer
from mehga.solvers.heuristics.initial_solution import first_moves, initial_solution, nearly_envy_free
from mehga.solvers.search import neighbourhoods

_SHARE_OF_LIMIT = 0.85
_COOLING_ENDS = 0.95
_FIRST_COOLING = 200_000
_GROWTH = 4
# Short restarts beat one long cooling up to about this much work per agent cubed.
_RESTART = 40
# Below this many agents, relabelling does better in still shorter ones.
_HALL = 300
# No trial of a kind of walk takes more of the plan, and one that ends further behind than this is dropped.
_TRIALS, _CLOSE, _CLOSE_SHARE = 0.01, 3, 0.15
_OTHER_SEED = 100
_DONE = 1 - 1e-9
# Shares of the plan: for building rows of agents, for revising the best row, and for reheating the best.
_BUILDING, _REVISING, _REHEATING = 0.45, 0.4, 0.15
# How far from hot to cold each reheating starts.
_SWAP_REHEATS, _RELABELLING_REHEATS = (0.3, 0.5, 0.7), (0.35, 0.45) * 20
_ROWS, _REVISIONS = 10, 60
_LONGEST_ROW_WORK = 400_000_000
# A random walk waits on memory and on branches, so each of its steps counts as this much work.
_WORK_PER_STEP = 2.5
# Each piece of a cooling has costs that grow with the agents, so it takes at least this work for each.
_PIECE_PER_AGENT = 6_000
# Neighbourhood search gets this share of the work, after each cooling.
_NEIGHBOURHOODS = 0.35
_Walker = Annealer | relabelling.Relabeller


def _planned_work(problem: Problem, seconds: float) -> float:
    agents = max(len(problem.active), 2)
    enough = _WORK_PER_STEP * 150 * agents**4 * min(problem.types, agents)
    return max(min(enough, _SHARE_OF_LIMIT * seconds * WORK_PER_SECOND), _FIRST_COOLING)


def _luby() -> Iterator[int]:
    """1, 1, 2, 1, 1, 2, 4, …: every length gets the same share of the time (Luby, Sinclair and Zuckerman)."""
    for run in count(1):
        yield from (1 << power for power in range((run & -run).bit_length()))


def assess(problem: Problem, control: Control) -> Estimate:
    return Estimate(
        f"{counted(problem.agents, 'agent')}, {counted(len(problem.edges), 'tie')}",
        _planned_work(problem, control.time_limit) / WORK_PER_SECOND,
        elementary.memory(problem) + neighbourhoods.memory(problem),
    )


def run(problem: Problem, control: Control, seed: int = 1) -> Solution:
    search = _Search(control, seed)
    start = (
        "Start by dealing out the houses in order."
        if problem.start is None
        else "Start from the allocation at hand."
    )
    control.offer(search.annealer.best_types, start)
    control.offer(initial_solution(problem)[1], "A first, quick cooling.")
    elementary.report_when_due(control)
    if not control.settled:
        search.follow_plan()
    elementary.report(control)
    walk = first_moves(problem) if control.recording else None
    return Solution(search.best, control.bound, record=control.search_record(walk))


class _Search:
    def __init__(self, control: Control, seed: int) -> None:
        self.control, self.problem, self.seed = control, control.problem, seed
        self.annealer = Annealer(self.problem, seed)
        self.total = _planned_work(self.problem, control.time_limit)
        self.steps = self.total / _WORK_PER_STEP
        self.deadline = _COOLING_ENDS * control.time_limit
        self.first_trial = max(_FIRST_COOLING, 5_000 * len(self.problem.active))
        # With little time for each agent, nothing does as well as one long cooling by relabelling.
        self.is_rushed = relabelling.suits(self.problem) and 2 * self.first_trial > _TRIALS * self.steps

    @property
    def best(self) -> IntArray:
        assert self.control.best is not None
        return self.control.best[1]

    def follow_plan(self) -> None:
        problem, annealer = self.problem, self.annealer
        hot, cold = annealer.temperatures()
        almost = problem.costs is None and nearly_envy_free(problem, initial_solution(problem)[1])
        leader: _Walker = annealer
        if almost or not (arrangement.suits(problem) and self._arrange()):
            deadline = (1 - _REHEATING) * self.deadline
            share = _NEIGHBOURHOODS if neighbourhoods.fits(problem) and not self.is_rushed else 0
            exact = neighbourhoods.NeighbourhoodSearch(self.control, self.seed)
            for number, (walker, length) in enumerate(self._coolings(), 1):
                if self.control.settled or self.control.seconds >= deadline:
                    break
                cooled = deadline - share * (deadline - self.control.seconds)
                self._cool(walker, hot, cold, (1 - share) * length, f"Cooling {number}", cooled)
                end = self.control.work + share * length * _WORK_PER_STEP
                while (
                    not self.control.settled and self.control.work < end and self.control.seconds < deadline
                ):
                    exact.step()
                    self._report(0, None, "")
                leader = walker if walker.best < leader.best else leader
        annealer.focus = almost
        reheater: _Walker = annealer
        coolnesses: tuple[float, ...] = _SWAP_REHEATS
        if isinstance(leader, relabelling.Relabeller):
            reheater, coolnesses = leader, _RELABELLING_REHEATS
        for coolness in coolnesses:
            reheater.start_from(self.best)
            warm, length = hot * (cold / hot) ** coolness, _REHEATING * self.steps / len(coolnesses)
            self._cool(reheater, warm, cold, length, "Reheating the best", self.deadline)
        annealer.start_from(self.best)
        while not self.control.settled and not annealer.sweep(SLICE):
            self._report(SLICE, annealer.best_types, "Finish by trying every swap.")
        self._report(0, annealer.best_types, "Finish by trying every swap.")

    def _coolings(self) -> Iterator[tuple[_Walker, float]]:
        """Each kind of walk tries ever longer coolings. Those that keep up share the rest, in restarts."""
        problem, total = self.problem, (1 - _REHEATING) * self.steps
        focused = Annealer(problem, self.seed + _OTHER_SEED)
        focused.focus = True
        walkers: list[_Walker] = [focused, self.annealer]
        unit: float = max(_RESTART * len(problem.active) ** 3, _FIRST_COOLING)
        if relabelling.suits(problem):
            walkers.insert(0, relabelling.Relabeller(problem, self.seed, self.annealer.rates[2]))
            unit *= min(len(problem.active) / _HALL, 1) ** 3
        if self.is_rushed:
            yield walkers[0], total
            return
        length = self.first_trial
        while length < min(unit, total / _GROWTH**2):
            if length > _TRIALS * total:
                walkers = [min(walkers, key=lambda walker: walker.best)]
            yield from ((walker, length) for walker in walkers)
            length *= _GROWTH
        walkers.sort(key=lambda walker: walker.best)
        close = problem.weigh(_CLOSE, 0) + (1 + _CLOSE_SHARE) * walkers[0].best
        for walker, multiple in zip(cycle([each for each in walkers if each.best <= close]), _luby()):
            left = total - self.control.work / _WORK_PER_STEP
            if left < _FIRST_COOLING:
                return
            yield walker, multiple * unit if left > 2 * multiple * unit else left

    def _report(self, work: float, types: IntArray | None, note: str) -> None:
        control = self.control
        # The work is counted first, so that a race knows when the allocation was found.
        control.meter[SPENT] += int(work)
        if types is not None:
            control.offer(types, note)
        control.fraction = min(max(control.work / self.total, control.seconds / control.time_limit), 1)
        control.spend()
        elementary.report_when_due(control)

    def _cool(
        self,
        walker: _Walker,
        hot: float,
        cold: float,
        length: float,
        name: str,
        deadline: float,
    ) -> None:
        control = self.control
        piece = max(control.slice, _PIECE_PER_AGENT * len(self.problem.active))
        work, done = length / math.ceil(_WORK_PER_STEP * length / piece), 0.0
        while done < _DONE and not control.settled and control.seconds < deadline:
            began, step, before = control.seconds, work / length, walker.best
            start, end = (hot * (cold / hot) ** share for share in (done, done + step))
            walker.cool(start, end, work, control.bound)
            found = walker.best_types if walker.best < before else None
            self._report(_WORK_PER_STEP * work, found, f"{name}, {min(done + step, 1):.0%} of the way.")
            # On a slow machine, hurry: a cooling cut off while still hot is worth nothing.
            hurried = (1 - done) * (control.seconds - began) / max(0.97 * (deadline - control.seconds), 1e-9)
            done += max(step, hurried)

    def _arrange(self) -> bool:
        """False if a first row is no better than a quick cooling, for then the agents disagree too much."""
        arranger, control = arrangement.Arranger(self.problem, self.seed), self.control

        def follow(levels: Iterator[tuple[IntArray, float]]) -> IntArray:
            for order, work in levels:
                self._report(work, None, "")
                row = order
            self._report(0, arranger.types(row), "Move blocks of friends along the row of houses.")
            return row

        best = follow(arranger.build(min(self.total / 100, SLICE)))
        # A good start would win this comparison without saying anything about rows.
        unaided = self.problem if self.problem.start is None else replace(self.problem, start=None)
        if self.problem.score(arranger.types(best)) > initial_solution(unaided)[0]:
            return False
        for share, rounds, afresh in ((_BUILDING, _ROWS, True), (_REVISING, _REVISIONS, False)):
            work, seconds = control.work + share * self.total, control.seconds + share * self.deadline
            each = min(share * self.total / rounds, _LONGEST_ROW_WORK)
            while control.work < work and control.seconds < seconds and not control.settled:
                row = follow(arranger.build(each) if afresh else arranger.revise(best, each))
                best = min(row, best, key=arranger.length)
        return True


LOCAL_SEARCH = Algorithm(
    name="local-search",
    title="Local search",
    source="Beyond the paper",
    bound="as long as you allow",
    idea="Swap houses at random, accepting fewer and fewer swaps that do harm.",
    assess=assess,
    run=run,
    family="annealing",
    takes=Feature.ALL,
    exact=False,
)
