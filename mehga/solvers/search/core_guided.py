"""Core-guided search: assume that nothing costs anything, and pay for each proof that something must.

This is the OLL algorithm (Morgado, Dodaro and Marques-Silva, 2014) on PySAT's MiniCard. A core is a set of
soft literals that cannot all hold. Its least weight joins the lower bound, and a new soft literal says
that only one of them fails. Weights are Python integers, so every bound is exact.
"""

import threading
from collections.abc import Generator, Iterator

from mehga.model.objective import ENVIOUS_AGENTS, MAX_AGENT_ENVY
from mehga.solvers.bounds import forecast
from mehga.solvers.core.control import WORK_PER_SECOND, Control
from mehga.solvers.core.counting import power
from mehga.solvers.core.engine import Engine, Forecast, Role, Slices, Task
from mehga.solvers.core.problem import Feature, Problem
from mehga.solvers.search.encoding import ON_WINDOWS, Encoding, Soft, encoding_work, expected_clauses
from mehga.solvers.search.shared_encoding import SharedEncoding
from mehga.solvers.sharing.problem import SharedProblem

_MOST_CLAUSES = 3_000_000
# A limit on an agent's envy lists each step as often as it weighs.
_MOST_COUNTED = 1_000_000
_BYTES_PER_CLAUSE = 120
_WORK_PER_PROPAGATION = 250
_PROPAGATIONS = 100_000
# With wishes and rules on sharing, a proof takes about twice as long for so many more agents.
_AGENTS_PER_DOUBLING = 12
# Making a core smaller may take this share of the work so far.
_MINIMISING, _LEAST_MINIMISING = 0.2, 5_000_000


def _forecast(problem: Problem) -> Forecast | None:
    if expected_clauses(problem) > _MOST_CLAUSES:
        return None
    if problem.objective == MAX_AGENT_ENVY and problem.envy_ceiling > _MOST_COUNTED:
        return None
    # Beside the clauses, there is room for those that are learnt.
    setup, memory = encoding_work(problem), _BYTES_PER_CLAUSE * expected_clauses(problem) + 200_000_000
    if Feature.SHARING in problem.features:
        return Forecast(setup, setup * power(2, problem.agents / _AGENTS_PER_DOUBLING), memory)
    return Forecast(setup, setup + forecast.core_guided_work(problem), memory)


