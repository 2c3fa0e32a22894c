"""The report and the slips of the allocation on screen. Neither is written until it is asked for."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from mehga.picture.nouns import nouns_of
from mehga.ui.answer import Answer
from mehga.ui.shown import Shown
from mehga.ui.text import plain

if TYPE_CHECKING:
    from mehga.compare.allocations import Alternative


def own_alternatives(shown: Shown, answer: Answer) -> list["Alternative"]:
    """The solver's answer and the visitor's allocations, less the one that is shown."""
    from mehga.compare.allocations import given, headed, improvement

    solved = (
        [headed(answer.result, beaten=bool(answer.better))] if answer.result and not shown.is_answer else []
    )
    better = [improvement(answer.better)] if answer.better else []
    return [*solved, *(given(*labelled) for labelled in shown.others), *better]


def report_buttons(shown: Shown, answer: Answer, compared: Sequence["Alternative"] = ()) -> None:
    """`compared` is for a page that has worked out the alternatives already."""
    from mehga.compare.allocations import alternatives
    from mehga.formats.writers import file_stem
    from mehga.report.html import report_html
    from mehga.report.slips import slips_html

    result, label = shown.result, "" if shown.is_answer else shown.label
    instance, others = result.assignment.instance, own_alternatives(shown, answer)
    stem, agent = file_stem(instance), plain(nouns_of(instance).agent)

    def report(paragraphs: bool) -> str:
        every = compared or alternatives(result, label=label, others=others)
        return report_html(result, every, paragraphs=paragraphs, kept=answer.kept, baseline=shown.baseline)

    download = partial(st.download_button, mime="text/html", on_click="ignore", icon=":material/download:")
    download(
        "Report",
        partial(report, False),
        f"{stem}-report.html",
        help="One page to decide from, then the list.",
    )
    download(
        "Long report",
        partial(report, True),
        f"{stem}-long-report.html",
        help=f"The report, with a paragraph for each {agent}.",
    )
    download(
        "Slips",
        partial(slips_html, result.assignment, label),
        f"{stem}-slips.html",
        help=f"One for each {agent} to take away, without anyone else’s ratings.",
    )


def report_menu(shown: Shown, answer: Answer, compared: Sequence["Alternative"] = ()) -> None:
    with st.popover("Print", icon=":material/print:"), st.container(horizontal=True, gap="xsmall", width=380):
        report_buttons(shown, answer, compared)
