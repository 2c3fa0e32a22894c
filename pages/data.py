"""Data: bring your own files, pick an example, generate an instance, or download one."""

from mehga.ui.data.screen import render
from mehga.ui.shell import page

page("data", render)
