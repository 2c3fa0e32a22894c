"""The tables of a nice tree decomposition, and the recurrence of each kind of node."""

from functools import cache, partial
from operator import neg
from typing import Protocol

from mehga.explain import counting
from mehga.explain.drafts import Draft, cheapest
from mehga.explain.naming import Naming
from mehga.explain.questions.entries import entry_question
from mehga.explain.recurrences import ranked
from mehga.explain.rows import Row, Stock, forgotten, of_nodes
from mehga.explain.text import Text, say
from mehga.explain.trace import (
    Candidate,
    Column,
    Drawing,
    Entry,
    Operand,
    Ref,
    Rule,
    Side,
    Situation,
    Spotlight,
    Table,
    Term,
    Tie,
)
from mehga.explain.views.convolution import Input
from mehga.explain.views.sharing import splits
from mehga.model.numbers import plus
from mehga.solvers.tables.record import TableRecord

Why = tuple[tuple[Candidate, ...], int, Text]


class _Explain(Protocol):
    def __call__(self, row: Row, drawing: Drawing) -> Why: ...


class BagTables:
    """`seen[node]` are the agents of a node's subtree, and `gone(node)` those no longer in its bag."""

    def __init__(self, record: TableRecord) -> None:
        self.record, self.nodes, self.naming = record, record.nodes, Naming(record.problem)
        self.rows = of_nodes(record)
        self._term = cache(self._new_term)
        self._stock = Stock(self.naming)
        self.seen: list[tuple[int, ...]] = []
        for node in self.nodes:
            self.seen.append(tuple(sorted(set(node.bag).union(*(self.seen[c] for c in node.children)))))

    def gone(self, at: int) -> tuple[int, ...]:
        return tuple(agent for agent in self.seen[at] if agent not in self.nodes[at].bag)

    def agent(self, at: int) -> int:
        agent = self.nodes[at].agent
        assert agent is not None
        return agent

    def ties(self, at: int) -> tuple[Tie, ...]:
        """The ties that a node adds, or takes off again."""
        node = self.nodes[at]
        if node.kind == "introduce":
            return self.naming.ties_of(self.agent(at), node.bag)
        return self.naming.ties_among(node.bag) if node.kind == "join" else ()

    def dropped(self, at: int) -> int:
        """How many of the entries that an introduce node could make were pruned."""
        limits = self.naming.problem.usable * self.naming.allowed_types[self.agent(at)]
        return self.rows[self.nodes[at].children[0]].below(limits) - self.record.size(at)

    def title(self, at: int) -> Text:
        node = self.nodes[at]
        if node.agent is None:
            return node.kind.capitalize()
        return (node.kind.capitalize(), " ", self.naming.agents[node.agent])

    def spotlight(self, at: int) -> Spotlight:
        node = self.nodes[at]
        ring = Side("in the bag", node.bag) if node.bag else None
        if node.kind != "join":
            return Spotlight(self.seen[at], ring, ties=self.ties(at), ties_label="ties counted now")
        left, right = node.children
        sides = (Side("branch 1", self.gone(left)), Side("branch 2", self.gone(right)))
        return Spotlight(self.seen[at], ring, sides, self.ties(at), "in both branches")

    def draft(self, at: int) -> Draft:
        node, naming, rows = self.nodes[at], self.naming, self.rows[at]
        recurrences = {"leaf": self._leaf, "introduce": self._introduce, "forget": self._forget}
        rule, explain = recurrences.get(node.kind, self._join)(at)
        bag, ties, everyone = sorted(node.bag), self.ties(at), naming.names(self.seen[at])

        @cache
        def about(kinds: tuple[int, ...]) -> tuple[tuple[Text, ...], Text, Drawing, dict[int, int]]:
            in_bag = dict(zip(node.bag, kinds, strict=True))
            holds = dict(sorted(in_bag.items()))
            condition = (naming.holding(holds), ", and ") if holds else ""
            houses = tuple(naming.houses[kind] for kind in holds.values())
            return houses, condition, naming.drawing(holds, ties), in_bag

        def entry(number: int) -> Entry:
            row = rows[number]
            (houses, condition, drawing, holds), envy = about(row.bag), naming.amount(row.envy)
            reading: Text = "Nobody has a house yet, so there is no envy."
            if self.seen[at]:
                template = "The least envy among {} is {}, if {}the houses used are {}."
                reading = say(template, everyone, envy, condition, naming.selection(row.used))
            return Entry(
                number,
                houses + self._stock.cells(row.used),
                envy,
                reading,
                *explain(row, drawing),
                drawing,
                situation=Situation(holds, row.used),
            )

        columns = (
            *(Column(naming.agents[agent], "In the bag") for agent in bag),
            *self._stock.columns("Houses used"),
        )
        table = Table(
            self.title(at),
            columns,
            ("Least envy",),
            rule,
            len(rows),
            (),
            self.spotlight(at),
            at,
            working=counting.ways(
                naming.problem.usable,
                len(rows),
                (len(bag), "in the bag"),
                [(len(self.gone(at)), "out of the bag")],
                counting.absences(naming.problem, self.record.pruned_above is not None),
            ),
            kind=node.kind,
            ask=partial(entry_question, naming) if node.children else None,
        )
        places = [node.bag.index(agent) for agent in bag]

        def order(number: int) -> tuple[int, ...]:
            row = rows[number]
            return (*map(row.bag.__getitem__, places), *map(neg, row.used))

        return Draft(table, entry, cheapest(rows.envy), self.record.chosen[at], order)

    def _new_term(self, node: int, row: int) -> Term:
        return Term(self.naming.amount(self.rows[node].envy.item(row)), Ref(node, row))

    def _leaf(self, at: int) -> tuple[Rule, _Explain]:
        def explain(row: Row, drawing: Drawing) -> Why:
            zero = self.naming.amount(0)
            return (Candidate((), (Term(zero),), zero),), 0, "Every branch starts from an empty bag."

        return Rule("T[leaf] = 0", (Operand("+", "No ties"),)), explain

    def _introduce(self, at: int) -> tuple[Rule, _Explain]:
        naming, (child,), name = self.naming, self.nodes[at].children, self.naming.agents[self.agent(at)]
        calm = say("{} has no friend in the bag, so no tie is added yet.", name)
        if ties := self.ties(at):
            calm = say("There is no envy across {}.", naming.tie_names(ties))

        said: dict[tuple[int, ...], tuple[Term, Text]] = {}

        def explain(row: Row, drawing: Drawing) -> Why:
            if row.bag not in said:
                said[row.bag] = Term(drawing.envy), naming.envy_sentences(drawing) or calm
            before, (added, remark) = self._term(child, row.sources[0]), said[row.bag]
            total = plus(naming.amount(self.rows[child].envy.item(row.sources[0])), drawing.envy)
            return (Candidate((), (before, added), total),), 0, remark

        operands = (Operand("+", "Before"), Operand("+", "New ties"))
        formula = (
            "T[bag, used] = T before[bag without v, used without v’s house] + envy on v’s ties into the bag"
        )
        return Rule(formula, operands, pictured=True), explain

    def _forget(self, at: int) -> tuple[Rule, _Explain]:
        naming, (child,), name = self.naming, self.nodes[at].children, self.naming.agents[self.agent(at)]
        position = self.nodes[child].bag.index(self.agent(at))
        below = self.rows[child]
        remark = say("All of {}’s ties are counted, so only the cheapest choice can matter later.", name)
        if self.record.pruned_above is not None:
            remark = (remark, " Candidates that pruning dropped are not listed.")

        def write(source: int) -> Candidate:
            term = self._term(child, source)
            return Candidate((naming.houses[below[source].bag[position]],), (term,), term.value)

        def explain(row: Row, drawing: Drawing) -> Why:
            return *ranked(forgotten(row, below, position), row.sources[0], write), remark

        formula = "T[bag, used] = the least, over v’s house h, of T before[bag and v in h, used]"
        return Rule(formula, (Operand("+", "Envy"),), (say("If {} has", name),)), explain

    def _join(self, at: int) -> tuple[Rule, _Explain]:
        naming, ties = self.naming, self.ties(at)
        first, second = (
            Input(c, naming.names(self.gone(c), 3), self.rows[c]) for c in self.nodes[at].children
        )
        candidates = splits(naming, (first, second))
        remark: Text = "No tie lies inside the bag, so nothing is counted twice."
        if ties:
            remark = say(
                "Both branches contain the bag, so both have paid for {}. Subtracting that envy once leaves "
                "it counted once.",
                naming.tie_names(ties),
            )

        def explain(row: Row, drawing: Drawing) -> Why:
            return *candidates(row, drawing.envy), remark

        operands = (Operand("+", "Branch 1"), Operand("+", "Branch 2"), Operand("−", "Bag"))
        choices = (say("For {}", first.name), say("For {}", second.name))
        formula = (
            "T[bag, used] = the least T₁[bag, used₁] + T₂[bag, used₂] − envy inside the bag, where used₁ + "
            "used₂ − the bag’s houses = used"
        )
        return Rule(formula, operands, choices, pictured=True), explain
