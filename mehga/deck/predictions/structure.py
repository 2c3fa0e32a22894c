"""Questions about how the graph helps: a small cover, a small width, and separate parts."""

import math
from collections.abc import Sequence
from fractions import Fraction

import networkx as nx

from mehga.deck.predictions.prediction import Asking, Prediction, numbers
from mehga.deck.solving import PROVING_SECONDS, proven
from mehga.explain import counting
from mehga.model.errors import NotApplicable, quote
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.numbers import show
from mehga.model.objective import ANY
from mehga.model.wording import counted, listed, raised
from mehga.picture.wording import called
from mehga.practice.figures import renumbered
from mehga.solvers.guessing.driver import GuessRecord
from mehga.solvers.running import run
from mehga.structure.analysis import structure_of

# Past this the reader could not work the answer out, and the graph's structure may not be proven.
_MOST_AGENTS = 20


def guesses(asking: Asking) -> Prediction:
    instance, best = _small(asking), asking.optimum()
    cover = structure_of(instance).vertex_cover.members
    size, types, every = len(instance.agents), len(instance.house_types), _allocations(instance)
    most, nouns = types ** len(cover), nouns_of(instance)
    return Prediction(
        question=f"There {'is' if types == 1 else 'are'} {counted(types, 'type')} of {nouns.house}, and "
        f"{counted(every, 'different allocation')}{', rules aside' * instance.has_rules}. "
        "With the smallest cover you can find, how many guesses are needed at most?",
        choices=numbers([len(cover), most, types * most, types**2, types ** (size - len(cover)), every]),
        answer=show(Fraction(most)),
        feedback=f"{_names(instance, cover)} {'touches' if len(cover) == 1 else 'touch'} every tie, and no "
        f"smaller group does. With {counted(types, 'type')} for each, that is "
        f"{(' × '.join([str(types)] * len(cover)) + ' = ') * (len(cover) > 1)}"
        f"{counted(most, 'guess', 'guesses')}. The best of them has envy {show(best.envy)}.",
        start=None,
        end=best.assignment,
        best=best,
        marked=cover,
        marking="the cover",
        working=("The allocations:", *counting.ways(_stock(instance), every, (size, ""))),
    )


def sides(asking: Asking) -> Prediction:
    instance = _small(asking)
    if not structure_of(instance).complete_bipartition or instance.has_strengths:
        raise NotApplicable("Its question needs two sides with every tie between them, and no strengths.")
    finished = run(
        instance,
        "complete-bipartite",
        PROVING_SECONDS,
        prefer=ANY,
        cancel=asking.cancel,
        record=True,
        prune=False,
        counts_compiling=False,
    )
    if not (finished.result.optimal and isinstance(finished.record, GuessRecord)):
        raise NotApplicable(f"Its question needs every guess to be made within {PROVING_SECONDS} s.")
    smaller, larger = (each.agents for each in finished.record.guesses[0].matchings)
    made, best, types = finished.record.solved, asking.optimum(), len(instance.house_types)
    groups = [(len(smaller), "on the smaller side"), (len(larger), "on the other")]
    by_cover = types ** len(smaller)
    return Prediction(
        question=asking.reword(
            f"The sides have {len(smaller)} and {len(larger)}, and the types have "
            f"{listed(_stock(instance), _MOST_AGENTS, str)} houses. A guess says only how many of each type "
            "go to each side. How many guesses are there?"
        ),
        choices=numbers([made, types, by_cover, len(smaller) * types, types ** len(larger)]),
        answer=show(Fraction(made)),
        feedback=f"The solver makes {counted(made, 'guess', 'guesses')}, and the best has envy "
        f"{show(best.envy)}. A type for each agent of the smaller side would take up to "
        f"{types}{raised(len(smaller))} = {by_cover:,}.",
        start=None,
        end=best.assignment,
        best=best,
        marked=smaller,
        marking="the smaller side",
        working=counting.ways(
            finished.problem.usable, made, (0, ""), groups, counting.absences(finished.problem, pruned=False)
        ),
    )


