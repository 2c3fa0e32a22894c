"""The app's pages. Each is `pages/<name>.py`, served at `/<name>`; the first is served at `/`."""

from pathlib import Path
from typing import NamedTuple

from mehga.environment.paths import APP_ROOT


class Route(NamedTuple):
    title: str
    icon: str


ROUTES = {
    "explore": Route("Explore", ":material/hub:"),
    "data": Route("Data", ":material/folder_open:"),
    "steps": Route("Steps", ":material/play_circle:"),
    "decomposition": Route("Decomposition", ":material/account_tree:"),
    "compare": Route("Compare", ":material/bar_chart:"),
    "learn": Route("Learn", ":material/school:"),
    "practice": Route("Practice", ":material/edit_note:"),
    "deck": Route("Deck", ":material/slideshow:"),
}


def script(name: str) -> Path:
    return APP_ROOT / "pages" / f"{name}.py"
