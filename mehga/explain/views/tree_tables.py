"""The T and P tables of Theorem 5.1, read off the table operations that computed them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

from mehga.explain import counting
from mehga.explain.drafts import Draft, cheapest
from mehga.explain.naming import Naming
from mehga.explain.questions.entries import entry_question
from mehga.explain.recurrences import ranked
from mehga.explain.rows import Row, Stock, forgotten, of_nodes, without
from mehga.explain.text import Text, say
from mehga.explain.trace import (
    Candidate,
    Column,
    Drawing,
    Entry,
    Kind,
    Operand,
    Ref,
    Rule,
    Side,
    Situation,
    Spotlight,
    Table,
    Term,
)
from mehga.explain.views.convolution import Input, Stages
from mehga.explain.views.sharing import splits
from mehga.solvers.algorithms.tree import TreeRecord

Why = tuple[tuple[Candidate, ...], int, Text, Drawing]


@dataclass(frozen=True)
class Part:
    """A table of the trace, the recorded `node` behind it, and the agents it covers."""

    table: int
    node: int
    agents: tuple[int, ...]


class TreeTables:
    """Each method adds one table to `drafts`. `focus` is its box in the figure."""

    def __init__(self, record: TreeRecord) -> None:
        self.record, self.schedule, self.naming = record, record.schedule, Naming(record.tables.problem)
        self.drafts: list[Draft] = []
        self.stages: dict[int, Stages] = {}
        self.rows = of_nodes(record.tables)
        self._stock = Stock(self.naming)

    def leaf(self, agent: int, focus: int) -> Part:
        zero, name = self.naming.amount(0), self.naming.agents[agent]

        def explain(row: Row) -> Why:
            drawing = self.naming.drawing({agent: row.bag[0]})
            return (Candidate((), (Term(zero),), zero),), 0, "A subtree of one agent has no ties.", drawing

        rule = Rule("T[v, h, {h}] = 0", (Operand("+", "No ties"),))
        return self._add(
            say("T[{}]", name), self.schedule.subtree[agent], agent, Spotlight((agent,)), rule, explain, focus
        )

    def offer(self, parent: int, child: int, below: Part, focus: int) -> Part:
        """The child's subtree and its tie to the parent. For the first child, this is P[v, 1]."""
        naming, node, nodes = self.naming, self.schedule.offer[child], self.schedule.nodes
        (middle,) = nodes[node].children
        position, tried, tie = nodes[middle].bag.index(child), self.rows[middle], ((parent, child),)

        calm = say("There is no envy across {}.", naming.tie_names(tie))

        @cache
        def draw(kinds: tuple[int, ...]) -> Drawing:
            return naming.drawing(dict(zip(nodes[middle].bag, kinds, strict=True)), tie)

        def write(source: int) -> Candidate:
            (row,), across = tried[source].sources, draw(tried[source].bag).envy
            inside = naming.amount(self.rows[below.node][row].envy)
            terms = (Term(inside, Ref(below.table, row)), Term(across))
            return Candidate((naming.houses[tried[source].bag[position]],), terms, inside + across)

        def explain(row: Row) -> Why:
            drawing = draw(tried[row.sources[0]].bag)
            remark = naming.envy_sentences(drawing) or calm
            return *ranked(forgotten(row, tried, position), row.sources[0], write), remark, drawing

        first, names = (
            child == self.schedule.children[parent][0],
            (naming.agents[parent], naming.agents[child]),
        )
        rule = Rule(
            f"{'P[v, 1' if first else 'C[u'}, h, Z] = min over u’s house g of T[u, g, Z] + envy(v, u, h, g)",
            (Operand("+", "Child’s T"), Operand("+", "Tie")),
            (say("If {} has", names[1]),),
            pictured=True,
        )
        title = (
            say("P[{}, 1]: first child {}", *names) if first else say("C[{}], as a child of {}", *names[::-1])
        )
        spotlight = Spotlight((*below.agents, parent), ties=tie, ties_label="tie counted now")
        return self._add(title, node, parent, spotlight, rule, explain, focus, "attach")

    def share(self, parent: int | None, count: int, parts: tuple[Part, Part], focus: int) -> Part:
        """P[parent, count], or with no parent the first `count` trees of a forest."""
        naming = self.naming
        node = (self.schedule.forest if parent is None else self.schedule.prefix[parent])[count - 1]
        below = [tuple(agent for agent in part.agents if agent != parent) for part in parts]
        first, second = (
            Input(p.table, naming.names(b, 3), self.rows[p.node]) for p, b in zip(parts, below, strict=True)
        )
        labels = ("earlier trees", "this tree") if parent is None else ("earlier children", "this child")
        spotlight = Spotlight(
            tuple(sorted({*parts[0].agents, *parts[1].agents})), sides=tuple(map(Side, labels, below))
        )
        if node in self.record.convolutions:
            answer = self.rows[node][self.record.tables.chosen[node]]
            holder = None if parent is None else answer.bag[0]
            done = next(each for each in self.record.convolutions[node] if each.holder == holder)
            slowly = () if self.stages else self.record.convolutions[node]
            self.stages[node] = Stages(
                naming, done, (first, second), answer, len(self.drafts), spotlight, slowly, parent
            )
            self.drafts += self.stages[node].drafts(focus)
        candidates = splits(naming, (first, second))

        def explain(row: Row) -> Why:
            return *candidates(row), "The two parts share no tie, so their envies simply add.", Drawing()

        formula = "P[v, i, h, Z] = min over Z = X + Y of P[v, i − 1, h, X] + C[uᵢ, h, Y]"
        title: Text = f"The first {count} trees"
        if parent is None:
            formula = "least envy with Z = min over Z = X + Y of earlier trees with X + this tree with Y"
        else:
            title = say("P[{}, {}]: the first {} children", naming.agents[parent], str(count), str(count))
        choices = (say("For {}", first.name), say("For {}", second.name))
        rule = Rule(formula, (Operand("+", "Earlier"), Operand("+", "This one")), choices, pictured=True)
        return self._add(title, node, parent, spotlight, rule, explain, focus, "merge")

    def subtree(self, agent: int, children: Part, focus: int) -> Part:
        """The solver keeps one table for T[v] and the last P[v]; the theorem tells them apart."""
        remark = say(
            "This is the last P entry, with {}’s own house counted among those used.",
            self.naming.agents[agent],
        )

        def explain(row: Row) -> Why:
            term = Term(self.naming.amount(row.envy), Ref(children.table, row.number))
            return (Candidate((), (term,), term.value),), 0, remark, Drawing()

        rule = Rule("T[v, h, S] = P[v, all children, h, S − h]", (Operand("+", "All children"),))
        title = say("T[{}]", self.naming.agents[agent])
        return self._add(title, children.node, agent, Spotlight(children.agents), rule, explain, focus)

    def whole_tree(self, root: int, top: Part, focus: int) -> Part:
        nodes, below = self.schedule.nodes, self.rows[top.node]
        node = next(at for at, each in enumerate(nodes) if each.kind == "forget" and each.agent == root)
        name = self.naming.agents[root]

        def write(source: int) -> Candidate:
            term = Term(self.naming.amount(below[source].envy), Ref(top.table, source))
            return Candidate((self.naming.houses[below[source].bag[0]],), (term,), term.value)

        def explain(row: Row) -> Why:
            remark = "The root has no parent to please, so it takes whichever house is cheapest."
            return *ranked(forgotten(row, below, 0), row.sources[0], write), remark, Drawing()

        rule = Rule(
            "min over the root’s house h of T[root, h, S]",
            (Operand("+", "Root’s T"),),
            (say("If {} has", name),),
        )
        return self._add(
            say("The whole tree of {}", name),
            node,
            None,
            Spotlight(top.agents),
            rule,
            explain,
            focus,
            "forget",
        )

    def _add(
        self,
        title: Text,
        node: int,
        head: int | None,
        spotlight: Spotlight,
        rule: Rule,
        explain: Callable[[Row], Why],
        focus: int,
        kind: Kind = "",
    ) -> Part:
        """`head` is the agent whose house indexes the table. Only T counts that house as used."""
        own_house = kind not in ("attach", "merge")
        naming, rows, agents = self.naming, self.rows[node], tuple(sorted(spotlight.within or ()))
        everyone, users = (
            naming.names(agents),
            "the houses used are" if own_house or head is None else "the others use",
        )

        @cache
        def condition(bag: tuple[int, ...]) -> Text:
            return "" if head is None else (naming.holding({head: bag[0]}), " and ")

        def entry(number: int) -> Entry:
            row = rows[number]
            used, envy = row.used if own_house else without(row.used, row.bag), naming.amount(row.envy)
            reading = say(
                "The least envy among {} is {}, if {}{} {}.",
                everyone,
                envy,
                condition(row.bag),
                users,
                naming.selection(used),
            )
            cells = (*(naming.houses[kind] for kind in row.bag), *self._stock.cells(used))
            situation = Situation({} if head is None else {head: row.bag[0]}, row.used, not own_house)
            return Entry(number, cells, envy, reading, *explain(row), situation=situation)

        columns = self._stock.columns("Houses used" if own_house or head is None else "Houses used below")
        if head is not None:
            columns = (Column(naming.agents[head]), *columns)
            spotlight = Spotlight(
                agents,
                Side("top of the subtree", (head,)),
                spotlight.sides,
                spotlight.ties,
                spotlight.ties_label,
            )
        ask = partial(entry_question, naming) if kind else None
        on_top = head is not None
        working = counting.ways(
            naming.problem.usable,
            len(rows),
            (on_top, "at the top"),
            [(len(agents) - on_top, "below" if on_top else "")],
            counting.absences(naming.problem, self.record.tables.pruned_above is not None),
        )
        table = Table(
            title,
            columns,
            ("Least envy",),
            rule,
            len(rows),
            (),
            spotlight,
            focus,
            working=working,
            kind=kind,
            ask=ask,
        )
        self.drafts.append(Draft(table, entry, cheapest(rows.envy), self.record.tables.chosen[node]))
        return Part(len(self.drafts) - 1, node, agents)
