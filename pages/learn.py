"""Learn: the bundled deck of short lessons."""

from mehga.ui.learn.screen import render
from mehga.ui.shell import page

page("learn", render)
