"""What a visitor can do to the decomposition that the solver uses."""

from dataclasses import dataclass
from typing import Any

from mehga.explain.decomposition.content import has_nice_form, tree_of
from mehga.formats.pace_td import read_td
from mehga.formats.source import Source
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.solvers.algorithms.treewidth import plan
from mehga.structure.conditions import check_tree
from mehga.structure.decomposition import TreeDecomposition
from mehga.ui import session
from mehga.ui.decomposition.shown import checked, decomposition_in_use, from_browser


@dataclass
class PageState:
    """What the page holds for one graph."""

    graph: object = None
    draft: dict[str, Any] | None = None
    adoptions: int = 0
    drafts: int = 0
    problem: str | None = None


def page_state() -> PageState:
    instance, found = session.instance(), session.kept("decomposition", PageState)
    graph = (len(instance.agents), instance.edges)
    if found.graph != graph:
        found.graph, found.draft = graph, None
    return found


def read_file(source: Source, instance: Instance) -> TreeDecomposition:
    decomposition = TreeDecomposition(*read_td(source, instance))
    check_tree(decomposition)
    return decomposition


def adopt(decomposition: TreeDecomposition) -> None:
    """Makes it the one the treewidth algorithm runs on, or raises `InputError`."""
    own = checked(decomposition, session.instance())
    session.work().change("use your decomposition", decomposition=own, own_decomposition=own)
    page_state().adoptions += 1


def use_own(own: bool) -> None:
    work = session.work()
    work.change("choose another decomposition", decomposition=work.now.own_decomposition if own else None)


def open_draft(decomposition: TreeDecomposition) -> None:
    """Hands bags that break a condition to the editor, where they can be mended."""
    page_state().drafts += 1
    page_state().draft = {"number": page_state().drafts, **tree_of(decomposition)}


def run_on(decomposition: TreeDecomposition) -> None:
    """Makes sure that the solver runs on the decomposition on screen."""
    if decomposition != decomposition_in_use():
        adopt(decomposition)
    # Planning a run that is far too wide would take long, only for the solver to refuse it.
    elif not has_nice_form(decomposition) or decomposition != plan(session.instance()).decomposition:
        session.work().change("solve with the decomposition", decomposition=decomposition)


def respond(request: dict[str, Any]) -> None:
    """Carries out a request from the browser."""
    try:
        if "node" in request:
            run_on(decomposition_in_use())
            session.go("steps", algorithm="treewidth", node=int(request["node"]))
        else:
            adopt(from_browser(request, session.instance()))
    except InputError as error:
        page_state().problem = str(error)
