"""The browser player. The Steps page and the exported file load these same scripts and styles."""

from pathlib import Path

HERE = Path(__file__).parent
# In an order that defines each class before it is used, since they are joined into one script.
_NAMES = "dom unpack partial arrows graph thumbnail flow groups chart lineup table why controls keys player"
SCRIPTS = [HERE / f"{name}.js" for name in _NAMES.split()]
STYLES = [HERE / f"{name}.css" for name in ("layout", "controls", "figures", "marks", "tables", "why")]
