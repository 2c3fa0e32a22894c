"""A search: how it goes about it, then the improving allocations and the lower bound over time."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import groupby

from mehga.explain.figures import Chart, Point, level
from mehga.explain.script import Script
from mehga.explain.text import say
from mehga.explain.trace import Column, Entry, Ref, Side, Step, Table, Trace
from mehga.explain.views import enumeration, swaps
from mehga.explain.views.branching import Branches
from mehga.explain.views.scores import Scores
from mehga.model.numbers import show
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.core.records import Enumeration, Moment, SearchRecord, Walk
from mehga.solvers.heuristics.initial_solution import first_moves
from mehga.solvers.sharing.problem import SharedProblem

# Every listing has these lines in the same places.
_START, _IMPROVE, _BOUND = (0,), (3,), (4,)
_CODE = {
    "brute-force": (
        "for each different allocation:",
        "  work out the {}",
        "  if that is less than the best so far:",
        "    keep this allocation",
        "all are tried, so the best is optimal",
    ),
    "local-search": (
        "start from any allocation, and repeat:",
        "  swap two houses; take harm ever less often",
        "  if the {} is the least so far:",
        "    keep this allocation",
        "stop at a lower bound, or when time is up",
    ),
    "general": (
        "start from a quick local search; then:",
        "  branch on one choice, and bound it",
        "  prune it if it cannot beat the best so far",
        "  keep a full allocation that is better",
        "when all is ruled out, the best is optimal",
    ),
}
_ANY_CODE = (
    "search, as long as time allows:",
    "  look at another allocation",
    "  if its {} is the least so far:",
    "    keep it",
    "note any lower bound that is proved",
)
_GLOSSARY = {
    "Best so far": "The least {} of any allocation found until then. It only falls.",
    "Lower bound": "An amount that, provably, no allocation goes below. It only rises.",
    "Optimal": (
        "When the two meet, the best allocation is proven optimal. Until then, there may be a better one."
    ),
}
_MOST_MOMENTS = 120


def trace(record: SearchRecord, script: Script) -> Trace:
    scores, algorithm, detail = Scores(script.problem), ALGORITHMS[script.result.algorithm], record.detail
    # A search that time cut short hands over no swaps, but its first cooling repeats exactly.
    if isinstance(script.problem, SharedProblem):
        record = _once_settled(record, script.problem, script)
    elif algorithm.name == "local-search" and detail is None and record.moments:
        detail = first_moves(script.problem)
    if algorithm.name not in _CODE:
        script.notes.append(f"{script.result.reason} Only its improvements were kept.")
    objective = "" if scores.is_envy else f" Here the best is the one with the least {scores.name}."
    script.add(Step("Idea", algorithm.idea + objective, _START))
    if isinstance(detail, Enumeration):
        figure = enumeration.play(detail, script, scores)
    else:
        history = _History(record.moments, script, scores)
        if isinstance(detail, Walk):
            figure = history.play(partial(swaps.play, detail, record.moments[0], script, scores))
        else:
            figure = history.play(
                Branches(detail, script, scores).play if detail and detail.branches else None
            )
    code = [line.format(scores.name) for line in _CODE.get(algorithm.name, _ANY_CODE)]
    glossary = {term: meaning.format(scores.name) for term, meaning in _GLOSSARY.items()}
    if isinstance(detail, Walk):
        glossary = swaps.GLOSSARY | glossary
    return script.finish([*code, "return the best allocation"], glossary, [figure])


def _once_settled(record: SearchRecord, problem: SharedProblem, script: Script) -> SearchRecord:
    """From the first allocation that keeps the rules and leaves as few alone as the last, in plain scores."""
    leading, moments = problem.leading(problem.types_of(script.first.held)), list[Moment]()
    for moment in record.moments:
        if moment.envy is not None and 0 <= moment.envy - leading < problem.alone_weight:
            plain = replace(moment, envy=moment.envy - leading, bound=max(moment.bound - leading, 0))
            if not moments or (moments[-1].envy, moments[-1].bound) != (plain.envy, plain.bound):
                moments.append(plain)
    alone = f" and leave {len(script.first.alone):,} alone, the fewest found" * bool(
        problem.instance.sharing.wishes
    )
    script.notes.append(f"The steps and their bounds speak only of allocations that keep the rules{alone}.")
    return SearchRecord(tuple(moments))


class _History:
    """The tables of improving allocations and of rising bounds, and the steps that tell of them."""

    def __init__(self, moments: Sequence[Moment], script: Script, scores: Scores) -> None:
        most = min(max(script.room * 5 // script.problem.agents, 4), _MOST_MOMENTS)
        if len(moments) > most:
            script.notes.append(f"Of {len(moments):,} improvements, {most:,} are shown, evenly spread.")
            moments = [moments[at * (len(moments) - 1) // (most - 1)] for at in range(most)]
        self._moments, self._script, self._scores = moments, script, scores
        self._table, self._refs = len(script.tables), list[Ref]()
        allocations, bounds = list[Entry](), list[Entry]()
        for before, moment in zip([None, *moments], moments, strict=False):
            if moment.envy is not None and (before is None or before.envy != moment.envy):
                self._refs.append(Ref(self._table, len(allocations)))
                allocations.append(self._entry(moment, before, len(allocations)))
            else:
                self._refs.append(Ref(self._table + 1, len(bounds)))
                bounds.append(self._bound(moment, len(bounds), allocations[-1] if allocations else None))
        columns = (Column("No."), Column("How"), Column("Bound"))
        script.add_table(scores.table("The improving allocations", columns, allocations, len(allocations)))
        if bounds:
            script.add_table(
                Table("The lower bounds", columns[:2], ("Bound",), None, len(bounds), tuple(bounds))
            )

    def play(self, closer_look: Callable[[], Fraction | None] | None) -> Chart:
        """Swaps or branches come after the allocation that they start from, and any bound known by then.

        `closer_look` gives the best score that it has shown, if it has changed that.
        """
        moments, amount = self._moments, self._scores.amount
        first = moments[0].envy if moments else None
        opening = sum(moment.envy == first and moment.bound != first for moment in moments) or 1

        def step_of(at: int) -> object:
            """Rises of the bound that follow one another for one reason share a step."""
            return at if self._refs[at].table == self._table else (at < opening, moments[at].note)

        points, best = [], None
        for _, together in groupby(range(len(moments)), step_of):
            run = list(together)
            number = self._script.add(self._step(run, best))
            for at in run:
                best = None if (envy := moments[at].envy) is None else amount(envy)
                bound = level(amount(moments[at].bound))
                points.append(Point(str(at + 1), number, None, None if best is None else level(best), bound))
            if closer_look and run[-1] == opening - 1 and (reached := closer_look()) is not None:
                best = reached
        return Chart("The best allocation and the lower bound, at each change", tuple(points))

    def _step(self, run: list[int], best: Fraction | None) -> Step:
        name, amount = self._scores.name, self._scores.amount
        moment, ref = self._moments[run[-1]], self._refs[run[-1]]
        if moment.envy is not None and ref.table == self._table:
            phase, lines, note = "Search", _START if best is None else _IMPROVE, "A better allocation."
            news = say("The {} is {}.", name, amount(moment.envy))
            if best is not None and amount(moment.envy) < best:
                news = say("The {} falls from {} to {}.", name, best, amount(moment.envy))
        else:
            phase, lines, note = "Bound", _BOUND, "The bound rises."
            news = say("In no allocation is the {} less than {}.", name, amount(moment.bound))
            if run[1:]:
                lowest = amount(self._moments[run[0]].bound)
                news = say("The bound rises {} times, starting at {}. {}", str(len(run)), lowest, news)
        result = self._script.result
        is_met = moment.envy == moment.bound and result.alone == result.least_alone
        met = " The best allocation meets the bound, so it is optimal." if is_met else ""
        return Step(phase, say("{} {}{}", moment.note or note, news, met), lines, ref.table, ref, run[-1])

    def _bound(self, moment: Moment, row: int, best: Entry | None) -> Entry:
        name, bound = self._scores.name, self._scores.amount(moment.bound)
        reading = say("In no allocation is the {} less than {}. {}", name, bound, moment.note)
        entry = Entry(row, (str(row + 1), moment.note), bound, reading)
        if best is None or moment.envy is None:
            return entry
        upper = self._scores.amount(moment.envy)
        template = "The graph shows the best so far, with {}. It is at most {} − {} = {} above the optimum."
        return replace(entry, remark=say(template, upper, upper, bound, upper - bound), drawing=best.drawing)

    def _entry(self, moment: Moment, before: Moment | None, row: int) -> Entry:
        assert moment.types is not None
        moved = None
        if before and before.types is not None:
            moved = Side("moved", tuple((before.types != moment.types).nonzero()[0].tolist()))
        cells = (str(row + 1), moment.note, show(self._scores.amount(moment.bound)))
        return self._scores.entry(row, cells, moment.types, "This allocation", moved)
