"""Steps: the run of an algorithm, played one step at a time."""

from mehga.ui.shell import page
from mehga.ui.steps.screen import render

page("steps", render)
