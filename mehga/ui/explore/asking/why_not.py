"""Why did X not get Y? Solves with that pin, and shows what it costs."""

from dataclasses import replace

import streamlit as st

from mehga.model.allocation import Allocation
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.wording import counted
from mehga.picture.wording import called
from mehga.questions import why_not
from mehga.questions.changes import moves_between
from mehga.ui.computing import Computation
from mehga.ui.explore.asking.context import Context, Preview, choose_name, has_settled
from mehga.ui.explore.cells import with_table
from mehga.ui.search import Request, Search
from mehga.ui.text import plain
from mehga.workers.solving import find

_SLOT = "why-not"
_TIME_LIMIT = 10
_SLOW_SECONDS = 1
_BEST, _SIMPLEST = "Best", "Simplest"
_computation = Computation(_SLOT, find, 64)


def show(context: Context) -> Preview | None:
    editor, instance = context.editor, context.instance
    with st.container(horizontal=True, gap="xsmall"):
        agent = choose_name("Why did", instance.agents, editor.selected, editor.point_at)
        wanted = editor.wanted if agent is None else editor.wanted or _first_wish(context.allocation, agent)
        house = choose_name("not get", instance.houses, wanted, editor.want)
    if agent is None or house is None:
        st.caption(context.say("Choose the person, here or in the drawing, and the house."))
    elif context.allocation.held[agent] == house:
        st.markdown(plain(f"{called(instance.agents[agent])} does get {called(instance.houses[house])}."))
    elif has_settled(context):
        if rule := why_not.rule_in_the_way(instance, agent, house):
            st.markdown(f"**{plain(rule)}** Without that rule:")
        try:
            return _show_answer(context, why_not.with_pin(instance, agent, house), agent)
        except InputError as error:
            st.warning(plain(error))
            return None
    _computation.drop_job()
    return None


def _first_wish(allocation: Allocation, agent: int) -> str | None:
    """The house that the agent values most, of those that they do not have."""
    instance = allocation.instance
    others = [
        house for house, count in enumerate(instance.counts) if count and house != allocation.held[agent]
    ]
    return instance.houses[max(others, key=lambda house: instance.scaled[agent, house])] if others else None


def _show_answer(context: Context, pinned: Instance, agent: int) -> Preview | None:
    before, objective = context.allocation, context.work.now.objective
    simplest = why_not.simplest_way(pinned, before.held, agent, objective)
    baseline, answer = context.work.now.baseline, context.answer.result
    current = baseline.held(pinned) if baseline else before.held
    request = Request("auto", _TIME_LIMIT, None, objective, current)
    # One pin seldom makes a hard instance easy, and trying would hold up the first answer.
    slow = bool(answer and answer.seconds > _SLOW_SECONDS)
    search = Search(_computation, pinned, request, simplest.held, known_slow=slow)
    state = search.state()
    if (best := state.result) is None:
        st.warning(plain(state.problem))
        return None
    if search.rank(simplest) < search.rank(best.assignment):
        best = replace(best, assignment=simplest)
    sentence, buttons = st.container(), st.container(horizontal=True, vertical_alignment="center")
    moves = {_BEST: moves_between(before, best.assignment), _SIMPLEST: moves_between(before, simplest)}
    way = len(moves[_SIMPLEST]) < len(moves[_BEST]) and buttons.segmented_control(
        "Way",
        list(moves),
        format_func=lambda each: f"{each} ({counted(len(moves[each]), 'move')})",
        default=_BEST,
        required=True,
        key="why-not-way",
        label_visibility="collapsed",
    )
    shown = replace(best, assignment=simplest) if way == _SIMPLEST else best
    after = shown.assignment
    sentence.markdown(
        f"**{plain(why_not.verdict(before, shown, agent, baseline, simplest=way == _SIMPLEST))}**"
    )
    with buttons:
        _offer(context, after, agent)
    if state.job:
        search.watch(state.job, _SLOT, best)
    elif state.interrupted:
        st.button("Search again", on_click=_computation.drop_job)
    label = f"What if {called(pinned.agents[agent])} got {called(pinned.houses[after.held[agent]])}"
    return context.preview(
        Allocation(context.instance, after.held), label, why_not.new_envy_sentence(before, after)
    )


def _offer(context: Context, allocation: Allocation, agent: int) -> None:
    instance = allocation.instance
    what = f"pin {quote(instance.agents[agent])} to {quote(instance.houses[allocation.held[agent]])}"

    def adopt() -> None:
        pinned = with_table(instance, instance.scaled)
        context.work.adopt(Allocation(pinned, allocation.held), what)
        context.editor.close_question()

    st.button(
        "Adopt it",
        icon=":material/push_pin:",
        type="primary",
        help="Pins them there, and makes this the answer. It can be undone.",
        on_click=adopt,
    )
