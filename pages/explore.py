"""Explore: draw the graph, edit the values, see the envy."""

from mehga.ui.explore.screen import render
from mehga.ui.shell import page

page("explore", render)
