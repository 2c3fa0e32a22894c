"""Checks what a caller asks of `solve`, with messages that say what is allowed."""

import math
from collections.abc import Collection
from dataclasses import replace
from numbers import Integral, Real
from typing import Any

from mehga.formats.allocation import MisspeltOrClosed, read_placements
from mehga.model.allocation import CLOSED, NEWCOMER
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.objective import FEWEST, MaxMoves
from mehga.model.result import Result


def check_instance(instance: object, caller: str) -> None:
    if not isinstance(instance, Instance):
        raise InputError(
            f"{caller} needs an Instance, not a {type(instance).__name__}. "
            "Make one with mehga.load or Instance.from_dict."
        )


def check_choice(choice: object, what: str, choices: Collection[str]) -> None:
    if not isinstance(choice, str) or choice not in choices:
        raise InputError(f"There is no {what} {quote(choice)}. Choose from {', '.join(choices)}.")


def check_time_limit(seconds: object) -> None:
    if isinstance(seconds, bool) or not isinstance(seconds, Real) or not 0 < float(seconds) < math.inf:
        raise InputError(f"The time limit must be a number of seconds above 0, not {quote(seconds)}.")


def checked_max_moves(max_moves: object, current: object) -> MaxMoves:
    if max_moves is None:
        return None
    is_number = isinstance(max_moves, Integral) and not isinstance(max_moves, bool) and int(max_moves) >= 0
    if not is_number and not (isinstance(max_moves, str) and max_moves == FEWEST):
        raise InputError(
            f"The most moves must be a whole number, 0 or more, or “{FEWEST}”; not {quote(max_moves)}."
        )
    if current is None:
        raise InputError("A cap on moves needs the current allocation to count the moves from.")
    return int(max_moves) if isinstance(max_moves, Integral) else FEWEST


def by_name(allocation: Any) -> Any:
    """An earlier result stands for its allocation."""
    return allocation.allocation if isinstance(allocation, Result) else allocation


def with_current(instance: Instance, current: Any) -> tuple[Instance, tuple[int, ...] | None]:
    """The instance with notes on what did not match, and each agent's house, or NEWCOMER or CLOSED."""
    if current is None:
        return instance, None
    try:
        read = read_placements(by_name(current), instance, spelt_right=isinstance(current, Result))
    except MisspeltOrClosed as doubt:
        raise InputError(f"{doubt} If it has closed, keep it among the houses with a count of 0.") from None
    notes = (*instance.notes, *(f"In the current allocation: {note}" for note in read.notes))
    return replace(instance, notes=notes), tuple(
        read.held.get(agent, CLOSED if agent in read.homes else NEWCOMER)
        for agent in range(len(instance.agents))
    )
