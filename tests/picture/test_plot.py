import re
from xml.etree import ElementTree

import pytest

from mehga.picture.latex import table_document
from mehga.picture.plot import Axis, Plot, Rule, Series, plot_svg

SVG = "{http://www.w3.org/2000/svg}"


def drawn(plot):
    return ElementTree.fromstring(plot_svg(plot))


def test_marks_stand_level_with_their_ticks_on_a_log_axis():
    line = Series("a", [(1, 1), (2, 100), (3, 10)], hollow=[False, True, False])
    root = drawn(Plot(Axis("x", whole=True), Axis("y", log=True), [line]))
    ticks = {
        text.text: float(text.get("y"))
        for text in root.iter(f"{SVG}text")
        if text.get("text-anchor") == "end"
    }
    marks = list(root.find(f"{SVG}g[@class='series']"))
    heights = [float(re.search(r" ([\d.]+)\)", mark.get("transform"))[1]) for mark in marks]
    assert heights[2] == pytest.approx((heights[0] + heights[1]) / 2, abs=0.1) and heights[1] < heights[0]
    assert [ticks[label] for label in ("1", "100", "10")] == pytest.approx(
        [y + 4.5 for y in heights], abs=0.2
    )
    assert [bool(mark.get("style")) for mark in marks] == line.hollow


@pytest.mark.parametrize("kind", ["line", "dots", "bars", "rows"])
@pytest.mark.parametrize("points", [[], [(0, 0)], [(5, 5), (5, 5)], [(-3, 0), (1e12, 1)]])
def test_any_points_are_drawn_and_text_stays_text(kind, points):
    name = '<b a="&">\x07'
    series = Series(name, points, kind, hovers=[name] * len(points), texts=[name] * len(points), colour=name)
    root = drawn(Plot(Axis(name), Axis(name, [0], [name]), [series], [Rule("x", 1, name, name)], name))
    assert len(root.find(f"{SVG}g[@class='series']")) == len(points)
    assert not list(root.iter(f"{SVG}b")) and root.get("aria-label") == '<b a="&"> '


def test_a_latex_table_escapes_its_text_and_aligns_its_numbers():
    document = table_document([("Name", "Share %"), ("R&D", 1.5), ("x", None)])
    assert r"\begin{tabular}{lr}" in document and r"Share \%" in document
    assert r"R\&D & 1.5" in document and "x & –" in document
