"""The browser player. The Steps page and the exported file load these same scripts and styles."""

from pathlib import Path

from mehga.browser import GRAPH_STYLE

HERE = Path(__file__).parent
_SHEETS = ("layout", "controls", "figures", "marks", "tables", "why", "turn", "share")
STYLES = [GRAPH_STYLE, *(HERE / f"{name}.css" for name in _SHEETS)]
