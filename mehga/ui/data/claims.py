"""What was understood of the files, with a way to correct each claim."""

import streamlit as st

from mehga.formats.claims import claims_of
from mehga.ui.data.draft import Draft
from mehga.ui.text import plain


def show_claims(draft: Draft) -> None:
    if not (claims := claims_of(draft.outcome)):
        return
    with st.container(key="data-claims", gap=None):
        st.markdown("**Is this what your files say?**" if draft.instance else "**Our best guess so far**")
        for number, claim in enumerate(claims):
            # The key follows the claim, so that its menu closes once it is corrected.
            key = f"data-claim-{number}-{hash(claim.text)}"
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.markdown(plain(claim.text), width="content")
                if claim.corrections:
                    with st.popover("Change", type="tertiary", key=key):
                        for label, settings in claim.corrections.items():
                            st.button(
                                plain(label),
                                key=f"{key}-{label}",
                                on_click=draft.choose,
                                kwargs=dict(settings),
                            )
