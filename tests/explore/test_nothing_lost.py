"""Random visits, with reloads, after which all that the visitor had can be got back."""

from dataclasses import replace
from random import Random

import pytest
import streamlit as st

from mehga.instances.examples import DEFAULT, example
from mehga.model.objective import OBJECTIVES
from mehga.questions.changes import Baseline
from mehga.ui import my_work, session, storage
from mehga.ui.data.correcting import corrected
from mehga.ui.decomposition import actions
from mehga.ui.explore import attempt, menus
from mehga.ui.explore.editor import Editor
from mehga.ui.explore.masthead import set_mode
from mehga.ui.packing import for_link, pack
from mehga.ui.shown import allocations
from mehga.ui.version import TRADE_OFF, Version

SMALL = (DEFAULT, "three-flatmates", "terrace", "ground-floor")
# Fewer than the steps that a reload keeps.
ACTIONS = 45


@pytest.fixture(autouse=True)
def session_state(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})


class Visit:
    """The visitor's actions, through the functions that the pages call, and a model of storage.js."""

    def __init__(self, seed):
        self.chance, self.history, self.items = Random(seed), None, {}

    @property
    def work(self):
        return session.work()

    def any_allocation(self):
        return attempt.shuffled(session.instance(), self.chance.getrandbits(32))

    def search(self):
        """Never finds the same allocation twice, so an answer that is dropped stays lost."""
        if self.work.challenge:
            self.work.solve_automatically()
        if not self.work.now.settled:
            self.work.keep_answer(self.any_allocation().held, settled=True)

    def store(self):
        order = storage.autosave().to_store()
        self.history = order["history"]
        self.items |= {item["id"]: item for item in order["items"]}
        storage.autosave().acknowledge(storage.autosave().receipts)

    def reload(self, *, with_history=True):
        self.store()
        st.session_state.clear()
        storage.autosave().restore({"history": self.history} if with_history else {})
        assert not storage.autosave().notes

    def operate(self, kind, **details):
        Editor(self.work).receive({"tab": "", "operations": [{"number": 1, "kind": kind, "with": details}]})

    def edit(self):
        choose, instance = self.chance.choice, session.instance()
        (agent, other), house = self.chance.choices(instance.agents, k=2), choose(instance.houses)
        name = f"New {self.chance.getrandbits(20)}"
        edits = {
            "add_agent": {"name": name, "at": [0, 0], "friend": agent},
            "remove_agent": {"name": agent},
            "rename_agent": {"name": agent, "to": name},
            "move_agent": {"name": agent, "at": [self.chance.randrange(300), 0]},
            "connect": {"first": agent, "second": other},
            "set_values": {"agent": agent, "house": house, "rows": [[str(self.chance.randrange(20))]]},
            "pin": {"agent": agent, "house": house},
            "swap": {"first": agent, "second": other},
        }
        kind = choose(list(edits))
        self.operate(kind, **edits[kind])

    def try_it(self):
        set_mode(self.work, self.chance.choice(["try", "challenge"]))
        self.chance.choice([attempt.shuffle, attempt.adopt])(self.work)

    def solve_otherwise(self):
        work, choose = self.work, self.chance.choice
        choose(
            [
                lambda: work.set_algorithm(choose(["auto", "tree", "general"])),
                lambda: work.set_objective(choose(list(OBJECTIVES))),
                lambda: work.set_time_limit(60),
            ]
        )()

    def choose_allocation(self):
        work, allocation = self.work, self.any_allocation()
        self.chance.choice(
            [
                lambda: work.adopt(allocation, "use another allocation"),
                lambda: work.change("use a point", trade_off=allocation.held, shown=TRADE_OFF),
                lambda: work.set_baseline(Baseline.of(allocation, "Then"), "keep a baseline"),
                lambda: work.set_baseline(None, "drop the baseline"),
                lambda: work.show(self.chance.choice(list(allocations(work.now)))),
            ]
        )()

    def decompose(self):
        size = len(session.instance().agents)
        if self.chance.random() < 0.5:
            actions.respond({"order": self.chance.sample(range(size), size)})
        else:
            actions.use_own(self.chance.random() < 0.5)

    def open_another(self):
        slug, instance = self.chance.choice(SMALL), session.instance()
        link = pack(for_link(Version(example(slug)), challenge=self.chance.random() < 0.5))
        files = replace(instance, pinned={}, counts=tuple(count + 1 for count in instance.counts))
        correction = corrected(self.work.now, files)
        self.chance.choice(
            [
                lambda: menus.respond({"action": "example", "slug": slug}),
                lambda: menus.respond({"action": "blank", "people": 4, "houses": 2}),
                lambda: session.open_in("steps", example(slug), "treewidth"),
                lambda: storage._open_link(link),
                lambda: self.work.open(correction.version, "correct it") if correction else None,
            ]
        )()

    def use_my_work(self):
        if self.items:
            my_work.respond({"action": "open", **self.chance.choice(list(self.items.values()))})

    def look(self):
        set_mode(self.work, self.chance.choice(["solve", "try", "present"]))

    def undo(self):
        self.operate("undo")

    def redo(self):
        self.operate("redo")

    def reachable(self):
        """By Undo and Redo alone, which leave the visitor where they were."""
        work, back, on = self.work, len(self.work.past), len(self.work.future)
        found = set()
        for move in [work.undo] * back + [work.redo] * (back + on) + [work.undo] * on:
            found |= belongings(work.now)
            move()
        return found | belongings(work.now)


