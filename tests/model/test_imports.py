import ast
from pathlib import Path

import mehga.model


def test_the_model_imports_nothing_else_of_the_package():
    imported = {
        node.module
        for path in Path(mehga.model.__file__).parent.glob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("mehga")
    }
    assert {".".join(name.split(".")[:2]) for name in imported} == {"mehga.model"}