def largest_bag(asking: Asking) -> Prediction:
    instance = _small(asking)
    treewidth, best = structure_of(instance).treewidth, proven(instance, asking.cancel, "treewidth")
    if not treewidth.exact:
        raise NotApplicable("Its question needs the treewidth, which could not be proven.")
    bag = max(treewidth.decomposition.bags, key=len)
    return Prediction(
        question=asking.reword(
            "Sweep across this graph as cleverly as you can. How many agents must the largest bag hold?"
        ),
        choices=numbers([*range(max(2, len(bag) - 2), max(6, len(bag) + 2)), len(instance.agents)]),
        answer=str(len(bag)),
        feedback=f"No decomposition gets by with fewer than {len(bag)}, so the treewidth is "
        f"{treewidth.width}. One largest bag holds {_names(instance, bag)}. The tables over these "
        f"bags prove that the least envy is {show(best.envy)}.",
        start=None,
        end=best.assignment,
        best=best,
        marked=bag,
        marking="a largest bag",
        decomposition=renumbered(treewidth.decomposition),
    )


def parts(asking: Asking) -> Prediction:
    instance, root, nouns = _small(asking), asking.question.root, nouns_of(asking.instance)
    if root and root not in instance.agents:
        raise NotApplicable(f"Its question names {quote(root)}, who is not among the agents.")
    graph = nx.Graph(instance.edges)
    graph.remove_nodes_from([instance.agents.index(root)] if root else [])
    groups = sorted(map(sorted, nx.connected_components(graph)))
    if len(groups) < 2:
        raise NotApplicable(
            "Its question needs two groups with no tie between them, or a root without whom there are two."
        )
    alone = [proven(_part(instance, group), asking.cancel).envy for group in groups]
    best, hope, first = asking.optimum(), sum(alone, Fraction(0)), groups[0]
    places = sum(instance.counts)
    reason = f"this time each can have {nouns.houses} that suit it"
    if best.envy > hope:
        reason = f"they cannot all have the {nouns.houses} they would pick"
        if root:
            reason = f"the branches share the {nouns.houses}, and {called(root)}’s own ties count as well"
    return Prediction(
        question=f"Given first pick of all the {nouns.houses}, each "
        f"{f'branch below {called(root)}' if root else 'group'} could get its own envy down to "
        f"{listed(alone, _MOST_AGENTS, show)}. What is the least total for the whole graph?",
        choices=(f"Less than {show(hope)}", f"Exactly {show(hope)}", f"More than {show(hope)}")[not hope :],
        answer=f"{'More than' if best.envy > hope else 'Exactly'} {show(hope)}",
        feedback=f"The least total is {show(best.envy)}: {reason}. To find out, the algorithm solves "
        f"{_names(instance, first)} for every set of {nouns.count_houses(len(first))} "
        f"(at most C({places}, {len(first)}) = {math.comb(places, len(first)):,} sets), and decides later "
        "which they get.",
        start=None,
        end=best.assignment,
        best=best,
        marked=tuple(first),
        marking="one part",
    )


def _small(asking: Asking) -> Instance:
    instance = asking.instance
    if len(instance.agents) > _MOST_AGENTS or not instance.edges:
        raise NotApplicable(f"Its question needs a graph with a tie, and at most {_MOST_AGENTS} agents.")
    return instance


def _stock(instance: Instance) -> list[int]:
    return [sum(instance.counts[house] for house in houses) for houses in instance.house_types]


def _allocations(instance: Instance) -> int:
    """How many differ by more than the order within a type."""
    size = len(instance.agents)
    # `ways[k]` counts the ways in which the types so far can house k of the agents.
    ways = [1] + [0] * size
    for places in _stock(instance):
        ways = [
            sum(ways[k - taken] * math.comb(k, taken) for taken in range(min(k, places) + 1))
            for k in range(size + 1)
        ]
    return ways[size]


def _names(instance: Instance, agents: Sequence[int]) -> str:
    return listed([instance.agents[agent] for agent in agents], len(agents), called)


def _part(instance: Instance, members: list[int]) -> Instance:
    """Some of the agents, with all the houses to choose from."""
    names, data = [instance.agents[agent] for agent in members], instance.to_dict(version=2)
    return Instance.from_dict(
        data
        | {
            "agents": names,
            "edges": [tie for tie in data["edges"] if set(tie[:2]) <= set(names)],
            "values": [data["values"][agent % len(data["values"])] for agent in members],
            **{
                rule: {name: given for name, given in data.get(rule, {}).items() if name in names}
                for rule in ("pinned", "forbidden")
            },
        }
    )
