"""Graphs in JSON: node-link (d3, NetworkX, Cytoscape, vis, sigma), pairs, and each name's friends."""

from collections.abc import Mapping
from typing import Any

from mehga.formats.graphs.graph import Graph, GraphBuilder
from mehga.formats.grid import MAX_ROWS
from mehga.model.errors import InputError, quote
from mehga.model.limits import check_size, too_many
from mehga.model.wording import listed

_ENDS = (("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("u", "v"), ("v", "w"))
_USUAL_KEYS = frozenset({"source", "target", "weight", "value", "key", "id", "label"})
_Link = tuple[Any, Any, str]


def read_json_graph(document: Any, notes: list[str]) -> Graph:
    builder = GraphBuilder(notes)
    document = _unwrapped(document)
    if isinstance(document, list):
        document = _sorted_elements(document)
    if not isinstance(document, dict):
        raise InputError(f"A graph in JSON needs “nodes” and “links” or “edges”; this is {quote(document)}.")
    parts = _lowered(document)
    nodes = next((parts[key] for key in ("nodes", "vertices", "agents") if key in parts), None)
    links = next((parts[key] for key in ("links", "edges", "ties") if key in parts), None)
    if nodes is None and links is None and (links := _links_in_columns(parts)) is None:
        return _read_friends(document, builder)
    builder.directed = parts["directed"] if isinstance(parts.get("directed"), bool) else None
    if links is None and isinstance(parts.get("adjacency"), list) and isinstance(nodes, list):
        links = [
            {**friend, "source": _fields(node).get("id"), "target": friend.get("id")}
            for node, friends in zip(nodes, parts["adjacency"], strict=False)
            for friend in map(_fields, _as_list(friends, "adjacency"))
        ]
    if links is None:
        raise InputError(f"There are nodes but no “links” or “edges”, only {listed(document)}.")
    links = _as_list(list(links.values()) if isinstance(links, dict) else links, "edges")
    if len(links) > MAX_ROWS:
        raise too_many("ties")
    check_size(agents=len(nodes) if isinstance(nodes, list | dict) else 0)
    ties = [_link(link, number) for number, link in enumerate(links, 1)]
    if nodes is None:
        builder.declared = False
        for first, second, weight in ties:
            builder.add_tie(node_name(first), node_name(second), weight)
    else:
        _add_linked_nodes(builder, nodes, ties)
    return builder.finish("node-link JSON")


def _links_in_columns(parts: dict[str, Any]) -> list[Any] | None:
    """A data frame as JSON: a list, or an object by row, for each column."""
    for ends in (("source", "target"), ("from", "to")):
        if all(isinstance(parts.get(end), list | dict) for end in ends):
            columns = {
                key: column if isinstance(column, dict) else dict(enumerate(column))
                for key, column in parts.items()
                if key in (*ends, "weight", "value") and isinstance(column, list | dict)
            }
            rows = columns[ends[0]] | columns[ends[1]]
            if len(rows) > MAX_ROWS:
                raise too_many("ties")
            return [{key: column.get(row) for key, column in columns.items()} for row in rows]
    return None


def _unwrapped(document: Any) -> Any:
    while isinstance(document, dict) and not {"nodes", "links", "edges"} & _lowered(document).keys():
        inner = next(
            (document[key] for key in ("elements", "graph", "network", "data") if document.get(key)), None
        )
        if not isinstance(inner, dict) and not (isinstance(inner, list) and isinstance(inner[0], dict)):
            break
        document = inner
    return document


def _sorted_elements(elements: list[Any]) -> dict[str, list[Any]]:
    """A bare list holds links, or nodes and links together."""
    is_node = [
        isinstance(item, dict) and "id" in _fields(item) and not _ends(_fields(item)) for item in elements
    ]
    nodes = [item for item, node in zip(elements, is_node, strict=True) if node]
    links = [item for item, node in zip(elements, is_node, strict=True) if not node]
    return {"nodes": nodes, "links": links} if nodes else {"links": links}


def _lowered(fields: Mapping[Any, Any]) -> dict[str, Any]:
    return {str(key).lower(): value for key, value in fields.items()}


def _fields(item: Any) -> dict[str, Any]:
    if not isinstance(item, dict):
        return {"id": item}
    if _USUAL_KEYS.issuperset(item):
        return item
    fields = _lowered(item)
    for key in ("data", "attributes"):
        if isinstance(fields.get(key), dict):
            fields = _lowered(fields[key]) | fields
    return fields


def _as_list(thing: Any, key: str) -> list[Any]:
    if not isinstance(thing, list):
        raise InputError(f"“{key}” must be a list, not {quote(thing)}.")
    return thing


def _ends(fields: dict[str, Any]) -> tuple[str, str] | None:
    for first, second in _ENDS:
        if first in fields and second in fields:
            return first, second
    return None


def _link(link: Any, number: int) -> _Link:
    if isinstance(link, list | tuple) and len(link) in (2, 3):
        weight = link[2] if len(link) == 3 else None
        return link[0], link[1], _weight(weight.get("weight") if isinstance(weight, dict) else weight)
    fields = _fields(link)
    if not (ends := _ends(fields)):
        raise InputError(f"Link {number} needs a source and a target, but is {quote(link)}.")
    return fields[ends[0]], fields[ends[1]], _weight(fields.get("weight", fields.get("value")))


def _weight(weight: Any) -> str:
    return str(weight) if isinstance(weight, int | float | str) else ""


def node_name(node: Any) -> str:
    if type(node) in (str, int):
        return str(node)
    if isinstance(node, dict):  # d3 replaces each end of a link by the node itself
        fields = _fields(node)
        node = fields.get("id", fields.get("name"))
    if isinstance(node, float) and node.is_integer():
        node = int(node)
    if isinstance(node, list | tuple) and node:  # NetworkX's grid graphs
        return str(tuple(node))
    if node is None or isinstance(node, bool | dict | list):
        raise InputError(f"A node's name must be text or a number, not {quote(node)}.")
    return str(node)


def _add_linked_nodes(builder: GraphBuilder, nodes: Any, ties: list[_Link]) -> None:
    """Links may give a node's id, its place in the list or its name; all links must do the same."""
    if isinstance(nodes, dict):
        nodes = [
            {**(_fields(node) if isinstance(node, dict) else {}), "id": key} for key, node in nodes.items()
        ]
    records = [_fields(node) for node in _as_list(nodes, "nodes")]
    id_key = next((key for key in ("id", "key") if all(key in fields for fields in records)), None)
    labels = [
        next(
            (node_name(fields[key]) for key in ("label", "name") if isinstance(fields.get(key), str | int)),
            "",
        )
        for fields in records
    ]
    places = [str(place) for place in range(len(records))]
    ids = [node_name(fields[id_key]) for fields in records] if id_key else places
    ends = [(node_name(first), node_name(second), weight) for first, second, weight in ties]
    used = {end for first, second, _ in ends for end in (first, second)}
    by_number = all(isinstance(first, int) for first, _, _ in ties)
    namings = [ids, places, labels] if by_number else [ids, labels] if id_key else [labels, places]
    naming = max(namings, key=lambda names: len(used.intersection(names)))
    if len(set(naming)) < len(naming) or len(set(ids)) < len(ids):
        doubled = naming if len(set(naming)) < len(naming) else ids
        raise InputError(
            f"Two nodes are called {quote(next(name for name in doubled if doubled.count(name) > 1))}."
        )
    for node, label in zip(ids, labels, strict=True):
        builder.add_agent(node, label)
    id_of = dict(zip(naming, ids, strict=True))
    for number, (first, second, weight) in enumerate(ends, 1):
        if first not in id_of or second not in id_of:
            stranger = second if first in id_of else first
            raise InputError(f"Link {number} names {quote(stranger)}, which is not among the nodes.")
        builder.add_tie(id_of[first], id_of[second], weight)


def _read_friends(friends_of: Mapping[Any, Any], builder: GraphBuilder) -> Graph:
    if not friends_of or not all(
        isinstance(friends, list | tuple | set | dict) for friends in friends_of.values()
    ):
        found = f"only {listed(friends_of)}" if friends_of else "nothing"
        raise InputError(f"A graph in JSON needs “nodes” and “links” or “edges”, but there is {found}.")
    for person in friends_of:
        builder.add_agent(node_name(person))
    for person, friends in friends_of.items():
        for friend in sorted(friends, key=str) if isinstance(friends, set) else friends:
            weight = friends[friend] if isinstance(friends, dict) else None
            weight = weight.get("weight") if isinstance(weight, dict) else weight
            builder.add_tie(node_name(person), node_name(friend), _weight(weight))
    return builder.finish("JSON list of friends")
