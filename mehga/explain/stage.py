"""What the player needs of the instance, whatever the run: its graph, its values and its names in LaTeX."""

import json
from dataclasses import dataclass, replace

import numpy as np

from mehga.explain import short_names
from mehga.explain.naming import Naming
from mehga.explain.text import Strong, Text, say
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.picture.browser_scene import is_named, scene_for_any_houses, to_browser
from mehga.picture.latex import ESCAPES, FORMS, font_preamble
from mehga.solvers.core.problem import Problem

_VIEW = (460, 380)
_ENVY = "Envy: how much more an agent values a friend’s house than their own, or else 0."
_MOST_VALUES, _MOST_HOUSES, _MOST_STRENGTHS = 3_000, 60, 200


@dataclass(frozen=True)
class ValuesRow:
    """`barred` and `pinned` are places in `cells`."""

    agent: int
    cells: tuple[str, ...]
    barred: tuple[int, ...]
    pinned: int | None


@dataclass(frozen=True)
class Values:
    """`strengths` has a line for each tie that does not count once each way."""

    houses: tuple[Text, ...]
    rows: tuple[ValuesRow, ...]
    strengths: tuple[Text, ...]
    note: str


@dataclass(frozen=True)
class Latex:
    escapes: tuple[tuple[str, str], ...]
    forms: tuple[tuple[str, str], ...]
    fonts: str


@dataclass(frozen=True)
class Stage:
    """`scene` is the graph without an allocation, as JSON for the graph view.

    The picture has no room to name the `unnamed`, so the player names them while they are in play.
    """

    scene: str
    names: tuple[Strong, ...]
    unnamed: tuple[int, ...]
    note: str
    values: Values
    latex: Latex


def stage_of(problem: Problem) -> Stage:
    instance, naming = problem.instance, Naming.of_real_houses(problem)
    labels = (house.label for house in naming.houses)
    drawn = scene_for_any_houses(instance, _VIEW, short_names.of_agents(instance.agents), labels)
    drawn = replace(drawn, ties=tuple(replace(tie, hover="") for tie in drawn.ties))
    unnamed = tuple(node.agent for node in drawn.nodes if not is_named(node))
    scene = json.dumps(to_browser(drawn), ensure_ascii=False, separators=(",", ":"))
    return Stage(scene, tuple(naming.agents), unnamed, drawn.note, _values(naming), _latex(instance))


def _values(naming: Naming) -> Values:
    instance = naming.instance
    houses = range(min(len(instance.houses), _MOST_HOUSES))
    agents = range(min(len(instance.agents), _MOST_VALUES // len(houses)))
    rows = tuple(
        ValuesRow(
            agent,
            tuple(show(instance.value(agent, house)) for house in houses),
            tuple(instance.forbidden.get(agent, ())),
            instance.pinned.get(agent),
        )
        for agent in agents
    )
    unusual = np.flatnonzero((instance.strength_array != instance.strength_scale).any(axis=1)).tolist()
    strengths = tuple(
        say(
            "Strength of {} → {}: {}; back: {}.",
            *(naming.agents[agent] for agent in instance.edges[edge]),
            instance.strength(edge, 0),
            instance.strength(edge, 1),
        )
        for edge in unusual[:_MOST_STRENGTHS]
    )
    whole = len(rows) * len(houses) == instance.scaled.size and len(strengths) == len(unusual)
    headings = tuple(replace(naming.houses[house], count=instance.counts[house]) for house in houses)
    return Values(
        headings,
        rows,
        strengths,
        _ENVY + ("" if whole else " These are only the first values. Explore has them all."),
    )


def _latex(instance: Instance) -> Latex:
    escapes = tuple((chr(code), str(written)) for code, written in ESCAPES.items())
    return Latex(escapes, tuple(FORMS.items()), font_preamble("".join((*instance.agents, *instance.houses))))
