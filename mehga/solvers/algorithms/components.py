"""Dynamic programming over connected components (Theorem 5.2, Corollary 5.3).

Envy never crosses from one component to another, so each is solved for every selection of
houses it might get: stars and cliques by assignment, the others over a tree decomposition.
Merging the tables takes 3ⁿ steps, or 2ⁿ by subset convolution when values are small.
"""

from dataclasses import dataclass, replace

from mehga.model.errors import NotApplicable
from mehga.model.wording import counted
from mehga.solvers.bounds import forecast
from mehga.solvers.core import wording
from mehga.solvers.core.algorithm import Algorithm, Estimate, Solution, only_ties, only_totals
from mehga.solvers.core.control import WORK_PER_SECOND, Control, memory_limit
from mehga.solvers.core.counting import selections
from mehga.solvers.core.problem import Feature, Problem, once_per_problem
from mehga.solvers.heuristics.initial_solution import initial_solution
from mehga.solvers.tables import transform
from mehga.solvers.tables.builder import CALL_WORK, Pricing, TableBuilder
from mehga.solvers.tables.deepening import deepen
from mehga.solvers.tables.merging import ComponentsBound, merge
from mehga.solvers.tables.parts import Part, parts_of, solve_part
from mehga.solvers.tables.sizes import check_entries, check_tally, matrix_bytes
from mehga.solvers.tables.table import ROW_BYTES


@dataclass(frozen=True)
class _Plan:
    """The parts, with the entries and the work of merging their tables unpruned."""

    parts: list[Part]
    merged: tuple[float, ...]
    merge_work: float

    @property
    def own_entries(self) -> float:
        return sum(part.entries for part in self.parts)

    @property
    def tables(self) -> tuple[float, ...]:
        return (*(part.entries for part in self.parts), *self.merged)

    @property
    def small(self) -> bool:
        return self.merge_work + 18 * self.own_entries <= forecast.SMALL_WORK


@once_per_problem
def _plan(problem: Problem) -> _Plan:
    parts, ways = parts_of(problem), selections(problem.usable)
    placed, entries, work = 0, [], 0.0
    for part in parts:
        work += 5 * ways[placed] * part.selections
        placed += len(part.agents)
        entries.append(float(ways[placed]))
    return _Plan(parts, tuple(entries), float(work))


def _check_apart(problem: Problem) -> None:
    if len(problem.structure.components) < 2:
        raise NotApplicable("It needs a graph that falls into separate groups, but this one is connected.")


def assess(problem: Problem, control: Control) -> Estimate:
    _check_apart(problem)
    check_tally(problem)
    plan = _plan(problem)
    groups, largest = len(plan.parts), max((len(part.agents) for part in plan.parts), default=1)
    parameters = f"{counted(groups, 'group')}, the largest of {largest}"
    check_entries(plan.own_entries, parameters, priced=False)
    check_entries(sum(plan.merged), parameters, priced=True)
    merging = forecast.pruned_work("merging", plan.merge_work)
    work = sum(part.work for part in plan.parts) + merging + (3 if plan.small else 12) * CALL_WORK * groups
    entries = sum(plan.tables)
    return Estimate(
        f"{parameters}; up to {wording.amount(entries)} table entries",
        work / WORK_PER_SECOND,
        int(
            min(
                7 * ROW_BYTES * entries + 3_000 * problem.agents + matrix_bytes(problem) + 200_000,
                memory_limit(),
            )
        ),
        sure=plan.small,
        entries=entries,
        tables=plan.tables,
        natural=f"The graph falls into {groups} separate groups" if groups > 1 else "",
    )


def run(problem: Problem, control: Control) -> Solution:
    """Fills a table for each component, merges them one by one, and returns an optimum (Theorem 5.2).

    A stopped run has at most a bound. Records a `Merged`.

    >>> from mehga.instances.examples import example
    >>> problem = Problem.of(example("three-households"))
    >>> problem.envy(run(problem, Control(problem)).types)
    6
    """
    plan = _plan(problem)
    prune = control.prunes(plan.small)
    reachable = initial_solution(problem)[0] if prune else problem.ceiling
    plain = TableBuilder(problem, control, Pricing.plain(problem, reachable))
    solved = [solve_part(plain, part) for part in plan.parts]
    if not prune or len(solved) < 2:
        merged = merge(plain, solved, reachable if prune else None)
        assert merged is not None
        return merged.solution()
    lagrangian = ComponentsBound(problem, solved, reachable)

    def attempt(envy: int) -> Solution | None:
        builder = TableBuilder(
            problem,
            control,
            Pricing(lagrangian.prices, lagrangian.scale, lagrangian.limit(envy)),
            2 * plain.held,
        )
        control.spend(round_work)
        merged = merge(builder, solved, envy)
        if merged is None or builder.envy(merged.tables[-1]).min() > envy:
            return None
        return merged.solution(plain.entries)

    round_work = 3 * CALL_WORK * len(solved) + 10 * lagrangian.step_work
    return deepen(control, lagrangian, reachable, round_work + CALL_WORK * len(solved), attempt)


def assess_transform(problem: Problem, control: Control) -> Estimate:
    _check_apart(problem)
    transform.check_fit(problem)
    plan = _plan(problem.house_by_house()[0])
    estimate = transform.estimate(
        problem, control, max(len(plan.parts) - 1, 0), plan.tables, plan.own_entries
    )
    return replace(
        estimate, seconds=estimate.seconds + sum(part.work for part in plan.parts) / WORK_PER_SECOND
    )


def run_transform(problem: Problem, control: Control) -> Solution:
    """Like `run`, with each merge done by min-sum subset convolution (Corollary 5.3).

    >>> from mehga.instances.examples import example
    >>> problem = Problem.of(example("holiday-cabins"))
    >>> problem.envy(run_transform(problem, Control(problem)).types)
    2
    """
    builder = transform.TransformBuilder(problem, control)
    plain = TableBuilder(builder.problem, control, builder.pricing)
    solved = [solve_part(plain, part) for part in _plan(builder.problem).parts]
    merged = merge(builder, solved, builder.pruned_above)
    assert merged is not None
    solution = merged.solution(plain.entries)
    return replace(solution, types=builder.as_types(solution.types))


_REFUSALS = {
    **only_totals("its tables add up each group’s envy, tie by tie"),
    **only_ties("each group passes on only how many houses it took, not who is in them or who moved"),
}
COMPONENTS = Algorithm(
    name="components",
    title="Separate groups",
    source="Theorem 5.2, Corollary 5.3",
    bound="3ⁿ · T",
    idea="Solve each group for every set of houses it might get, then share the houses between the groups.",
    assess=assess,
    run=run,
    family="tables",
    takes=Feature.SUMS,
    refusals=_REFUSALS,
    speciality=6,
)
COMPONENTS_TRANSFORM = Algorithm(
    name="components-transform",
    title="Separate groups, by transforms",
    source="Theorem 5.2, Corollary 5.3",
    bound="2ⁿ · T · poly(values)",
    idea="As for separate groups, but share the houses by zeta and Möbius transforms on powers of x.",
    assess=assess_transform,
    run=run_transform,
    family="tables",
    takes=transform.TAKES,
    refusals=_REFUSALS,
)
