"""The dynamic program on a forest, child by child."""

from dataclasses import dataclass
from functools import partial

from mehga.explain.drafts import keep, telling
from mehga.explain.figures import Box, Flow, Tone, tree_layout
from mehga.explain.script import Script, check_size
from mehga.explain.text import Text, say, unformatted
from mehga.explain.trace import Ref, Side, Spotlight, Step, Trace
from mehga.explain.views import convolution
from mehga.explain.views.running_time import subsets
from mehga.explain.views.tree_tables import Part, TreeTables
from mehga.picture.text import shorten
from mehga.solvers.algorithms.tree import TreeRecord

_START_CODE = (
    "for each agent v, children first; a leaf’s T is 0",
    "  for each child u, with C = T[u] + the tie to v:",
)
_SHARE_CODE = (
    "    P[v, 1] = C",
    "    P[v, i] = the cheapest split of the houses",
    "      between P[v, i − 1] and C",
)
_TRANSFORM_CODE = (*convolution.CODE, "    P[v, i] = the lowest power in h")
_END_CODE = (
    "  T[v] = the last P[v], with v’s own house",
    "take the root’s best entry; follow the winners",
    "return the allocation",
)
_GLOSSARY = {
    "T[v, h, S]": (
        "The least envy in v’s subtree, if v has house h and the subtree uses exactly the houses S."
    ),
    "P[v, i, h, Z]": "The same for v and only its first i children, whose subtrees use the houses Z.",
    "C[u, h, Z]": "The same for v and the one child u. The paper writes it inside its formula for P.",
}
_NO_SPLIT = "No agent here has two children, so no houses are ever split and no transform is needed."


@dataclass(frozen=True)
class _Scene:
    """A table, and what to say of it once its entries are known."""

    part: Part
    phase: str
    sentence: Text
    lines: tuple[int, ...]


def trace(record: TreeRecord, script: Script) -> Trace:
    return _Forest(record, script).trace()


