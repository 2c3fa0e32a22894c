"""Takes a lesson's instance to another page without costing the visitor their own."""

from dataclasses import replace

from mehga.model.instance import Instance
from mehga.ui import session

# Travels with the instance, so that it is recognised after a reload too.
_MARK = "lesson"


def open_in(page: str, instance: Instance, algorithm: str) -> None:
    """However many lessons are opened in a row, the visitor's own work stays one Undo away."""
    if displaced() is not None:
        session.undo()
    marked = replace(instance, extra={**instance.extra, _MARK: instance.fingerprint[:16]})
    session.replace(marked, "open the lesson’s instance", algorithm)
    session.go(page, **({"algorithm": algorithm} if page == "steps" else {}))


def displaced() -> Instance | None:
    """The visitor's own instance, if an unedited one from a lesson has taken its place."""
    work = session.work()
    now = work.now.instance
    if work.past and work.now.loaded and now.extra.get(_MARK) == now.fingerprint[:16]:
        return work.past[-1].instance
    return None
