"""Shows a plot, and offers it and its table as files."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import streamlit as st

from mehga.formats.writers import table_csv
from mehga.picture.latex import table_document
from mehga.picture.plot import Plot, plot_svg
from mehga.ui.figure import show_svg

Rows = Sequence[Sequence[object]]

_PHONE_WIDTH = 340


def show_plot(plot: Plot, key: str, size: tuple[int, int] = (560, 360)) -> None:
    """`size` is the room expected."""
    wide, narrow = (plot_svg(plot, (width, size[1]), embedded=True) for width in (size[0], _PHONE_WIDTH))
    show_svg(wide, narrow, key)


def offer_downloads(stem: str, plots: Mapping[str, Plot], table: Rows, in_full: Rows = ()) -> None:
    """One menu. `plots` are by their names in it, and tables start with their headings.

    The CSV file holds the table `in_full`, where there is more than suits a printed page.
    """
    files: list[tuple[str, Callable[[], str | bytes], str, str]] = [
        *(
            (
                f"{name} (SVG)",
                partial(plot_svg, plot),
                f"-{name.lower().replace(' ', '-')}.svg",
                "image/svg+xml",
            )
            for name, plot in plots.items()
        ),
        ("Table (CSV)", partial(table_csv, in_full or table), ".csv", "text/csv"),
        ("Table (LaTeX)", partial(table_document, table), ".tex", "application/x-tex"),
    ]
    with st.popover("Download", icon=":material/download:", key=f"download-{stem}"):
        for label, make, ending, kind in files:
            st.download_button(label, make, stem + ending, kind, on_click="ignore", width="stretch")
