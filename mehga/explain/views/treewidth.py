"""The dynamic program over a tree decomposition: leaf, introduce, forget and join."""

from dataclasses import replace

from mehga.explain import counting
from mehga.explain.drafts import keep, telling
from mehga.explain.figures import Box, Flow, Tone, tree_layout
from mehga.explain.rows import without
from mehga.explain.script import Script, check_size
from mehga.explain.text import Strong, Text, say, unformatted
from mehga.explain.trace import Ref, Side, Spotlight, Step, Trace
from mehga.explain.views.bag_tables import BagTables
from mehga.explain.views.running_time import TreewidthFactors
from mehga.model.wording import counted
from mehga.picture.text import shorten, text_width
from mehga.solvers.tables.record import TableRecord

_CODE = (
    "for each node, from the leaves to the root:",
    "  leaf: T = 0",
    "  introduce v: for each house v could take,",
    "    T = before + envy on v’s ties into the bag",
    "  forget v: T = the least over v’s houses",
    "  join: for each split of the houses,",
    "    T = branch 1 + branch 2 − envy in the bag",
    "follow the winning entries back from the root",
    "return the allocation",
)
_LOOP, _LEAF, _INTRODUCE, _ADD, _FORGET, _JOIN, _SUBTRACT, _TRACE = range(8)
_GLOSSARY = {
    "Bag": "The few agents in hand. They separate the agents already dealt with from those still to come.",
    "Entry": "One situation: which house each agent in the bag has, and which houses are used so far. Its "
    "number is the least envy possible in that situation, among the agents met so far.",
    "In the formulas": "T is a table, and v the agent who enters or leaves. The houses used include the "
    "bag’s. The paper writes f for the bag’s houses and t for those used.",
}
_TONES: dict[str, Tone] = {
    "leaf": "plain",
    "introduce": "adds",
    "forget": "drops",
    "join": "joins",
}


def trace(record: TableRecord, script: Script) -> Trace:
    check_size([record.size(at) for at in range(len(record.nodes))])
    bags = BagTables(record)
    script.tables = keep([bags.draft(at) for at in range(len(record.nodes))], script.room)
    script.note_pruning(record.pruned_above is not None)
    _set_up(bags, script)
    order = _branch_by_branch(record)
    shown_at = _fill(bags, script, order)
    _trace_back(bags, script, order)
    return script.finish(
        _CODE, _GLOSSARY, [_flow(bags, shown_at)], running_time=TreewidthFactors(bags, script).play
    )


def _branch_by_branch(record: TableRecord) -> list[int]:
    """The nodes, children first, finishing each branch before the next one starts."""
    order, waiting = [], [len(record.nodes) - 1]
    while waiting:
        order.append(waiting.pop())
        waiting += record.nodes[order[-1]].children
    return order[::-1]


def _fill(bags: BagTables, script: Script, order: list[int]) -> dict[int, int]:
    """Gives the step of each node."""
    leaves = [at for at in order if bags.nodes[at].kind == "leaf"]
    first_tie = next(at for at in order if bags.ties(at))
    forgets = [(at, bags.nodes[at].children[0]) for at in order if bags.nodes[at].kind == "forget"]
    merging = [at for at, child in forgets if bags.record.size(at) < bags.record.size(child)]
    first_forget, first_choice = forgets[0][0], next(iter(merging), None)
    shown_at, phase = {}, "Tables"
    for at in order:
        if bags.nodes[at].kind == "join":
            shown_at[at], phase = _join(bags, script, at), "Onward"
            continue
        if at in leaves and leaves[1:]:
            # Every join calls its own two branches 1 and 2, so numbers suit a single join only.
            phase = "New branch" if leaves[2:] and at != leaves[0] else f"Branch {leaves.index(at) + 1}"
        shown_at[at] = _single(bags, script, at, phase)
        if at == first_tie:
            _read_aloud(script, "Each entry answers one “what if”. {}")
        if at == first_forget and first_choice is not None and first_choice != at:
            _look_ahead(bags, script, first_choice, phase)
        if at == first_choice:
            _read_aloud(script, "An entry keeps only the best way to house those who have left. {}")
    return shown_at


