"""The current visitor's work. Nothing here is shared between visitors.

Change it from widget callbacks, or follow the change with `st.rerun()`.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

import streamlit as st

from mehga.instances.examples import DEFAULT, example
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.ui import saved_answer
from mehga.ui.routes import script
from mehga.ui.work import Version, Work

Kept = TypeVar("Kept")


@dataclass
class _Link:
    page: str | None = None
    hints: dict[str, Any] = field(default_factory=dict)


def kept(name: str, make: Callable[[], Kept]) -> Kept:
    """An object that lasts for the visit, across pages, made on first use."""
    key = f"kept:{name}"
    thing = st.session_state.get(key)
    if thing is None:
        thing = st.session_state[key] = make()
    return cast(Kept, thing)


def work() -> Work:
    return kept("work", lambda: Work(Version(example(DEFAULT))))


def instance() -> Instance:
    return work().now.instance


def instance_to_save() -> Instance:
    """The instance with its allocations, for a file. A challenge keeps its answer to itself."""
    return instance() if work().challenge else saved_answer.for_file(work().now)


def replace(instance: Instance, what: str, algorithm: str = "auto", *, listed: bool = False) -> None:
    """Loads an instance, undoably. `what` reads after "Undo: ", as in "load the karate club"."""
    work().load(instance, what, algorithm, listed=listed)
    work().set_mode("solve")


def open_in(page: str, instance: Instance, algorithm: str) -> None:
    """Takes a lesson's or an exercise's instance to another page."""
    replace(instance, "open the lesson’s instance", algorithm)
    go(page, **({"algorithm": algorithm} if page == "steps" else {}))


def optimum_hidden() -> bool:
    """True during a challenge, until the visitor has reached the optimum or asked for it."""
    now = work().now
    if not (work().challenge and now.attempt and now.answer and now.settled):
        return work().challenge
    own, best = (Allocation(now.instance, held) for held in (now.attempt, now.answer))
    return (len(own.alone), own.score(now.objective)) > (len(best.alone), best.score(now.objective))


def algorithm() -> str:
    return work().now.algorithm


def set_algorithm(name: str) -> None:
    work().set_algorithm(name)


def go(page: str, **hints: Any) -> None:
    """Opens another page when this run ends. Works in a callback and in a page's body."""
    link = kept("link", _Link)
    link.page, link.hints = page, hints


def take_hint(name: str) -> Any:
    """A hint given to `go`, once; otherwise None."""
    link = kept("link", _Link)
    return None if link.page else link.hints.pop(name, None)


def follow_link(here: str = "") -> None:
    """Makes the move that `go` asked for. The shell calls this; a fragment must call it itself.

    A report from the old page can overrule the move, so it is asked for until the new page runs.
    """
    arrive(here)
    if page := kept("link", _Link).page:
        st.switch_page(script(page))


def arrive(page: str) -> None:
    link = kept("link", _Link)
    if link.page == page:
        link.page = None
