"""Every file of the allocation on screen, under Export and Print. None is written until it is asked for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import groupby

import streamlit as st

from mehga.model.nouns import nouns_of
from mehga.model.numbers import show
from mehga.questions.changes import Baseline
from mehga.ui import session
from mehga.ui.shown import Shown, allocation_of
from mehga.ui.text import plain

_PRINT, _TABLES, _PICTURE, _INSTANCE = _GROUPS = "To print", "Tables", "The picture", "The instance"
# Export offers the first three of these that there are, and the rest under More.
_USUAL = ("Report", "Excel", "PNG", "JSON")
_TO_SEND = ("Rooming list", "Mail merge", "Movers’ slips", "Slips")


@dataclass(frozen=True)
class Download:
    """`ending` follows the title in the file's name. `about` is our own wording."""

    group: str
    label: str
    ending: str
    mime: str
    write: Callable[[], bytes | str]
    about: str = ""

    def button(self, *, explained: bool = False, width: int | None = None, key: str | None = None) -> None:
        from mehga.formats.writers import file_stem

        instance = session.instance()
        about = plain(nouns_of(instance).reword(self.about))
        st.download_button(
            self.label,
            self.write,
            file_stem(instance) + self.ending,
            self.mime,
            help=None if explained else about or None,
            on_click="ignore",
            icon=":material/download:",
            width=width or "content",
            key=key,
        )
        if explained:
            st.caption(about)


def export_menu(shown: Shown | None, *, by_house: bool) -> None:
    menu = st.popover("Export", key="export", on_change="rerun")
    if not menu.open:
        return
    shown, unpaid = shown and shown.paid, shown
    # The report would give a challenge's optimum away, and so would a workbook's bound.
    public = None if session.optimum_hidden() else shown
    files = [*_instance_files(public), *_pictures(shown, by_house)]
    files += [*_printable(unpaid), *_tables(public)] if public and unpaid else []
    usual = (*_TO_SEND, *_USUAL) if public and session.instance().sharing else _USUAL
    first = [file for label in usual for file in files if file.label == label][:3]
    rest = sorted((file for file in files if file not in first), key=lambda file: _GROUPS.index(file.group))
    with menu, st.container(width=420, gap="xsmall"):
        if shown:
            st.markdown(f"**{plain(shown.label)}**, with total envy {plain(show(shown.allocation.envy))}")
        if public and public.is_answer and public.answer.job and session.instance().sharing:
            st.markdown(":orange[The search is still running, so this list may yet change.]")
        for file in first:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
                file.button(explained=True, width=105 if usual == _USUAL else 150)
        if public and session.instance().sharing:
            offer_to_mark(public, "sent-from-export")
        with st.expander("More", type="compact"), st.container(gap="xxsmall"):
            for group, members in groupby(rest, lambda file: file.group):
                st.caption(group)
                with st.container(horizontal=True, gap="xxsmall"):
                    for file in members:
                        file.button()


def print_menu(shown: Shown) -> None:
    with st.popover("Print", icon=":material/print:"), st.container(horizontal=True, gap="xsmall", width=380):
        for file in _printable(shown):
            file.button()


def offer_handouts(shown: Shown) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("For people without mehga:")
        for file in _printable(shown):
            if file.label in ("Report", "Slips"):
                file.button(key=f"hand-out-{file.label}")


def offer_to_mark(shown: Shown, key: str) -> None:
    work = session.work()
    if work.mode == "solve" and not (work.now.sent and not work.now.sent.moves(shown.allocation)):
        st.button(
            "Mark this list as sent",
            icon=":material/outgoing_mail:",
            help=plain(
                nouns_of(work.now.instance).reword("Later edits then move as few people as they can.")
            ),
            on_click=work.mark_as_sent,
            args=(Baseline.of(shown.allocation, "the list that was sent"),),
            key=key,
        )


def movers_slips(shown: Shown) -> list[Download]:
    """There are none until someone moves from a list that was sent."""
    from mehga.report.slips import slips_html

    sent = session.work().now.sent
    if not (sent and sent.moves(shown.allocation)):
        return []
    write = partial(slips_html, shown.paid.allocation, _whose(shown.paid), sent)
    about = "Only for the people who have moved, or are new."
    return [Download(_PRINT, "Movers’ slips", "-movers-slips.html", "text/html", write, about)]


