"""The solvers' layers."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import mehga

SOLVERS = Path(mehga.__file__).parent / "solvers"
LAYERS = ["core", "heuristics", "sharing", "bounds", "tables", "guessing", "search", "algorithms", "choosing"]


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
