"""Taking a slide's instance to Explore, and back to that slide."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

from mehga.deck.editing import with_instance
from mehga.deck.kinds.exercise import exercise_of
from mehga.deck.slides import (
    ChallengeSlide,
    ComparisonSlide,
    ExerciseSlide,
    InstanceSlide,
    PaymentsSlide,
    Slide,
    SlideWithInstance,
    SolvedSlide,
    heading,
)
from mehga.model.errors import InputError, quote
from mehga.payments.money import read_total
from mehga.ui import session
from mehga.ui.deck.adding import being_changed
from mehga.ui.deck.history import open_deck
from mehga.ui.shown import Shown
from mehga.ui.text import plain
from mehga.ui.version import HIGHEST, OWN, Version


def change_in_explore(key: str) -> None:
    slide = open_deck().now.slides.get(key)
    if isinstance(slide, SlideWithInstance | ExerciseSlide):
        session.work().open(version_of(slide), f"open the slide {quote(heading(slide))}")
        being_changed()["key"] = key
        session.go("explore")


def version_of(slide: SlideWithInstance | ExerciseSlide) -> Version:
    if not isinstance(slide, SolvedSlide):
        own = (
            slide.instance
            if isinstance(slide, SlideWithInstance)
            else slide.instance or exercise_of(slide).instance
        )
        return Version(own)
    version = Version(slide.instance, objective=slide.objective, answer=slide.best, settled=bool(slide.best))
    if isinstance(slide, ChallengeSlide):
        return replace(version, mode="try", attempt=slide.allocation, shuffle=slide.allocation)
    if isinstance(slide, PaymentsSlide):
        with suppress(InputError):
            return replace(version, rent=read_total(slide.rent).typed, shown=HIGHEST)
        version = replace(version, subsidised=not slide.rent.strip())
    held = slide.after if isinstance(slide, ComparisonSlide) else getattr(slide, "allocation", None)
    return replace(version, own=held, shown=OWN) if held and held != slide.best else version


def as_changed(slide: SlideWithInstance | ExerciseSlide, now: Version, shown: Shown | None) -> Slide:
    """With Explore's instance, and the allocation on screen where the slide shows one."""
    changed: Slide = with_instance(slide, now.instance)
    if isinstance(changed, SolvedSlide):
        changed = replace(changed, objective=now.objective, best=now.answer)
    if shown is None:
        return changed
    held = shown.allocation.held
    if isinstance(changed, PaymentsSlide):
        return replace(changed, rent=now.rent if now.shown == HIGHEST else "", allocation=held)
    if isinstance(changed, InstanceSlide) or (isinstance(changed, ChallengeSlide) and not shown.is_answer):
        return replace(changed, allocation=held)
    return replace(changed, after=held) if isinstance(changed, ComparisonSlide) else changed


def offer_return(key: str, shown: Shown | None) -> None:
    history = open_deck()
    slides = history.now.slides
    slide = slides.get(key)
    if not isinstance(slide, SlideWithInstance | ExerciseSlide):
        being_changed().clear()
        st.rerun()
    number = history.now.keys.index(key) + 1
    if st.button(f"Return it to slide {number}", key="deck-return", type="primary", icon=":material/check:"):
        try:
            slides[key] = as_changed(slide, session.work().now, shown)
            history.change(f"change the instance of {quote(heading(slide))}", slides, key)
        except InputError as error:
            st.toast(plain(f"The slide is as it was. {error}"), icon=":material/error:", duration="long")
        else:
            session.go("deck")
    if st.button("Keep the slide as it was", key="deck-stay", type="tertiary"):
        session.go("deck")
