"""What is hard, and what nobody knows."""

import itertools
from functools import partial

import networkx as nx

from mehga.compare.rules import at_random, serial_dictatorship
from mehga.explain.people import best_swap
from mehga.instances.examples import example
from mehga.instances.generator import bisection_instance
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.model.wording import counted, listed
from mehga.picture.wording import called
from mehga.ui.learn.lesson import Exercise, Lesson, numbers, proven, varied


def _guests(case: str, graph: "nx.Graph[int]") -> Instance:
    hotel = example("sea-view")
    ties = [(hotel.agents[u], hotel.agents[v]) for u, v in graph.edges]
    return bisection_instance(varied(hotel, case, edges=ties, positions={}))


def _bisect(instance: Instance) -> Exercise:
    best, start = proven(instance, "identical"), at_random(instance)
    agents = instance.agents
    cut = [f"{agents[u]}–{agents[v]}" for u, v, _ in best.assignment.arrows]
    return Exercise(
        question=f"You start with envy {show(start.envy)}. Try some swaps. What is the least possible?",
        choices=numbers([*range(5), best.envy]),
        answer=show(best.envy),
        feedback=f"The best split into halves cuts {counted(len(cut), 'tie')}: "
        f"{listed(cut, len(cut), called)}. "
        "Each has one guest with the view and one without, and costs exactly 1.",
        start=start,
        end=best.assignment,
        algorithm="identical",
    )


BISECTION = Lesson(
    name="Two types",
    title="Why two house types are already hard",
    idea="Half of a hotel’s rooms face the sea, worth 1 to everyone, and half face the car park, worth 0. "
    "Friends with the same view feel nothing, and friends with different views make exactly 1 envy. So you "
    "are really **splitting the graph into two equal halves, cutting as few ties as you can**.",
    cases={
        "Hotel guests": lambda: _bisect(example("sea-view")),
        "A ring": lambda: _bisect(_guests("a ring", nx.cycle_graph(10))),
        "A ladder": lambda: _bisect(_guests("a ladder", nx.ladder_graph(5))),
    },
    takeaway="That puzzle is Minimum Bisection, which is NP-hard: a method that solved every case "
    "quickly would also solve thousands of problems that are believed to have none. So few house types do "
    "not make the problem easy on their own, even when everyone agrees. The graph has to help too.",
    mathematics=r"**Theorem 4.1.** Given a graph on an even number $n$ of vertices, make $n/2$ houses worth "
    r"1 and $n/2$ worth 0 to everyone. Allocations correspond to bisections, and the envy of each is the "
    r"number of edges it cuts. A polynomial algorithm for $\ell = 2$ house types would therefore solve "
    r"Minimum Bisection. With $\ell = 1$ nobody can envy anyone, so two is where hardness begins.",
)


def _stuck(case: str, likes: str, *, in_pairs: bool = False) -> Exercise:
    """`likes` has a word for each agent, with a 1 for each hut they like."""
    agents = ["Ana", "Bo", "Cy", "Di", "Ed", "Flo"]
    instance = Instance.from_dict(
        {
            "title": f"Six huts, liked or not: {case}",
            "agents": agents,
            "houses": ["Ash", "Birch", "Elm", "Fir", "Oak", "Yew"],
            "edges": list(itertools.pairwise(agents))[:: 2 if in_pairs else 1],
            "values": [list(map(int, word)) for word in likes.split()],
        }
    )
    stuck = serial_dictatorship(instance)
    while swap := best_swap(stuck):
        stuck = swap.applied(stuck)
    best = proven(instance, "treewidth")
    if best.envy < stuck.envy:
        feedback = f"The least envy is {show(best.envy)}, but it takes more than one swap to get there."
    else:
        feedback = (
            f"The solver proves that {show(best.envy)} is the least. The swaps alone could not tell you that."
        )
    return Exercise(
        question=f"You start with envy {show(stuck.envy)}, and no single swap lowers it. Is that optimal?",
        choices=("Yes", "No"),
        answer="No" if best.envy < stuck.envy else "Yes",
        feedback=feedback,
        start=stuck,
        end=best.assignment if best.envy < stuck.envy else stuck,
        algorithm="treewidth",
    )


OPEN_QUESTIONS = Lesson(
    name="Open questions",
    title="What nobody knows yet",
    idea="People stand in a line, or in pairs, and each simply likes a house or does not. It looks as if "
    "some simple rule must solve this, yet the paper leaves it **open whether any polynomial-time algorithm "
    "does**. The obvious candidate is to keep swapping while it helps. See how far that gets.",
    cases={
        "A line": partial(_stuck, "a line", "010001 000011 001001 001011 101001 100001"),
        "Another line": partial(_stuck, "another line", "111000 001001 011000 011000 011000 011101"),
        "Pairs": partial(_stuck, "pairs", "111000 110010 101000 111000 101100 111000", in_pairs=True),
    },
    takeaway="Being stuck is not being optimal. The paper also asks for algorithms on bipartite graphs with "
    "two large sides, for approximations that beat the exact running times, and for lower bounds.",
    mathematics="The questions in Section 6 of the paper:\n\n"
    "1. Do paths, or disjoint edges, with 0/1 values (or any two values) have a polynomial algorithm? "
    "For disjoint edges with 0/1 values the optimum is 0 or 1, so the whole question is which.\n"
    "2. What can be done on bipartite graphs that are not complete and have two large sides?\n"
    "3. Is there a parameterized approximation that is more accurate than the polynomial ones, and faster "
    "than the exact ones?\n"
    "4. Are the running times of Table 1 the best possible?",
)
