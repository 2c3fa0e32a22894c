"""Who pays what? Rents for a total, or the least subsidies for the allocation on screen."""

from dataclasses import dataclass
from pathlib import Path

import streamlit as st

from mehga.explain import payments as explained
from mehga.model.errors import InputError
from mehga.payments.money import read_total
from mehga.payments.outcomes import Circle, Payments
from mehga.ui import session
from mehga.ui.components import component
from mehga.ui.explore import edits
from mehga.ui.explore.asking.context import Context, Preview, choose_name
from mehga.ui.explore.editor import Editor
from mehga.ui.mirror import mirror
from mehga.ui.payments import QUESTION, payments_for
from mehga.ui.text import plain
from mehga.ui.version import HIGHEST, OWN
from mehga.ui.work import Work

_RENTS, _SUBSIDIES = "Split a rent", "Pay subsidies"
_FORM, _TOTAL = "money-form", "total-rent"
_MOST_IN_A_FLAT = 12
_MOST_WORTH_DRAWING = 250
_PACKAGE = Path(__file__).parents[3]
_tables = component(
    "payments", js=Path(__file__).with_name("ledger.js"), css=_PACKAGE / "report/templates/payments.css"
)


@dataclass
class _Form:
    """`seen` is the choice of payments that the form last followed. An undo or a link can change that."""

    seen: object = None
    tab: str = _RENTS
    typed: str = ""
    error: str = ""


def asks_for_subsidies(editor: Editor) -> bool:
    return editor.open_question == QUESTION and session.kept(_FORM, _Form).tab == _SUBSIDIES


def show(context: Context) -> Preview | None:
    now, form = context.work.now, session.kept(_FORM, _Form)
    if form.seen != (seen := (now.rent, now.subsidised, now.item)):
        tab = _SUBSIDIES if now.subsidised else _RENTS if now.rent else form.tab
        form.seen, form.tab, form.typed, form.error = seen, tab, now.rent, ""

    def turn_to(tab: str) -> None:
        form.tab = tab
        if tab == _SUBSIDIES and len(now.instance.agents) <= _MOST_WORTH_DRAWING:
            context.editor.choose_picture("graph")

    top = st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute")
    top.segmented_control(
        "Kind of payment",
        (_RENTS, _SUBSIDIES),
        required=True,
        label_visibility="collapsed",
        **mirror("money-tab", form.tab, turn_to),
    )
    st.caption(plain(explained.in_money(now.instance)))
    return _show_rents(context, form) if form.tab == _RENTS else _show_subsidies(context, top)


def _show_rents(context: Context, form: _Form) -> Preview | None:
    work, found = context.work, context.shown.money
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.text_input(
            "Total rent",
            placeholder="Total rent, such as £3,200",
            label_visibility="collapsed",
            **mirror(_TOTAL, form.typed, lambda _: _split(work, form)),
        )
        st.button("Split it", key="split-rent", on_click=_split, args=(work, form))
    if form.error:
        st.error(plain(form.error), icon=":material/error:")
    _offer_all_ties(context)
    if not work.now.rent or work.now.shown != HIGHEST:
        st.markdown(
            context.say("Get who lives in which house and what each pays, with no envy between friends.")
        )
    elif context.shown.search_for_highest:
        st.caption("The rents follow when the search has ended.")
    elif found is None:
        st.warning("A short search found no allocation that keeps the rules, so there are no rents.")
    elif isinstance(found, Circle):
        _show_circle(found, "rents")
    else:
        _show_payments(context, found)
    return None


def _split(work: Work, form: _Form) -> None:
    form.typed = st.session_state[_TOTAL]
    try:
        total = read_total(form.typed)
    except InputError as error:
        form.error = f"{error} Nothing was changed." if work.now.rent else str(error)
    else:
        form.error = ""
        work.choose_payments("split the rent", rent=total.typed, shown=HIGHEST)


def _offer_all_ties(context: Context) -> None:
    instance = context.instance
    if len(instance.agents) > _MOST_IN_A_FLAT or edits.is_complete(instance):
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.caption("Only friends compare.")
        st.button(
            "Everyone knows everyone",
            type="secondary" if instance.edges else "primary",
            on_click=context.editor.connect_everyone,
        )


def _show_subsidies(context: Context, top: st.delta_generator.DeltaGenerator) -> Preview | None:
    work, found = context.work, payments_for(context.allocation)
    if isinstance(found, Circle):
        _show_circle(found, "subsidies")
        return _offer_trade(context, found)
    in_use = work.now.subsidised
    if found.total and not in_use:
        top.button(
            "Use these subsidies",
            type="primary",
            help="Present, the report, the slips, exports and links then have them.",
            on_click=lambda: work.choose_payments("pay subsidies", subsidised=True),
        )
    _show_payments(context, found)
    return None if in_use or not found.total else Preview(found, explained.title(found))


def _offer_trade(context: Context, circle: Circle) -> Preview | None:
    work = context.work

    def adopt(what: str, **parts: object) -> None:
        work.choose_payments(what, subsidised=work.now.subsidised, **parts)

    with st.container(horizontal=True, gap="xsmall"):
        if not circle.broken_rules:
            traded = {"own": circle.after.held, "shown": OWN}
            st.button("Make the trade", type="primary", on_click=adopt, args=("trade",), kwargs=traded)
        if work.now.shown != HIGHEST:
            st.button(
                "Go to the highest value",
                help="No trade can add to its value, so subsidies work there unless a rule is in the way.",
                on_click=lambda: adopt("show the highest value", shown=HIGHEST),
            )
    return None if circle.broken_rules else Preview(circle.after, "After the trade")


def _show_circle(circle: Circle, kind: str) -> None:
    from mehga.report.payments import trade_html

    st.markdown(plain(circle.refusal(kind)))
    _tables(key="money-tables", data={"html": str(trade_html(circle))})


def _show_payments(context: Context, payments: Payments) -> None:
    from mehga.report.payments import MOST_LISTED, ledger_html

    editor, agents = context.editor, context.instance.agents
    st.markdown(f"**{plain(explained.verdict(payments))}**")
    for warning in explained.warnings(payments):
        st.markdown(f":orange[{plain(warning)}]")
    if not (payments.rent or payments.total):
        return
    if len(agents) > MOST_LISTED:
        choose_name("Find", agents, editor.selected, editor.point_at)
    opened = agents.index(editor.selected) if editor.selected in agents else None
    _tables(key="money-tables", data={"html": str(ledger_html(payments, opened))})
    advice = context.say("Choose any person to compare their house with their friends’.")
    st.caption(f"{advice} {plain(' '.join(explained.remarks(payments)))}")
