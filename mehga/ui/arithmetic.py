"""The arithmetic behind each algorithm's count, on request."""

from collections.abc import Mapping

import streamlit as st

from mehga.explain.estimates import arithmetic
from mehga.model.instance import Instance
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.ui.answer import decision
from mehga.ui.text import plain


def show_arithmetic(instance: Instance, made: Mapping[str, int]) -> None:
    """`made` has the entries or guesses that some algorithms' runs went through."""
    choice = decision(instance)
    with st.expander("The arithmetic behind these counts"):
        for name, lines in arithmetic(instance, choice).items():
            estimate = choice.row(name).estimate
            run = _of_run(made[name], estimate.entries) if estimate and name in made else ""
            st.markdown(f"**{ALGORITHMS[name].title}.** {plain(' '.join((*lines, run)))}")
        st.caption("House rules can only lower them. In Steps, every table shows the arithmetic of its size.")


def _of_run(made: int, most: float | None) -> str:
    if most is None or made == most:
        return ""
    if made > most:
        return f"The run made {made:,}, since it filled tables again each time that it raised its bound."
    return f"The run needed only {made:,}. The rest were impossible, or could not lead to the best."
