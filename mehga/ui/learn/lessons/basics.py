"""Envy, the graph, and pairs."""

import itertools
from functools import partial

from mehga.compare.rules import serial_dictatorship
from mehga.explain.people import envy_sentence
from mehga.instances.examples import example
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.model.wording import counted, listed
from mehga.picture.wording import called
from mehga.ui.learn.lesson import Exercise, Lesson, numbers, proven, varied


def _count_the_envy(held: tuple[int, ...]) -> Exercise:
    instance = example("three-flatmates")
    allocation, least = Allocation(instance, held), proven(instance, "brute-force").envy
    everyone = varied(instance, "all friends", edges=list(itertools.combinations(instance.agents, 2)))
    # The likely slip is to count the envy between the two who are not friends.
    slip = Allocation(everyone, held).envy
    sentences = [envy_sentence(allocation, u, v) for u, v, _ in allocation.arrows]
    if slip > allocation.envy:
        sentences.append(
            f"Envy between strangers would add {show(slip - allocation.envy)}, but it does not count."
        )
    if least < allocation.envy:
        sentences.append(f"The solver gets the total down to {show(least)}. Can you, by swapping?")
    else:
        sentences.append("The solver finds no allocation with less.")
    return Exercise(
        question="What is the total envy of this allocation?",
        choices=numbers([0, least, allocation.envy, slip, slip + 2, len(allocation.arrows)]),
        answer=show(allocation.envy),
        feedback=" ".join(sentences),
        start=allocation,
        end=allocation,
        algorithm="brute-force",
        count_first=True,
    )


ENVY = Lesson(
    name="Envy",
    title="What envy on a graph is",
    idea="Everyone gets one house and has their own opinion of each. If a **friend’s** house is worth more "
    "to you than yours, you envy them by the difference, **in your own numbers**. Strangers’ houses do not "
    "bother you. The total envy adds this up over every friendship, in both directions.",
    cases={
        "Monday’s rooms": partial(_count_the_envy, (1, 0, 2)),
        "Tuesday’s": partial(_count_the_envy, (2, 1, 0)),
        "Wednesday’s": partial(_count_the_envy, (0, 1, 2)),
    },
    takeaway="Envy is one-sided, never negative, and measured by the one who feels it. "
    "The problem is to find the allocation with the least in total.",
    mathematics=r"Agent $u$ values house $h$ at $\alpha_u(h)$, and $\pi(u)$ is the house that $u$ gets. "
    r"The envy of $u$ towards a neighbour $v$ is $\max\{\alpha_u(\pi(v)) - \alpha_u(\pi(u)),\, 0\}$. "
    "A tie costs the sum of its two directions (Definition 2.1), and an allocation the sum of its ties. "
    r"With $n$ different houses there are $n!$ allocations to choose from.",
)


def _rewire(shape: str) -> Exercise:
    original = example("shared-house")
    agents = original.agents
    ties = {
        "a ring": list(zip(agents, (*agents[1:], agents[0]), strict=True)),
        "one hub": [(agents[1], other) for other in agents if other != agents[1]],
        "two groups": [*itertools.combinations(agents[:2], 2), *itertools.combinations(agents[2:], 2)],
        "everyone": list(itertools.combinations(agents, 2)),
    }[shape]
    instance = varied(original, shape, edges=ties, positions={})
    before, after = proven(original), proven(instance, "treewidth")
    kept = Allocation(instance, before.assignment.held)
    choices = ("Lower", "The same", "Higher")
    carried = (
        "is still optimal here" if kept.envy == after.envy else f"would have envy {show(kept.envy)} here"
    )
    return Exercise(
        question=f"With their real {len(original.edges)} friendships, these agents’ least envy is "
        f"{show(before.envy)}. With the {len(ties)} new ones, what will the least be?",
        choices=choices,
        answer=choices[1 + (after.envy > before.envy) - (after.envy < before.envy)],
        feedback=f"The least envy is now {show(after.envy)}, against {show(before.envy)}, though no house or "
        f"opinion changed. The allocation shown for the real friendships {carried}.",
        start=None,
        end=after.assignment,
        algorithm="treewidth",
        original=before.assignment,
        heading=f"New friendships: {shape}",
    )