def instance_json() -> Download:
    from mehga.formats import writers

    write = partial(writers.instance_json, session.instance_to_save())
    return Download(_INSTANCE, "JSON", ".json", "application/json", write, "The data, to open again on Data.")


def _instance_files(shown: Shown | None) -> list[Download]:
    from mehga.formats.writers import XLSX_MIME, instance_xlsx

    allocation = (shown.result, shown.label) if shown else ()
    write = partial(instance_xlsx, session.instance_to_save(), *allocation)
    about = "Who gets what, and all the data. It opens again on Data." if shown else "The data, as sheets."
    return [Download(_INSTANCE, "Excel", ".xlsx", XLSX_MIME, write, about), instance_json(), *_program()]


def _program() -> list[Download]:
    from mehga.formats.integer_program import fits, integer_program

    now = session.work().now
    alone = len(now.instance.sharing.alone(now.answer) if now.answer else now.instance.sharing.wishes)
    write = partial(integer_program, now.instance, now.objective, alone)
    about = "In LP format, for checking the optimum with a solver of your own."
    return [Download(_INSTANCE, "Integer program", ".lp", "text/plain", write, about)] * fits(now.instance)


def _pictures(shown: Shown | None, by_house: bool) -> list[Download]:
    from mehga.picture.exports import PICTURE_FORMATS

    drawn = session.instance(), allocation_of(shown), _whose(shown), by_house
    return [
        Download(_PICTURE, kind.label, f".{kind.extension}", kind.mime, partial(kind.write, *drawn), kind.use)
        for kind in PICTURE_FORMATS
    ]


def _printable(shown: Shown) -> list[Download]:
    from mehga.report.html import report_html
    from mehga.report.rooming import rooming_html
    from mehga.report.slips import slips_html
    from mehga.ui.compared import all_allocations
    from mehga.ui.studies import studies_of

    lottery, studies = st.session_state.get("lottery", 0), studies_of(shown)

    def report(paragraphs: bool) -> str:
        every, kept = all_allocations(shown, lottery), shown.answer.kept
        return report_html(
            shown.result,
            every,
            paragraphs=paragraphs,
            kept=kept,
            baseline=shown.baseline,
            payments=shown.payments,
            studies=studies,
        )

    slips, rooming = (
        partial(write, shown.paid.allocation, _whose(shown.paid)) for write in (slips_html, rooming_html)
    )
    shared = bool(shown.allocation.instance.sharing)
    naming = "their roommates" if shared else "nobody else"
    return [
        Download(_PRINT, label, ending, "text/html", write, about)
        for label, ending, write, about in (
            *[("Rooming list", "-rooming-list.html", rooming, "To print. It has names only.")] * shared,
            ("Report", "-report.html", partial(report, False), "One page to decide from, then the list."),
            ("Slips", "-slips.html", slips, f"One for each agent to take away. It names {naming}."),
            ("Long report", "-long-report.html", partial(report, True), "With a paragraph for each agent."),
        )
    ] + movers_slips(shown)


def _tables(shown: Shown) -> list[Download]:
    from mehga.formats.writers import XLSX_MIME, allocation_csv, edges_csv, file_stem
    from mehga.report.rooming import mail_merge_xlsx

    # A CSV has no room for a label, so its name has it.
    whose = "" if shown.is_answer else f"-{file_stem(replace(session.instance(), title=shown.label))}"
    sheet = partial(mail_merge_xlsx, shown.allocation, session.work().now.sent)
    about = "A sheet with each agent’s house and roommates."
    merge = [Download(_TABLES, "Mail merge", f"{whose}-mail-merge.xlsx", XLSX_MIME, sheet, about)]
    return merge * bool(session.instance().sharing) + [
        Download(_TABLES, label, whose + ending, "text/csv", partial(write, shown.result))
        for label, ending, write in (
            ("Allocation CSV", "-allocation.csv", allocation_csv),
            ("Envy per tie CSV", "-envy.csv", edges_csv),
        )
    ]


def _whose(shown: Shown | None) -> str:
    return shown.label if shown and not shown.is_answer else ""