def belongings(now):
    answers = [now.answer if now.settled else None, *(other.held for other in now.other_answers)]
    held = [
        *answers,
        now.own,
        now.trade_off,
        now.attempt,
        now.baseline,
        now.decomposition,
        now.own_decomposition,
    ]
    return {(now.instance, None)} | {(now.instance, thing) for thing in held if thing}


STEPS = [*[Visit.edit] * 3, Visit.try_it, Visit.solve_otherwise, Visit.choose_allocation, Visit.decompose]
STEPS += [Visit.open_another, Visit.use_my_work]
MOVES = [Visit.look, Visit.undo, Visit.undo, Visit.redo, Visit.reload]


@pytest.mark.parametrize("seed", range(25))
def test_whatever_the_visitor_had_can_be_got_back(seed):
    visit, had, last_seen = Visit(seed), set(), {}
    visit.search()
    for action in visit.chance.choices(STEPS + MOVES, k=ACTIONS):
        before, undone = visit.work.now, list(visit.work.future)
        had |= belongings(before)
        action(visit)
        if action is Visit.reload:
            assert visit.work.now == before
        elif action in STEPS and not visit.work.future:
            # To undo something and then go another way is the one way to give it up.
            had -= set().union(*map(belongings, undone))
        visit.search()
        if visit.work.now.listed:
            last_seen[visit.work.now.item] = visit.work.now
        if visit.chance.random() < 0.6:  # Streamlit merges quick runs, and the browser hears only the last.
            visit.store()
    assert last_seen
    visit.reload()
    stored = dict(visit.items)
    assert had <= visit.reachable()

    # My work does not depend on the history, which is bounded.
    visit.reload(with_history=False)
    for id, version in last_seen.items():
        my_work.respond({"action": "open", **stored[id]})
        assert visit.work.now == replace(version, mode="solve", challenge=False)


def test_an_adopted_allocation_is_never_the_shuffle():
    work = session.work()
    set_mode(work, "try")
    attempt.swap(work, *work.now.instance.agents[:2])
    attempt.adopt(work)
    mine = work.now.own
    for start_again in (attempt.shuffle, attempt.start_challenge):
        set_mode(work, "try")
        start_again(work)
        set_mode(work, "solve")
        assert allocations(work.now)[work.now.shown][1].held == mine


def test_looking_at_another_algorithm_objective_or_decomposition_keeps_the_one_that_i_had():
    visit = Visit(0)
    visit.search()
    actions.respond({"order": list(range(len(session.instance().agents)))})
    had = visit.work.now
    visit.work.set_algorithm("binary-pairs")
    visit.work.set_objective("envious-agents")
    actions.use_own(False)
    visit.reload()
    visit.work.set_objective(had.objective)
    visit.work.set_algorithm("auto")
    actions.use_own(True)
    assert visit.work.now == had


def test_only_what_the_visitor_made_or_edited_is_listed():
    visit = Visit(0)
    visit.search()
    visit.work.set_algorithm("general")
    attempt.start_challenge(visit.work)
    session.open_in("steps", example("terrace"), "tree")
    visit.store()
    assert not visit.items
    visit.operate("move_agent", name=example("terrace").agents[0], at=[1, 2])
    menus.respond({"action": "blank", "people": 4, "houses": 2})
    menus.respond({"action": "example", "slug": DEFAULT})
    visit.store()
    assert {item["name"] for item in visit.items.values()} == {example("terrace").title, "My own instance"}


def test_the_stored_history_is_bounded_and_a_large_present_is_read_from_my_work():
    visit = Visit(0)
    for place in range(60):
        visit.operate("move_agent", name=example(DEFAULT).agents[0], at=[place, 0])
    visit.reload()
    assert len(visit.work.past) == 50
    small = visit.work.now
    visit.work.load(replace(small.instance, description="long " * 200_000), "load it")
    large, order = visit.work.now, storage.autosave().to_store()
    text = next(item["text"] for item in order["items"] if item["id"] == order["present"])
    for present, expected in ((text, large), (None, small)):
        st.session_state.clear()
        storage.autosave().restore({"history": order["history"], "present": present})
        assert visit.work.now == expected


def test_work_too_large_to_store_leaves_the_earlier_save_and_is_stored_once_it_shrinks(monkeypatch):
    visit = Visit(0)
    monkeypatch.setattr("mehga.ui.autosave._LONGEST_HISTORY", 10)
    with monkeypatch.context() as patch:
        patch.setattr("mehga.ui.autosave.LONGEST_ITEM", 10)
        visit.operate("add_agent", name="New", at=[0, 0])
        visit.store()
    assert (visit.history, visit.items) == (None, {})
    visit.operate("remove_agent", name="New")
    visit.store()
    assert visit.history and list(visit.items) == [visit.work.now.item]


@pytest.mark.parametrize(("key", "text"), [("history", "9.from the future"), ("released", "1.damaged")])
def test_what_cannot_be_opened_is_kept_in_my_work(key, text):
    autosave = storage.autosave()
    autosave.restore({key: text})
    assert "could not be opened" in autosave.notes[0]
    assert [item["text"] for item in autosave.to_store()["items"]] == [text]
