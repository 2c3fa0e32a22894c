"""The Share and Export menus. Nothing is prepared until a menu is opened."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from urllib.parse import urlsplit

import streamlit as st

from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.ui import session
from mehga.ui.answer import current_answer
from mehga.ui.copying import copy_button
from mehga.ui.explore.reports import report_buttons
from mehga.ui.packing import for_link, pack
from mehga.ui.shown import Shown, allocation_of
from mehga.ui.storage import link_to
from mehga.ui.text import plain
from mehga.ui.work import Work

# Browsers have limits of their own, and a link must still fit into a message.
LONGEST_LINK = 60_000
_SAFE_LINK = 2_000


def share_menu(work: Work) -> None:
    menu = st.popover("Share", key="share", on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=420):
        challenge = st.toggle("As a challenge, with the optimum hidden", work.challenge)
        link = share_link(f"{(st.context.url or '').rstrip('/')}/", work, challenge=challenge)
        if link is None:
            st.warning("This instance is too large for a link. Send the file; the Data page opens it.")
            _instance_file(session.instance_to_save(), "Download the instance")
            return
        st.code(link, language=None)
        copy_button("Copy the link", link, "copy-link")
        kept = "the shuffle to start from" if challenge else "the allocation"
        advice = f"The link itself holds the instance, its layout and {kept}."
        if urlsplit(link).hostname in ("localhost", "127.0.0.1"):
            advice += " It opens for anyone who runs mehga on their own computer."
        if len(link) > _SAFE_LINK:
            advice += f" It has {len(link):,} characters, and some chat programs cut links that long."
        st.caption(advice)


def share_link(address: str, work: Work, *, challenge: bool, anchor: str = "") -> str | None:
    """None if the link would be too long."""
    try:
        code = pack(for_link(work.now, challenge=challenge))
    except InputError:
        return None
    link = link_to(address, code, anchor)
    return link if len(link) <= LONGEST_LINK else None


def export_menu(work: Work, shown: Shown | None, *, by_house: bool) -> None:
    menu = st.popover("Export", key="export", on_change="rerun")
    if not menu.open:
        return
    from mehga.formats import writers
    from mehga.picture.exports import PICTURE_FORMATS

    instance, allocation = session.instance_to_save(), allocation_of(shown)
    with menu, st.container(width=420, gap="xsmall"):
        with _group("The instance, with its allocation"):
            _instance_file(instance, "JSON")
            _download("Excel", instance, ".xlsx", partial(writers.instance_xlsx, instance))
        with _group("The picture"):
            label = shown.label if shown and not shown.is_answer else ""
            for kind in PICTURE_FORMATS:
                write = partial(kind.write, work.now.instance, allocation, label, by_house)
                _download(kind.label, instance, f".{kind.extension}", write, kind.mime)
        if shown and not work.challenge:
            whose = "" if shown.is_answer else f"-{writers.file_stem(replace(instance, title=shown.label))}"
            with _group(plain(shown.label)):
                for label, ending, write_result in (
                    ("Allocation CSV", "-allocation.csv", writers.allocation_csv),
                    ("Envy per tie CSV", "-envy.csv", writers.edges_csv),
                    (
                        "Both in Excel",
                        "-result.xlsx",
                        partial(writers.instance_xlsx, instance, label=shown.label),
                    ),
                ):
                    _download(label, instance, whose + ending, partial(write_result, shown.result))
                report_buttons(shown, current_answer())


def _group(title: str) -> st.delta_generator.DeltaGenerator:
    st.markdown(f"**{title}**")
    return st.container(horizontal=True, gap="xsmall")


def _instance_file(instance: Instance, label: str) -> None:
    from mehga.formats.writers import instance_json

    _download(label, instance, ".json", partial(instance_json, instance), "application/json")


def _download(
    label: str, instance: Instance, ending: str, write: Callable[[], bytes], mime: str | None = None
) -> None:
    from mehga.formats.writers import XLSX_MIME, file_stem

    mime = mime or ("text/csv" if ending.endswith(".csv") else XLSX_MIME)
    name = file_stem(instance) + ending
    st.download_button(label, write, name, mime, on_click="ignore", icon=":material/download:")
