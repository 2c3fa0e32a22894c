"""The player in the app: payloads that a worker computes, and the links to other pages."""

import json
from dataclasses import replace

import pytest
import streamlit as st

from mehga.deck import slides
from mehga.deck.course import course
from mehga.deck.deck import Deck
from mehga.deck.payloads import fingerprint, payload
from mehga.instances.examples import example
from mehga.structure.decomposition import TreeDecomposition
from mehga.ui import session
from mehga.ui.learn import player
from mehga.ui.learn.links import links
from mehga.ui.steps.links import viewing

FLAT = example("three-flatmates")
ONE_BAG = TreeDecomposition(((0, 1, 2),), ())


@pytest.fixture(autouse=True)
def session_state(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})


def ask(*wanted):
    st.session_state["deck"] = {"wanted": [*map(fingerprint, wanted)]}
    data, job = player.serve_deck(Deck("", wanted), "deck")
    return [*data["replies"].values()], job


def test_a_run_is_left_to_a_worker_which_may_be_cancelled_or_refuse(monkeypatch):
    monkeypatch.setattr(player, "_WORTH_WAITING_SECONDS", 0)
    run = slides.RunSlide(instance=replace(FLAT, title="For a worker"), algorithm="brute-force", note="*a*")
    text = slides.TextSlide()
    replies, job = ask(text, run)
    assert len(replies) == 1 and not job.finished
    job.cancel()
    job.wait(60)
    assert ask(run) == ([{"problem": "It was cancelled."}], None)

    ask(run)[1].wait(60)
    (reply,), job = ask(run)
    assert job is None and "<em>a</em>" in reply["note"]
    assert json.loads(reply["payload"])["packed"] == json.loads(payload(run))["packed"]
    # Other words need no worker.
    assert ask(replace(run, title="Again"))[1] is None

    refused = replace(run, algorithm="binary-pairs")
    ask(refused)[1].wait(60)
    (reply,), job = ask(refused)
    assert job is None and "pair" in reply["problem"]


def follow(slide, label, place=""):
    links(slide, place)[label]()
    session.kept("link", session._Link).page = None
    return session.work().now


def test_explore_opens_on_the_allocation_and_objective_of_the_slide():
    slide = slides.InstanceSlide(instance=FLAT, allocation=(1, 0, 2), objective="max-agent-envy")
    now = follow(slide, "Edit it in Explore")
    assert (now.allocations[now.shown], now.objective, now.listed) == ((1, 0, 2), slide.objective, False)
    now = follow(slides.ChallengeSlide(instance=FLAT, allocation=(1, 0, 2)), "Edit it in Explore")
    assert (now.attempt, now.challenge) == ((1, 0, 2), True)


@pytest.mark.parametrize(("place", "opened"), [("", "4-turn"), ("7", "7")])
def test_steps_opens_the_same_run_at_the_same_step(place, opened):
    how = {"algorithm": "treewidth", "decomposition": ONE_BAG, "prune": True, "step": 4, "your_turn": True}
    now = follow(slides.RunSlide(instance=FLAT, **how), "Watch it in Steps", place)
    assert (now.algorithm, now.decomposition, viewing().prune) == ("treewidth", ONE_BAG, True)
    assert session.take_hint("place") == opened


def test_every_link_of_the_course_can_be_followed():
    offered = [(slide, *each) for slide in course().slides for each in links(slide).items()]
    for slide, label, action in offered:
        assert isinstance(action, str) or not follow(slide, label).listed
    assert len(offered) > len(course().slides)
