"""Deck: put slides in order, edit, present and publish them."""

from mehga.ui.deck.screen import render
from mehga.ui.shell import page

page("deck", render)