def _set_up(bags: BagTables, script: Script) -> None:
    nodes, naming = bags.nodes, bags.naming
    widest = max(len(node.bag) for node in nodes)
    sentence = (
        f"Instead of trying every allocation, sweep a bag of at most {counted(widest, 'agent')} across the "
        "graph, and keep a table of the best ways to house everyone met so far."
    )
    script.add(Step("Idea", sentence, (_LOOP,)))

    def balance(at: int) -> tuple[int, int]:
        return min(len(bags.gone(at)), len(bags.seen[-1]) - len(bags.seen[at])), -len(nodes[at].bag)

    middle = max((at for at in range(len(nodes)) if nodes[at].bag), key=balance, default=None)
    if middle is not None and balance(middle)[0]:
        ahead = tuple(sorted(set(bags.seen[-1]) - set(bags.seen[middle])))
        sides = (Side("dealt with", bags.gone(middle)), Side("still to come", ahead))
        why = say(
            "A bag cuts the graph: no tie runs from {} to {}. So those still to come need to know only two "
            "things: which houses the bag has, and which houses are used up.",
            naming.names(bags.gone(middle), 4),
            naming.names(ahead, 4),
        )
        spotlight = Spotlight(ring=Side("in the bag", nodes[middle].bag), sides=sides)
        script.add(Step("Idea", why, (_LOOP,), focus=middle, spotlight=spotlight))


def _single(bags: BagTables, script: Script, at: int, phase: str) -> int:
    node, naming, table = bags.nodes[at], bags.naming, script.tables[at]
    entries = table.count()
    sentence: Text = "A leaf starts a branch: the bag is empty, no house is used, and the envy is 0."
    lines: tuple[int, ...] = (_LEAF,)
    if node.kind == "introduce":
        name, ties, lines = naming.agents[bags.agent(at)], bags.ties(at), (_INTRODUCE, _ADD)
        adding = say(", adding the envy across {}", naming.tie_names(ties)) if ties else ""
        template = "{} enters the bag and tries each house that is still free{}. The table now has {}."
        sentence = say(template, name, adding, entries)
        if rule := naming.rules([bags.agent(at)]):
            sentence = say("{} {}, so other entries are never made.", sentence, rule)
        if script.pruned and (dropped := bags.dropped(at)):
            made = dropped + table.size
            working = (
                f"The entries before, each with every house still free, make {made:,}.",
                f"The bound keeps {table.size:,}: {made:,} − {table.size:,} = {dropped:,}.",
            )
            more = Strong(f"{dropped:,}", working=working)
            sentence = say("{} Pruning dropped {} more, which cannot lead to the best.", sentence, more)
    elif node.kind == "forget":
        name, lines = naming.agents[bags.agent(at)], (_FORGET,)
        before = script.tables[node.children[0]]
        outcome = say("No two entries agree on the bag and the houses used, so all {} carry over.", entries)
        if script.pruned:
            outcome = say(
                "No two of the entries that pruning left can merge, so the table keeps its {}.", entries
            )
        if len(bags.gone(at)) == 1:
            outcome = (
                "The first to leave a branch merges nothing: the houses used, less the bag’s, still show "
                "which house they had."
            )
        if table.size < before.size:
            template = (
                "Entries with the same bag and the same houses used now merge, and the cheapest stays: "
                "{} out of {}."
            )
            outcome = say(template, entries, before.count())
        elif table.size == 1 and not script.pruned:
            outcome = "The one entry carries over."
        sentence = say("{} has met every friend and leaves the bag. {}", name, outcome)
    step = Step(phase, sentence, lines, at, Ref(at, telling(table).row), at)
    # One agent alone envies nobody, which leaves nothing to ask.
    return script.add(script.asking(step) if bags.seen[at][1:] else step)


def _look_ahead(bags: BagTables, script: Script, at: int, phase: str) -> None:
    """Shows what forgetting is for, while it has yet to merge anything."""
    entry = max(script.tables[at].entries, key=lambda each: len({line.total for line in each.candidates}))
    sentence = say(
        "A look ahead to where it pays: once {} have left, they could hold the same houses in several "
        "ways. Those entries merge, and only the cheapest stays.",
        bags.naming.names(bags.gone(at), 4),
    )
    script.add(Step(phase, sentence, (_FORGET,), at, Ref(at, entry.row), at))


def _read_aloud(script: Script, template: str) -> None:
    """Stays on the last step's entry, to say what it means."""
    step = script.steps[-1]
    assert step.entry is not None
    entry = script.tables[step.entry.table].entry(step.entry.row)
    assert entry is not None
    script.add(replace(step, sentence=say(template, entry.reading), question=None))


