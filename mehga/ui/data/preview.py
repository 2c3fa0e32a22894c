"""A first look at a graph or a table, before it is loaded."""

from collections.abc import Callable, Sequence
from html import escape

import streamlit as st

from mehga.formats.graphs.graph import Graph
from mehga.model import nouns
from mehga.model.instance import Instance
from mehga.model.numbers import exact, show
from mehga.model.wording import counted
from mehga.ui import session
from mehga.ui.deck.adding import offer_to_add
from mehga.ui.figure import show_picture
from mehga.ui.guesses import guess_ahead
from mehga.ui.text import plain

_MOST_ROWS, _MOST_COLUMNS = 60, 30
_MOST_DRAWN_TIES = 5_000


def sizes(instance: Instance) -> str:
    types = len(instance.house_types)
    return plain(nouns.sizes(instance)) + f" of {counted(types, 'type')}" * (types < len(instance.houses))


def open_instance(instance: Instance, *, listed: bool = True) -> None:
    session.replace(instance, f"load “{instance.title or 'Untitled'}”", listed=listed)
    session.go("explore")


def offer_to_open(instance: Instance | None, open_it: Callable[[], None]) -> None:
    st.button(
        "Open in Explore",
        type="primary",
        icon=":material/arrow_forward:",
        icon_position="right",
        disabled=instance is None,
        on_click=open_it,
    )
    offer_to_add(instance)
    if instance:
        guess_ahead(instance)


def show_graph(thing: Graph | Instance) -> None:
    """Drawn as it will be in Explore, once there is an instance."""
    instance = thing if isinstance(thing, Instance) else _with_one_house(thing)
    show_instance(instance, "data-graph-preview", 260 if len(thing.agents) < 20 else 320, 500)


def show_instance(instance: Instance, key: str, height: int, width: int = 600) -> None:
    if len(instance.edges) > _MOST_DRAWN_TIES:
        st.caption("Too many ties to preview; Explore will draw the graph.")
    else:
        show_picture(instance, None, key, height, width=width, legend=False)


def _with_one_house(graph: Graph) -> Instance:
    names = [name.encode(errors="replace").decode() for name in graph.agents]
    return Instance.from_dict(
        {
            "agents": names,
            "houses": ["House"],
            "counts": [len(names)],
            "edges": [(names[u], names[v]) for u, v in graph.edges],
            "values": [[0]],
        }
    )


def show_values(
    agents: Sequence[str] | None,
    houses: Sequence[str],
    rows: Sequence[Sequence[object]],
    counts: Sequence[int] | None,
) -> None:
    """The top left corner, as a real table, which screen readers and the keyboard can use."""
    names = agents or (["Everyone"] if len(rows) == 1 else [f"Row {n}" for n in range(1, len(rows) + 1)])
    lines = [_line("Count", counts, "counts")] if counts else []
    lines += [_line(name, row) for name, row in zip(names[:_MOST_ROWS], rows, strict=False)]
    header = "".join(f'<th scope="col">{_text(house)}</th>' for house in houses[:_MOST_COLUMNS])
    st.html(
        '<div class="data-table" tabindex="0" role="region" aria-label="Preview of the values"><table>'
        f'<thead><tr><th scope="col">Agent</th>{header}</tr></thead>'
        f"<tbody>{''.join(lines)}</tbody></table></div>"
    )
    hidden = [
        counted(size - most, f"more {noun}")
        for size, most, noun in ((len(names), _MOST_ROWS, "agent"), (len(houses), _MOST_COLUMNS, "house"))
        if size > most
    ]
    if hidden:
        st.caption(f"Not shown here: {' and '.join(hidden)}.")


def _text(name: str) -> str:
    return escape(name.encode(errors="replace").decode())


def _line(name: str, cells: Sequence[object], style: str = "values") -> str:
    numbers = "".join(f"<td>{show(exact(cell))}</td>" for cell in cells[:_MOST_COLUMNS])
    return f'<tr class="{style}"><th scope="row" title="{_text(name)}">{_text(name)}</th>{numbers}</tr>'


def show_values_of(instance: Instance) -> None:
    columns = range(min(len(instance.houses), _MOST_COLUMNS))
    rows = [
        [instance.value(agent, house) for house in columns]
        for agent in range(len(instance.agents))[:_MOST_ROWS]
    ]
    show_values(instance.agents, instance.houses, rows, instance.counts)
