"""Time and memory to read files of growing size, and to refuse those just past the limits.

python -m benchmarks.reading [WORD]    only the files whose name contains WORD

Each file is read in a fresh process. Time is processor time, and leaves out importing mehga.
A refusal's time is the median of three.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.large_files import GRAPHS, INSTANCES, VALUES
from mehga.environment import paths

# Agents, houses and ties: a large class, ten times as many cells and ties, and the limits.
SIZES = {"usual": (100, 100, 1_000), "10×": (316, 316, 10_000), "limit": (2_000, 2_000, 200_000)}
ONE_TOO_MANY = {"agent": (2_001, 2_000, 200_000), "tie": (2_000, 2_000, 200_001)}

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
        kept = loading.load(graph=[(sys.argv[3], sys.argv[3])], values=sys.argv[2])
    else:
        kept = {"graph": loading.read_graph, "instance": loading.load}[sys.argv[1]](sys.argv[2])
except loading.InputError as error:
    outcome = str(error)
print(json.dumps([time.process_time() - start, max(peak, process.memory_info().rss) - before, outcome]))
"""


def measure(kind, content, agent):
    """`agent` is someone in the table, so that a table of values can be joined to a graph."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "file"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        command = [sys.executable, "-c", READER, kind, path, agent]
        run = subprocess.run(command, capture_output=True, check=True, env=paths.child_environment())
    return json.loads(run.stdout)


def figures(kind, write, agent):
    for size in SIZES.values():
        seconds, memory, outcome = measure(kind, write(*size), agent)
        assert outcome == "read", outcome
        yield f"{seconds:.2f} s, {memory >> 20} MB"
    for what, size in ONE_TOO_MANY.items():
        if (kind, what) != ("values", "tie"):
            content = write(*size)
            seconds, _, outcome = sorted(measure(kind, content, agent) for _ in range(3))[1]
            assert "limit" in outcome and what in outcome, outcome
            yield f"{seconds:.1f} s"


def main(word=""):
    print("| File", *SIZES, *(f"one {what} too many" for what in ONE_TOO_MANY), sep=" | ", end=" |\n")
    for kind, writers in (("graph", GRAPHS), ("values", VALUES), ("instance", INSTANCES)):
        for name, write in writers.items():
            if word in name:
                agent = "1" if name.startswith("PrefLib") else "p0"
                print(f"| {name}", *figures(kind, write, agent), sep=" | ", end=" |\n", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
