"""The structure of an instance in a few short labels, each with its meaning in plain words."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from mehga.model.instance import Instance
from mehga.model.wording import counted
from mehga.structure.analysis import Structure, structure_of
from mehga.structure.cover import AgentSet
from mehga.structure.witnesses import Witness, Witnesses


@dataclass(frozen=True)
class Badge:
    """No text ever holds a name that a user typed."""

    label: str
    meaning: str
    witness: Witness | None = None

    def to_dict(self) -> dict[str, Any]:
        """See browser/graph/witness.js."""
        groups, result = (self.witness.groups, self.witness.result) if self.witness else ((), "")
        return {
            "label": self.label,
            "meaning": self.meaning,
            "groups": list(map(vars, groups)),
            "result": result,
        }


def badges(instance: Instance) -> list[Badge]:
    graph = structure_of(instance)
    witnesses = Witnesses(graph, len(instance.house_types), sum(instance.counts))
    return [*_classes(graph, witnesses), *_parameters(graph, witnesses), *_values(instance)]


def has_identical_values(instance: Instance) -> bool:
    """Whether everyone agrees on every house that exists."""
    values = instance.scaled[:, [houses[0] for houses in instance.house_types]]
    return bool((values == values[0]).all())


def has_binary_values(instance: Instance) -> bool:
    values = instance.scaled[:, [houses[0] for houses in instance.house_types]]
    return bool(((values == 0) | (values == instance.scale)).all())


def _classes(graph: Structure, witnesses: Witnesses) -> list[Badge]:
    if not graph.edges:
        return [Badge("no ties", "Nobody sees anybody else's house, so nobody can be envious.")]
    parts, sides = len(graph.components), graph.complete_bipartition
    alone = f" Agents with no ties count one each: {len(graph.isolated):,}." if graph.isolated else ""
    candidates: list[tuple[bool, str, str, *tuple[Callable[[], Witness], ...]]] = [
        (graph.is_matching, "degree ≤ 1", "Nobody has more than one tie."),
        (graph.is_path, "path", "The agents stand in one line, each tied to the next."),
        (graph.is_cycle, "cycle", "The agents stand in one ring, each tied to the next."),
        (graph.is_star, "star", "One agent is tied to all the others, and there are no other ties."),
        (graph.is_clique, "clique", "Everyone is tied to everyone."),
        (graph.is_tree, "tree", "Exactly one chain of ties leads from any agent to any other."),
        (graph.is_forest and parts > 1, "forest", "No chain of ties comes back to where it began."),
        (
            sides is not None,
            f"complete bipartite, {len(graph.isolated):,} without ties aside"
            if graph.isolated
            else "complete bipartite",
            "There are two sides. Everyone is tied to the whole other side and to nobody on their own"
            + (", apart from agents with no ties." if graph.isolated else "."),
            witnesses.complete_sides,
        ),
        (
            sides is None and graph.bipartition is not None,
            "bipartite",
            "The agents fall into two sides, and every tie crosses between them.",
            witnesses.sides,
        ),
        (graph.is_split, "split", "One group all know each other; no two of the others do.", witnesses.split),
        (graph.is_planar, "planar", "The graph can be drawn with no ties crossing."),
        (
            parts > 1,
            f"{parts:,} components",
            f"No tie leads from one of these groups to another.{alone}",
            witnesses.components,
        ),
    ]
    return [
        Badge(label, meaning, find[0]() if find else None)
        for holds, label, meaning, *find in candidates
        if holds
    ]


def _parameters(graph: Structure, witnesses: Witnesses) -> list[Badge]:
    if not graph.edges:
        return []
    found = graph.treewidth
    measured = [
        _measure(
            "treewidth",
            "How far the graph is from a tree, whose treewidth is 1.",
            found.width,
            None if found.exact else found.lower_bound,
        ),
        _set_size(
            "vertex cover",
            "The fewest agents who between them touch every tie.",
            graph.vertex_cover,
            graph.vertex_cover_lower_bound,
        ),
        _set_size(
            "clique modulator",
            "The fewest agents to set aside so that all the others know each other.",
            graph.clique_modulator,
            graph.clique_modulator_lower_bound,
        ),
    ]
    shown = witnesses.largest_bag(), witnesses.cover(), witnesses.modulator()
    return [replace(badge, witness=witness) for badge, witness in zip(measured, shown, strict=True)]


def _set_size(name: str, meaning: str, found: AgentSet, lower_bound: int) -> Badge:
    return _measure(name, meaning, len(found.members), None if found.minimum else lower_bound)


def _measure(name: str, meaning: str, size: int, lower_bound: int | None) -> Badge:
    if lower_bound is None:
        return Badge(f"{name} {size:,}", meaning)
    return Badge(
        f"{name} ≤ {size:,}",
        f"{meaning} This is an upper bound: the true figure is between {lower_bound:,} and {size:,}.",
    )


def _values(instance: Instance) -> list[Badge]:
    types = len(instance.house_types)
    found = [
        Badge(
            counted(types, "house type"),
            "Houses that every agent values alike are of one type.",
        )
    ]
    if has_identical_values(instance):
        found.append(Badge("identical values", "Everyone agrees on what each house is worth."))
    if has_binary_values(instance):
        found.append(Badge("binary values", "Every value is 0 or 1: an agent likes a house or does not."))
    return found
