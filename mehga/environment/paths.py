"""Where the app's scripts and examples are, in a checkout and once installed."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
EXAMPLES = APP_ROOT / "examples"


def child_environment() -> dict[str, str]:
    """An environment in which `python -m mehga...` finds this copy, installed or not."""
    search = [str(_PACKAGE.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(search)}
