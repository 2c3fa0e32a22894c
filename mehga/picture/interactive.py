"""The picture as one web page that can be dragged and zoomed, made with pyvis. It needs no network."""

import cmath
import math
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader

from mehga.picture.curves import chord_look
from mehga.picture.marks import STRENGTH_SIZE, Arrow, Scene, Tie
from mehga.picture.palette import AMOUNT_FILL, CALM, ENVY
from mehga.picture.rule_marks import badge
from mehga.picture.text import printable, shorten

_TEMPLATES = Path(__file__).with_name("templates")


def interactive_html(scene: Scene, title: str) -> str:
    # pyvis imports IPython, which is too slow to do on every start.
    from pyvis.network import Network

    network = Network(directed=True, heading=printable(title), cdn_resources="in_line")
    # pyvis's own page links a style sheet on the web, and turns tooltips that say "href" into HTML.
    vis = next(Path(network.template_dir).glob("lib/vis-9.1*"))
    network.templateEnv = Environment(loader=FileSystemLoader([_TEMPLATES, vis]), autoescape=True)
    chord_width, of_ties, of_arrows = chord_look(scene)
    network.templateEnv.globals.update(
        scene=scene,
        badge=badge,
        envy_colour=ENVY,
        crossings_script=(_TEMPLATES / "crossings.js").read_text(encoding="utf-8"),
        crossings_pens=[
            {"lineWidth": chord_width / scene.unit, "strokeStyle": colour, "globalAlpha": opacity}
            for colour, opacity in ((CALM, of_ties), (ENVY, of_arrows))
        ],
        vis_script=(vis / "vis-network.min.js").read_text(encoding="utf-8"),
    )
    network.path = "interactive.html"
    network.options = {
        "physics": {"enabled": False},
        "layout": {"improvedLayout": False},
        "interaction": {
            "hover": True,
            "keyboard": {"enabled": True, "bindToWindow": False, "autoFocus": False},
        },
    }
    _add_agents(network, scene)
    _add_ties(network, scene)
    return str(network.generate_html())


def _add_agents(network: Any, scene: Scene) -> None:
    """Ids are numbers, since pyvis would take the name "02" for 2. Lengths are in screen pixels."""
    for node in scene.nodes:
        colours = {"background": node.fill, "border": node.rim}
        caption = node.caption
        network.add_node(
            node.agent,
            title=node.hover,
            x=node.x / scene.unit,
            y=node.y / scene.unit,
            size=node.radius / scene.unit,
            opacity=node.opacity,
            shadow={"enabled": bool(node.halo), "color": ENVY, "size": 14, "x": 0, "y": 0},
            color={**colours, "highlight": colours, "hover": colours},
            words={
                "name": shorten(node.name, 14),
                "house": ", ".join(filter(None, (shorten(node.house, 14), node.price))),
                "badge": node.badge
                and {
                    "disc": [
                        length / scene.unit for length in (node.badge.dx, node.badge.dy, node.badge.radius)
                    ],
                    "glyph": [(x / scene.unit, y / scene.unit) for x, y in node.badge.glyph],
                },
                "inside": {"text": node.text, "size": node.text_size / scene.unit, "ink": node.ink},
                "caption": caption
                and {
                    "size": caption.size / scene.unit,
                    "dx": caption.dx / scene.unit,
                    "reach": (abs(caption.dx) + caption.half_size[0]) / scene.unit,
                    "lines": [
                        (text, bold, (caption.dy + dy) / scene.unit) for text, bold, dy in caption.lines
                    ],
                },
            },
        )
        # The page draws the words itself. pyvis would show the id in their place.
        del network.node_map[node.agent]["label"]


def _add_ties(network: Any, scene: Scene) -> None:
    for tie in scene.ties:
        if not tie.covered:
            colour = {"color": CALM, "opacity": scene.tie_opacity}
            head = {"enabled": True, "scaleFactor": 0.5}
            network.add_edge(
                tie.u,
                tie.v,
                title=tie.hover,
                label=" / ".join(label.text for label in tie.labels),
                font={"size": scene.amount_size * STRENGTH_SIZE / scene.unit, "background": "#fff"},
                arrows={"to" if tie.towards == tie.v else "from": head} if tie.head else "",
                dashes=tie.dashed,
                color=colour,
                width=scene.tie_width * tie.weight / scene.unit,
                **_curve(scene, tie),
            )
    font = {
        "color": "#fff",
        "background": AMOUNT_FILL,
        "strokeWidth": 0,
        "size": scene.amount_size / scene.unit,
    }
    strengths = {frozenset((tie.u, tie.v)): tie.labels for tie in scene.ties if tie.covered}
    for arrow in scene.arrows:
        # vis gives an edge one label, so that of an arrow also has the strength that it includes.
        own = (label.text for label in strengths.get(frozenset((arrow.u, arrow.v)), ()))
        amount = f"{arrow.amount} (tie {factors})" if (factors := " / ".join(own)) else arrow.amount
        width = arrow.width / scene.unit
        head_scale = min(width / 3, 0.6)
        network.add_edge(
            arrow.u,
            arrow.v,
            title=arrow.hover,
            label=f"\u00a0{amount}\u00a0" if arrow.label_at else "",
            font=font,
            color=ENVY,
            dashes=arrow.dashed,
            width=width,
            arrows={"to": {"enabled": True, "scaleFactor": head_scale}},
            arrowStrikethrough=False,
            # vis ends the curve this far from the rim.
            head=0.9 * (15 * head_scale + 3 * width),
            **_curve(scene, arrow),
        )


def _curve(scene: Scene, link: Tie | Arrow) -> dict[str, Any]:
    """vis turns the control point about the first agent, and takes it further out, by the `roundness`."""
    a, b = scene.nodes[link.u], scene.nodes[link.v]
    wanted = abs(link.bend) / (math.dist((a.x, a.y), (b.x, b.y)) or 1)
    tried = (step / 100 for step in range(100))
    roundness = next((r for r in tried if (1 + r) / 2 * math.sin(r * math.pi / 2) >= wanted), 1)
    kind = "curvedCW" if link.bend > 0 else "curvedCCW"
    control = cmath.rect((1 + roundness) / 2, math.copysign(roundness * math.pi / 2, -link.bend))
    return {
        "smooth": {"enabled": bool(link.bend), "type": kind, "roundness": roundness},
        "control": (control.real, control.imag),
    }
