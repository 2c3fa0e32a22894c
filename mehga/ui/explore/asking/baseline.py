"""What changed? Keeping a baseline, marking it as sent, and choosing which allocation is shown."""

from dataclasses import dataclass

import streamlit as st

from mehga.model.errors import InputError
from mehga.model.nouns import nouns_of
from mehga.questions.changes import Baseline
from mehga.ui import session
from mehga.ui.explore.asking import further_moves
from mehga.ui.explore.asking.context import Context, Preview, show_changes
from mehga.ui.explore.downloads import movers_slips, offer_to_mark
from mehga.ui.mirror import mirror
from mehga.ui.shown import allocations
from mehga.ui.text import plain
from mehga.ui.version import ANSWER, BASELINE, OWN, TRADE_OFF
from mehga.ui.work import Work

_KEPT_AS = {ANSWER: "an earlier answer", OWN: "made by hand", TRADE_OFF: "a point of the trade-off"}


@dataclass
class _Upload:
    """What came of reading the file."""

    notes: str = ""
    error: str = ""
    may_have_closed: bool = False


def show(context: Context) -> Preview | None:
    work, now = context.work, context.work.now
    available = allocations(now)
    shown = now.shown if now.shown in available else ANSWER
    preview = None
    if now.baseline is None:
        st.markdown(
            f"Keep a **baseline**, and after every edit the solver moves as few {context.say('people')} "
            "from it as it can without adding envy. Once a list has been **sent**, it moves as few "
            "as the rules allow."
        )
    elif shown == BASELINE:
        st.markdown("The baseline itself is on screen.")
    else:
        preview = further_moves.show(context, now.sent) if now.sent else None
        if not preview:
            st.markdown(f"**Since the baseline** ({plain(now.baseline.label)}):")
            show_changes(now.baseline, context.allocation, now.objective)
    with st.container(horizontal=True, gap="xsmall"):
        for file in movers_slips(context.shown):
            file.button(key="slips-from-question")
        offer_to_mark(context.shown, "sent-from-question")
        if shown != BASELINE and not now.sent:
            kept = Baseline.of(context.allocation, _KEPT_AS[shown])
            keep = (kept, "keep a baseline")
            st.button(
                "Keep this one as the baseline",
                icon=":material/bookmark:",
                on_click=work.set_baseline,
                args=keep,
            )
        if now.baseline:
            st.button("Drop the baseline", on_click=work.set_baseline, args=(None, "drop the baseline"))
    if baseline := now.baseline:
        st.toggle(
            "The baseline has been sent: fewest moves first",
            **mirror("sent", bool(now.sent), lambda on: work.mark_as_sent(baseline) if on else work.unmark()),
        )
    if len(available) > 1:
        st.radio(
            "Show, present, compare and export",
            list(available),
            format_func=lambda role: plain(available[role][0]),
            **mirror("shown", shown if shown in available else None, work.show),
        )
    if now.baseline and BASELINE not in available:
        st.caption(
            "The baseline cannot be shown itself: it leaves someone out, or uses places that are gone."
        )
    _show_upload(work)
    return preview


def _show_upload(work: Work) -> None:
    upload = session.kept("baseline-upload", _Upload)
    file = st.file_uploader(
        plain(nouns_of(work.now.instance).reword("Or upload a baseline: a table of people and their houses")),
        key="baseline-file",
        on_change=lambda: _read(work, upload),
    )
    if file and upload.error:
        st.error(plain(f"{upload.error} Nothing was changed."), icon=":material/error:")
        if upload.may_have_closed:
            st.button("No, what is not listed has closed", on_click=_read, args=(work, upload, True))
    elif file and upload.notes:
        st.caption(plain(upload.notes))


def _read(work: Work, upload: _Upload, spelt_right: bool = False) -> None:
    from mehga.formats.allocation import MisspeltOrClosed, read_placements
    from mehga.formats.source import Source

    file, instance = st.session_state["baseline-file"], work.now.instance
    if file is None:
        return
    try:
        placed = read_placements(Source(file.name, file.getvalue()), instance, spelt_right=spelt_right)
    except InputError as error:
        upload.error, upload.may_have_closed = str(error), isinstance(error, MisspeltOrClosed)
        return
    upload.error, upload.notes = "", " ".join(placed.notes)
    homes = tuple(map(placed.homes.get, range(len(instance.agents))))
    work.set_baseline(Baseline(file.name, homes), "upload a baseline")
