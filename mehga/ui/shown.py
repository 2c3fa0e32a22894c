"""The one allocation that is on screen, and so presented, compared, exported and reported.

A question's preview is never that allocation. Only Explore's headline and drawing are given a preview.
"""

from dataclasses import dataclass, replace
from fractions import Fraction

from mehga.explain.payments import title
from mehga.model.allocation import Allocation
from mehga.model.result import Result
from mehga.payments.highest import highest_value
from mehga.payments.outcomes import Circle, Payments
from mehga.questions.changes import Baseline
from mehga.ui import jobs, session
from mehga.ui.answer import Answer, current_answer
from mehga.ui.explore.attempt import current_attempt
from mehga.ui.guesses import obstacle_to
from mehga.ui.payments import SEARCHED, highest, payments_for
from mehga.ui.version import ANSWER, BASELINE, HIGHEST, OWN, TRADE_OFF, Version

SOLVERS_LABEL = "The solver’s answer"
OWN_LABEL = "Your own allocation"
ATTEMPT_LABEL = "Your attempt"
TRADE_OFF_LABEL = "A point of the trade-off"
HIGHEST_LABEL = "The most valuable allocation found"
_SEARCH_SECONDS, _WORTH_WAITING = 4, 0.5


@dataclass(frozen=True)
class Shown:
    """`label` is plain text. Unless `is_answer`, no solver stands behind `result`.

    `baseline` is what moves are counted from, and `others` the visitor's allocations that are not shown.
    `money` is what came of the rents or subsidies that the visitor chose. `result` does not count them.
    The solver's answer stands in for the highest value until the `search_for_highest` ends.
    """

    result: Result
    label: str
    answer: Answer
    is_answer: bool = False
    baseline: Baseline | None = None
    others: tuple[tuple[str, Allocation], ...] = ()
    money: Payments | Circle | None = None
    search_for_highest: jobs.Job | None = None

    @property
    def allocation(self) -> Allocation:
        return self.result.assignment

    @property
    def payments(self) -> Payments | None:
        return self.money if isinstance(self.money, Payments) else None

    @property
    def paid(self) -> "Shown":
        """For an output that shows this allocation alone, and so can count its payments."""
        if not self.payments:
            return self
        label = title(self.payments) + ("" if self.is_answer or self.payments.rent else f" ({self.label})")
        return replace(
            self, result=as_result(self.payments, label, self.answer), label=label, is_answer=False
        )


def on_screen(answer: Answer | None = None) -> Shown | None:
    """None if the algorithm has refused and nothing else is shown. `answer` saves asking for it again."""
    answer = answer or current_answer()
    work, search = session.work(), _search_for_highest()
    now, available = work.now, allocations(work.now)
    role = now.shown if now.shown in available else ANSWER
    if work.mode == "try" or work.challenge:
        if not (now.attempt or now.own or answer.result) and obstacle_to(now.instance):
            return None
        role = ATTEMPT_LABEL
        available[role] = ATTEMPT_LABEL, current_attempt(work)
    baseline = None if role == BASELINE else now.baseline
    others = tuple(labelled for other, labelled in available.items() if other not in (ANSWER, role))
    if role != ANSWER:
        label, allocation = available[role]
        shown = Shown(as_result(allocation, label, answer), label, answer, False, baseline, others)
    elif answer.result:
        shown = Shown(answer.result, SOLVERS_LABEL, answer, True, baseline, others, search_for_highest=search)
    else:
        return None
    rent = now.rent if role == HIGHEST else ""
    if rent or (now.subsidised and role != ATTEMPT_LABEL):
        return replace(shown, money=payments_for(shown.allocation, rent))
    return shown


def _search_for_highest() -> jobs.Job | None:
    """The job while it runs. Only rules on who shares a house need one."""
    work = session.work()
    instance, key = work.now.instance, work.now.instance.numbers_fingerprint
    if work.now.shown != HIGHEST or highest(instance):
        jobs.drop(HIGHEST)
        return None
    job = jobs.ensure(HIGHEST, key, highest_value, instance, _SEARCH_SECONDS, shared=True)
    if job.cancelled:
        jobs.drop(HIGHEST)
        work.change("cancel the search for the highest value", shown=ANSWER, rent="")
    elif not jobs.ends_within(job, _WORTH_WAITING):
        return job
    elif job.result:
        SEARCHED[key] = job.result
    return None


def as_result(allocation: Allocation, label: str, answer: Answer) -> Result:
    """With those of the solver's bounds that hold for it. None does once there are payments."""
    if isinstance(allocation, Payments):
        return Result(allocation, "given", Fraction(0), reason=f"{label}.")
    now = session.work().now
    given = Result(allocation, "given", Fraction(0), reason=f"{label}.", objective=now.objective)
    if not answer.result:
        return given
    told = answer.result.about(allocation, now.current or ())
    bounds = ("lower_bound", "least_alone", "may_move_fewer", "move_limit")
    return replace(given, **{name: getattr(told, name) for name in bounds})


def allocation_of(shown: Shown | None) -> Allocation | None:
    return shown.allocation if shown else None


def allocations(now: Version) -> dict[str, tuple[str, Allocation]]:
    """`Version.allocations`, with their labels."""
    labels = {ANSWER: SOLVERS_LABEL, OWN: OWN_LABEL, TRADE_OFF: TRADE_OFF_LABEL, HIGHEST: HIGHEST_LABEL}
    if now.baseline:
        labels[BASELINE] = f"Baseline: {now.baseline.label}"
    return {role: (labels[role], Allocation(now.instance, held)) for role, held in now.allocations.items()}
