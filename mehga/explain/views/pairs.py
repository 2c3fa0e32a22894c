"""Pairs with 0/1 values: each pair, its three houses, and the case of the lemma."""

from itertools import permutations

from mehga.explain.figures import Group, Groups
from mehga.explain.naming import Naming
from mehga.explain.script import Script
from mehga.explain.text import Text, listed, say
from mehga.explain.trace import (
    Candidate,
    Column,
    Entry,
    Operand,
    Ref,
    Rule,
    Side,
    Spotlight,
    Step,
    Table,
    Term,
    Trace,
)
from mehga.model.wording import counted
from mehga.solvers.algorithms.binary_pairs import PairsRecord, PairStep

_CODE = (
    "for each pair, look at three free houses:",
    "  if the first two leave no envy, take them",
    "  else both want the same one. The third house:",
    "    case 1, neither likes it: give two disliked houses",
    "    case 2, both like it: give two liked houses",
    "    case 3 or 4, one likes it: give each a liked house",
    "    there is no third house: accept envy 1",
    "return the allocation",
)
_GLOSSARY = {
    "Like": "Every value is 0 or 1: an agent likes a house, or does not.",
    "The lemma": "Of any three houses, two can be given to a pair so that neither envies the other.",
    "The theorem": "So only the last pair, with just two houses left, can end with envy, and at most 1.",
}
_CASES = {
    "two-suffice": (1, "The first two houses are enough"),
    "neither": (3, "Case 1: neither likes the third house, so both take one they do not like"),
    "both": (4, "Case 2: both like the third house, so both take one they like"),
    "second": (
        5,
        "Case 3: only the second agent likes the third house and takes it, which frees the one both like",
    ),
    "first": (
        5,
        "Case 4: only the first agent likes the third house and takes it, which frees the one both like",
    ),
    "no-third": (6, "There is no third house, so one of them must envy the other"),
}
_LIST = 0
_MOST_PAIRS = 150


def trace(record: PairsRecord, script: Script) -> Trace:
    naming = Naming(script.problem)
    count = min(max(script.room // 12, 2), _MOST_PAIRS)
    shown = [*record.steps[: count - 1], *record.steps[count - 1 :][-1:]]
    skipped = record.steps[count - 1 : -1]
    script.add_table(_list(naming, shown, len(record.steps)))
    sentence = (
        f"Everyone has at most one friend, so there {'are' if record.steps[1:] else 'is'} "
        f"{counted(len(record.steps), 'pair')} to serve, one at a "
        "time. Of any three houses, two always leave a pair free of envy."
    )
    script.add(Step("Idea", sentence, (0,), correction="third-house"))
    groups = []
    for at, served in enumerate(shown):
        if skipped and at == len(shown) - 1:
            agents = [agent for each in skipped for agent in each.pair]
            script.place(
                agents,
                Step(
                    "More pairs", f"The next {len(skipped):,} pairs are served in the same way.", (0,), _LIST
                ),
            )
            script.notes.append(f"Only the first {count - 1:,} pairs and the last are shown one by one.")
        number = len(record.steps) if at == len(shown) - 1 else at + 1
        groups.append(
            Group(f"Pair {number:,}", served.pair, _serve(naming, script, served, at, f"Pair {number:,}"))
        )
    if script.problem.structure.isolated:
        groups.append(Group("No friend", script.problem.structure.isolated))
    return script.finish(_CODE, _GLOSSARY, [Groups("The pairs", tuple(groups))])


def _serve(naming: Naming, script: Script, served: PairStep, at: int, phase: str) -> int:
    (a, b), offered = served.pair, served.offered
    table = script.add_table(_likes(naming, served, at))
    simple = served.case in ("two-suffice", "no-third")
    tried = naming.drawing(
        {a: offered[served.taken[0] if simple else 0], b: offered[served.taken[1] if simple else 1]}, [(a, b)]
    )
    outlook = "The first two can be shared without envy."
    if served.case != "two-suffice":
        outlook = "Of the first two, both like the same one only, so whoever misses it is envious."
    sentence = say(
        "{} look at {}. {}",
        naming.names(served.pair),
        listed([naming.houses[kind] for kind in offered]),
        outlook,
    )
    line, case = _CASES[served.case]
    first = script.add(
        Step(
            phase,
            sentence,
            (0, 1 if served.case == "two-suffice" else 2),
            table,
            Ref(table, 0),
            at,
            tried,
            at > 0,
            script.tables[table].spotlight,
        )
    )
    sentence = say("{}: {} and {}.", case, script.gets(a), script.gets(b))
    correction = "third-house" if served.case in ("first", "second") else ""
    script.place(
        served.pair, Step(phase, sentence, (line,), table, Ref(_LIST, at), at, correction=correction)
    )
    return first


def _spotlight(served: PairStep) -> Spotlight:
    return Spotlight(ring=Side("this pair", served.pair))


def _likes(naming: Naming, served: PairStep, focus: int) -> Table:
    entries: list[Entry] = []
    for agent, taken in zip(served.pair, served.taken, strict=True):
        for column, kind in enumerate(served.offered):
            name, house, value = naming.agents[agent], naming.houses[kind], naming.value(agent, kind)
            reading = say(
                "{} {} {}: it is worth {}.", name, "likes" if value else "does not like", house, value
            )
            remark = "An agent is envious only with a house they do not like, beside a friend in one they do."
            drawing = naming.drawing({agent: kind})
            entries.append(
                Entry(
                    len(entries),
                    (name,),
                    value,
                    reading,
                    remark=remark,
                    drawing=drawing,
                    marked=column == taken,
                    column=column,
                )
            )
    across = tuple(naming.houses[kind] for kind in served.offered)
    title = say("What {} like", naming.names(served.pair))
    return Table(
        title, (Column("Agent"),), across, None, len(entries), tuple(entries), _spotlight(served), focus
    )


def _list(naming: Naming, shown: list[PairStep], size: int) -> Table:
    entries = []
    for at, served in enumerate(shown):
        (a, b), offered = served.pair, served.offered
        taken = (offered[served.taken[0]], offered[served.taken[1]])
        others = dict.fromkeys(kinds for kinds in permutations(offered, 2) if kinds != taken)
        candidates = []
        for first, second in (taken, *others):
            envy = naming.drawing({a: first, b: second}, [(a, b)]).envy
            candidates.append(Candidate((naming.houses[first], naming.houses[second]), (Term(envy),), envy))
        holds, envy = dict(zip(served.pair, taken, strict=True)), naming.amount(served.envy)
        cells: tuple[Text, ...] = (naming.names(served.pair), *candidates[0].cells)
        reading = say("The envy is {} when {}.", envy, naming.holding(holds))
        drawing = naming.drawing(holds, [(a, b)])
        entries.append(
            Entry(at, cells, envy, reading, tuple(candidates), drawing=drawing, spotlight=_spotlight(served))
        )
    rule = Rule(
        "the lemma’s choice, beside every other way to use these houses",
        (Operand("+", "Envy"),),
        ("First agent", "Second agent"),
    )
    columns = (Column("Pair"), Column("First agent"), Column("Second agent"))
    return Table("The pairs", columns, ("Envy",), rule, size, tuple(entries))
