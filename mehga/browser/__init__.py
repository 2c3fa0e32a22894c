"""The JavaScript that pages and offline exports share, and the one way to load modules into either."""

import json
import re
from functools import cache
from pathlib import Path

GRAPH_STYLE = Path(__file__).with_name("graph") / "view.css"
THEME = Path(__file__).with_name("theme.css")
_LINKER = Path(__file__).with_name("linker.js")
# The quoted path in `import … from "./a.js"`, `import "./a.js"` or `export … from "./a.js"`.
_SPECIFIER = re.compile(
    r"""^(?:import\s+|(?:import|export)\s[^;"'(=]*?\sfrom\s+)(["']\..*?["'])""", re.MULTILINE
)


@cache
def script(entry: Path, decorator: Path | None = None) -> str:
    """The text of one module that runs `entry` and passes calls on to its default export.

    Streamlit takes a single script, and a file on disk may import nothing beside it. So the script carries
    the source of every module that `entry` needs, and the browser links them as real ES modules.
    A style sheet or a piece of HTML can be imported too, as its text.
    The default export of `decorator` takes that of `entry`, and returns the function to use in its place.
    """
    positions: dict[Path, int] = {}
    modules: list[dict[str, object]] = []

    def add(path: Path, importers: tuple[Path, ...]) -> int:
        if path in importers:
            raise ValueError("Modules import each other: " + " → ".join(p.name for p in (*importers, path)))
        if path not in positions:
            source, read = path.read_text(encoding="utf-8"), 0
            if path.suffix in (".css", ".html"):
                source = f"export default {json.dumps(source, ensure_ascii=False)};"
            parts: list[str | int] = []
            for found in _SPECIFIER.finditer(source):
                imported = (path.parent / found[1][1:-1]).resolve()
                parts += source[read : found.start(1)], add(imported, (*importers, path))
                read = found.end(1)
            positions[path] = len(modules)
            modules.append({"name": f"{path.parent.name}/{path.name}", "parts": [*parts, source[read:]]})
        return positions[path]

    main = add(entry.resolve(), ())
    if decorator:
        wrap = add(decorator.resolve(), ())
        parts = ["import main from ", main, "; import wrap from ", wrap, "; export default wrap(main);"]
        modules.append({"name": f"decorated/{entry.name}", "parts": parts})
    # Inside an HTML file, no text may look like the end of the script element.
    listing = json.dumps(modules, ensure_ascii=False).replace("<", "\\u003c")
    return f"{_LINKER.read_text(encoding='utf-8')}\nexport default link({listing});\n"
