"""Working out a table's entries from the tables before it, for each kind of step."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from mehga.explain.naming import Naming
from mehga.explain.text import Text, say
from mehga.explain.trace import Kind
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.practice.envy import naming_of
from mehga.practice.exercise import Exercise, Numbers
from mehga.practice.figures import Blank, Picture, values_grid
from mehga.practice.own_instances import with_plain_values
from mehga.practice.own_nodes import nodes_of
from mehga.practice.sampling import Graph, Sampler, Tie, in_columns
from mehga.practice.tables import Node, Row

_MOST_ROWS = 8
_OTHERWISE = "Check which rows this entry reads, and what it does with them."


@dataclass(frozen=True)
class _Wording:
    """`titles` are those of the sources, then of the table to fill."""

    setting: Text
    titles: tuple[Text, ...]
    caption: str = "The bag is dark."
    holder: str = "In the bag"
    algorithm: str = "treewidth"


def introduce(sampler: Sampler, level: int) -> Exercise | None:
    """Both the entry before and the new ties have envy."""
    counts, sizes = [((2, 2), (1, 1, 1)), ((3, 2), (1, 2, 1)), ((2, 2, 2), (2, 2, 1))][level - 1]
    places, (gone, bag, (new,)) = in_columns(*sizes)
    instance = sampler.instance(Graph(places, _linked(sampler, gone, bag, (new,))), counts)
    before = Node(instance, bag, gone + bag)
    node = Node(instance, (*bag, new), (*gone, *bag, new), "introduce", (before,))
    return _exercise(sampler, level, node, _with_both_parts(node, node.rows))


def forget(sampler: Sampler, level: int) -> Exercise | None:
    """Rows with different envy merge."""
    counts, sizes = [((2, 2), (1, 2)), ((3, 2), (2, 2)), ((2, 2, 2), (2, 2))][level - 1]
    places, (gone, bag) = in_columns(*sizes)
    instance = sampler.instance(Graph(places, _linked(sampler, gone, bag)), counts)
    _, stayer = sampler.shuffled(bag)
    node = Node(instance, (stayer,), gone + bag, "forget", (Node(instance, bag, gone + bag),))
    return _exercise(sampler, level, node, _with_a_choice(node))


def join(sampler: Sampler, level: int) -> Exercise | None:
    """The bag has envy of its own, and from level 2 the houses can be split in several ways."""
    counts, sizes = [((3, 3), (1, 2, 1)), ((3, 3), (2, 2, 1)), ((2, 2, 2), (2, 2, 1))][level - 1]
    places, (left, bag, right) = in_columns(*sizes)
    instance = sampler.instance(Graph(places, _linked(sampler, left, bag, right)), counts)
    branches = Node(instance, bag, left + bag), Node(instance, bag, bag + right)
    node = Node(instance, bag, left + bag + right, "join", branches)
    rows = node.rows if level == 1 else _with_a_choice(node)
    return _exercise(sampler, level, node, _with_both_parts(node, rows))


def attach(sampler: Sampler, level: int) -> Exercise | None:
    """The child's cheapest row loses, once the tie to the parent is counted."""
    counts, leaves = [((2, 2), 1), ((3, 3), 2), ((2, 2, 2), 2)][level - 1]
    places, (below, (child,), (parent,)) = in_columns(leaves, 1, 1)
    instance = sampler.instance(Graph(places, (*((leaf, child) for leaf in below), (child, parent))), counts)
    subtree = Node(instance, (child,), (*below, child))
    node = Node(instance, (parent,), (*below, child, parent), "attach", (subtree,))
    telling = _with_a_choice(node)
    if not any(node.choices[row][0].rows[0].envy > node.choices[row][1].rows[0].envy for row in telling):
        return None
    return _exercise(sampler, level, node, telling)


def merge(sampler: Sampler, level: int) -> Exercise | None:
    """The groups cannot both have the houses that suit them best."""
    counts, sizes = [((3, 3), (2, 2)), ((4, 4), (1, 2, 2)), ((3, 3, 3), (2, 2))][level - 1]
    places, (*columns, second) = in_columns(*sizes)
    first = tuple(itertools.chain(*columns))
    instance = sampler.instance(Graph(places, _linked(sampler, *columns) + _linked(sampler, second)), counts)
    groups = Node(instance, (), first), Node(instance, (), second)
    node = Node(instance, (), first + second, "merge", groups)
    telling = [
        row
        for row in _with_a_choice(node)
        if sum(min(choice.rows[side].envy for choice in node.choices[row]) for side in (0, 1)) < row.envy
    ]
    return _exercise(sampler, level, node, telling)


def pose(kind: Kind, sampler: Sampler, level: int, given: Instance) -> Exercise:
    """At one of the steps of this kind that an algorithm could take on the instance."""
    nodes = sampler.shuffled(nodes_of(with_plain_values(given), kind))
    for telling in (_with_a_choice, _with_envy):
        for node in nodes:
            if exercise := _exercise(sampler, level, node, telling(node)):
                return exercise
    raise NotApplicable("No such step has enough entries with envy to ask about.")


