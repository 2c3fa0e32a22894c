"""Runs a search for worst cases in the background, and shows what it finds."""

from dataclasses import dataclass, field
from functools import partial

import streamlit as st

from mehga.deck.plots import read_plot, written_plot
from mehga.deck.slides import FindingSlide, InstanceSlide
from mehga.model.errors import InputError
from mehga.model.numbers import show
from mehga.picture.palette import house_colours
from mehga.ui import jobs, session
from mehga.ui.caching import LockedLRUCache
from mehga.ui.compare.live import follow
from mehga.ui.compare.panel import show_panel
from mehga.ui.compare.plots import offer_downloads, show_plot
from mehga.ui.compare.search_form import SETTINGS, address_of, ask_for_search, search_at
from mehga.ui.deck.adding import add_button, add_slide
from mehga.ui.figure import show_picture
from mehga.ui.text import plain
from mehga.ui.version import ANSWER, OWN, Version
from mehga.worst_cases import summary
from mehga.worst_cases.quantities import Case
from mehga.worst_cases.search import QUANTITIES, Findings, Search, run_search

_SLOT = "worst-cases"
# A wider table of values goes below the pictures.
_MOST_BESIDE = 7
_SHRUNK, _NEEDLESS = "Smallest example found", "Envy where 0 is possible"

# A class follows the same links, and a search always finds the same.
_finished: LockedLRUCache[Search, Findings] = LockedLRUCache(32)


@dataclass
class _Last:
    """The search that was run, and the one that the form `opened` with, in its latest `edition`."""

    search: Search = field(default_factory=Search)
    opened: Search = field(default_factory=Search)
    edition: int = 0
    address: dict[str, str] = field(default_factory=dict)


def show_worst_cases() -> None:
    last = session.kept(_SLOT, _Last)
    settings, results = st.columns([1, 2.8], gap="medium")
    with settings:
        problem = _follow_address(last)
        wanted = ask_for_search(last.opened, last.edition)
        asked = st.button(
            "Search", key="run-search", icon=":material/search:", type="primary", width="stretch"
        )
        try:
            wanted.check()
        except InputError as error:
            problem = str(error)
        else:
            if asked:
                jobs.drop(_SLOT)
                last.search, last.address, problem = wanted, address_of(wanted), ""
                st.query_params.update(last.address)
        if problem:
            st.error(plain(problem))
    with results:
        _show_search(last.search)


def _follow_address(last: _Last) -> str:
    """Takes up a search that the address newly names, or says why not."""
    address = {name: st.query_params[name] for name in SETTINGS if name in st.query_params}
    if address and address != last.address:
        try:
            last.search = last.opened = search_at(address)
        except InputError as error:
            return f"The search in this link cannot be run. {error}"
        last.address, last.edition = address, last.edition + 1
    return ""


def _show_search(search: Search) -> None:
    found, problem = _finished.get(search), None
    if found is None:
        job = jobs.ensure(_SLOT, search, run_search, search, shared=True, long=True)
        found = follow(job, _SLOT, Findings(), partial(_progress, search), partial(_show_sizes, search))
        problem = job.problem
    if found is None:
        return
    if found.ended:
        _finished[search] = found
    else:
        cause = problem or "The search was cancelled."
        st.warning(plain(f"{cause} {len(found.points)} of {len(search.sizes)} sizes had finished."))
    if not found.points:
        return
    st.markdown(f"**{summary.headline(search, found)}** {summary.setting(search)}.")
    _show_sizes(search, found, with_downloads=True)
    _show_cases(search, found)


def _progress(search: Search, found: Findings) -> tuple[float, str]:
    done, sizes = len(found.points), search.sizes
    doing = f"Searching {sizes[done]} agents…" if done < len(sizes) else "Shrinking the worst instance…"
    return (done + found.share) / (len(sizes) + 1), doing