class CoreGuided:
    """Looks only for allocations that beat the control's best, and reports each rise of the bound."""

    def __init__(self, control: Control, core: int = 1) -> None:
        self.control, problem, spend = control, control.problem, control.spend
        self._encoding = (
            SharedEncoding(problem, spend, by_pairs=core > 1)
            if isinstance(problem, SharedProblem)
            else Encoding(problem, spend)
        )
        self._answer: bool | None = None
        self._propagations = 0

    def slices(self) -> Iterator[None]:
        problem, encoding = self.control.problem, self._encoding
        yield
        calm = (
            [self._calm(steps) for steps in encoding.felt.values()]
            if problem.objective == ENVIOUS_AGENTS
            else []
        )
        if problem.cap is not None and problem.objective == ENVIOUS_AGENTS:
            encoding.at_most([-literal for literal in calm], problem.cap)
        elif problem.cap is not None:
            self._limit_each(problem.cap)
        base = 0
        if Feature.SHARING in problem.features:
            base = yield from self._minimise(encoding.constant, encoding.leading)
        if problem.scores_objective and problem.objective == MAX_AGENT_ENVY:
            yield from self._lower_the_worst(base)
        elif problem.scores_objective:
            yield from self._minimise(base, dict.fromkeys(calm, 1))
        else:
            constant, costs = (0, {}) if problem.costs is None else encoding.costs()
            steps = (step for felt in encoding.felt.values() for step in felt.items())
            soft = {x: problem.weigh(weight, 0) for x, weight in steps}
            soft |= {x: problem.weigh(0, weight) for x, weight in costs.items()}
            yield from self._minimise(base + problem.weigh(0, constant), soft)

    def _calm(self, steps: Soft) -> int:
        calm = self._encoding.new_literal()
        for literal in steps:
            self._encoding.solver.add_clause([-calm, literal])
        return calm

    def _limit_each(self, most: int, condition: int | None = None) -> None:
        for steps in self._encoding.felt.values():
            failures = [-x for x, weight in steps.items() for _ in range(min(weight, most + 1))]
            self._encoding.at_most(failures, most, condition)

    def _lower_the_worst(self, base: int) -> Iterator[None]:
        """Asks whether everyone can stay within a limit, just above the bound so that it keeps rising."""
        control = self.control
        while True:
            most, condition = (
                control.bound + (control.best_score - control.bound) // 6,
                self._encoding.new_literal(),
            )
            self._limit_each(most - base, condition)
            yield from self._solve([condition])
            if not self._answer:
                control.prove(most + 1, "A SAT solver shows that somebody must feel this much envy.")
            self._encoding.solver.add_clause([-condition])
            yield

    def _minimise(self, bound: int, soft: Soft) -> Generator[None, None, int]:
        """Returns the least cost, and from then on allows no more.

        `counted[literal]` is (failures, most, weight) for a literal that allows only so many failures.
        """
        encoding = self._encoding
        counted: dict[int, tuple[list[int], int, int]] = {}
        pending: list[tuple[list[int], int, int]] = []
        threshold = _next_threshold(soft, None)
        while True:
            self._report(bound)
            yield
            for literal in [
                literal for literal, weight in soft.items() if bound + weight >= self.control.best_score
            ]:
                encoding.solver.add_clause([literal])
                del soft[literal]
            if soft is encoding.leading and not soft:
                return bound
            assumed = [literal for literal, weight in soft.items() if weight >= threshold]
            yield from self._solve(assumed)
            if self._answer:
                if not pending and len(assumed) == len(soft):
                    for literal in soft:
                        encoding.solver.add_clause([literal])
                    yield
                    return bound
                if not pending:
                    threshold = _next_threshold(soft, threshold)
            elif core := self._core():
                self._report(bound + min(soft[literal] for literal in core))
                yield
                core = self._minimal(core)
                weight = min(soft[literal] for literal in core)
                bound += weight
                pending.append(([-literal for literal in core], 1, weight))
                encoding.solver.add_clause([-literal for literal in core])
                for literal in core:
                    soft[literal] -= weight
                    if not soft[literal]:
                        del soft[literal]
                    if literal in counted:
                        failures, most, each = counted.pop(literal)
                        pending.append((failures, most + 1, each))
            else:
                bound = self.control.best_score
            for failures, most, weight in pending:
                if most < len(failures):
                    literal = encoding.new_literal()
                    encoding.at_most(failures, most, literal)
                    soft[literal], counted[literal] = weight, (failures, most, weight)
            pending.clear()

    def _core(self) -> list[int]:
        return self._encoding.solver.get_core() or []

    def _minimal(self, core: list[int]) -> list[int]:
        """Drops what a short search shows to be needless: a small core makes the later ones easier."""
        end, needed = self.control.work + max(_MINIMISING * self.control.work, _LEAST_MINIMISING), 0
        while needed < len(core) > 1 and self.control.work < end:
            others = core[:needed] + core[needed + 1 :]
            if self._call(others, _PROPAGATIONS // 10) is False and (smaller := set(self._core())):
                core = [literal for literal in others if literal in smaller]
            else:
                needed += 1
        return core

    def _report(self, bound: int) -> None:
        self.control.prove(
            min(bound, self.control.best_score), "A SAT solver finds ties that cannot all be free of envy."
        )

    def _solve(self, assumed: list[int]) -> Iterator[None]:
        while (answer := self._call(assumed, _PROPAGATIONS)) is None:
            yield
        self._answer = answer
        if answer:
            self.control.offer(self._encoding.types(), "The SAT solver found a better allocation.")

    def _call(self, assumed: list[int], propagations: int) -> bool | None:
        solver = self._encoding.solver
        if ON_WINDOWS:
            answer = self._call_by_the_clock(assumed, propagations * _WORK_PER_PROPAGATION / WORK_PER_SECOND)
        else:
            solver.prop_budget(propagations)
            # Only a call that expects to be interrupted releases the GIL.
            answer = solver.solve_limited(assumed, expect_interrupt=True)
        before, self._propagations = self._propagations, solver.accum_stats()["propagations"]
        self.control.spend(_WORK_PER_PROPAGATION * (self._propagations - before) + 50 * len(assumed) + 10_000)
        return answer

    def _call_by_the_clock(self, assumed: list[int], seconds: float) -> bool | None:
        """PySAT reads its 64-bit budget as a C long, which leaves half of it to chance on Windows.

        The solver can be slow to notice an interrupt, so a run that must stop leaves it behind in a daemon.
        """
        solver = self._encoding.solver
        answers: list[bool | None] = []
        call = threading.Thread(
            target=lambda: answers.append(solver.solve_limited(assumed, expect_interrupt=True)), daemon=True
        )
        call.start()
        call.join(seconds)
        solver.interrupt()
        call.join(seconds)
        while call.is_alive():
            self.control.spend(seconds * WORK_PER_SECOND)
            call.join(seconds)
        solver.clear_interrupt()
        if not answers:  # This is all that the call can raise.
            raise MemoryError
        return answers[0]


def _next_threshold(soft: Soft, threshold: int | None) -> int:
    """Heavy literals are assumed first (stratification), so that cores are worth more."""
    lighter = [weight for weight in soft.values() if threshold is None or weight < threshold]
    return max(max(lighter, default=1) // 2, 1)


def _run(control: Control, task: Task) -> Slices:
    return CoreGuided(control, task.core).slices()


CORE_GUIDED = Engine(
    "core-guided", "core-guided search with a SAT solver", Role.SEARCH, _run, _forecast, Feature.ALL
)
