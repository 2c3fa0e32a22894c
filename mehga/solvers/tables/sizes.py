"""How large the tables of a nice decomposition can get, and what filling them should cost."""

from dataclasses import dataclass

from mehga.model.errors import NotApplicable
from mehga.solvers.bounds import forecast
from mehga.solvers.core import wording
from mehga.solvers.core.algorithm import Estimate
from mehga.solvers.core.control import WORK_PER_SECOND, memory_limit
from mehga.solvers.core.counting import COUNTLESS, power, selections
from mehga.solvers.core.problem import Problem
from mehga.solvers.heuristics.initial_solution import initial_solution
from mehga.solvers.tables import relaxation
from mehga.solvers.tables.builder import CALL_WORK
from mehga.solvers.tables.table import KEY_BITS, ROW_BYTES, Tally
from mehga.structure.nice import NiceNode

# Beyond this many entries, pruning has not been seen to bring tables within the memory limit.
MOST_PRUNABLE = 1e13
_HOPELESS_WORK = 3e11


def matrix_bytes(problem: Problem) -> int:
    """The strengths and costs that every table operation reads."""
    return 8 * problem.agents * (problem.agents + problem.types)


def check_tally(problem: Problem) -> None:
    if Tally.bits(problem.usable) > KEY_BITS:
        raise NotApplicable(
            f"Its tables need an entry for each selection of houses, and with {problem.types:,} house "
            f"types there are {wording.amount(selections(problem.usable).sum())} selections."
        )


def check_bag(problem: Problem, bag: int) -> None:
    """Refuses before a nice decomposition is even built, if one bag is already too much."""
    ways = power(problem.types, bag)
    if ways > MOST_PRUNABLE:
        raise NotApplicable(
            f"The graph is far from a tree: some bag holds {bag} agents or more, who can take "
            f"{problem.types:,} house types in {wording.amount(ways)} ways. "
            "The tables would not fit in memory."
        )


def check_entries(entries: float, parameters: str, *, priced: bool) -> None:
    """Tables pruned with prices shrink far more than those pruned by envy alone."""
    if entries > (MOST_PRUNABLE if priced else 20 * memory_limit() / ROW_BYTES):
        raise _too_many(entries, parameters)


def _is_blunt(problem: Problem) -> bool:
    """Bounds cannot tell rows apart when envy 0 is easy, or when agents are interchangeable."""
    return problem.everyone_agrees or initial_solution(problem)[0] == 0


def _too_many(entries: float, parameters: str) -> NotApplicable:
    return NotApplicable(
        f"With {parameters}, its tables would have {wording.amount(entries)} entries "
        f"({wording.size(ROW_BYTES * entries)}), too many to fit in memory even after pruning."
    )


@dataclass(frozen=True)
class Sizes:
    """`entries[node]` is an upper bound on the rows of that table; `work` is for filling them all."""

    nodes: tuple[NiceNode, ...]
    entries: tuple[float, ...]
    work: float
    cells: float

    @classmethod
    def of(cls, problem: Problem, nodes: tuple[NiceNode, ...]) -> "Sizes":
        ways = selections(problem.usable).tolist()
        distinct = bool(problem.usable.max() == 1)
        widths = range(max(len(node.bag) for node in nodes) + 1)
        cells = [power(problem.types, width) for width in widths]
        keys = cells
        if distinct:
            keys = [1.0]
            for width in widths:
                keys.append(min(keys[-1] * (problem.types - width), COUNTLESS))
        # With distinct houses, those in the bag are no longer there to choose from.
        choices = [selections(problem.usable[w:]).tolist() if distinct else ways for w in widths]
        forgotten: list[int] = []
        entries: list[float] = []
        work = 0.0
        for node in nodes:
            width = len(node.bag)
            forgotten.append(sum(forgotten[child] for child in node.children) + (node.kind == "forget"))
            entries.append(keys[width] * choices[width][forgotten[-1]])
            work += 18 * entries[-1]
            if node.kind == "join":
                left, right = node.children
                work += (3 if distinct else 10) * entries[left] * entries[right] / keys[width]
        return cls(nodes, tuple(entries), min(work, COUNTLESS), sum(cells[len(node.bag)] for node in nodes))

    @property
    def small(self) -> bool:
        return self.work <= forecast.SMALL_WORK

    @property
    def can_price(self) -> bool:
        return self.cells <= relaxation.MOST_CELLS

    def estimate(self, problem: Problem, parameters: str) -> Estimate:
        """Raises `NotApplicable` when the tables cannot be expected to fit in memory."""
        total = sum(self.entries)
        # Arrays are made with room to spare, up to six times the rows that they get.
        memory = ROW_BYTES * (total + 6 * max(self.entries)) + 2_000 * len(self.nodes) + matrix_bytes(problem)
        check_entries(total, parameters, priced=self.can_price)
        calls = CALL_WORK * len(self.nodes)
        if self.small or not self.can_price:
            work = self.work + calls
        else:
            memory += relaxation.CELL_BYTES * self.cells
            work = 2 * calls + 40 * self.cells + forecast.pruned_work("tables", self.work)
            if memory > memory_limit() and work > _HOPELESS_WORK / (100 if _is_blunt(problem) else 1):
                raise _too_many(total, parameters)
        parameters += f"; up to {wording.amount(total)} table entries"
        return Estimate(
            parameters,
            work / WORK_PER_SECOND,
            int(min(memory, memory_limit())),
            self.small,
            entries=total,
            tables=self.entries,
        )
