"""The steps of a dynamic program on an author's instance whose tables are small enough to ask about."""

import itertools
from collections.abc import Iterator

import networkx as nx

from mehga.explain.trace import Kind
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.practice.own_instances import MOST_WAYS
from mehga.practice.tables import Node
from mehga.structure.analysis import Structure
from mehga.structure.nice import nice_form

_MOST_ROWS = 400
_LACKS = {
    "attach": "It needs a graph without cycles.",
    "merge": "It needs two groups with ties inside, and none between them.",
}


def nodes_of(instance: Instance, kind: Kind) -> list[Node]:
    """Raises `NotApplicable` if there is none."""
    structure = Structure(len(instance.agents), instance.edges)
    steps = {"attach": _in_trees, "merge": _between_groups}.get(kind, _in_a_decomposition)
    nodes = [node for node in steps(instance, structure) if node.kind == kind]
    if not nodes:
        raise NotApplicable(_LACKS.get(kind, f"Its nice decomposition has no {kind} node to ask about."))
    if small := [node for node in nodes if _is_small(node)]:
        return small
    raise NotApplicable("The tables of each such step are too large. Take fewer agents or types of house.")


def _is_small(node: Node) -> bool:
    if len(node.instance.houses) ** len(node.seen) > MOST_WAYS // 10:
        return False
    return all(len(each.rows) <= _MOST_ROWS for each in (node, *node.sources))


def _in_a_decomposition(instance: Instance, structure: Structure) -> Iterator[Node]:
    made: list[Node] = []
    for nice in nice_form(structure.treewidth.decomposition, structure):
        sources = tuple(made[child] for child in nice.children)
        seen = set(nice.bag).union(*(source.seen for source in sources))
        made.append(Node(instance, tuple(sorted(nice.bag)), tuple(sorted(seen)), nice.kind, sources))
        if nice.bag and all(source.bag for source in sources):
            yield made[-1]


def _in_trees(instance: Instance, structure: Structure) -> Iterator[Node]:
    if not structure.is_forest:
        return
    graph = nx.Graph(instance.edges)
    for tie in instance.edges:
        for child, parent in itertools.permutations(tie):
            below = sorted(nx.node_connected_component(nx.restricted_view(graph, [parent], []), child))
            subtree = Node(instance, (child,), tuple(below))
            yield Node(instance, (parent,), (*below, parent), "attach", (subtree,))


def _between_groups(instance: Instance, structure: Structure) -> Iterator[Node]:
    groups = [Node(instance, (), tuple(part)) for part in structure.components if part[1:]]
    for pair in itertools.combinations(groups, 2):
        yield Node(instance, (), pair[0].seen + pair[1].seen, "merge", pair)
