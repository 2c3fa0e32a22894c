"""The solvers' layers, and how their kernels are compiled."""

import ast
import os
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import mehga

SOLVERS = Path(mehga.__file__).parent / "solvers"
LAYERS = ["core", "heuristics", "bounds", "tables", "guessing", "search", "algorithms", "choosing"]


def imports():
    """Each solver module's imports of others, as paths within the folder, late ones included."""
    modules = {path.relative_to(SOLVERS).with_suffix("").parts: path for path in SOLVERS.rglob("*.py")}
    for module, path in modules.items():
        named = [
            tuple(name.split(".")[2:])
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.ImportFrom) and node.module.startswith("mehga.solvers")
            for name in (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
        ]
        yield module, {name for name in named if name in modules}


def test_imports_form_no_circle_and_point_down_the_layers():
    graph = dict(imports())
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph) > 40
    layer = {module: LAYERS.index(module[0]) if len(module) > 1 else len(LAYERS) for module in graph}
    assert [(user, used) for user in graph for used in graph[user] if layer[used] > layer[user]] == []


def test_editing_a_helper_in_another_file_recompiles_the_kernel(tmp_path):
    header = "from mehga.solvers.core.kernel import helper, kernel\n"
    (tmp_path / "loop.py").write_text(
        f"{header}from parts import step\n@kernel\ndef loop(x):\n    return step(x)\n"
    )
    script = "import loop; print(loop.loop(1), len(loop.loop.stats.cache_hits))"
    printed = []
    for stride in (1, 1, 5):
        source = f"{header}STRIDE = {stride}\n@helper\ndef step(x):\n    return x + STRIDE\n"
        (tmp_path / "parts.py").write_text(source)
        printed.append(subprocess.check_output([sys.executable, "-B", "-c", script], cwd=tmp_path, text=True))
    assert printed == ["2 0\n", "2 1\n", "6 0\n"]


def test_every_algorithm_gives_the_same_envy_with_the_jit_off():
    script = """
import mehga
from mehga.instances.generator import generate
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.running import run
shapes = {"binary-pairs": "pairs", "complete-bipartite": "star", "components": "pairs"}
for name in ALGORITHMS:
    values = {"binary-pairs": "binary", "identical": "identical"}.get(name, "mostly-agreeing")
    instance = generate(shapes.get(name.removesuffix("-transform"), "tree"), 4, 3, values, seed=2)
    print(name, run(instance, name, 60, prefer="any", prune=True).result.envy)
"""
    compiled, plain = (
        subprocess.check_output(
            [sys.executable, "-W", "error", "-c", script], env=os.environ | {"NUMBA_DISABLE_JIT": off}
        )
        for off in "01"
    )
    assert compiled == plain
    assert len(plain.splitlines()) == 13
