"""Separate groups: each group's cost for every set of houses, and the merge."""

from functools import partial

from mehga.explain import counting
from mehga.explain.drafts import Draft, cheapest, keep, telling
from mehga.explain.figures import Box, Flow
from mehga.explain.naming import Naming
from mehga.explain.questions.entries import entry_question
from mehga.explain.recurrences import SUM_OF_ENVY, arrows_adding_up
from mehga.explain.rows import Reader, Rows, Stock
from mehga.explain.script import Script, check_size
from mehga.explain.text import Text, say, unformatted
from mehga.explain.trace import Entry, Operand, Ref, Rule, Side, Situation, Spotlight, Step, Table, Trace
from mehga.explain.views import convolution
from mehga.explain.views.convolution import Input, Stages
from mehga.explain.views.running_time import subsets
from mehga.explain.views.sharing import splits
from mehga.model.wording import counted
from mehga.picture.text import shorten
from mehga.solvers.tables.merging import Merged

_OWN_CODE = (
    "for each group i and each set R of houses:",
    "  A[i, R] = the group’s least envy with R",
    "T[1] = A[1]; then for each later group i:",
)
_MERGE_CODE = ("  T[i, S] = the least, over R within S, of", "    T[i − 1, S − R] + A[i, R]")
_TRANSFORM_CODE = (*(line[2:] for line in convolution.CODE), "  T[i, S] = the lowest power in h(S)")
_END_CODE = ("follow the winning splits back", "return the allocation")
_GLOSSARY = {
    "A[i, R]": "The least envy inside group i, if it gets exactly the houses R.",
    "T[i, S]": "The least envy in the first i groups together, if they share exactly the houses S.",
}
_METHODS = {
    "clique": "Everyone in it sees all its houses, so that is one assignment problem per set.",
    "star": "It is a star, so that is one assignment problem for each house of the centre.",
    "tree decomposition": "That is done over the group’s own tree decomposition.",
}


def trace(record: Merged, script: Script) -> Trace:
    return _Merge(record, script).trace()


