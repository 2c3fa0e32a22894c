"""What the browser is sent, and what is left out of it when a graph is large."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import starmap
from typing import Any

from mehga.explain import counting, short_names
from mehga.explain.decomposition.separators import separators
from mehga.explain.decomposition.table_sizes import forgotten_below, full_table_sizes, table_sizes_under_rules
from mehga.explain.estimates import summed, table_bound
from mehga.model.instance import Instance
from mehga.picture.browser_scene import to_browser
from mehga.picture.scene import MOST_TIES, scene
from mehga.picture.text import shorten, text_width
from mehga.solvers.algorithms.treewidth import plan
from mehga.solvers.core.problem import Problem
from mehga.solvers.core.wording import amount
from mehga.structure.analysis import structure_of
from mehga.structure.decomposition import TreeDecomposition

MOST_AGENTS_BY_HAND = 300
MOST_NICE_NODES = 3_000
_WIDEST_NICE = 40
_MOST_NICE_PLACES = 30_000
_MOST_ENTRIES_COUNTED = 1e9
_MOST_ENTRIES_LISTED = 300_000
_NAME_WIDTH = 9
_GRAPH_VIEW = (580, 370)


@dataclass(frozen=True)
class Verdict:
    """How a decomposition's width stands against what is known of the treewidth."""

    proven: bool
    label: str
    detail: str


def verdict(instance: Instance, width: int) -> Verdict:
    known = structure_of(instance).treewidth
    if width == known.lower_bound:
        return Verdict(True, "Proven minimal", f"No decomposition is narrower: the treewidth is {width}.")
    if known.exact:
        return Verdict(False, "Not minimal", f"The treewidth is {known.width}.")
    bounds = f"The treewidth is between {known.lower_bound} and {min(width, known.width)}."
    return Verdict(False, "Not minimal" if width > known.width else "Best found, not proven", bounds)


def best_decomposition(instance: Instance) -> TreeDecomposition:
    """The solver's own choice, unless it settled for a wider one to save time."""
    narrowest = structure_of(instance).treewidth.decomposition
    if has_nice_form(narrowest):
        chosen = plan(instance).decomposition
        if chosen.width <= narrowest.width:
            return chosen
    return narrowest


def can_work_by_hand(instance: Instance) -> bool:
    return len(instance.agents) <= MOST_AGENTS_BY_HAND and len(instance.edges) <= MOST_TIES


def content(instance: Instance, decomposition: TreeDecomposition) -> dict[str, Any]:
    """The browser keeps its work while `graphKey` is unchanged, and its selection while `treeKey` is."""
    known = structure_of(instance).treewidth
    names = _names(instance)
    picture = scene(instance, None, _GRAPH_VIEW, names=names)
    graph_key = _digest(instance.agents, instance.edge_array.tobytes(), picture.box, instance.title)
    return {
        "graphKey": graph_key,
        "treeKey": _digest(instance.fingerprint, decomposition),
        "title": shorten(instance.title, 22),
        "names": names,
        "scene": to_browser(picture),
        "edges": instance.edges if can_work_by_hand(instance) else None,
        "whyNotByHand": f"Working by hand is offered up to {MOST_AGENTS_BY_HAND} agents and "
        f"{MOST_TIES:,} ties. This graph has {len(instance.agents):,} and {len(instance.edges):,}. "
        "You can still import a decomposition made by another program.",
        "best": {"width": known.width, "exact": known.exact, "order": known.order},
        "tree": tree_of(decomposition),
        "nice": _nice(instance, decomposition),
        "separators": separators(structure_of(instance), _names(instance))
        if can_work_by_hand(instance)
        else None,
    }


def _names(instance: Instance) -> list[str]:
    whole = all(text_width(name[:200]) <= _NAME_WIDTH for name in instance.agents)
    names = instance.agents if whole else short_names.of_agents(instance.agents)
    return [shorten(name, _NAME_WIDTH) for name in names]


def tree_of(decomposition: TreeDecomposition) -> dict[str, Any]:
    """The bags, hung from the middle of the tree's longest path so that the drawing is shallow."""
    *_, far_end = decomposition.parents(0)
    towards_end = decomposition.parents(far_end)
    path = [next(reversed(towards_end))]
    while (step := towards_end[path[-1]]) is not None:
        path.append(step)
    middle = path[(len(path) - 1) // 2 : len(path) // 2 + 1]
    parents = decomposition.parents(max(middle, key=lambda bag: len(decomposition.linked[bag])))
    return {"bags": decomposition.bags, "parents": [parents[bag] for bag in range(len(parents))]}


def has_nice_form(decomposition: TreeDecomposition) -> bool:
    return decomposition.width <= _WIDEST_NICE and sum(map(len, decomposition.bags)) <= _MOST_NICE_PLACES


def _nice(instance: Instance, decomposition: TreeDecomposition) -> dict[str, Any]:
    if not instance.edges:
        return {"whyNot": "There are no ties, so nobody can be envious and no tables are needed."}
    if not has_nice_form(decomposition):
        return {
            "whyNot": f"With {len(decomposition.bags):,} bags of up to {decomposition.width + 1:,} agents, "
            "the nice form would be too large to draw."
        }
    planned = plan(instance, decomposition)
    sizes: Sequence[float] = planned.table_sizes
    has_formula = sum(sizes) < _MOST_ENTRIES_COUNTED
    counts = [sum(instance.counts[house] for house in houses) for houses in instance.house_types]
    if has_formula:
        sizes = full_table_sizes(planned.nodes, counts)
    counted = has_formula and (not instance.has_rules or sum(sizes) <= _MOST_ENTRIES_LISTED)
    if counted and instance.has_rules:
        allowed = instance.allowed[:, [houses[0] for houses in instance.house_types]]
        sizes = table_sizes_under_rules(planned.nodes, counts, [row.nonzero()[0].tolist() for row in allowed])
    total = amount(sum(sizes))
    if len(planned.nodes) > MOST_NICE_NODES:
        return {
            "whyNot": f"The nice form has {len(planned.nodes):,} nodes, and at most {MOST_NICE_NODES:,} "
            f"are drawn. Its tables would hold up to {total} entries. {summed(sizes)}"
        }
    shapes = list(zip((len(node.bag) for node in planned.nodes), forgotten_below(planned.nodes), strict=True))
    if has_formula:
        absent = ["break a rule"] * instance.has_rules
        working = [
            counting.ways(
                counts, int(size), (in_bag, "in the bag"), [(gone, "out of the bag")], absent * counted
            )
            for (in_bag, gone), size in zip(shapes, sizes, strict=True)
        ]
    else:
        working = list(starmap(cache(partial(table_bound, Problem.of(instance))), shapes))
    parents = {child: index for index, node in enumerate(planned.nodes) for child in node.children}
    return {
        "bags": [sorted(node.bag) for node in planned.nodes],
        "parents": [parents.get(index) for index in range(len(planned.nodes))],
        "kinds": [node.kind for node in planned.nodes],
        "agents": [node.agent for node in planned.nodes],
        "sizes": [amount(size) for size in sizes],
        "working": working,
        "sum": summed(sizes),
        "total": total,
        "counted": counted,
    }


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]
