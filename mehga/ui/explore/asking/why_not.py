"""Why did X not get Y, or a place with Z? Solves with that rule, and shows what it costs."""

import math

import streamlit as st

from mehga.model.allocation import Allocation, count_moves
from mehga.model.errors import InputError, NotApplicable, quote
from mehga.model.instance import Instance
from mehga.model.objective import FEWEST
from mehga.model.rulebook import rules_of, sentence
from mehga.model.sharing import Clash
from mehga.model.wording import counted
from mehga.picture.wording import called
from mehga.questions import why_not
from mehga.questions.changes import closest_allocation, moves_between
from mehga.ui.caching import shared
from mehga.ui.computing import Computation
from mehga.ui.explore.asking.context import Context, Preview, choose_name, has_settled
from mehga.ui.explore.cells import with_table
from mehga.ui.search import Request, Search
from mehga.ui.text import plain
from mehga.workers.solving import find

_SLOT = "why-not"
_TIME_LIMIT = 10
_SLOW_SECONDS = 1
_MOST_FRIENDS_TRIED = 5
_FAIREST, _SIMPLEST = "Fairest", "Simplest"
_computation = Computation(_SLOT, find, 64)


def show(context: Context) -> Preview | None:
    editor, instance, held = context.editor, context.instance, context.allocation.held
    with st.container(horizontal=True, gap="xsmall"):
        agent = choose_name("Why did", instance.agents, editor.selected, editor.point_at)
        named = () if agent is None else instance.sharing.wishes.get(agent, ())
        options = [*(_place_with(instance, friend) for friend in named), *instance.houses]
        wanted = editor.wanted
        if agent is not None and wanted not in options:
            wanted = _first_wish(context.allocation, agent)
        chosen = choose_name("not get", options, wanted, editor.want)
    if agent is None or chosen is None:
        st.caption(context.say("Choose the person, here or in the drawing, and the house."))
        _computation.drop_job()
        return None
    friend = named[chosen] if chosen < len(named) else None
    house = chosen - len(named) if friend is None else held[friend]
    if held[agent] == house:
        st.markdown(plain(f"{called(instance.agents[agent])} does get {called(options[chosen])}."))
    elif has_settled(context):
        if friend is None and (rule := why_not.rule_in_the_way(instance, agent, house)):
            st.markdown(f"**{plain(rule)}** Without that rule:")
        try:
            return _show_answer(context, agent, house, friend)
        except Clash as clash:
            _show_clash(instance, clash)
        except (InputError, NotApplicable) as error:
            st.warning(plain(error))
    _computation.drop_job()
    return None


def _show_clash(instance: Instance, clash: Clash) -> None:
    """The rule that the question itself supposes is not among those in the way."""
    own = rules_of(instance)
    rules = [rule for rule in clash.rules if rule in own or rule.kind not in ("pinned", "together")]
    lines = "".join(f"\n- {plain(sentence(instance, rule, called))}" for rule in rules)
    lifting = f"lifting {'one of these rules' if len(rules) > 1 else 'this rule'}:\n{lines}"
    st.markdown(f"**The rules do not allow it.** It would take {lifting if rules else 'more places.'}")


def _place_with(instance: Instance, friend: int) -> str:
    return f"a place with {instance.agents[friend]}"


@shared(32)
def _easiest_company(allocation: Allocation, agent: int) -> int:
    """Of the first few whom the agent named, the one whom it takes the fewest moves to join."""
    instance = allocation.instance

    def moves(friend: int) -> float:
        try:
            joined = closest_allocation(why_not.with_company(instance, agent, friend), allocation.held)
        except (InputError, NotApplicable):
            return math.inf
        return count_moves(allocation.held, joined.held)

    return min(instance.sharing.wishes[agent][:_MOST_FRIENDS_TRIED], key=moves)


def _first_wish(allocation: Allocation, agent: int) -> str | None:
    """Company for one who is alone. Otherwise the house that they value most, of those they do not have."""
    instance = allocation.instance
    if agent in allocation.alone:
        return _place_with(instance, _easiest_company(allocation, agent))
    others = [
        house for house, count in enumerate(instance.counts) if count and house != allocation.held[agent]
    ]
    return instance.houses[max(others, key=lambda house: instance.scaled[agent, house])] if others else None


def _show_answer(context: Context, agent: int, house: int, friend: int | None) -> Preview | None:
    before, now, answer = context.allocation, context.work.now, context.answer.result
    if friend is None:
        ruled = why_not.with_pin(now.instance, agent, house)
        simplest = why_not.simplest_way(ruled, before.held, agent, now.objective)
    else:
        ruled = why_not.with_company(now.instance, agent, friend)
        simplest = closest_allocation(ruled, before.held)
    current = now.current or before.held
    request = Request("auto", _TIME_LIMIT, None, now.objective, current, FEWEST if now.sent else None)
    # One pin seldom makes a hard instance easy, and trying would hold up the first answer.
    slow = bool(answer and answer.seconds > _SLOW_SECONDS)
    search = Search(_computation, ruled, request, simplest.held, known_slow=slow)
    state = search.state()
    if (best := state.result) is None:
        st.warning(plain(state.problem))
        return None
    if search.rank(simplest) < search.rank(best.assignment):
        best = best.about(simplest, current)
    said, buttons = st.container(), st.container(horizontal=True, vertical_alignment="center")
    moves = {_FAIREST: moves_between(before, best.assignment), _SIMPLEST: moves_between(before, simplest)}
    way = len(moves[_SIMPLEST]) < len(moves[_FAIREST]) and buttons.segmented_control(
        "Way",
        list(moves),
        format_func=lambda each: f"{each} ({counted(len(moves[each]), 'move')})",
        default=_FAIREST,
        required=True,
        key="why-not-way",
        label_visibility="collapsed",
    )
    shown = best.about(simplest, current) if way == _SIMPLEST else best
    after = shown.assignment
    names, judge = now.instance.agents, why_not.verdict if friend is None else why_not.company_verdict
    verdict = judge(before, shown, agent, now.baseline, simplest=way == _SIMPLEST)
    if friend is None:
        wanted = now.instance.houses[house]
        what, does = f"pin {quote(names[agent])} to {quote(wanted)}", "Pins them there"
    else:
        wanted = _place_with(now.instance, friend)
        what, does = f"put {quote(names[agent])} with {quote(names[friend])}", "Keeps the two together"
    said.markdown(f"**{plain(verdict)}** {plain(why_not.why_others_move(before, agent, house))}")
    buttons.button(
        "Adopt it",
        icon=":material/push_pin:",
        type="primary",
        help=f"{does}, and makes this the answer. It can be undone.",
        on_click=_adopt,
        args=(context, after, what),
    )
    if state.job:
        search.watch(state.job, _SLOT, best)
    elif state.interrupted:
        st.button("Search again", on_click=_computation.drop_job)
    label = f"What if {called(names[agent])} got {called(wanted)}"
    caveat = "A way with more moves may lose less. " * (after.value < before.value)
    remark = caveat + why_not.new_envy_sentence(before, after)
    return context.preview(Allocation(context.instance, after.held), label, remark)


def _adopt(context: Context, allocation: Allocation, what: str) -> None:
    ruled = allocation.instance
    context.work.adopt(Allocation(with_table(ruled, ruled.scaled), allocation.held), what)
    context.editor.close_question()
