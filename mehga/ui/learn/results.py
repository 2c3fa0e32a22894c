"""The paper's Table 1. Each row opens an example with the algorithm that proves it."""

from dataclasses import dataclass

import streamlit as st

from mehga.instances.examples import example
from mehga.ui.session import open_in
from mehga.ui.text import plain


@dataclass(frozen=True)
class Row:
    setting: str
    time: str
    source: str
    example: str

    @property
    def algorithm(self) -> str:
        return str(example(self.example).extra["algorithm"])


TABLE = {
    "In polynomial time, with 0/1 values": (
        Row(
            "At most one friend each, odd number of agents",
            "Exact: no envy",
            "Corollary 3.3",
            "study-partners",
        ),
        Row(
            "At most one friend each, even number of agents",
            "Within 1 of the optimum",
            "Theorem 3.2",
            "paper-four-agents",
        ),
    ),
    "With ℓ types of house": (
        Row(
            "Treewidth $tw$",
            r"$O^*(\ell^{tw} \cdot (1 + n/\ell)^{2(\ell-1)})$",
            "Theorem 4.2",
            "shared-house",
        ),
        Row("Vertex cover of size $vc$", r"$O^*(\ell^{vc})$", "Theorem 4.6", "two-landladies"),
        Row("A clique but for $k$ agents", r"$O^*(\ell^k)$", "Theorem 4.8", "band-and-guests"),
        Row(
            "Complete bipartite, sides $L$ and $R$",
            r"$O^*((1 + \min\{|L|, |R|\}/\ell)^\ell)$",
            "Theorem 4.10",
            "mentors-and-interns",
        ),
        Row(
            "Split into a clique $C$ and strangers $I$",
            r"$O^*(\ell^{\min\{|C|, |I|\}})$",
            "Corollary 4.9",
            "committee",
        ),
    ),
    "With all houses different": (
        Row("Trees, with small whole-number values", "$O^*(2^n)$", "Theorem 5.1", "river-villages"),
        Row(
            "Separate parts, each solved in time $T$; small whole-number values",
            r"$O^*(2^n \cdot T)$",
            "Theorem 5.2",
            "holiday-cabins",
        ),
        Row("Cycles, paths and forests", "$O^*(4^n)$", "Corollary 4.3", "round-table"),
        Row(
            "Balanced separators of size $f(n)$",
            r"$O^*(4^n \cdot 2^{O(f(n) \log n)})$",
            "Corollary 4.5",
            "two-wings",
        ),
        Row("Planar graphs", "$O^*(4^{n + o(n)})$", "Corollary 4.5", "allotments"),
    ),
}


def show_table() -> None:
    st.subheader("The paper’s results at a glance", anchor=False)
    st.markdown(
        "Table 1 of Inamdar, Jain and Pandey, *Minimum Envy Graphical House Allocation Beyond Identical "
        "Valuations*. There are $n$ agents, and $O^*$ hides factors that are polynomial in $n$. "
        "Each row opens its example with its algorithm, and Undo brings your own work back."
    )
    for heading, rows in TABLE.items():
        with st.container(border=True, gap="xsmall"):
            st.markdown(f":gray[{heading}]")
            for row in rows:
                _show_row(row)


def _show_row(row: Row) -> None:
    setting, time, link = st.columns([4.2, 4.2, 2.6], gap="xxsmall", vertical_alignment="center")
    setting.markdown(f"**{row.setting}**")
    time.markdown(f"{row.time} :gray[· {row.source}]")
    instance = example(row.example)
    link.button(
        plain(instance.title),
        key=f"open-{row.example}",
        icon=":material/arrow_forward:",
        type="tertiary",
        on_click=open_in,
        args=("explore", instance, row.algorithm),
    )
