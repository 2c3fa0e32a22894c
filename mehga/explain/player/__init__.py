"""The browser player. The Steps page, the exported file and slides import player.js, which brings its styles."""

from pathlib import Path

HERE = Path(__file__).parent
