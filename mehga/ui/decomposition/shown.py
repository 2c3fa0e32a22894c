"""The one tree decomposition that is on screen, and so measured, exported and solved with."""

from typing import Any

import streamlit as st

from mehga.explain.decomposition.content import best_decomposition
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.structure.analysis import structure_of
from mehga.structure.conditions import broken_conditions, check_tree
from mehga.structure.decomposition import TreeDecomposition
from mehga.structure.elimination import in_order
from mehga.ui import session
from mehga.ui.caching import shared

EXPLORER_KEY = "decomposition-explorer"

automatic = shared(32, key=lambda instance: instance.fingerprint)(best_decomposition)


def decomposition_on_screen() -> TreeDecomposition:
    """A finished elimination or valid edited bags while they are in view, and otherwise the one in use."""
    if built := st.session_state.get(EXPLORER_KEY, {}).get("built"):
        try:
            return checked(from_browser(built, session.instance()), session.instance())
        except InputError:
            pass  # It was built for the last graph, and the browser is about to withdraw it.
    return decomposition_in_use()


def decomposition_in_use() -> TreeDecomposition:
    return session.work().now.decomposition or automatic(session.instance())


def from_browser(built: dict[str, Any], instance: Instance) -> TreeDecomposition:
    """From an elimination `order`, or from `bags` and their `parents`."""
    agents = range(len(instance.agents))
    if "order" in built:
        if sorted(built["order"]) != list(agents):
            raise InputError("That order was made for another graph. Please start it again.")
        return in_order(structure_of(instance).masks, built["order"]).decomposition()
    if not all(agent in agents for bag in built["bags"] for agent in bag):
        raise InputError("Those bags were made for another graph. Please start them again.")
    links = tuple((parent, bag) for bag, parent in enumerate(built["parents"]) if parent is not None)
    return TreeDecomposition(tuple(tuple(sorted(set(bag))) for bag in built["bags"]), links)


def checked(decomposition: TreeDecomposition, instance: Instance) -> TreeDecomposition:
    check_tree(decomposition)
    if problems := broken_conditions(decomposition, instance):
        raise InputError(" ".join(problems))
    return decomposition
