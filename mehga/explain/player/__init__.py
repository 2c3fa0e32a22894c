"""The browser player. Pages, exported files and slides import player.js, which brings its styles."""

from pathlib import Path

HERE = Path(__file__).parent