class _Merge:
    """Table i is group i's own. `merged[i]` is the table of groups 0 to i."""

    def __init__(self, record: Merged, script: Script) -> None:
        self.record, self.script, self.naming = record, script, Naming(record.problem)
        self.transform = script.result.algorithm.endswith("transform")
        check_size([len(table.rows) for table in (*record.own, *record.tables[1:])])
        self.parts, self.chosen, self.stock = record.parts, record.chosen, Stock(self.naming)
        self.code = (*_OWN_CODE, *(_TRANSFORM_CODE if self.transform else _MERGE_CODE), *_END_CODE)
        self.reader = Reader(record.builder)
        self.own_rows = [Rows(self.reader, table) for table in record.own]
        self.drafts = [self._own(part) for part in range(len(self.parts))]
        self.merged = [Input(0, "group 1", self.own_rows[0])]
        self.stages: dict[int, Stages] = {}
        for part in range(1, len(self.parts)):
            self._add_merge(part)

    def trace(self) -> Trace:
        script, pruned = self.script, self.record.pruned_above
        script.tables = keep(self.drafts, script.room)
        script.note_pruning(pruned is not None)
        sentence = (
            f"The graph has {counted(len(self.parts), 'group')}, and envy never crosses from one group to "
            "another. All that groups compete for is houses."
        )
        script.add(Step("Idea", sentence, (0,)))
        shown_at = [self._play_own(part) for part in range(len(self.parts))]
        shown_at += [self._play_merge(part) for part in range(1, len(self.parts))]
        self._trace_back()
        glossary = _GLOSSARY | (convolution.GLOSSARY if self.transform else {})
        return script.finish(
            self.code, glossary, [self._flow(shown_at)], running_time=partial(subsets, script)
        )

    def _box(self, part: int) -> int:
        """The box of the table that covers groups 0 to `part`."""
        return part and len(self.parts) + part - 1

    def _working(self, agents: tuple[int, ...], rows: Rows) -> counting.Working:
        problem = self.record.problem
        absent = counting.absences(problem, self.record.pruned_above is not None)
        return counting.ways(problem.usable, len(rows), (0, ""), [(len(agents), "")], absent)

    def _own(self, part: int) -> Draft:
        naming, agents, rows = self.naming, self.parts[part].agents, self.own_rows[part]
        names = naming.names(agents)

        def entry(number: int) -> Entry:
            used, envy = rows[number].used, naming.amount(rows[number].envy)
            drawing = naming.overview(self.record.own_allocation(part, number))
            return Entry(
                number,
                self.stock.cells(used),
                envy,
                say("The least envy among {} is {}, if they get {}.", names, envy, naming.selection(used)),
                arrows_adding_up(naming, drawing, envy),
                remark="The graph shows their best way to share these houses.",
                drawing=drawing,
                situation=Situation({}, used),
            )

        title, columns = (
            say("A[{}]: {}", str(part + 1), naming.names(agents, 3)),
            self.stock.columns("Houses R"),
        )
        spotlight = Spotlight(agents, Side(f"group {part + 1}", agents))
        table = Table(
            title,
            columns,
            ("Least envy",),
            SUM_OF_ENVY,
            len(rows),
            (),
            spotlight,
            part,
            working=self._working(agents, rows),
        )
        return Draft(table, entry, cheapest(rows.envy), self.chosen[part][1])

    def _add_merge(self, part: int) -> None:
        naming, chosen = self.naming, self.chosen[part][0]
        rows = Rows(self.reader, self.record.tables[part], children=2)
        inputs = (self.merged[-1], Input(part, f"group {part + 1}", self.own_rows[part]))
        name = "groups 1 and 2" if part == 1 else f"groups 1 to {part + 1}"
        earlier, agents = tuple(a for each in self.parts[:part] for a in each.agents), self.parts[part].agents
        sides = (Side(unformatted(inputs[0].name), earlier), Side(f"group {part + 1}", agents))
        spotlight = Spotlight(earlier + agents, sides=sides)
        if self.transform:
            done = self.record.convolutions[part - 1]
            stages = Stages(
                naming, done, inputs, rows[chosen], len(self.drafts), spotlight, () if self.stages else [done]
            )
            self.stages[part] = stages
            self.drafts += stages.drafts(self._box(part))
        candidates = splits(naming, inputs)

        def entry(number: int) -> Entry:
            row = rows[number]
            envy = naming.amount(row.envy)
            reading = say(
                "The least envy in {} is {}, if they share {}.", name, envy, naming.selection(row.used)
            )
            remark = "No tie joins two groups, so their envies simply add."
            return Entry(
                number,
                self.stock.cells(row.used),
                envy,
                reading,
                *candidates(row),
                remark,
                situation=Situation({}, row.used),
            )

        rule = Rule(
            "T[i, S] = min over R of T[i − 1, S − R] + A[i, R]",
            (Operand("+", f"T[{part}]"), Operand("+", f"A[{part + 1}]")),
            tuple(say("For {}", each.name) for each in inputs),
            pictured=True,
        )
        columns = self.stock.columns("Houses S")
        table = Table(
            f"T[{part + 1}]: {name}",
            columns,
            ("Least envy",),
            rule,
            len(rows),
            (),
            spotlight,
            self._box(part),
            working=self._working(earlier + agents, rows),
            kind="merge",
            ask=partial(entry_question, naming),
        )
        self.merged.append(Input(len(self.drafts), name, rows))
        self.drafts.append(Draft(table, entry, cheapest(rows.envy), chosen))

    def _play_own(self, part: int) -> int:
        table = self.script.tables[part]
        sentence = say(
            "Group {} is {}. Find its least envy for {} it might get. {}",
            str(part + 1),
            self.naming.names(self.parts[part].agents, 4),
            "the one set of houses"
            if table.size == 1
            else ("each of the ", table.count("set", "sets"), " of houses"),
            _METHODS[self.parts[part].method]
            if self.parts[part].agents[1:]
            else "They have no tie, but a rule.",
        )
        return self.script.add(
            Step(
                "Each group",
                self.script.with_pruning(sentence),
                (0, 1),
                part,
                Ref(part, telling(table).row),
                part,
            )
        )

    def _play_merge(self, part: int) -> int:
        script, at, phase = self.script, self.merged[part].table, f"Merge {part + 1}"
        entry, lines = telling(script.tables[at]), (len(_OWN_CODE), len(_OWN_CODE) + 1)
        how: Text = say(
            "For each set of houses, try every split between {} and group {}, and keep the cheapest.",
            self.merged[part - 1].name,
            str(part + 1),
        )
        if self.transform:
            self.stages[part].play(script, phase, len(_OWN_CODE), self._box(part))
            entry = next(each for each in script.tables[at].entries if each.marked)
            how, lines = (
                "Each set’s lowest power is its entry, just as if every split had been tried.",
                (len(self.code) - 3,) * 2,
            )
        first, second = entry.candidates[0].terms
        sentence = say("{} Here that is {} + {} = {}.", how, first.value, second.value, entry.value)
        return script.add(
            script.asking(
                Step(phase, script.with_pruning(sentence), lines, at, Ref(at, entry.row), self._box(part))
            )
        )

    def _trace_back(self) -> None:
        script, line = self.script, (len(self.code) - 2,)
        for part in reversed(range(len(self.parts))):
            (row, own), at = self.chosen[part], self.merged[part].table
            houses = self.naming.selection(self.own_rows[part][own].used)
            lead: Text = ""
            if part == len(self.parts) - 1:
                lead = say(
                    "The best entry of the last table is the least total envy: {}. ", script.first.envy
                )
            template = "{}The winning split gives group {} the houses {}." if part else "{}Group {} takes {}."
            sentence = say(template, lead, str(part + 1), houses)
            step = Step("Traceback", sentence, line, at, Ref(at, row), self._box(part))
            script.place((), script.asking(step, traceback=True))
            for agent in self.parts[part].agents:
                sentence = say(
                    "In group {}’s best way to share these houses, {}.", str(part + 1), script.gets(agent)
                )
                script.place((agent,), Step("Traceback", sentence, line, part, Ref(part, own), part))

    def _flow(self, shown_at: list[int]) -> Flow:
        boxes = []
        for at, part in enumerate(self.parts):
            names = [shorten(self.naming.agents[agent].short, 7) for agent in part.agents]
            members = ", ".join(names if len(names) <= 3 else [*names[:2], f"+{len(names) - 2}"])
            hover = unformatted(say("Group {}: {}", str(at + 1), self.naming.names(part.agents, 12)))
            method = {1: "alone", 2: "pair"}.get(len(names), part.method)
            boxes.append(
                Box(f"A[{at + 1}]: {method}", (members,), hover, at, 0 if at else 1, (), shown_at[at], "adds")
            )
        for at in range(1, len(self.parts)):
            name, sources = unformatted(self.merged[at].name), (self._box(at - 1), at)
            boxes.append(
                Box(
                    f"T[{at + 1}]: merge",
                    (name,),
                    f"Merge {name}",
                    at,
                    1,
                    sources,
                    shown_at[self._box(at)],
                    "joins",
                )
            )
        return Flow("The groups, merged one at a time", tuple(boxes))
