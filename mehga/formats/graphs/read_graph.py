"""Picks the reader for a graph by what the text or object holds, never by the file's name."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from mehga.formats.delimited import refuse_yaml, text_grid
from mehga.formats.graphs import dot, gml, matrix_market, pace, pajek, ucinet
from mehga.formats.graphs.graph import Graph, GraphBuilder
from mehga.formats.graphs.node_link import node_name, read_json_graph
from mehga.formats.graphs.tabular import graph_from_grid
from mehga.formats.graphs.xml_graphs import read_xml_graph
from mehga.formats.in_memory import is_table, table_grid
from mehga.formats.options import Options
from mehga.formats.tables.reading import Reading
from mehga.formats.values.preflib import looks_like_preflib
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.model.limits import check_size

_TYPED_TIE = re.compile(r"<?-{1,2}>|--|[—→↔]| [-–] ")
_UNREAD_FORMATS = {
    "GDF, VNA or TLP": r"(?i)nodedef>|\*node data|\(tlp ",
    "Cytoscape's SIF": r"(?:[^\t\n]+\t|\S+ )(?:pp|pd|interacts with)[\t ]\S",
    "Cytoscape's edge table": r'(?!.*(?i:source))"?SUID\b.*\binteraction\b',
    "TGF": r"(?>\d+ [^\d\n][^\n]*\n)++# *\n\d+ \d",
}


def looks_like_xml(text: str) -> bool:
    return (
        re.match(r"\s*<(?:[?!]|(?:\w+:)?(?:graphml|gexf|html|svg|graph|table)\b)", text, re.IGNORECASE)
        is not None
    )


_READERS = (
    (looks_like_xml, read_xml_graph),
    (matrix_market.looks_like_matrix_market, matrix_market.read_matrix_market),
    (dot.looks_like_dot, dot.read_dot),
    (gml.looks_like_gml, gml.read_gml),
    (pajek.looks_like_pajek, pajek.read_pajek),
    (ucinet.looks_like_dl, ucinet.read_dl),
    (pace.looks_like_pace, pace.read_pace),
)


def is_graph_format(text: str) -> bool:
    return any(looks_like(text) for looks_like, _ in _READERS)


def graph_from_text(text: str, options: Options, known: Collection[str], notes: list[str]) -> Graph | Reading:
    for looks_like, read in _READERS:
        if looks_like(text):
            return read(text, notes)
    if looks_like_preflib(text):
        raise InputError("This is a PrefLib file of preferences, not a graph. Give it as the values.")
    for kind, pattern in _UNREAD_FORMATS.items():
        if re.match(pattern, text[:100_000].lstrip()):
            raise InputError(f"This graph format ({kind}) is not read. Export GraphML or an edge list.")
    refuse_yaml(text)
    text, separator = _with_separators(text)
    return graph_from_grid(text_grid(text, notes, separator), options, known, notes)


def is_typed_list(text: str) -> bool:
    return _with_separators(text[:20_000])[1] is not None


def _with_separators(text: str) -> tuple[str, str | None]:
    """Ties typed as “Ann - Bob”, “1-2” or “Ann: Bob, Cy” become rows of cells."""
    lines = [line.strip() for line in text[:20_000].split("\n") if line.strip() and not line.startswith("#")]

    def most(pattern: str) -> bool:
        return sum(re.fullmatch(pattern, line[:300]) is not None for line in lines) > 0.6 * len(lines)

    if most(rf"[^\t,;|-][^\t,;|]*?(?:{_TYPED_TIE.pattern})[^\t,|]+") and not most(r".* - .* - .*"):
        return _TYPED_TIE.sub("\t", re.sub(r"(?m);$", "", text)), "\t"
    if most(r"\d+:(?:\d+:?)*") and not most(r"\d+:"):
        return text.replace(":", "\t"), "\t"
    if most(r"\w+-\w+"):
        return text.replace("-", "\t"), "\t"
    if most(r"[^\t,;:{]+:(?: .*|\D.*)?") and not most(r"\S*://.*|\S+:\S+[\s,;]\S+:\S+.*"):
        return re.sub(r"(?m)^([^:\n#]*):[ \t]*", "\\1\t", text), "\t"
    return text, None


def graph_from_object(thing: Any, options: Options, known: Collection[str]) -> Graph | Reading:
    notes: list[str] = []
    if isinstance(thing, Graph):
        return thing
    if isinstance(thing, Instance):
        return _from_instance(thing)
    if hasattr(thing, "is_directed") and hasattr(thing, "nodes"):
        return _from_networkx(thing, notes)
    if isinstance(thing, dict):
        return read_json_graph(thing, notes)
    if isinstance(thing, list | tuple) and all(isinstance(pair, tuple) and len(pair) == 2 for pair in thing):
        return read_json_graph({"edges": list(thing)}, notes)
    if not is_table(thing):
        raise InputError(
            "The graph must be a path, a NetworkX graph, a DataFrame, an array or a list of pairs, "
            f"not {type(thing).__name__}."
        )
    return graph_from_table(thing, options, known, notes)


def graph_from_json(
    document: Any, options: Options, known: Collection[str], notes: list[str]
) -> Graph | Reading:
    is_square = isinstance(document, list) and all(
        isinstance(row, list) and len(row) == len(document) and set(map(type, row)) <= {int, float}
        for row in document
    )
    if is_square and document:
        check_size(agents=len(document))
        return graph_from_table(document, options, known, notes)
    return read_json_graph(document, notes)


def graph_from_table(
    table: Any, options: Options, known: Collection[str], notes: list[str]
) -> Graph | Reading:
    grid, headed, _ = table_grid(table, as_graph=True)
    return graph_from_grid(grid, replace(options, graph_header=headed), known, notes)


def _from_instance(instance: Instance) -> Graph:
    if not instance.has_strengths:
        arcs = dict.fromkeys(instance.edges, "")
        return Graph(instance.agents, instance.agents, arcs, "instance", two_way=frozenset(arcs))
    arcs = {
        arc: str(strength)
        for edge, (u, v) in enumerate(instance.edges)
        for side, arc in enumerate(((u, v), (v, u)))
        if (strength := instance.strength(edge, side))
    }
    return Graph(instance.agents, instance.agents, arcs, "instance", is_saved=True)


def _from_networkx(graph: Any, notes: list[str]) -> Graph:
    check_size(agents=len(graph))
    builder = GraphBuilder(notes)
    builder.directed = graph.is_directed()
    for node, fields in graph.nodes(data=True):
        label = fields.get("label", fields.get("name"))
        builder.declare(node_name(node), label if isinstance(label, str) else None)
    names = {node: node_name(node) for node in graph}
    for first, second, weight in graph.edges(data="weight", default=""):
        builder.add_tie(names[first], names[second], str(weight))
    return builder.finish("NetworkX graph")