GRAPH = Lesson(
    name="The graph",
    title="Why the graph matters",
    idea="Keep the same seven people, the same rooms and the same opinions, and change only **who knows "
    "whom**. A good allocation gives friends rooms they can live with side by side, and hides the big "
    "differences between strangers. How well that works depends on the shape of the graph.",
    cases={
        shape.capitalize(): partial(_rewire, shape)
        for shape in ("one hub", "a ring", "two groups", "everyone")
    },
    takeaway="Adding a tie can never lower the least envy. But fewer ties can mean more envy, and more "
    "ties less: what matters is whether the graph can be cut where the houses differ.",
    mathematics="Every tie adds a term that is at least 0, so the optimum of a subgraph is never larger. "
    "The complete graph is the classical problem in which everyone sees everyone. Without spare houses it "
    "is easy: each agent sees all the other houses whoever holds them, so their envy depends on their own "
    "house alone, and one minimum-cost matching solves it.",
)


def _one_pair(houses: int) -> Instance:
    return Instance.from_dict(
        {
            "title": f"One pair, {counted(houses, 'desk')}",
            "agents": ["Ada", "Bo"],
            "houses": ["Window", "Corridor", "Printer"][:houses],
            "edges": [["Ada", "Bo"]],
            "values": [[1, 0, 0][:houses], [1, 0, 1][:houses]],
            "positions": {"Ada": [0, 0], "Bo": [260, 0]},
        }
    )


def _with_a_loner() -> Instance:
    pairs = example("paper-four-agents")
    return varied(
        pairs,
        "with a loner",
        agents=[*pairs.agents, "a5"],
        houses=[*pairs.houses, "h5"],
        counts=None,
        values=[[*row, 0] for row in pairs.scaled.tolist()] + [[0, 0, 0, 1, 0]],
        positions={**pairs.positions, "a5": [400, 85]},
    )


def _can_all_be_content(instance: Instance) -> Exercise:
    best = proven(instance)
    held = [f"{agent} gets {house}" for agent, house in best.allocation.items()]
    if best.envy:
        feedback = (
            f"The solver proves that the least is {show(best.envy)}. One pair is left with just two houses, "
            "and both of them want the same one."
        )
    else:
        feedback = f"The solver finds an allocation with no envy: {listed(held, len(held), called)}."
    return Exercise(
        question="Can the houses be given out with no envy at all?",
        choices=("Yes", "No"),
        answer="No" if best.envy else "Yes",
        feedback=feedback,
        start=serial_dictatorship(instance),
        end=best.assignment,
        algorithm="binary-pairs",
    )


PAIRS = Lesson(
    name="Pairs",
    title="Pairs and the three-house lemma",
    idea="Take the simplest case: everyone has **at most one friend**, and either likes a house (1) or does "
    "not (0). A pair is in trouble only when one of them holds a house they dislike and sees a house they "
    "like next door. Two friends who both hold houses they dislike can be perfectly content.",
    cases={
        "Two houses": lambda: _can_all_be_content(_one_pair(2)),
        "Three houses": lambda: _can_all_be_content(_one_pair(3)),
        "Two pairs": lambda: _can_all_be_content(example("paper-four-agents")),
        "Two pairs and a loner": lambda: _can_all_be_content(_with_a_loner()),
    },
    takeaway="Among any three houses, two will make a pair content. So serve the pairs one by one: only the "
    "last can be stuck, with envy 1, and even it is safe if a loner’s house is still there to choose from.",
    mathematics="**Lemma 3.1.** Two houses fail a pair only if both agents like one and dislike the other. "
    "Then look at the third. If they agree about it, put it with the house they rate the same. If only one "
    "of them likes it, that agent takes it and the other takes the house that both like.\n\n"
    "**Theorem 3.2** follows: envy at most 1 in polynomial time, and 0 if anyone is isolated, as someone "
    "must be when the number of agents is odd (Corollary 3.3). The method cannot tell whether a 1 was "
    "avoidable.",
)
