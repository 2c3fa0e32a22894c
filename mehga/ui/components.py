"""Registers browser components whose scripts and styles live in their own files."""

import re
from collections.abc import Sequence
from pathlib import Path

import streamlit as st
from streamlit.components.v2.types import ComponentRenderer

_LOCAL_IMPORT = re.compile(r'^import\s[^;]*?from\s+"\.{1,2}/[^"]+";$', re.MULTILINE)

Files = Path | Sequence[Path]


def component(
    name: str, *, js: Files, css: Files = (), html: Files = (), isolate_styles: bool = True
) -> ComponentRenderer:
    """Call once, at module level, and mount what it returns with `key=` and `data=`.

    Streamlit takes one script, so several are joined in the order given and their imports of one
    another (`import { a } from "./b.js";`) are dropped. They share one scope and one default export.
    """
    return st.components.v2.component(
        f"mehga_{name}",
        js=_LOCAL_IMPORT.sub("", _joined(js)),
        css=_joined(css) or None,
        html=_joined(html) or None,
        isolate_styles=isolate_styles,
    )


def _joined(files: Files) -> str:
    paths = [files] if isinstance(files, Path) else files
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)
