"""A search: how it goes about it, then the improving allocations and the lower bound over time."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from mehga.explain.figures import Chart, Point, level
from mehga.explain.script import Script
from mehga.explain.text import Text, say
from mehga.explain.trace import Column, Entry, Ref, Side, Spotlight, Step, Trace
from mehga.explain.views import enumeration, swaps
from mehga.explain.views.branching import Branches
from mehga.explain.views.scores import Scores
from mehga.model.numbers import show
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.core.records import Enumeration, Moment, SearchRecord, Walk
from mehga.solvers.heuristics.initial_solution import first_moves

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
    if algorithm.name == "local-search" and detail is None and record.moments:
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


class _History:
    """The table of improving allocations, and a step for each change of the best or of the bound."""

    def __init__(self, moments: Sequence[Moment], script: Script, scores: Scores) -> None:
        most = min(max(script.room * 5 // script.problem.agents, 4), _MOST_MOMENTS)
        if len(moments) > most:
            script.notes.append(f"Of {len(moments):,} improvements, {most:,} are shown, evenly spread.")
            moments = [moments[at * (len(moments) - 1) // (most - 1)] for at in range(most)]
        self._moments, self._script, self._scores = moments, script, scores
        self._steps: list[Step] = []
        table, entries = len(script.tables), list[Entry]()
        for before, moment in zip([None, *moments], moments, strict=False):
            found = moment.envy is not None and (before is None or before.envy != moment.envy)
            if found:
                entries.append(self._entry(moment, before, len(entries)))
            shown, sentence = (
                Ref(table, len(entries) - 1) if entries else None,
                self._sentence(moment, before, found),
            )
            self._steps.append(
                Step("Search", sentence, _IMPROVE if before else _START, table, shown)
                if found
                else Step("Bound", sentence, _BOUND, table, shown, spotlight=Spotlight())
            )
        columns = (Column("No."), Column("How"), Column("Bound"))
        script.add_table(scores.table("The improving allocations", columns, entries, len(entries)))

    def play(self, closer_look: Callable[[], None] | None) -> Chart:
        """Swaps or branches come after the allocation that they start from, and any bound known by then."""
        first = self._moments[0].envy if self._moments else None
        before = sum(moment.envy == first and moment.bound != first for moment in self._moments) or 1
        points, amount = [], self._scores.amount
        for at, (moment, step) in enumerate(zip(self._moments, self._steps, strict=True)):
            number = self._script.add(replace(step, focus=at))
            best = None if moment.envy is None else level(amount(moment.envy))
            points.append(Point(str(at + 1), number, None, best, level(amount(moment.bound))))
            if closer_look and at == before - 1:
                closer_look()
        return Chart("The best allocation and the lower bound, at each change", tuple(points))

    def _sentence(self, moment: Moment, before: Moment | None, found: bool) -> Text:
        name, amount = self._scores.name, self._scores.amount
        news = say("In no allocation is the {} less than {}.", name, amount(moment.bound))
        if found and moment.envy is not None:
            news = say("The {} is {}.", name, amount(moment.envy))
            if before and before.envy is not None:
                news = say("The {} falls from {} to {}.", name, amount(before.envy), amount(moment.envy))
        met = " The best allocation meets the bound, so it is optimal." if moment.envy == moment.bound else ""
        return say(
            "{} {}{}", moment.note or ("A better allocation." if found else "The bound rises."), news, met
        )

    def _entry(self, moment: Moment, before: Moment | None, row: int) -> Entry:
        assert moment.types is not None
        moved = None
        if before and before.types is not None:
            moved = Side("moved", tuple((before.types != moment.types).nonzero()[0].tolist()))
        cells = (str(row + 1), moment.note, show(self._scores.amount(moment.bound)))
        return self._scores.entry(row, cells, moment.types, "This allocation", moved)