def _show_sizes(search: Search, found: Findings, *, with_downloads: bool = False) -> None:
    plot, words = st.columns([1, 1.2])
    with plot:
        show_plot(summary.plot(search, {"": found}), "worst-plot", (420, 190))
    words.markdown(summary.certainty(search, found))
    if found.points and (zero := summary.about_zero(search, found)):
        words.caption(zero)
    if with_downloads:
        with words, st.container(horizontal=True, vertical_alignment="center"):
            _offer_downloads(search, found)
            make = partial(_plot_slide, search, found)
            st.button("Add the plot to deck", type="tertiary", on_click=add_slide, args=(make,))


def _offer_downloads(search: Search, found: Findings) -> None:
    """Away from the page, the plot's legend and the rows of the CSV file say what was searched."""
    plot = summary.plot(search, {f"{QUANTITIES[search.quantity]}. {summary.setting(search)}": found})
    headings, *rows = table = summary.table(search, found)
    settings = QUANTITIES[search.quantity], summary.setting(search), search.seed, search.effort
    in_full = [[*headings, "Quantity", "Setting", "Seed", "Effort"], *([*row, *settings] for row in rows)]
    offer_downloads(f"worst-{search.quantity}", {"Plot": plot}, table, in_full)


def _show_cases(search: Search, found: Findings) -> None:
    sized = {f"The worst with {point.size} agents": point.case for point in reversed(found.points)}
    # On one's own graph the whole of it comes first, and in a family the smallest.
    offered = [{_SHRUNK: found.shrunk}, sized][:: 1 if isinstance(search.graph, str) else -1]
    cases = {
        name: case for name, case in (offered[0] | offered[1] | {_NEEDLESS: found.needless}).items() if case
    }
    if cases:
        with st.container(border=True, gap="xsmall"):
            with st.container(horizontal=True, vertical_alignment="center"):
                name = st.selectbox("Instance", cases, label_visibility="collapsed", width=240)
                case = cases[name]
                st.space("stretch")
                st.button(
                    "Open in Explore", icon=":material/arrow_forward:", on_click=_open, args=(search, case)
                )
                add_button(lambda fragment: _slide(search, case))
            shrinking = summary.about_shrinking(search, found) * (name == _SHRUNK)
            st.markdown(plain(f"{summary.about_case(search, case)} {shrinking}"))
            _show_case(search, case)
    with st.expander("Show the table"):
        headings, *rows = summary.table(search, found)
        st.dataframe([dict(zip(headings, row, strict=True)) for row in rows], hide_index=True)
        st.caption(summary.about_examined(search, found))


def _show_case(search: Search, case: Case) -> None:
    instance, size = case.instance, len(case.instance.agents)
    titled = ((QUANTITIES[search.quantity], case.ruled), ("A best allocation", case.best))
    shown = [(title, allocation) for title, allocation in titled if allocation]
    beside = size <= _MOST_BESIDE
    columns = st.columns(len(shown) + beside)
    for number, (title, allocation) in enumerate(shown):
        with columns[number]:
            st.caption(f"{title}: envy {show(allocation.envy)}")
            height, width = (190, 300) if beside else (210, 460)
            show_picture(instance, allocation, f"worst-picture-{number}", height, width=width, legend=False)
    with columns[-1] if beside else st.container():
        context = {"instance": instance, "allocation": shown[0][1], "colours": house_colours(instance)}
        show_panel("values.html", "worst-values", **context)


def _open(search: Search, case: Case) -> None:
    """With the rule's allocation as the visitor's own, beside the solver's answer."""
    own = case.ruled.held if case.ruled else None
    version = Version(summary.titled(search, case), own=own, shown=OWN if own else ANSWER, listed=True)
    session.work().open(version, "open the worst case")
    session.go("explore")


def _slide(search: Search, case: Case) -> InstanceSlide:
    best, ruled = (each.held if each else None for each in (case.best, case.ruled))
    note = summary.about_case(search, case, names=False)
    return InstanceSlide(instance=summary.titled(search, case), note=note, allocation=ruled, best=best)


def _plot_slide(search: Search, found: Findings) -> FindingSlide:
    return FindingSlide(
        title=f"Worst cases: {summary.setting(search).lower()}",
        headline=summary.headline(search, found),
        sentence=summary.about_zero(search, found),
        basis=summary.certainty(search, found),
        plot=read_plot(written_plot(summary.plot(search, {"": found}))),
    )