class _Forest:
    def __init__(self, record: TreeRecord, script: Script) -> None:
        self.transform = script.result.algorithm.endswith("transform")
        check_size([record.tables.size(at) for at in range(len(record.tables.nodes))])
        self.record, self.schedule, self.script = record, record.schedule, script
        self.tables = TreeTables(record)
        self.naming = self.tables.naming
        self.code = (*_START_CODE, *(_TRANSFORM_CODE if self.transform else _SHARE_CODE), *_END_CODE)
        self.box = {agent: at for at, agent in enumerate(self.schedule.subtree)}
        self.scenes: list[_Scene] = []
        self.subtrees: dict[int, Part] = {}
        # Where each agent's house is chosen, and where houses are split just before that.
        self.choices: dict[int, Part] = {}
        self.splits: dict[int, Part] = {}

    def trace(self) -> Trace:
        script, pruned = self.script, self.record.tables.pruned_above
        for agent in self.schedule.subtree:
            self._add_subtree(agent)
        self._add_roots()
        script.tables = keep(self.tables.drafts, script.room)
        script.note_pruning(pruned is not None)
        if self.transform and not self.record.convolutions:
            script.notes.append(_NO_SPLIT)
        elif any(each[1:] for each in self.record.convolutions.values()):
            script.notes.append(
                "The four stages are repeated for each house the parent could have. They are shown for the "
                "house that the parent gets in the answer."
            )
        sentence = say(
            "Hang the graph from {}; any root will do. A subtree touches the rest by one tie only, so all "
            "the rest needs to know is the house at its top and which houses it uses.",
            self.naming.names(self.schedule.roots, 3),
        )
        script.add(Step("Idea", sentence, (0,), spotlight=Spotlight(ring=Side("root", self.schedule.roots))))
        shown_at = {scene.part.table: self._play(scene) for scene in self.scenes}
        self._trace_back()
        glossary = _GLOSSARY | (convolution.GLOSSARY if self.transform else {})
        return script.finish(
            self.code, glossary, [self._flow(shown_at)], running_time=partial(subsets, script, "splits")
        )

    def _add_subtree(self, agent: int) -> None:
        name, children, focus = self.naming.agents[agent], self.schedule.children[agent], self.box[agent]
        phase = shorten(name.short, 8)
        if not children:
            self.subtrees[agent] = self.tables.leaf(agent, focus)
            sentence = say("{} is a leaf: whichever house {} has, there is no envy below.", name, name)
            self.scenes.append(_Scene(self.subtrees[agent], phase, sentence, (0,)))
            return
        so_far = None
        for count, child in enumerate(children, 1):
            offer = self.choices[child] = self.tables.offer(agent, child, self.subtrees[child], focus)
            sentence = say(
                "Attach {}’s subtree to {}. For each house of {} and each set of houses below, choose {}’s "
                "house so that the subtree and the new tie together cost least.",
                *(self.naming.agents[each] for each in (child, agent, agent, child)),
            )
            self.scenes.append(_Scene(offer, phase, sentence, (1,) if so_far or self.transform else (1, 2)))
            so_far = self._share(agent, count, (so_far, offer), child, phase) if so_far else offer
        assert so_far is not None
        self.subtrees[agent] = self.tables.subtree(agent, so_far, focus)
        sentence = say(
            "All of {}’s children are in. Counting {}’s own house as used gives T, the table of the whole "
            "subtree.",
            name,
            name,
        )
        self.scenes.append(_Scene(self.subtrees[agent], phase, sentence, (len(self.code) - 3,)))

    def _add_roots(self) -> None:
        so_far = None
        for count, root in enumerate(self.schedule.roots, 1):
            tree = self.choices[root] = self.tables.whole_tree(root, self.subtrees[root], self.box[root])
            sentence = say(
                "{} is a root, so this table covers a whole tree. Keep the cheapest house for the root.",
                self.naming.agents[root],
            )
            self.scenes.append(_Scene(tree, "Root", sentence, (len(self.code) - 2,)))
            so_far = self._share(None, count, (so_far, tree), root, "Root") if so_far else tree

    def _share(
        self, parent: int | None, count: int, parts: tuple[Part, Part], newest: int, phase: str
    ) -> Part:
        focus = len(self.box) if parent is None else self.box[parent]
        part = self.splits[newest] = self.tables.share(parent, count, parts, focus)
        if self.transform:
            sentence: Text = "Each set’s lowest power is its entry, just as if every split had been tried."
            lines: tuple[int, ...] = (len(self.code) - 4,)
        else:
            template = (
                "Split each set of houses in every way between the earlier {} and {}’s, and keep the "
                "cheapest."
            )
            sentence = say(
                template, "trees" if parent is None else "children’s subtrees", self.naming.agents[newest]
            )
            lines = (3, 4)
        self.scenes.append(_Scene(part, phase, sentence, lines))
        return part

    def _play(self, scene: _Scene) -> int:
        script, at, node = self.script, scene.part.table, scene.part.node
        table = script.tables[at]
        row = telling(table).row
        if scene.part in self.splits.values() and node in self.tables.stages:
            row = self.record.tables.chosen[node]
            self.tables.stages[node].play(script, scene.phase, len(_START_CODE), table.focus or 0)
        return script.add(
            script.asking(
                Step(
                    scene.phase,
                    script.with_pruning(scene.sentence) if table.kind else scene.sentence,
                    scene.lines,
                    at,
                    Ref(at, row),
                    table.focus,
                )
            )
        )

    def _trace_back(self) -> None:
        script, chosen, names = self.script, self.record.tables.chosen, self.naming.agents

        def visit(part: Part, sentence: Text, focus: int | None, *agents: int, ask: bool = True) -> None:
            entry = Ref(part.table, chosen[part.node])
            step = Step("Traceback", sentence, (len(self.code) - 2,), part.table, entry, focus)
            script.place(agents, script.asking(step, traceback=True) if ask else step)

        last = self.scenes[-1].part
        template = "The best entry of the last table is the least total envy: {}. Now find out who gets what."
        visit(last, say(template, script.first.envy), script.tables[last.table].focus, ask=False)
        for agent in reversed(self.schedule.subtree):
            if split := self.splits.get(agent):
                sentence = say("The winning split says which houses go to {}’s subtree.", names[agent])
                visit(split, sentence, script.tables[split.table].focus)
            sentence = say(
                "The entry remembers which house won for {}: {}.", names[agent], script.gets(agent)
            )
            visit(self.choices[agent], sentence, self.box[agent], agent)

    def _flow(self, shown_at: dict[int, int]) -> Flow:
        roots = self.schedule.roots
        sources = [tuple(self.box[child] for child in self.schedule.children[agent]) for agent in self.box]
        if roots[1:]:
            sources.append(tuple(self.box[root] for root in roots))
        places = tree_layout(sources, centred=True)
        boxes = []
        for agent, at in self.box.items():
            name, part, children = self.naming.agents[agent], self.subtrees[agent], len(sources[at])
            role = (
                "root"
                if agent in roots
                else "leaf"
                if not children
                else "1 child"
                if children == 1
                else f"{children} children"
            )
            hover = unformatted(say("The subtree of {}: {}", name, self.naming.names(part.agents, 12)))
            title = shorten(name.short, 8)
            tone: Tone = "joins" if children > 1 else "adds"
            boxes.append(Box(title, (role,), hover, *places[at], sources[at], shown_at[part.table], tone))
        if roots[1:]:
            last = shown_at[self.scenes[-1].part.table]
            boxes.append(
                Box(
                    "All trees",
                    (),
                    "Share the houses between the trees",
                    *places[-1],
                    sources[-1],
                    last,
                    "joins",
                )
            )
        return Flow("The rooted tree, from the leaves to the root", tuple(boxes))
