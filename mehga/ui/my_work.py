"""My work: the list of what the visitor has made. The browser holds it; this opens what is chosen there."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from mehga.instances.examples import DEFAULT, example
from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.ui import session
from mehga.ui.autosave import INSTANCE, name_of
from mehga.ui.storage import autosave
from mehga.ui.version import Version

STYLE = Path(__file__).with_name("my_work.css")


class Kind(NamedTuple):
    """The browser renames and deletes items itself. `rename` and `close` are for the one that is open."""

    current: Callable[[], str | None]
    open: Callable[[str, str, str], object]
    rename: Callable[[str], None]
    close: Callable[[], None]


def listing() -> dict[str, str | None]:
    """For `MyWork` in my_work.js: the kinds to list, each with the id of the item that is open."""
    return {name: kind.current() for name, kind in KINDS.items()}


def respond(request: object) -> None:
    match request:
        case {"action": "open", "kind": str(kind), "id": str(id), "name": str(name), "text": str(text)}:
            KINDS[kind].open(id, _name(name), text)
        case {"action": "rename", "kind": str(kind), "id": id, "name": str(name)} if (
            id == KINDS[kind].current()
        ):
            KINDS[kind].rename(_name(name))
        case {"action": "delete", "kind": str(kind), "id": str(id)}:
            if id == KINDS[kind].current():
                KINDS[kind].close()
            autosave().forget(id)


def _name(typed: str) -> str:
    try:
        return checks.text(typed, "A name")
    except InputError:
        return "Untitled"


def _current_instance() -> str | None:
    now = session.work().now
    return now.item if now.listed else None


def _rename_instance(name: str) -> None:
    session.work().edit(replace(session.instance(), title=name), f"rename it {quote(name)}")


def _close_instance() -> None:
    session.work().open(Version(example(DEFAULT)), f"delete {quote(name_of(session.work().now))}")


KINDS = {
    INSTANCE: Kind(_current_instance, lambda *item: autosave().open(*item), _rename_instance, _close_instance)
}
