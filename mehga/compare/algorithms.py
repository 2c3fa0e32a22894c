"""Every algorithm on one instance, one after another so that their times compare."""

import threading
from collections.abc import Callable, Sequence
from fractions import Fraction

from mehga.compare.trials import Trial, attempt, title_of
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.model.wording import counted
from mehga.solvers.choosing.decision import Decision, decide
from mehga.solvers.core.wording import duration

Trials = tuple[Trial, ...]


def line_up(decision: Decision) -> Trials:
    """The trials before any has run: `auto`, then the quickest by estimate, then those that do not apply."""
    rows = sorted(decision.rows, key=lambda row: decision.seconds(row.algorithm.name))
    return Trial("auto", "waiting"), *(
        Trial(row.algorithm.name, "refused" if row.refusal else "waiting", note=row.refusal or "")
        for row in rows
    )


def compare_algorithms(
    instance: Instance,
    time_limit: float,
    *,
    report: Callable[[Trials], None] = lambda trials: None,
    cancel: threading.Event | None = None,
) -> Trials:
    """Each algorithm gets `time_limit` seconds."""
    cancel = cancel or threading.Event()
    trials = list(line_up(decide(instance, time_limit)))
    for place, trial in enumerate(trials):
        if trial.state == "waiting" and not cancel.is_set():
            trials[place] = Trial(trial.algorithm, "running")
            report(tuple(trials))
            trials[place] = attempt(instance, trial.algorithm, time_limit, cancel)
    return called_off(trials)


def called_off(trials: Sequence[Trial]) -> Trials:
    """The trials, with any that have not ended marked as cancelled."""
    return tuple(
        Trial(trial.algorithm, "cancelled") if trial.state in ("waiting", "running") else trial
        for trial in trials
    )


def verdict(trials: Sequence[Trial]) -> str:
    """What the trials establish together. One's allocation and another's bound can make a proof."""
    amounts = [trial.envy for trial in trials if trial.envy is not None]
    if not amounts:
        return "No algorithm has answered."
    least, bound = min(amounts), max(trial.lower_bound or 0 for trial in trials)
    if least > bound:
        return f"No optimum is proven. The least envy lies between {show(Fraction(bound))} and {show(least)}."
    provers = [trial for trial in trials if trial.proven and trial.algorithm != "auto"]
    if not provers:
        return f"The least envy is {show(least)}, and that is proven."
    fastest = min(provers, key=lambda trial: trial.seconds or 0)
    return (
        f"The least envy is {show(least)}, proven by {counted(len(provers), 'algorithm')}. "
        f"The fastest proof: {title_of(fastest.algorithm)}, {duration(fastest.seconds or 0)}."
    )
