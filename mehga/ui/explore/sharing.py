"""The Share menu. No link is prepared until it is opened."""

from dataclasses import replace
from urllib.parse import urlsplit

import streamlit as st

from mehga.model.errors import InputError
from mehga.ui.copying import copy_button
from mehga.ui.explore.downloads import instance_json, offer_handouts
from mehga.ui.packing import for_link, pack
from mehga.ui.shown import on_screen
from mehga.ui.storage import link_to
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
            replace(instance_json(), label="Download the instance").button()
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
        if not (challenge or work.challenge) and (shown := on_screen()):
            offer_handouts(shown)


def share_link(address: str, work: Work, *, challenge: bool, anchor: str = "") -> str | None:
    """None if the link would be too long."""
    try:
        code = pack(for_link(work.now, challenge=challenge))
    except InputError:
        return None
    link = link_to(address, code, anchor)
    return link if len(link) <= LONGEST_LINK else None
