"""What was understood of the files, with a way to correct each claim."""

import streamlit as st

from mehga.formats.claims import Claim, claims_of
from mehga.formats.decoding import CODE_PAGES, NOT_UTF_8
from mehga.formats.document import Document
from mehga.ui.data.draft import Draft
from mehga.ui.data.proposals import offers_of
from mehga.ui.text import plain


def show_claims(draft: Draft) -> None:
    if not (
        claims := [*claims_of(draft.outcome), *filter(None, [_encoding(draft), offers_of(draft.outcome)])]
    ):
        return
    is_settled = not (draft.outcome.questions or draft.outcome.errors)
    with st.container(key="data-claims", gap=None):
        st.markdown("**Is this what your files say?**" if is_settled else "**Our best guess so far**")
        for number, claim in enumerate(claims):
            # The key follows the claim, so that its menu closes once it is corrected.
            _show_claim(draft, claim, f"data-claim-{number}-{hash(claim.text)}")


def _encoding(draft: Draft) -> Claim | None:
    notes = (note for file in draft.shown if isinstance(file.opened, Document) for note in file.opened.notes)
    note = next((note for note in notes if note.startswith(NOT_UTF_8)), None)
    return Claim(note, {script: {"encoding": page} for page, script in CODE_PAGES.items()}) if note else None


def _show_claim(draft: Draft, claim: Claim, key: str) -> None:
    def offer(label: str) -> None:
        settings = dict(claim.corrections[label])
        st.button(plain(label), key=f"{key}-{label}", on_click=draft.choose, kwargs=settings)

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(plain(claim.text), width="content")
        for label in claim.shortcuts:
            offer(label)
        if others := [label for label in claim.corrections if label not in claim.shortcuts]:
            with st.popover("More" if claim.shortcuts else "Change", type="tertiary", key=key):
                for label in others:
                    offer(label)