def _wording(naming: Naming, node: Node) -> _Wording:
    first, last = node.sources[0], node.sources[-1]
    if node.kind in ("introduce", "forget"):
        (agent,) = set(node.bag) ^ set(first.bag)
        name, bag = naming.agents[agent], naming.names(first.bag)
        setting = say("The bag holds {}, and now {} enters it.", bag, name)
        title = say("After introducing {}", name)
        if node.kind == "forget":
            setting = say("The bag holds {}. {} has met every friend, and leaves it.", bag, name)
            title = say("After forgetting {}", name)
        return _Wording(setting, ("Before", title), "The new bag is dark.")
    if node.kind == "join":
        setting = say(
            "Two branches meet at the bag of {}. Branch 1 has also met {}, and branch 2 has met {}.",
            naming.names(node.bag),
            *(naming.names(agent for agent in each.seen if agent not in node.bag) for each in node.sources),
        )
        return _Wording(setting, ("Branch 1", "Branch 2", "Joined"))
    if node.kind == "attach":
        parent, child = naming.agents[node.bag[0]], naming.agents[first.bag[0]]
        setting = say(
            "In this tree {} is the parent of {}. The first table covers the subtree of {}, and the second "
            "adds the tie to the parent.",
            parent,
            child,
            naming.names(first.seen),
        )
        titles = say("The subtree of {}", child), say("With the tie to {}", parent)
        return _Wording(setting, titles, "The parent is dark.", "House of", "tree")
    setting = say(
        "No tie joins group 1 ({}) to group 2 ({}), but they share the houses.",
        *map(naming.names, (first.seen, last.seen)),
    )
    return _Wording(setting, ("Group 1", "Group 2", "Both groups"), "", algorithm="components")


def _linked(sampler: Sampler, *columns: tuple[int, ...]) -> tuple[Tie, ...]:
    """Ties within each column, and some between each column and the next."""
    inside = [tie for column in columns for tie in itertools.pairwise(column)]
    between = [sampler.some(list(itertools.product(*pair))) for pair in itertools.pairwise(columns)]
    return tuple(sorted(itertools.chain(inside, *between)))


def _with_a_choice(node: Node) -> list[Row]:
    """Rows with envy whose winner is cheaper than each of its rivals."""
    totals = {row: [choice.total for choice in node.choices[row]] for row in node.rows}
    return [row for row, each in totals.items() if each[1:] and 0 < each[0] < each[1]]


def _with_both_parts(node: Node, rows: Sequence[Row]) -> list[Row]:
    """Those with envy both on the step's own ties and elsewhere."""
    return [row for row in rows if 0 < node.choices[row][0].across_ties < row.envy]


def _with_envy(node: Node) -> list[Row]:
    return [row for row in node.rows if row.envy]


def _exercise(sampler: Sampler, level: int, node: Node, telling: Sequence[Row]) -> Exercise | None:
    """Some of the `telling` rows are left blank, and one other row is filled in as an example."""
    blanks = 1 if level == 1 else 2
    if len(telling) < blanks or len(node.rows) == blanks:
        return None
    naming = naming_of(node.instance)
    wording = _wording(naming, node)
    setting = wording.setting
    if len(node.seen) < len(naming.agents):
        setting = say("The last table covers only {}. {}", naming.names(node.seen, len(node.seen)), setting)
    asked = sorted(sampler.shuffled(telling)[:blanks], key=node.rows.index)
    others = sampler.shuffled(row for row in node.rows if row not in asked)
    example = max(others, key=lambda row: (row.envy > 0, row in telling))
    rows = sorted([*asked, example], key=node.rows.index)
    shown = [_excerpt(node, side, rows) for side in range(len(node.sources))]
    questions = [node.question(naming, row, shown) for row in asked]
    amounts = [
        replace(each.amount, prompt="Least envy", otherwise=_OTHERWISE) for each in questions if each.amount
    ]
    working = [
        (f"({Blank(at).letter}) ", line) if blanks > 1 and number == 0 else line
        for at, question in enumerate(questions)
        for number, line in enumerate(question.working)
    ]
    sources = zip(node.sources, wording.titles, shown, strict=False)
    finding = next((each.pick.hint for each in questions if each.pick), "")
    lead = "Pair a row of the first table with one of the second." if shown[1:] else "Find the rows it reads."
    read = [
        (side, each) for row in asked for choice in node.choices[row] for side, each in enumerate(choice.rows)
    ]
    picture = Picture(node.instance, dark=node.bag, caption=wording.caption)
    return Exercise(
        node.instance,
        say("{} The filled row of the last table says: {}", setting, node.reading(naming, example)),
        f"Fill in the {'blanks' if blanks > 1 else 'blank'} in the last table.",
        (picture, values_grid(naming)) if node.ties else (picture,),
        Numbers(tuple(amounts)),
        say("{} {} {}", lead, finding, amounts[0].hint),
        tuple(working),
        tables=(
            *(source.grid(naming, title, part, holder=wording.holder) for source, title, part in sources),
            node.grid(naming, wording.titles[-1], rows, asked, wording.holder),
        ),
        read=tuple((side, shown[side].index(row)) for side, row in read),
        algorithm=wording.algorithm,
    )


def _excerpt(node: Node, side: int, rows: Sequence[Row]) -> list[Row]:
    """Of one source: what `rows` read, and the rows that are easiest to mistake for those."""
    source = node.sources[side]
    read = [choice.rows[side] for row in rows for choice in node.choices[row]]

    def distance(row: Row) -> int:
        keys = [(*each.bag, *source.used(each)) for each in (row, *read)]
        return min(sum(a != b for a, b in zip(keys[0], key, strict=True)) for key in keys[1:])

    nearest = sorted(source.rows, key=distance)[: max(_MOST_ROWS, len(set(read)) + 1)]
    return sorted(nearest, key=source.rows.index)
