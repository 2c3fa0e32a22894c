"""Before Python 3.11.5, as on Debian 12, `(?:…)*+` keeps what its last, failed round had matched.

`(?>…)*+` means the same, and is matched correctly.
"""

import ast
import re
from pathlib import Path

import mehga

TOKEN = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\((?:\?>)?|\)(?:(?:[*+?]|\{[\d,]+\})\+)?", re.DOTALL)


def repeats_a_plain_group_possessively(pattern):
    opened = []
    for token in TOKEN.findall(pattern):
        if token.startswith("("):
            opened.append(token)
        elif token.startswith(")") and opened and opened.pop() == "(" and token != ")":
            return True
    return False


def strings(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.JoinedStr):
            yield "".join(part.value for part in node.values if isinstance(part, ast.Constant))
        elif isinstance(node, ast.Constant) and isinstance(node.value, str | bytes):
            yield node.value if isinstance(node.value, str) else node.value.decode("latin-1")


def test_only_atomic_groups_are_repeated_possessively():
    assert repeats_a_plain_group_possessively(r"(?:a[)]\((?>b))*+")
    assert not repeats_a_plain_group_possessively(r"(?>a(?:b)*)*+")
    found = [
        (path.name, text)
        for path in Path(mehga.__file__).parent.rglob("*.py")
        for text in strings(path.read_text(encoding="utf-8"))
        if repeats_a_plain_group_possessively(text)
    ]
    assert found == []
