"""Files of any size in each format. A writer takes the numbers of agents, houses and ties."""

import io
import json
import math
from itertools import islice

import numpy as np

from mehga import Instance
from mehga.formats.writers import instance_json, instance_xlsx
from mehga.model.limits import MAX_AGENTS


def ties(agents, count):
    pairs = ((u, (u + step) % agents) for step in range(1, agents // 2) for u in range(agents))
    return list(islice(pairs, count))


def cells(agents, houses):
    return np.random.default_rng(0).integers(0, 100, (agents, houses))


def lines(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def sheet(rows):
    """A workbook spelled as Excel spells it."""
    import xlsxwriter

    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        page = book.add_worksheet()
        for number, row in enumerate(rows):
            page.write_row(number, 0, row)
    return saved.getvalue()


def saved_as(save, rows):
    return lambda *size: save(rows(*size))


def edge_rows(agents, _, count):
    return [("from", "to"), *((f"p{u}", f"p{v}") for u, v in ties(agents, count))]


def both_ways(agents, _, count):
    return [row for u, v in ties(agents, count) for row in ((u, v), (v, u))]


def gephi_rows(agents, _, count):
    rows = ((u, v, "Undirected", number, 1 + number % 5) for number, (u, v) in enumerate(ties(agents, count)))
    return [("Source", "Target", "Type", "Id", "Weight"), *rows]


def friend_rows(agents, _, count):
    friends = [[] for _ in range(agents)]
    for u, v in ties(agents, count):
        friends[u].append(f"p{v}")
    return [("name", "friends"), *((f"p{u}", "; ".join(named)) for u, named in enumerate(friends))]


def matrix_rows(agents, _, count):
    table = np.zeros((agents, agents), dtype=int)
    table[tuple(zip(*ties(agents, count), strict=True))] = 1
    return (table | table.T).tolist()


def marked_up(start, node, edge, end, first=0, between=""):
    """In `edge`, {0} and {1} are the ends, {2} is the edge's number and {3} its weight."""

    def write(agents, _, count):
        nodes = (node.format(agent + first) for agent in range(agents))
        edges = (
            edge.format(u + first, v + first, number, 1 + number % 5)
            for number, (u, v) in enumerate(ties(agents, count))
        )
        return "\n".join(filter(None, [start.format(agents, count), *nodes, between, *edges, end]))

    return write


def node_link(agents, _, count):
    links = [{"source": u, "target": v, "value": 1} for u, v in ties(agents, count)]
    return json.dumps({"nodes": [{"id": agent} for agent in range(agents)], "links": links})


def wide(table):
    header = ["name", *(f"h{house}" for house in range(table.shape[1]))]
    return [header, *([f"p{agent}", *row] for agent, row in enumerate(table.tolist()))]


def wide_rows(agents, houses, _):
    return wide(cells(agents, houses))


def fitted(agents, houses, most_cells):
    """As large a square as a file holds, or a narrower table if it must have too many agents."""
    if agents > MAX_AGENTS:
        return agents, most_cells // agents
    return (min(agents, houses, math.isqrt(most_cells)),) * 2


def float_rows(agents, houses, _):
    return wide(np.random.default_rng(0).random(fitted(agents, houses, 1_250_000)))


def long_rows(agents, houses, _, most=1_950_000):
    table = cells(*fitted(agents, houses, most))
    rows = ((f"p{agent}", f"h{house}", int(value)) for (agent, house), value in np.ndenumerate(table))
    return [("agent", "house", "value"), *rows]


def preflib(agents, houses, _):
    random = np.random.default_rng(0)
    header = [f"# ALTERNATIVE NAME {house}: h{house}" for house in range(1, houses + 1)]
    orders = (f"1: {lines([random.permutation(houses) + 1])}" for _ in range(agents))
    return "\n".join([*header, *orders])


def instance(agents, houses, count):
    """Made without `from_dict`, which would refuse one past the limits."""
    agent_names = tuple(f"p{agent}" for agent in range(agents))
    house_names = tuple(f"h{house}" for house in range(houses))
    edges = tuple(ties(agents, count))
    return Instance(agent_names, house_names, (1,) * houses, edges, cells(agents, houses), 1)


GRAPHS = {
    "Edge list": saved_as(lines, edge_rows),
    "Edge list, each tie both ways": saved_as(lines, both_ways),
    "Gephi's edge table": saved_as(lines, gephi_rows),
    "List of friends": saved_as(lines, friend_rows),
    "Adjacency matrix": saved_as(lines, matrix_rows),
    "GraphML": marked_up(
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        '<key id="d0" for="edge" attr.name="weight" attr.type="long"/>\n<graph edgedefault="undirected">',
        '  <node id="{}"/>',
        '  <edge source="{0}" target="{1}">\n    <data key="d0">{3}</data>\n  </edge>',
        "</graph></graphml>",
    ),
    "GEXF": marked_up(
        '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2"><graph><nodes>',
        '  <node id="{0}" label="p{0}"/>',
        '  <edge source="{0}" target="{1}" id="{2}" weight="{3}"/>',
        "</edges></graph></gexf>",
        between="</nodes><edges>",
    ),
    "GML": marked_up(
        "graph [",
        '  node [\n    id {0}\n    label "p{0}"\n  ]',
        "  edge [\n    source {0}\n    target {1}\n    weight {3}\n  ]",
        "]",
    ),
    "DOT": marked_up("graph {{", "  {};", "  {0} -- {1} [weight={3}];", "}"),
    "Pajek": marked_up("*Vertices {}", '{0} "p{0}"', "{0} {1} {3}", "", 1, "*Edges"),
    "PACE": marked_up("p tw {} {}", "", "{} {}", "", 1),
    "Matrix Market": marked_up(
        "%%MatrixMarket matrix coordinate pattern general\n{0} {0} {1}", "", "{} {}", "", 1
    ),
    "Node-link JSON": node_link,
    "Workbook: edge list": saved_as(sheet, edge_rows),
    "Workbook: Gephi's edge table": saved_as(sheet, gephi_rows),
    "Workbook: adjacency matrix": saved_as(sheet, matrix_rows),
}
VALUES = {
    "Wide CSV": saved_as(lines, wide_rows),
    "Wide CSV of 17-digit floats": saved_as(lines, float_rows),
    "Long CSV": saved_as(lines, long_rows),
    "PrefLib orders": preflib,
    "Workbook: wide table": saved_as(sheet, wide_rows),
    "Workbook: 17-digit floats": saved_as(sheet, float_rows),
    "Workbook: long table": saved_as(sheet, lambda *size: long_rows(*size, most=1_000_000)),
}
INSTANCES = {
    "Instance JSON": saved_as(instance_json, instance),
    "Instance workbook": saved_as(instance_xlsx, instance),
}
