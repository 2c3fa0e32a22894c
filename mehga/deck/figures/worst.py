"""Small searches for the paper's open question: pairs and paths, with 0 and 1 or with two values each."""

from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from mehga.picture.palette import house_colours
from mehga.picture.plot import plot_svg
from mehga.picture.scene import scene
from mehga.picture.svg import svg
from mehga.report.rendering import environment
from mehga.worst_cases import summary
from mehga.worst_cases.quantities import DIFFERENCE
from mehga.worst_cases.search import Search, run_search
from mehga.worst_cases.tables import TWO_EACH

# Just enough to be exhaustive on five agents with 0 and 1.
_SIZE, _EFFORT = 6, 0.15
# A pair alone shows too little.
_FEWEST_DRAWN = 4
_PLOT, _NARROW_PLOT, _PICTURE = (410, 330), (340, 320), (340, 200)


def searches(quantity: str) -> dict[str, Search]:
    """By their names on the slide, and as Compare carries them on."""
    return {
        f"{title}, {called}": Search(graph, values, quantity, DIFFERENCE, size=8)
        for graph, title in (("path", "Path"), ("pairs", "Pairs"))
        for values, called in (("binary", "0 and 1"), (TWO_EACH, "two values"))
    }


@cache
def worst(quantity: str) -> dict[str, Any]:
    small = {name: replace(each, size=_SIZE, effort=_EFFORT) for name, each in searches(quantity).items()}
    found, panels = {name: run_search(search) for name, search in small.items()}, []
    for name, search in small.items():
        cases = (point.case for point in found[name].points if point.case and point.size >= _FEWEST_DRAWN)
        case = max(cases, key=lambda each: each.value)
        allocation = case.ruled or case.best
        panels.append(
            {
                "name": name,
                "headline": summary.headline(search, replace(found[name], shrunk=case)),
                "certainty": summary.certainty(search, found[name]),
                "about": summary.about_case(search, case),
                "allocation": allocation,
                "picture": svg(scene(case.instance, allocation, _PICTURE), embedded=True, legend=False),
                "colours": house_colours(case.instance),
            }
        )
    plot = summary.plot(search, found)
    plots = [plot_svg(plot, size, embedded=True) for size in (_PLOT, _NARROW_PLOT)]
    template = environment(Path(__file__).parent).get_template("worst.html")
    return {"html": template.render(plots=plots, panels=panels)}
