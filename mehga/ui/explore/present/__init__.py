"""Present mode: large type, no editing, and an allocation revealed after another way of sharing out."""

from pathlib import Path

import streamlit as st

from mehga.model.nouns import nouns_of
from mehga.picture.hairball import is_better_by_house
from mehga.ui import session
from mehga.ui.answer import Answer, show_progress
from mehga.ui.compare.challenge import offer_to_reveal
from mehga.ui.deck.adding import add_button, add_from_explore
from mehga.ui.explore.downloads import print_menu
from mehga.ui.explore.masthead import set_mode
from mehga.ui.explore.money_headline import show_search_for_highest
from mehga.ui.shown import Shown, on_screen
from mehga.ui.text import plain
from mehga.ui.work import Work

_NOTHING = "No comparison"


def show_presentation(work: Work, answer: Answer) -> None:
    instance = work.now.instance
    hidden = session.optimum_hidden()
    shown = None if hidden else on_screen(answer)
    st.html(Path(__file__).with_name("page.css"))
    with st.container(key="present", gap="xsmall"):
        top = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        top.title(
            plain(instance.title or f"Who gets which {nouns_of(instance).house}"), anchor=False, wrap=False
        )
        if hidden:
            offer_to_reveal()
        elif shown and shown.search_for_highest:
            show_search_for_highest(shown.search_for_highest)
        elif not (shown and shown.payments and shown.payments.rent):
            show_progress(answer, follow=True)
        if shown and shown.payments:
            from mehga.ui.explore.present.payments import show_payments

            with top:
                add_from_explore(shown)
                print_menu(shown)
            show_payments(shown.payments)
        elif shown:
            _show_slide(top, shown)
        top.button("Leave", icon=":material/close:", on_click=set_mode, args=(work, "solve"))


def _show_slide(top: st.delta_generator.DeltaGenerator, shown: Shown) -> None:
    # These are slow to import, and Explore's first screen does not need them.
    from mehga.compare.allocations import HIGHEST_VALUE, IMPROVEMENT, RANDOM, SERIAL, TITLES, by_rule
    from mehga.ui.compared import known_allocations
    from mehga.ui.deck.from_screen import comparison_slide
    from mehga.ui.explore.present.slide import show_slide

    instance = shown.allocation.instance
    subject, *known = known_allocations(shown)
    own = {each.title: each for each in known if each.key != IMPROVEMENT}
    rules = {TITLES[key]: key for key in (SERIAL, HIGHEST_VALUE, RANDOM)}
    with top:
        choice = st.selectbox(
            "Compare with", [*own, *rules, _NOTHING], label_visibility="collapsed", width=210
        )
        by_house = st.segmented_control(
            "Picture",
            [False, True],
            default=is_better_by_house(instance),
            required=True,
            format_func=lambda chosen: plain(f"By {nouns_of(instance).house}") if chosen else "Friends",
            label_visibility="collapsed",
        )
        rival = by_rule(rules[choice], instance) if choice in rules else own.get(choice)
        add_button(lambda _: comparison_slide(session.work().now, shown, rival, by_house=by_house))
        print_menu(shown)
    show_slide(subject, rival, known, shown.result.objective, by_house=by_house)
