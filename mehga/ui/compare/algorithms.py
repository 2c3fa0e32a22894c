"""Every algorithm that applies, run in the background and set side by side."""

import math
from dataclasses import dataclass
from fractions import Fraction

import streamlit as st

from mehga.compare.algorithms import Trials, called_off, compare_algorithms, line_up, verdict
from mehga.compare.trials import Trial, title_of
from mehga.model.allocation import Allocation
from mehga.model.numbers import show
from mehga.model.objective import TOTAL_ENVY
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.choosing.decision import Decision
from mehga.solvers.core.wording import duration
from mehga.ui import jobs, session
from mehga.ui.answer import decision
from mehga.ui.arithmetic import show_arithmetic
from mehga.ui.caching import LockedLRUCache
from mehga.ui.compare.better import offer_better
from mehga.ui.compare.live import follow
from mehga.ui.compare.panel import show_panel
from mehga.ui.text import plain

_SLOT = "algorithms"
_TIME_LIMITS = (1, 2, 5, 10, 30, 60)
# Longer comparisons hold a worker that others may need, so they wait to be asked for.
_LONGEST_UNASKED = 5.0
_SHORTEST_BAR_SECONDS = 1e-4

# A class opens the same examples. Only someone who holds the very same instance can find an entry.
_finished: LockedLRUCache[tuple[str, int], Trials] = LockedLRUCache(64)


@dataclass(frozen=True)
class _Line:
    trial: Trial
    title: str
    source: str
    remark: str
    time: str
    bar: int


def show_algorithms() -> None:
    instance, choice = session.instance(), decision(session.instance())
    with st.container(horizontal=True, vertical_alignment="bottom"):
        summary = st.container(width="stretch", key="verdict")
        limit = st.selectbox(
            "Time for each",
            _TIME_LIMITS,
            index=1,
            format_func="{} s".format,
            key="time-for-each",
            width=130,
            persist_state="session",
        )
        question = instance.fingerprint, limit
        job, trials = jobs.find(_SLOT, question), _finished.get(question)
        seconds = _expected_seconds(choice, limit)
        unasked = job is None and trials is None and seconds <= _LONGEST_UNASKED
        label = "Run again" if job or trials or unasked else "Run all"
        asked = st.button(label, key="run-algorithms", icon=":material/play_arrow:", type="primary")
    if asked:
        jobs.drop(_SLOT)
    if asked or unasked:
        job = jobs.ensure(_SLOT, question, compare_algorithms, instance, limit, long=True)
    waiting = line_up(choice)
    if job and not job.finished:
        summary.markdown("Running the algorithms one after another, so that their times compare.")
    if job:
        if (found := follow(job, _SLOT, waiting, _progress, _show_table)) is None:
            return
        trials = called_off(found)
        if job.problem:
            st.warning(plain(job.problem))
        elif not job.cancelled:
            _finished[question] = trials
    if trials:
        summary.markdown(f"**{plain(verdict(trials))}**")
    else:
        summary.markdown(f"Running all that apply should take about {duration(seconds)}, in the background.")
    if session.work().now.objective != TOTAL_ENVY:
        summary.caption("Algorithms are compared on total envy, the objective that all of them take.")
    answered = (trial for trial in trials or () if trial.held)
    offer_better({title_of(trial.algorithm): Allocation(instance, trial.held) for trial in answered})
    _show_table(trials or waiting)
    if made := {trial.algorithm: trial.table_entries for trial in trials or () if trial.table_entries}:
        show_arithmetic(instance, made)


def _expected_seconds(choice: Decision, limit: float) -> float:
    return sum(min(choice.seconds(t.algorithm), limit) for t in line_up(choice) if t.state == "waiting")


def _progress(trials: Trials) -> tuple[float, str]:
    states = [trial.state for trial in trials if trial.state != "refused"]
    ended = len(states) - states.count("waiting") - states.count("running")
    return ended / len(states), f"{ended} of {len(states)} finished"


def _show_table(trials: Trials) -> None:
    optimum = next((trial.envy for trial in trials if trial.proven), None)
    longest = max(trial.seconds or 0 for trial in trials)
    show_panel(
        "trials.html",
        "trials",
        lines=[_line(trial, optimum, longest) for trial in trials if trial.state != "refused"],
        refused=[(title_of(trial.algorithm), trial) for trial in trials if trial.state == "refused"],
    )


def _line(trial: Trial, optimum: Fraction | None, longest: float) -> _Line:
    if trial.algorithm != "auto":
        source = ALGORITHMS[trial.algorithm].source
    else:
        source = f"Chose: {title_of(trial.ran)}" if trial.ran else "Chooses among the others"
    remark = trial.note if trial.state == "gave up" else ""
    if trial.envy is not None and optimum is not None and not trial.proven:
        excess = trial.envy - optimum
        remark = f"{f'{show(excess)} above' if excess else 'Equals'} the optimum that another one proved."

    def length(seconds: float) -> float:
        return math.log(1 + seconds / _SHORTEST_BAR_SECONDS)

    seconds = trial.seconds or 0
    time = "" if not seconds else f"{seconds * 1000:.1f} ms" if seconds < 0.01 else duration(seconds)
    bar = round(100 * length(seconds) / length(longest)) if seconds else 0
    return _Line(trial, title_of(trial.algorithm), source, remark, time, bar)
