"""Three ways in which the graph helps: a small cover, a small width, and separate parts."""

import math
from fractions import Fraction

import networkx as nx

from mehga.instances.examples import example
from mehga.model.instance import Instance
from mehga.model.numbers import show
from mehga.model.wording import counted, listed
from mehga.picture.wording import called
from mehga.practice.figures import renumbered
from mehga.structure.analysis import structure_of
from mehga.ui.learn.lesson import Exercise, Lesson, numbers, proven, varied


def _allocations(instance: Instance) -> int:
    """How many differ by more than the order within a type. Lessons that ask have no spare houses."""
    alike = (sum(instance.counts[house] for house in houses) for houses in instance.house_types)
    return math.factorial(len(instance.agents)) // math.prod(map(math.factorial, alike))


def _names(instance: Instance, agents: tuple[int, ...]) -> str:
    return listed([instance.agents[agent] for agent in agents], len(agents), called)


def _more_lodgers() -> Instance:
    house = example("two-landladies")
    data, newcomers = house.to_dict(), ["Ike", "Jan", "Kit", "Lou"]
    landladies = [house.agents[agent] for agent in structure_of(house).vertex_cover.members]
    return varied(
        house,
        "more lodgers",
        agents=[*house.agents, *newcomers],
        counts=[count + more for count, more in zip(house.counts, (1, 1, 2), strict=True)],
        edges=data["edges"] + [[landladies[number % 2], name] for number, name in enumerate(newcomers)],
        values=data["values"] + data["values"][-len(newcomers) :],
        positions={},
    )


def _count_guesses(instance: Instance) -> Exercise:
    cover, best = structure_of(instance).vertex_cover.members, proven(instance, "vertex-cover")
    size, types, every = len(instance.agents), len(instance.house_types), _allocations(instance)
    guesses = types ** len(cover)
    return Exercise(
        question=f"There are {types} types of house, and {every:,} different allocations. With the smallest "
        "cover you can find, how many guesses are needed at most?",
        choices=numbers(
            [len(cover), guesses, types * guesses, types**2, types ** (size - len(cover)), every]
        ),
        answer=show(Fraction(guesses)),
        feedback=f"{_names(instance, cover)} touch every tie, and no smaller group does. With {types} types "
        f"for each, that is {' × '.join([str(types)] * len(cover))} = {guesses} guesses. "
        f"The best of them has envy {show(best.envy)}.",
        start=None,
        end=best.assignment,
        algorithm="vertex-cover",
        marked=cover,
        marking="the cover",
    )


COVERS = Lesson(
    name="Covers",
    title="House types and covers",
    idea="Houses that everyone values alike form a **type**. A **cover** is a group of agents who between "
    "them touch every tie. Guess a type for each member of the cover. Everyone else has friends only in the "
    "cover, so their envy now depends on their own house alone, and a matching places them all at once.",
    cases={
        "Two landladies": lambda: _count_guesses(example("two-landladies")),
        "More lodgers": lambda: _count_guesses(_more_lodgers()),
        "A committee": lambda: _count_guesses(example("committee")),
    },
    takeaway="The number of guesses depends on the cover and the types, not on the number of agents. "
    "The same trick works when all but a few agents know each other.",
    mathematics=r"**Theorem 4.6.** With $\ell$ types and a vertex cover of size $vc$ there are at most "
    r"$\ell^{vc}$ guesses, fewer when a type runs out. Each is completed by one minimum-cost matching, so "
    r"the time is $O^*(\ell^{vc})$, where $O^*$ leaves out factors that are polynomial in $n$. "
    r"**Theorem 4.8** guesses instead the $k$ agents whose removal leaves a "
    r"clique, in $O^*(\ell^k)$. A split graph offers both, so take the smaller (Corollary 4.9).",
)


def _largest_bag(instance: Instance) -> Exercise:
    treewidth, best = structure_of(instance).treewidth, proven(instance, "treewidth")
    bag = max(treewidth.decomposition.bags, key=len)
    return Exercise(
        question="Sweep across this graph as cleverly as you can. How many agents must the largest bag hold?",
        choices=numbers([*range(2, 6), len(bag), len(instance.agents)]),
        answer=str(len(bag)),
        feedback=f"No decomposition gets by with fewer than {len(bag)}, so the treewidth is "
        f"{treewidth.width}. One largest bag holds {_names(instance, bag)}. The solver filled "
        f"{best.table_entries or 0:,} table entries to prove that the least envy is {show(best.envy)}.",
        start=None,
        end=best.assignment,
        algorithm="treewidth",
        marked=bag,
        marking="a largest bag",
        decomposition=renumbered(treewidth.decomposition),
    )


