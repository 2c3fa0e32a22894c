"""Time and memory to read files of growing size, and to refuse those past the limits.

python benchmarks/reading.py [WORD]    only the cases whose name contains WORD

Each file is read in a fresh process. Time is processor time, and leaves out importing mehga.
"""

import json
import subprocess
import sys
import tempfile
from itertools import islice
from pathlib import Path

import numpy as np

from mehga import Instance, paths
from mehga.formats.writers import instance_json, instance_xlsx

# Agents, houses and ties: a large class, ten times as many cells and ties, and the limits.
SIZES = {"usual": (100, 100, 1_000), "10×": (316, 316, 10_000), "limit": (2_000, 2_000, 200_000)}

READER = """
import json, sys, time, psutil, threading
from mehga.formats import loading
process = psutil.Process()
before = peak = process.memory_info().rss
def watch():
    global peak
    while not time.sleep(0.02):
        peak = max(peak, process.memory_info().rss)
threading.Thread(target=watch, daemon=True).start()
start, outcome = time.process_time(), "read"
try:
    if sys.argv[1] == "values":
        kept = loading.load(graph=[("p0", "p1")], values=sys.argv[2])
    else:
        kept = {"graph": loading.read_graph, "instance": loading.load}[sys.argv[1]](sys.argv[2])
except loading.InputError as error:
    outcome = str(error)
print(json.dumps([time.process_time() - start, max(peak, process.memory_info().rss) - before, outcome]))
"""


def ties(agents, count):
    pairs = ((u, (u + step) % agents) for step in range(1, agents // 2) for u in range(agents))
    return list(islice(pairs, count))


def cells(agents, houses):
    return np.random.default_rng(0).integers(0, 100, (agents, houses))


def lines(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


def matrix(agents, _, count):
    table = np.zeros((agents, agents), dtype=int)
    table[tuple(zip(*ties(agents, count), strict=True))] = 1
    return lines((table | table.T).tolist())


def marked_up(start, node, edge, end, first=0):
    def write(agents, _, count):
        nodes = (node.format(agent + first) for agent in range(agents))
        edges = (edge.format(u + first, v + first) for u, v in ties(agents, count))
        return "\n".join([start.format(agents, count), *filter(None, nodes), *edges, end])

    return write


def node_link(agents, _, count):
    links = [{"source": u, "target": v} for u, v in ties(agents, count)]
    return json.dumps({"nodes": [{"id": agent} for agent in range(agents)], "links": links})


def wide(table):
    header = ["name", *(f"h{house}" for house in range(table.shape[1]))]
    return lines([header, *([f"p{agent}", *row] for agent, row in enumerate(table.tolist()))])


def long(agents, houses, _):
    side = min(agents, houses, 1_400)  # what 25 MB holds
    rows = ((f"p{a}", f"h{h}", value) for (a, h), value in np.ndenumerate(cells(side, side)))
    return "agent,house,value\n" + lines(rows)


def floats(agents, houses, _):
    side = min(agents, houses, 1_150)  # what 25 MB holds
    return wide(np.random.default_rng(0).random((side, side)))


def instance(agents, houses, count):
    return Instance.from_dict(
        {
            "agents": range(agents),
            "houses": range(houses),
            "edges": ties(agents, count),
            "values": cells(agents, houses),
        }
    )


GRAPHS = {
    "edge list": lambda agents, _, count: "from,to\n" + lines(ties(agents, count)),
    "matrix": matrix,
    "GraphML": marked_up(
        "<graphml><graph>", '<node id="{}"/>', '<edge source="{}" target="{}"/>', "</graph></graphml>"
    ),
    "GML": marked_up("graph [", "node [ id {} ]", "edge [ source {} target {} ]", "]"),
    "DOT": marked_up("graph {{", "", "{} -- {};", "}"),
    "Pajek": marked_up("*Vertices {}\n*Edges", "", "{} {}", "", 1),
    "PACE": marked_up("p tw {} {}", "", "{} {}", "", 1),
    "Matrix Market": marked_up(
        "%%MatrixMarket matrix coordinate pattern general\n{0} {0} {1}", "", "{} {}", "", 1
    ),
    "node-link JSON": node_link,
}
OTHERS = {
    "wide CSV": ("values", lambda agents, houses, _: wide(cells(agents, houses))),
    "long CSV": ("values", long),
    "wide CSV, 17-digit floats": ("values", floats),
    "instance JSON": ("instance", lambda *size: instance_json(instance(*size))),
    "instance workbook": ("instance", lambda *size: instance_xlsx(instance(*size))),
}
TOO_LARGE = {
    "wide CSV, 2,001 agents": ("values", lambda: wide(cells(2_001, 2_000))),
    "wide CSV, 400,000 agents": ("values", lambda: wide(cells(400_000, 10))),
    "edge list, 2,000,000 rows": ("graph", lambda: lines(ties(4_000, 2_000_000))),
    "edge list, 450,000 ties": ("graph", lambda: lines(ties(2_000, 450_000))),
    "full matrix": ("graph", lambda: lines(1 - np.eye(2_000, dtype=int))),
}


def measure(kind, content):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "file"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        command = [sys.executable, "-c", READER, kind, path]
        printed = subprocess.run(
            command, capture_output=True, check=True, env=paths.child_environment()
        ).stdout
    seconds, memory, outcome = json.loads(printed)
    return f"{seconds:.2f} s, {memory >> 20} MB", outcome


def main(word=""):
    print("| File |", " | ".join(SIZES), "| 200,001 ties |")
    for name, (kind, write) in ({name: ("graph", write) for name, write in GRAPHS.items()} | OTHERS).items():
        if word in name:
            figures, outcomes = zip(*(measure(kind, write(*size)) for size in SIZES.values()), strict=True)
            assert set(outcomes) == {"read"}, outcomes
            refusal, message = measure(kind, write(2_000, 0, 200_001)) if kind == "graph" else ("", "limit")
            assert "limit" in message, message
            print(f"| {name} |", " | ".join(figures), f"| {refusal} |", flush=True)
    for name, (kind, write) in TOO_LARGE.items():
        if word in name:
            print(name, *measure(kind, write()), sep=" | ", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
