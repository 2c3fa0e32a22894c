"""Which sheet of a workbook holds the graph, which the values, and which lists the nodes or the houses."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from mehga.formats import headings
from mehga.formats.cells import is_number, is_text
from mehga.formats.graphs.graph import Graph
from mehga.formats.grid import Grid, filled
from mehga.formats.names import folded
from mehga.formats.tables.parts import GRAPH_TITLES, VALUE_TITLES, has_friends, leaning, lists_houses
from mehga.model.limits import check_size
from mehga.model.wording import listed

Grids = Mapping[str, Grid]

_NODE_TITLES = frozenset({"node", "nodes", "nodelist", "vertices", "agents", "people", "actors"})
_REMARK_TITLES = frozenset(
    {"about", "readme", "notes", "info", "instructions", "cover", "metadata", "codebook"}
)


def _is_for_remarks(title: str) -> bool:
    subjects = GRAPH_TITLES | VALUE_TITLES | headings.HOUSE
    return headings.mentions(title, _REMARK_TITLES) and not headings.mentions(title, subjects)


class Roles:
    """The sheets' titles, by what they hold. A lone sheet is both the `graph` and the `values`."""

    def __init__(self, grids: Grids) -> None:
        self._grids = grids
        self.nodes = _nodes_sheet(grids)
        self._houses = next((title for title, grid in grids.items() if lists_houses(title, grid)), None)
        self._leanings = {
            title: leaning(title, grid)
            for title, grid in grids.items()
            if title not in (self.nodes, self._houses)
            and not _is_for_remarks(title)
            and max(map(filled, grid.rows[:50])) > 1
        } or dict.fromkeys(grids, 0)
        self.graph = max(self._leanings, key=self._leanings.__getitem__)
        least, most = min(self._leanings.values()), self._leanings[self.graph]
        self.has_both = least < 0 < most or least < 1 < 3 <= most
        # Beside a survey that names friends, only a clear graph is one.
        if self.has_both and most < 3 and has_friends(grids[self.values(())]):
            self.has_both = False

    def houses(self, values: str) -> str | None:
        """The sheet that lists the houses of the sheet `values`, with their capacities."""
        taken = (values, self.nodes, self.graph if self.has_both else None)
        others = [title for title in self._grids if title not in taken and not _is_for_remarks(title)]
        fitting = (title for title in others if lists_houses(title, self._grids[title], self._grids[values]))
        return self._houses or next(fitting, None)

    def values(self, known: Collection[str]) -> str:
        """Of several tables of numbers, one that names the agents comes before, say, a list of rents."""
        if self.has_both:
            known = known or _names_in(self._grids[self.graph])
        known = known or _names_in(max(self._grids.values(), key=lambda grid: len(grid.rows) * grid.width))
        numeric = (title for title in self._leanings if self._leanings[title] < 0)
        naming = [title for title in numeric if not _names_in(self._grids[title]).isdisjoint(known)]
        return min(naming or self._leanings, key=self._leanings.__getitem__)


def _names_in(grid: Grid) -> frozenset[str]:
    """The text below the first row, and in it beyond the corner, as far as a glance reaches."""
    cells = [*grid.rows[0][1:200], *(cell for row in grid.rows[1:200] for cell in row[:10])]
    return folded(filter(is_text, cells))


def _nodes_sheet(grids: Grids) -> str | None:
    """Gephi and NodeXL list the nodes on a sheet of their own, beside one for the edges."""
    if not any(headings.mentions(title, GRAPH_TITLES) for title in grids):
        return None
    for title, grid in grids.items():
        is_node_list = headings.means(title, _NODE_TITLES) and not headings.mentions(title, GRAPH_TITLES)
        has_values = headings.means(title, frozenset({"agents", "people"})) and any(
            map(is_number, grid.rows[-1][1:])
        )
        if is_node_list and not has_values:
            return title
    return None


def with_nodes(graph: Graph, nodes: Grid) -> Graph:
    """Adds the labels, and the agents without ties, from a list of nodes."""
    tied = set(graph.ids)
    start = next((r for r, row in enumerate(nodes.rows[:3]) if not tied.isdisjoint(row)), 1)
    start = min(
        start, next((r + 1 for r, row in enumerate(nodes.rows[:3]) if headings.names_agents(row[0])), start)
    )
    header = nodes.padded(start - 1) if start else []
    id_column = max(range(min(nodes.width, 5)), key=lambda c: len(tied.intersection(nodes.column(c, start))))
    ids = nodes.column(id_column, start)
    if not tied.issubset(ids):
        lacking = sorted(tied.difference(ids))
        note = f"The list of nodes was not used, because it lacks {listed(lacking, 3)}."
        return replace(graph, notes=(*graph.notes, note))
    everyone = tuple(dict.fromkeys(filter(None, ids)))
    check_size(agents=len(everyone))
    label_column = next((c for c, cell in enumerate(header) if cell.lower() in ("label", "name")), id_column)
    label_of = dict(zip(ids, nodes.column(label_column, start), strict=True))
    labels = tuple(label_of[node] or node for node in everyone)
    number_of = {node: number for number, node in enumerate(everyone)}
    return replace(
        graph.renumbered(everyone, [number_of[node] for node in graph.ids]),
        agents=labels if len(set(labels)) == len(labels) else everyone,
        notes=(*graph.notes, f"The agents are those listed in {nodes.origin}."),
        declared=True,
    )
