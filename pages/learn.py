"""Learn: short lessons around live instances."""

from mehga.ui.learn.screen import render
from mehga.ui.shell import page

page("learn", render)