def _join(bags: BagTables, script: Script, at: int) -> int:
    """One entry is worked out slowly: each branch alone, then their sum, then the choice."""
    node, naming, entry = bags.nodes[at], bags.naming, telling(script.tables[at])
    (first, second, twice), ties = entry.candidates[0].terms, bags.ties(at)
    including = say(", including {} inside the bag", twice.value) if ties else ""
    templates = (
        "Two branches meet at the same bag. Take an entry of branch 1, which has dealt with {}: its envy is "
        "{}{}.",
        "Take an entry of branch 2, which has dealt with {}, with the same houses in the bag: its envy is "
        "{}{}.",
    )
    for child, term, template in zip(node.children, (first, second), templates, strict=True):
        sentence = say(template, naming.names(bags.gone(child), 4), term.value, including)
        spotlight = replace(bags.spotlight(at), within=bags.seen[child])
        step = Step("Join", sentence, (_JOIN,), child, term.source, child, spotlight=spotlight)
        script.add(script.asking(step, Ref(at, entry.row)) if child == node.children[0] else step)
    total = say("{} + {} − {} = {}", first.value, second.value, twice.value, entry.value)
    sentence = say("No tie lies inside the bag, so the two branches share no envy: {}.", total)
    if ties:
        sentence = say(
            "Adding the branches counts {} twice, because the bag is in both. So the join subtracts the "
            "bag’s envy once: {}.",
            naming.tie_names(ties),
            total,
        )
    step = Step("Join", script.with_pruning(sentence), (_SUBTRACT,), at, Ref(at, entry.row), at)
    joined = script.add(replace(step, correction="join") if ties else step)
    if (splits := len(entry.candidates) + entry.unlisted) > 1:
        assert entry.situation is not None
        working = counting.ways(
            without(entry.situation.used, list(entry.situation.holds.values())),
            splits,
            (0, ""),
            [(len(bags.gone(child)), f"of branch {at}") for at, child in enumerate(node.children, 1)],
            counting.absences(script.problem, script.pruned),
        )
        sentence = say(
            "The houses outside the bag can be split between the branches in {}, and the entry keeps "
            "the cheapest, {}. The same is done for all {}.",
            Strong(f"{splits:,} ways", working=working),
            entry.value,
            script.tables[at].count(),
        )
        script.add(Step("Join", sentence, (_JOIN, _SUBTRACT), at, Ref(at, entry.row), at))
    return joined


def _trace_back(bags: BagTables, script: Script, order: list[int]) -> None:
    def visit(at: int, sentence: Text, *agents: int, ask: bool = True) -> None:
        step = Step("Traceback", sentence, (_TRACE,), at, Ref(at, bags.record.chosen[at]), at)
        script.place(agents, script.asking(step, traceback=True) if ask else step)

    root = len(bags.nodes) - 1
    which = "only" if script.tables[root].size == 1 else "cheapest"
    template = (
        "At the root every tie is counted, so its {} entry is the least total envy: {}. Now find out who "
        "gets what."
    )
    visit(root, say(template, which, script.first.envy), ask=False)
    for at in reversed(order):
        node = bags.nodes[at]
        if node.kind == "forget":
            agent = bags.agent(at)
            template = "Where {} left the bag, the entry remembers which house won: {}."
            visit(at, say(template, bags.naming.agents[agent], script.gets(agent)), agent)
        elif node.kind == "join":
            visit(at, "At a join, the winning split says which houses go down each branch.")


def _flow(bags: BagTables, shown_at: dict[int, int]) -> Flow:
    places = tree_layout([node.children for node in bags.nodes], centred=False)
    short = [shorten(name.short, 8) for name in bags.naming.agents]
    # Names go one under another if the lanes leave room, which keeps a long tree narrow.
    lanes, widest = 1 + max(lane for _, lane in places), max(len(node.bag) for node in bags.nodes)
    pairs_read_well = all(text_width(name) <= 3.2 and " " not in name for name in short)
    across = 2 if pairs_read_well and lanes * (2 + widest) > 8 else 1
    boxes = []
    for at, (node, place) in enumerate(zip(bags.nodes, places, strict=True)):
        names = [short[agent] for agent in sorted(node.bag)]
        if len(names) > 4:
            names[3:] = ["…"]
        lines = tuple(" ".join(names[start : start + across]) for start in range(0, len(names), across)) or (
            "empty",
        )
        title: str = node.kind
        if node.agent is not None:
            title = f"{'+' if node.kind == 'introduce' else '−'} {short[node.agent]}"
        hover = unformatted(
            say("{}. In the bag: {}.", bags.title(at), bags.naming.names(sorted(node.bag), 12))
        )
        boxes.append(Box(title, lines, hover, *place, node.children, shown_at[at], _TONES[node.kind]))
    return Flow("Tree decomposition: each box is a bag; + introduces, − forgets", tuple(boxes))