DECOMPOSITIONS = Lesson(
    name="Decompositions",
    title="Tree decompositions",
    idea="Sweep across the graph, keeping a few agents in mind at a time: a **bag**. You may forget an agent "
    "once each of their friends has shared a bag with them, and sweeps along different branches may merge. "
    "All that the past can tell the future is the bag’s house types and how many of each type are used up.",
    cases={
        "Two wings": lambda: _largest_bag(example("two-wings")),
        "A tree": lambda: _largest_bag(example("family-tree")),
        "A ring": lambda: _largest_bag(example("round-table")),
        "A grid": lambda: _largest_bag(example("allotments")),
    },
    takeaway="Treewidth is the largest bag’s size less one. The tables grow exponentially with it, but with "
    "a fixed number of types they grow only polynomially with the number of agents.",
    mathematics="**Theorem 4.2.** An entry is the least envy among the agents seen so far, given the type of "
    "each agent in the bag and the number of houses used of each type. Where two branches join, both have "
    "counted the ties inside the bag, so that envy is subtracted once. The time is "
    r"$O^*(\ell^{tw} (1 + n/\ell)^{2(\ell - 1)})$. With all houses different it is $O^*(4^n)$ for constant "
    r"width (Corollary 4.3), and $O^*(4^{n + o(n)})$ for planar graphs (Corollary 4.5). "
    r"$O^*$ leaves out factors that are polynomial in $n$.",
    opens_with_sweep=True,
)


def _alone(instance: Instance, members: list[int]) -> Fraction:
    """The least envy among some of the agents, if all the houses were theirs to choose from."""
    names = [instance.agents[agent] for agent in members]
    data = instance.to_dict()
    part = varied(
        instance,
        "one part",
        agents=names,
        edges=[tie for tie in data["edges"] if set(tie) <= set(names)],
        values=[data["values"][agent] for agent in members],
    )
    return proven(part).envy


def _share_out(instance: Instance, algorithm: str, root: int | None = None) -> Exercise:
    """The parts are the components, or with `root` the branches below that agent."""
    graph = nx.Graph(instance.edges)
    graph.remove_nodes_from([] if root is None else [root])
    parts = sorted(map(sorted, nx.connected_components(graph)))
    alone, best = [_alone(instance, part) for part in parts], proven(instance, algorithm)
    hope = sum(alone, Fraction(0))
    who = "group" if root is None else f"branch below {instance.agents[root]}"
    reason = "they cannot all have the houses they would pick"
    if root is not None:
        reason = f"the branches share the houses, and {instance.agents[root]}’s own ties count as well"
    subsets = math.comb(len(instance.houses), len(parts[0]))
    return Exercise(
        question=f"Given first pick of all the houses, each {who} could get its own envy down to "
        f"{listed(alone, 4, show)}. What is the least total for the whole graph?",
        choices=(f"Less than {show(hope)}", f"Exactly {show(hope)}", f"More than {show(hope)}")[not hope :],
        answer=f"{'More than' if best.envy > hope else 'Exactly'} {show(hope)}",
        feedback=f"The least total is {show(best.envy)}: "
        f"{reason if best.envy > hope else 'this time they want different houses'}. "
        f"To find out, the algorithm solves {_names(instance, tuple(parts[0]))} for every set of "
        f"{counted(len(parts[0]), 'house')} (at most {subsets:,} sets), and decides later which they get.",
        start=None,
        end=best.assignment,
        algorithm=algorithm,
        marked=tuple(parts[0]),
        marking="one part",
    )


SUBSETS = Lesson(
    name="Subsets",
    title="Subsets, trees and unions",
    idea="Groups with no ties between them never envy one another, yet they **compete for the same houses**. "
    "So solve each group once for every set of houses it might get, then find the best way to share the sets "
    "out. A tree works the same way: once a parent has a house, each child’s branch is a separate group.",
    cases={
        "Holiday cabins": lambda: _share_out(example("holiday-cabins"), "components"),
        "Three households": lambda: _share_out(example("three-households"), "components"),
        "A family tree": lambda: _share_out(example("family-tree"), "tree", root=0),
    },
    takeaway="Remember which houses a part uses, not who has which. That replaces the n! orders by 2ⁿ "
    "subsets: for 20 agents, about a million in place of more than two billion billion.",
    mathematics=r"**Theorem 5.2.** Let $A_i(R)$ be the least envy of part $i$ with the houses $R$. Then "
    r"$T_i(S) = \min_{R \subseteq S} \{T_{i-1}(S \setminus R) + A_i(R)\}$. Trying every $R$ within every $S$ "
    r"takes $3^n$ steps. This is a min-sum subset convolution, so for small whole-number values the zeta and "
    r"Möbius transforms do it in $O^*(2^n)$: $2^n$ steps, times a polynomial in $n$. "
    r"**Theorem 5.1** does the same on a tree, one child at a time.",
)
