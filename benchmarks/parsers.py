"""Other libraries' readers beside ours, on awkward small files and at the limit on ties.

pip install igraph pydot pygraphviz rustworkx preflibtools
python -m benchmarks.parsers

A graph is shown as its numbers of agents and of different ties; a profile as its number of voters.
"""

import tempfile
import time
import warnings
from pathlib import Path

import igraph
import networkx as nx
import pydot
import pygraphviz
import rustworkx
from preflibtools.instances import OrdinalInstance

from benchmarks.large_files import GRAPHS
from mehga.formats.loading import read_graph, read_values

FIXTURES = Path(__file__).parents[1] / "tests" / "formats" / "files"
# pydot would need minutes for more.
FEWER_TIES = {"pydot": 5_000}


def size(agents, ties):
    return agents, len({frozenset(tie) for tie in ties})


def of_networkx(graph):
    return size(len(graph), graph.edges())


def of_igraph(graph):
    return size(graph.vcount(), graph.get_edgelist())


def of_rustworkx(graph):
    return size(graph.num_nodes(), graph.edge_list())


def ours(path):
    graph = read_graph(path)
    return size(len(graph.agents), graph.edges)


def voters(path):
    profile = OrdinalInstance()
    profile.parse(Path(path).read_text().splitlines())
    return sum(profile.multiplicity.values())


READERS = {
    "GraphML": {
        "NetworkX": lambda path: of_networkx(nx.read_graphml(path)),
        "igraph": lambda path: of_igraph(igraph.Graph.Read_GraphML(path)),
        "rustworkx": lambda path: of_rustworkx(rustworkx.read_graphml(path)[0]),
    },
    "GEXF": {"NetworkX": lambda path: of_networkx(nx.read_gexf(path))},
    "GML": {
        "NetworkX": lambda path: of_networkx(nx.read_gml(path, label=None)),
        "igraph": lambda path: of_igraph(igraph.Graph.Read_GML(path)),
    },
    "Pajek": {
        "NetworkX": lambda path: of_networkx(nx.read_pajek(path)),
        "igraph": lambda path: of_igraph(igraph.Graph.Read_Pajek(path)),
    },
    "DOT": {
        "pydot": lambda path: of_networkx(nx.nx_pydot.from_pydot(pydot.graph_from_dot_file(path)[0])),
        "pygraphviz": lambda path: of_networkx(pygraphviz.AGraph(path)),
        "rustworkx": lambda path: of_rustworkx(rustworkx.from_dot(Path(path).read_text())),
    },
    "PrefLib": {"preflibtools": voters},
}
AWKWARD = {
    "GraphML": {
        "saved by yEd": (FIXTURES / "friends-yed.graphml").read_text(encoding="utf-8"),
        "an edge to an unlisted node": '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
        '<graph edgedefault="undirected"><node id="a"/><edge source="a" target="b"/></graph></graphml>',
    },
    "GEXF": {
        "an edge to an unlisted node": '<gexf xmlns="http://www.gexf.net/1.2draft"><graph><nodes>'
        '<node id="a"/></nodes><edges><edge id="0" source="a" target="b"/></edges></graph></gexf>'
    },
    "GML": {
        "a repeated edge": "graph [ node [ id 1 ] node [ id 2 ]" + " edge [ source 1 target 2 ]" * 2 + " ]",
        "names as ids": 'graph [ node [ id "a" ] node [ id "b" ] edge [ source "a" target "b" ] ]',
    },
    "Pajek": {
        "a list of edges": '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edgeslist\n1 2 3\n',
        "a named relation": '*Vertices 2\n1 "a"\n2 "b"\n*Arcs :1 "likes"\n1 2\n',
    },
    "DOT": {
        "a chain": "graph { a -- b -- c }",
        "a group of heads": "graph { a -- { b c } }",
        "an edge in a subgraph": "graph { subgraph s { a -- b } b -- c }",
        "a graph attribute": "graph { rankdir = LR; a -- b }",
    },
    "PrefLib": {
        "a ballot on two lines": "# NUMBER ALTERNATIVES: 2\n3: 1,2\n2: 1,2\n",
        "a letter for a digit": "# NUMBER ALTERNATIVES: 12\n1: 1,l2\n",
    },
}


def attempt(read, text):
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder) / "file"
        path.write_text(text, encoding="utf-8")
        start = time.process_time()
        try:
            outcome = read(str(path))
        except Exception:
            outcome = "refused"
        return outcome, time.process_time() - start


def main():
    for kind, others in READERS.items():
        readers = {"mehga": ours if kind in GRAPHS else lambda path: read_values(path).size, **others}
        for case, text in AWKWARD[kind].items():
            print(f"{kind}, {case}:", {name: attempt(read, text)[0] for name, read in readers.items()})
        for name, read in readers.items() if kind in GRAPHS else ():
            ties = FEWER_TIES.get(name, 200_000)
            outcome, seconds = attempt(read, GRAPHS[kind](2_000, 0, ties))
            print(f"{kind}, {ties:,} ties, {name}: {outcome}, {seconds:.1f} s", flush=True)


if __name__ == "__main__":
    main()
