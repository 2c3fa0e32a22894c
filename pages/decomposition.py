"""Decomposition: the graph beside its tree of bags."""

from mehga.ui.decomposition.screen import render
from mehga.ui.shell import page

page("decomposition", render)
