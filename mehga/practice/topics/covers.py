"""Finding a smallest vertex cover."""

import itertools
from collections.abc import Sequence
from fractions import Fraction
from math import comb

from mehga.explain.question import Amount
from mehga.explain.text import Text, joined, listed, say
from mehga.model.instance import Instance
from mehga.practice.envy import naming_of
from mehga.practice.exercise import Exercise, Ticks
from mehga.practice.figures import Picture
from mehga.practice.own_instances import graph_alone
from mehga.practice.sampling import Sampler, Tie
from mehga.structure.analysis import Structure

_MOST_AGENTS = 12


def smallest_cover(sampler: Sampler, level: int) -> Exercise | None:
    """At level 3, an agent with the most friends is in no smallest cover."""
    agents, ties = [(5, 5), (7, 9), (9, 11)][level - 1]
    graph = sampler.reseated(sampler.planar(agents, ties + sampler.below(2)))
    structure = Structure(agents, graph.ties)
    covers = _smallest_covers(structure)
    busiest = structure.degrees.index(max(structure.degrees))
    if level == 3 and any(busiest in cover for cover in covers):
        return None
    if _needed(_disjoint_cliques(graph.ties, tuple(range(agents)))) < len(covers[0]):
        return None
    return _smallest_cover(sampler.instance(graph))


def smallest_cover_on(sampler: Sampler, level: int, given: Instance) -> Exercise:
    return _smallest_cover(graph_alone(given, _MOST_AGENTS))


def _smallest_cover(instance: Instance) -> Exercise:
    agents, naming = len(instance.agents), naming_of(instance)
    structure = Structure(agents, instance.edges)
    covers, cliques = _smallest_covers(structure), _disjoint_cliques(instance.edges, tuple(range(agents)))
    size = len(covers[0])

    def judge(chosen: tuple[int, ...]) -> Text | None:
        if missed := _missed(instance.edges, chosen):
            return say("That misses {}: neither end is chosen.", naming.tie_names(missed[:1]))
        if len(chosen) == size:
            return None
        needless = [a for a in sorted(chosen) if set(structure.neighbours[a]) <= set(chosen)]
        if needless:
            return say("That is a cover, but it still is without {}.", naming.agents[needless[0]])
        return "That is a cover and none of its agents can be dropped, but a different one is smaller."

    parts = listed([joined([naming.agents[agent] for agent in clique], "–") for clique in cliques])
    triangles = ", and two of each triangle" if any(clique[2:] for clique in cliques) else ""
    floor: Text = (
        f"No cover is smaller: each of the {comb(agents, size - 1):,} sets of {size - 1} misses a tie."
    )
    if _needed(cliques) == size:
        floor = say(
            "No cover is smaller: {} share no agent, and a cover needs one agent of each tie{}. "
            "That makes {}.",
            parts,
            triangles,
            Fraction(size),
        )
    return Exercise(
        instance,
        "A vertex cover is a set of agents that holds at least one end of every tie.",
        "Choose a vertex cover with as few agents as possible.",
        (Picture(instance),),
        Ticks(tuple(naming.agents), covers[0], judge),
        "If an agent has just one friend, take the friend. A triangle needs two of its three agents. "
        f"{size} agents are enough.",
        (
            say("Every tie touches one of {}.", naming.names(covers[0], agents)),
            floor,
            f"There are {len(covers)} covers of this size, and each is right."
            if covers[1:]
            else "It is the only cover of this size.",
        ),
        worked=(Picture(instance, dark=covers[0], caption="The cover is dark."),),
        closed=Amount("How many agents does a smallest vertex cover have?", Fraction(size), (), ""),
    )


def _smallest_covers(structure: Structure) -> list[tuple[int, ...]]:
    sets = itertools.combinations(range(structure.n), len(structure.vertex_cover.members))
    return [each for each in sets if not _missed(structure.edges, each)]


def _needed(cliques: Sequence[tuple[int, ...]]) -> int:
    return sum(len(clique) - 1 for clique in cliques)


def _missed(ties: Sequence[Tie], chosen: Sequence[int]) -> list[Tie]:
    return [(u, v) for u, v in ties if u not in chosen and v not in chosen]


def _disjoint_cliques(ties: Sequence[Tie], agents: tuple[int, ...]) -> list[tuple[int, ...]]:
    """Ties and triangles that share no agent, and between them need as many of a cover as possible."""
    if not agents:
        return []
    first, rest = agents[0], agents[1:]
    friends = [agent for agent in rest if (first, agent) in ties]
    partners = [
        *((friend,) for friend in friends),
        *(t for t in itertools.combinations(friends, 2) if t in ties),
    ]
    options = [
        [(first, *others), *_disjoint_cliques(ties, tuple(agent for agent in rest if agent not in others))]
        for others in partners
    ]
    options.append(_disjoint_cliques(ties, rest))
    return max(options, key=_needed)
