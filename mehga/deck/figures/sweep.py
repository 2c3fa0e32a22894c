"""Every table of one small run over a nice decomposition, and what there is to say at each node."""

from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from mehga.explain.naming import Naming
from mehga.explain.text import Text, listed, say
from mehga.model.instance import Instance
from mehga.practice.envy import each_house, naming_of
from mehga.practice.figures import Box, BoxTree, Grid, Picture, values_grid
from mehga.practice.html import exercise_environment
from mehga.practice.tables import Node

# Small enough for whole tables, with a forget that merges rows and a join with a tie in its bag.
INSTANCE = Instance.from_dict(
    {
        "title": "Five lodgers",
        "agents": ["Ada", "Bo", "Cy", "Di", "Eli"],
        "houses": ["Attic", "Loft"],
        "counts": [3, 2],
        "edges": [["Ada", "Bo"], ["Bo", "Cy"], ["Cy", "Di"], ["Cy", "Eli"], ["Di", "Eli"]],
        "values": [[4, 5], [2, 7], [3, 5], [2, 6], [1, 4]],
        "positions": {"Ada": [0, 45], "Bo": [85, 45], "Cy": [170, 45], "Di": [250, 0], "Eli": [250, 90]},
    }
)
_ADA, _BO, _CY, _DI, _ELI = range(5)


@dataclass(frozen=True)
class Stage:
    """`tables` end with the node's own. Each of its rows has its `working`, and `reads` (table, row) pairs.

    `first` is the row to explain until another is chosen.
    """

    node: Node
    sentence: Text
    tables: tuple[Grid, ...]
    working: tuple[tuple[Text, ...], ...]
    reads: tuple[tuple[tuple[int, int], ...], ...]
    first: int


def sweep() -> dict[str, Any]:
    every, given = stages(), (decomposition(), Picture(INSTANCE), values_grid(naming_of(INSTANCE)))
    template = exercise_environment(Path(__file__).parent).get_template("sweep.html")
    return {
        "html": template.render(stages=every, given=given),
        "stages": [
            {"bag": s.node.bag, "seen": s.node.seen, "reads": s.reads, "first": s.first} for s in every
        ],
    }


def _branch(start: Node, *agents: int) -> list[Node]:
    """An agent's first mention introduces them, and their second forgets them."""
    nodes = [start]
    for agent in agents:
        last = nodes[-1]
        bag, seen = sorted({agent}.symmetric_difference(last.bag)), sorted({agent, *last.seen})
        nodes.append(
            Node(INSTANCE, tuple(bag), tuple(seen), "introduce" if agent in bag else "forget", (last,))
        )
    return nodes


def _branches() -> tuple[list[Node], list[Node], list[Node]]:
    left = _branch(Node(INSTANCE, (), (), "leaf"), _ADA, _BO, _ADA, _CY, _BO, _DI)
    right = _branch(Node(INSTANCE, (), (), "leaf"), _ELI, _CY, _DI, _ELI)
    join = Node(INSTANCE, (_CY, _DI), (_ADA, _BO, _CY, _DI, _ELI), "join", (left[-1], right[-1]))
    return left, right, _branch(join, _DI, _CY)


def _mover(node: Node) -> int:
    (agent,) = set(node.bag) ^ set(node.sources[0].bag)
    return agent


def decomposition() -> BoxTree:
    left, right, trunk = _branches()
    nodes, names, boxes = left + right + trunk, INSTANCE.agents, []
    for branch, start, lane in ((left, 0, 0), (right, len(left) - len(right), 1), (trunk, len(left), 0.5)):
        for column, node in enumerate(branch, start):
            title = node.kind.capitalize()
            if len(node.sources) == 1:
                title = f"{'+' if node.kind == 'introduce' else '−'} {names[_mover(node)]}"
            parent = next((at for at, other in enumerate(nodes) if node in other.sources), None)
            boxes.append(Box(title, tuple(names[agent] for agent in node.bag), column, lane, parent))
    return BoxTree(tuple(boxes), "Each box is a bag: + introduces an agent, − forgets one.")


def stages() -> list[Stage]:
    naming = naming_of(INSTANCE)
    return [_stage(naming, node) for branch in _branches() for node in branch]


def _stage(naming: Naming, node: Node) -> Stage:
    titles = [["Leaf"], ["Before", "After"], ["Branch 1", "Branch 2", "Joined"]][len(node.sources)]
    tables = tuple(
        each.grid(naming, title, each.rows) for each, title in zip((*node.sources, node), titles, strict=True)
    )
    if not node.sources:
        meaning = (
            "Each row is one “what if”: the houses of the bag’s agents, and how many of each house everyone "
            "met so far uses. Its number is the least envy among those met."
        )
        return Stage(node, _sentence(naming, node), tables, ((meaning,),), ((),), 0)
    whole, choices = [source.rows for source in node.sources], list(node.choices.values())
    reads = tuple(
        tuple((side, whole[side].index(row)) for choice in each for side, row in enumerate(choice.rows))
        for each in choices
    )
    interest = [(len(each), each[0].across_ties > 0, each[0].total > each[0].across_ties) for each in choices]
    working = tuple(node.question(naming, row, whole).working for row in node.rows)
    return Stage(node, _sentence(naming, node), tables, working, reads, interest.index(max(interest)))


def _sentence(naming: Naming, node: Node) -> Text:
    if node.kind == "leaf":
        return say(
            "The houses to give out are {}. A branch starts with an empty bag: nobody is met, no house is "
            "used, and there is no envy.",
            listed(each_house(naming, INSTANCE.counts)),
        )
    if node.kind == "join":
        return say(
            "The branches meet at the same bag. Pair rows that agree on the bag and share out the other "
            "houses. Both have counted {}, so subtract its envy once.",
            naming.tie_names(node.ties),
        )
    name, before, after = naming.agents[_mover(node)], len(node.sources[0].rows), len(node.rows)
    if node.kind == "introduce":
        adding = (
            say("Add the envy across {}.", naming.tie_names(node.ties)) if node.ties else "No tie is met yet."
        )
        return say("{} enters the bag, and tries each house that is still free. {}", name, adding)
    if not node.bag:
        return say(
            "{} leaves last. Every tie is counted exactly once, so the one row left is the answer: the least "
            "total envy is {}.",
            name,
            Fraction(node.rows[0].envy),
        )
    outcome = "The houses used still tell all the rows apart, so none merge."
    if after < before:
        outcome = f"Rows that now look alike merge, and the cheapest stays: {before} become {after}."
    return say("{} has met every friend, and leaves the bag. {}", name, outcome)
