"""Telling which algorithms an instance has the shape for."""

import itertools
from collections.abc import Iterator

from mehga.explain.naming import Naming
from mehga.explain.text import Text, joined, say
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.practice.envy import naming_of
from mehga.practice.exercise import Exercise, MultipleChoice, Option, Ticks
from mehga.practice.figures import Picture, values_grid
from mehga.practice.own_instances import with_plain_values
from mehga.practice.sampling import Graph, Sampler, Tie, in_a_circle
from mehga.structure.analysis import Structure

_GUESSED = 2


def which_fits(sampler: Sampler, level: int) -> Exercise | None:
    """One fits at level 1 and two at level 2. At level 3 the drawing is shuffled, and a tie may be amiss."""
    agents = 7 if level == 3 else 6
    ties = set(_shape(sampler, agents))
    if level == 3:
        if sampler.below(2):
            ties ^= {sampler.pick(list(itertools.combinations(range(agents), 2)))}
        seat = sampler.shuffled(range(agents))
        ties = {(min(seat[u], seat[v]), max(seat[u], seat[v])) for u, v in ties}
    graph = Graph(in_a_circle(agents), tuple(sorted(ties)))
    structure = Structure(agents, graph.ties)
    if structure.isolated:
        return None
    values = sampler.values(agents, 2)
    # Otherwise one agent may value everything more by the same amount, which changes no envy.
    if sampler.below(4) == 0 and level > 1:
        values = values[:1] * agents
    elif len({a - b for a, b in values}) == 1:
        return None
    instance = sampler.instance(graph, (agents - 3, 3), values)
    options = tuple(_options(naming_of(instance), structure))[: 5 if level == 1 else None]
    fitting = sum(option.right for option in options)
    if not fitting or (level < 3 and fitting != level):
        return None
    return _which_fits(instance, options, several=level > 1)


def which_fits_on(sampler: Sampler, level: int, given: Instance) -> Exercise:
    instance = with_plain_values(given)
    structure = Structure(len(instance.agents), instance.edges)
    if structure.isolated:
        raise NotApplicable("Someone has no tie, which leaves it open what shape the graph has.")
    options = tuple(_options(naming_of(instance), structure))
    if not any(option.right for option in options):
        raise NotApplicable("It has none of the shapes that the exercise offers.")
    return _which_fits(instance, options, several=True)


def _which_fits(instance: Instance, options: tuple[Option, ...], *, several: bool) -> Exercise:
    key = tuple(at for at, option in enumerate(options) if option.right)

    def judge(chosen: tuple[int, ...]) -> Text | None:
        if wrong := [options[at] for at in sorted(chosen) if at not in key]:
            return say("{} does not fit. {}", wrong[0].text, wrong[0].reason)
        return None if len(chosen) == len(key) else "Each of those fits, but so does another."

    question = "Tick every one that fits this instance." if several else "Which one fits this instance?"
    return Exercise(
        instance,
        "Each of these algorithms needs the instance to have a certain shape.",
        question,
        (Picture(instance), values_grid(naming_of(instance))) if several else (Picture(instance),),
        Ticks(tuple(option.text for option in options), key, judge, agents=False),
        "Is there a cycle? Can everyone reach everyone? Are there two sides, with all the ties between them "
        f"and none within? Can you take {_GUESSED} agents away and leave no ties, or only mutual friends?",
        tuple(joined([(o.text, ":"), "fits." if o.right else "no.", o.reason], " ") for o in options),
        closed=MultipleChoice(question, options, several=several),
    )


def _shape(sampler: Sampler, agents: int) -> list[Tie]:
    everyone, cut = range(agents), 2 + sampler.below(2)
    few, rest = everyone[:cut], everyone[cut:]
    shape = sampler.pick(["tree", "groups", "bipartite", "cover", "clique"])
    if shape == "tree":
        return [(sampler.below(v), v) for v in everyone[1:]]
    if shape == "groups":
        return [tie for group in (few, rest) for tie in sampler.some(list(itertools.combinations(group, 2)))]
    if shape == "bipartite":
        return list(itertools.product(few, rest))
    spokes = [(u, v) for v in everyone[1:] for u in sampler.some(range(min(v, _GUESSED)))]
    if shape == "cover":
        return spokes
    return [*sampler.shuffled(spokes)[:3], *itertools.combinations(everyone[_GUESSED:], 2)]


def _options(naming: Naming, graph: Structure) -> Iterator[Option]:
    ties, parts, sides = len(graph.edges), graph.components, graph.complete_bipartition
    yield Option(
        "The tree algorithm",
        graph.is_forest,
        "The graph has no cycle."
        if graph.is_forest
        else "It needs a graph without cycles, and this has one.",
    )
    yield Option(
        "The components algorithm",
        len(parts) > 1,
        say("No tie joins {} to the rest.", naming.names(parts[0]))
        if parts[1:]
        else "It needs separate groups, and this graph is connected.",
    )
    unfit: Text = "No split into two sides keeps every tie between them: there is a cycle of odd length."
    if graph.bipartition:
        unfit = f"There are two sides, but these {ties} ties are not all the ties between them."
    yield Option(
        "The complete bipartite algorithm",
        sides is not None,
        say("Each of {} knows exactly {}.", *map(naming.names, sides)) if sides else unfit,
    )
    strangers = [pair for pair in itertools.combinations(range(graph.n), 2) if pair not in graph.edges]
    for name, pairs, fits, lacks in (
        ("vertex cover", graph.edges, "Without {}, no tie is left.", "some tie is left"),
        ("clique modulator", strangers, "Without {}, everyone knows everyone.", "two others have no tie"),
    ):
        groups = (each for size in (1, _GUESSED) for each in itertools.combinations(range(graph.n), size))
        group = next((each for each in groups if all(u in each or v in each for u, v in pairs)), None)
        yield Option(
            f"The {name} algorithm, guessing at most {_GUESSED} agents",
            group is not None,
            say(fits, naming.names(group))
            if group
            else f"Whichever {_GUESSED} agents you take away, {lacks}.",
        )
    gaps = [[value - row[0] for value in row] for row in naming.instance.scaled.tolist()]
    dissenter = next((agent for agent, row in enumerate(gaps) if row != gaps[0]), None)
    yield Option(
        "The algorithm for identical values",
        dissenter is None,
        "Everyone has the same values."
        if dissenter is None
        else say("{} value the houses differently.", naming.names((0, dissenter))),
    )
