"""Instances, results and runs as a Jupyter notebook shows them. Nothing here needs a network."""

from base64 import b64encode
from dataclasses import dataclass, field
from html import escape

from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.model.result import Result
from mehga.picture.exports import write_svg
from mehga.picture.text import printable

_PLAYER_HEIGHT = 620
# At a notebook's own size of type, the panels fit side by side in a cell.
_PLAYER_SCALE = 0.8


def notebook_html(shown: Instance | Result) -> str:
    if isinstance(shown, Result):
        caption = f"Total envy {show(shown.envy)}. {shown.status}."
        return _figure(shown.assignment.instance, shown.assignment, caption)
    counts = f"Agents: {len(shown.agents):,}, ties: {len(shown.edges):,}, houses: {sum(shown.counts):,}."
    return _figure(shown, None, counts)


def _figure(instance: Instance, allocation: Allocation | None, caption: str) -> str:
    """As an image, which a notebook shows even when it does not trust the output."""
    picture = b64encode(write_svg(instance, allocation)).decode()
    title = f"<b>{escape(printable(instance.title))}</b> " if instance.title else ""
    return (
        # The classes keep MathJax from reading dollar signs in a title.
        f'<div class="tex2jax_ignore mathjax_ignore"><p>{title}{escape(caption)}</p>'
        f'<img src="data:image/svg+xml;base64,{picture}" alt="The graph" '
        'style="max-width:min(100%,640px)"></div>'
    )


@dataclass(frozen=True)
class Player:
    """`html` is the page that plays the run, as Steps exports it."""

    html: str = field(repr=False)

    def _repr_html_(self) -> str:
        side = f"{1 / _PLAYER_SCALE:.1%}"
        return (
            f'<div style="height:{_PLAYER_HEIGHT}px;overflow:hidden">'
            f'<iframe srcdoc="{escape(self.html)}" title="The run, step by step" allow="fullscreen; '
            f'clipboard-write" style="width:{side};height:{side};max-width:none;border:0;'
            f'transform:scale({_PLAYER_SCALE});transform-origin:0 0"></iframe></div>'
        )
