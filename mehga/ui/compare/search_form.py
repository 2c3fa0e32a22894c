"""The settings of a search for worst cases, in the form and in the page's address."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any

import streamlit as st

from mehga.instances.families import FAMILIES
from mehga.model.errors import InputError, quote
from mehga.ui import session
from mehga.worst_cases.quantities import LEAST_ENVY
from mehga.worst_cases.search import HIGHEST_VALUE, MEASURES, MOST_AGENTS, QUANTITIES, VALUES, Search

SETTINGS = [field.name for field in fields(Search)]
_ON_SCREEN = "screen"
_GRAPHS = {_ON_SCREEN: "The graph on screen"} | {name: family.title for name, family in FAMILIES.items()}
_EFFORTS = {1: "Quick", 10: "Ten times as long"}
_LAST_SEED = 999_999


def ask_for_search(usual: Search, edition: int) -> Search:
    """A new `edition` starts from `usual` again."""

    def field(name: str) -> dict[str, Any]:
        return {"key": f"worst-{edition}-{name}", "persist_state": "session"}

    def choose(label: str, name: str, options: Mapping[Any, str], first: object, **more: Any) -> Any:
        return st.selectbox(
            label, options, list(options).index(first), options.__getitem__, **field(name), **more
        )

    def row() -> Any:
        return st.container(horizontal=True, gap="small", wrap=False, vertical_alignment="bottom")

    quantity = choose("How bad can this be?", "quantity", QUANTITIES, usual.quantity)
    measure, low, high = usual.measure, usual.low, usual.high
    if quantity != LEAST_ENVY:
        measure = choose("Against the least envy, as a", "measure", MEASURES, measure)
    with row():
        graph = choose("Graph", "graph", _GRAPHS, _graph_name(usual))
        own = session.instance() if graph == _ON_SCREEN else None
        most = max(2, min(len(own.agents), MOST_AGENTS)) if own else MOST_AGENTS
        first = most if own and not isinstance(usual.graph, type(own)) else min(usual.size, most)
        size = st.number_input("Agents, up to", 2, most, first, width=110, **field(f"size-{own and most}"))
    sizes = "The seed draws one such graph of each size." if not own and FAMILIES[graph].is_random else ""
    if own:
        sizes = (
            f"Yours has {len(own.agents):,}. Smaller sizes are parts of it, around its best-connected agent."
        )
    st.caption(f"At most {MOST_AGENTS} agents, with as many houses. {sizes}")
    values = choose("Values", "values", VALUES, usual.values)
    if values != "binary":
        with row():
            if values == "two":
                low = st.number_input("Low", 0, HIGHEST_VALUE, low, **field("low"))
            high = st.number_input(
                "High" if values == "two" else "From 0 to", 1, HIGHEST_VALUE, high, **field("high")
            )
    if values == "two":
        st.caption("Envy sees only differences, so this is 0 and 1 scaled up. **Two values each** is not.")
    with row():
        effort = choose("Effort", "effort", _EFFORTS, usual.effort)
        seed = st.number_input("Seed", 0, _LAST_SEED, usual.seed, width=110, **field("seed"))
    return Search(own or graph, values, quantity, measure, size, low, high, seed, effort)


def address_of(search: Search) -> dict[str, str]:
    return {name: _graph_name(search) if name == "graph" else str(getattr(search, name)) for name in SETTINGS}


def search_at(address: Mapping[str, str]) -> Search:
    """Raises `InputError`. What the address leaves out is as usual."""
    given: dict[str, Any] = dict(address)
    for name, text in address.items():
        if not isinstance(getattr(Search, name), str):
            if not (text.isdecimal() and len(text) <= len(str(_LAST_SEED))):
                raise InputError(
                    f"The {name} must be a whole number up to {_LAST_SEED:,}, not {quote(text)}."
                )
            given[name] = int(text)
    if given.get("graph") == _ON_SCREEN:
        given["graph"] = own = session.instance()
        given["size"] = min(given.get("size", MOST_AGENTS), len(own.agents))
    search = Search(**given)
    search.check()
    if search.effort not in _EFFORTS or search.low > HIGHEST_VALUE:
        raise InputError(f"The effort must be 1 or 10, and the low value at most {HIGHEST_VALUE}.")
    return search


def _graph_name(search: Search) -> str:
    return search.graph if isinstance(search.graph, str) else _ON_SCREEN
