"""`mehga solve`."""

import argparse
import json
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from mehga.cli import payments
from mehga.cli.inputs import instance_from, save
from mehga.cli.layout import printable, table
from mehga.model.allocation import CLOSED, NEWCOMER, count_moves
from mehga.model.numbers import show, spell
from mehga.model.objective import OBJECTIVES, TOTAL_ENVY, VALUE
from mehga.model.result import Result
from mehga.model.rulebook import alone_sentence
from mehga.model.wording import counted
from mehga.solvers import request, running
from mehga.solvers.core import wording
from mehga.solvers.core.clock import COMPILER_WATCHERS, DEFAULT_TIME_LIMIT

_INTERRUPTED = 130
_LINE = 78


def run(arguments: argparse.Namespace) -> int:
    if arguments.rent is not None:
        return payments.split_rent(arguments)
    instance, current = request.with_current(instance_from(arguments), arguments.current)
    on_terminal = sys.stderr.isatty()
    has_limit = arguments.time_limit is not None
    with _ctrl_c_cancels() as cancel, _announcing_compilation(has_limit and arguments.algorithm == "auto"):
        try:
            result = running.run(
                instance,
                arguments.algorithm,
                arguments.time_limit if has_limit else DEFAULT_TIME_LIMIT,
                objective=arguments.objective,
                prefer=arguments.prefer,
                current=current,
                max_moves=arguments.max_moves,
                on_progress=_show_progress if on_terminal else None,
                cancel=cancel,
                counts_compiling=has_limit,
            ).result
        finally:
            if on_terminal:
                print(" " * _LINE, end="\r", file=sys.stderr, flush=True)
    if arguments.subsidies:
        payments.subsidise(result, arguments)
        return _INTERRUPTED if cancel.is_set() else 0
    print(
        json.dumps(result.to_dict()) if arguments.json else _describe(result, arguments.prefer, current),
        flush=True,
    )
    if arguments.report:
        from mehga.report.html import report_html

        save(report_html(result).encode(), "report", arguments.report, arguments)
    return _INTERRUPTED if cancel.is_set() else 0


@contextmanager
def _ctrl_c_cancels() -> Iterator[threading.Event]:
    cancel = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield cancel
        return
    before = signal.signal(signal.SIGINT, lambda *_: cancel.set())
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def _announcing_compilation(counts: bool) -> Iterator[None]:
    @cache
    def announce() -> None:
        cost = "counts" if counts else "does not count"
        notice = f"Compiling the solver. This happens once, and {cost} towards the time limit."
        print(notice.ljust(_LINE * sys.stderr.isatty()), file=sys.stderr, flush=True)

    COMPILER_WATCHERS.append(announce)
    try:
        yield
    finally:
        COMPILER_WATCHERS.remove(announce)


def _show_progress(progress: running.Progress) -> None:
    done = "" if progress.fraction is None else f" {progress.fraction:.0%}"
    best = f"best {show(progress.best.objective_value)}, at least {show(progress.best.lower_bound)}"
    best = f"{progress.best.alone} alone, " * bool(progress.best.assignment.instance.sharing.wishes) + best
    line = f"{progress.seconds:4.1f} s  {progress.algorithm}{done}  {best}  (Ctrl-C stops)"
    print(line[:_LINE].ljust(_LINE), end="\r", file=sys.stderr, flush=True)


def _describe(result: Result, prefer: str, current: tuple[int, ...] | None) -> str:
    instance, felt = result.assignment.instance, result.assignment.agent_envy
    rows: list[tuple[str, ...]] = [
        ("Agent", "House", "Envy"),
        *((*pair, show(envy)) for pair, envy in zip(result.allocation.items(), felt, strict=True)),
    ]
    lines = [f"{OBJECTIVES[result.objective]}: {spell(result.objective_value)}. {result.status}."]
    if result.objective != TOTAL_ENVY:
        lines.append(f"Total envy: {spell(result.envy)}.")
    if instance.sharing.wishes:
        lines.append(f"Alone: {result.alone:,}. {alone_sentence(instance, result.assignment.alone)}")
    proof = " Not proven the highest." if prefer == VALUE else ""
    if result.value_optimal:
        proof = " No equally fair allocation is worth more."
    lines.append(f"Total value: {spell(result.value)}.{proof}")
    if current is not None:
        pairs = zip(current, result.assignment.held, strict=True)
        homes = dict(enumerate(instance.houses)) | {CLOSED: "(closed)", NEWCOMER: ""}
        left = [homes[old] if old != new else "" for old, new in pairs]
        moves = counted(count_moves(current, result.assignment.held), "agent")
        lines.append(f"Moves from the current allocation: {moves}.")
        if result.move_limit is not None:
            limit = counted(result.move_limit, "move")
            unproven = " Fewer may be possible." * result.may_move_fewer
            lines[-1] += f"{unproven} The proofs above speak of allocations with at most {limit}."
        rows = [(*row, house) for row, house in zip(rows, ["Moves from", *left], strict=True)]
    lines.append(f"Algorithm: {result.algorithm}, {wording.duration(result.seconds)}. {result.reason}")
    lines += [f"Note: {note}" for note in instance.notes]
    return "\n".join([*map(printable, lines), "", table(rows)])
