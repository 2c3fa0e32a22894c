"""Compare: allocations, algorithms, and growth."""

from mehga.ui.compare.screen import render
from mehga.ui.shell import page

page("compare", render)
