"""The tab that makes an instance from a seed."""

from functools import lru_cache
from typing import Any

import streamlit as st

from mehga.instances.generator import FAMILIES, MODELS, generate
from mehga.model.errors import InputError
from mehga.model.limits import MAX_AGENTS, MAX_HOUSES
from mehga.ui.data.preview import offer_to_open, open_instance, show_instance, show_values_of, sizes
from mehga.ui.text import plain

_LAST_SEED = 999_999
_generate = lru_cache(maxsize=4)(generate)


def show_generator() -> None:
    controls, picture, table = st.columns([3, 5, 3], gap="medium")
    with controls:
        settings = _show_controls()
    try:
        instance = _generate(*settings)
    except InputError as error:
        picture.error(plain(error))
        return
    with controls:
        offer_to_open(instance, lambda: open_instance(instance))
    with picture, st.container(border=True):
        st.markdown(f"**{plain(FAMILIES[settings[0]].title)}:** {sizes(instance)}.")
        show_instance(instance, "data-generated", 420)
    with table, st.container(key="data-generated-values"):
        show_values_of(instance)


def _kept(name: str) -> dict[str, Any]:
    return {"key": f"data-generate-{name}", "persist_state": "session"}


def _show_controls() -> tuple[str, int, int, str, int, float | None]:
    families = list(FAMILIES)
    family = st.selectbox(
        "Graph family",
        families,
        families.index("planar"),
        lambda slug: FAMILIES[slug].title,
        **_kept("family"),
    )
    st.caption(plain(FAMILIES[family].description))
    density = FAMILIES[family].density
    if density is not None:
        density = st.slider("Density", 0.0, 1.0, density, 0.01, **_kept(f"density-{family}"))
    with st.container(horizontal=True):
        size = st.number_input("Agents", 1, MAX_AGENTS, 12, **_kept("size"))
        types = st.number_input("House types", 1, MAX_HOUSES, 3, **_kept("types"))
    model = st.selectbox(
        "Values", list(MODELS), format_func=lambda slug: MODELS[slug].title, **_kept("model")
    )
    st.caption(plain(MODELS[model].description))
    seed = st.number_input("Seed", 0, _LAST_SEED, 1, **_kept("seed"))
    return family, size, types, model, seed, density
