"""Runs a sweep in the background, and plots it as the runs come in."""

from collections import Counter
from dataclasses import dataclass
from functools import partial

import streamlit as st

from mehga.compare.growth import AXES, Growth, Sweep, run_sweep, table
from mehga.compare.growth_plots import envy_plot, plotted_table, time_plot
from mehga.compare.trials import title_of
from mehga.instances.generator import FAMILIES, MODELS
from mehga.model.errors import InputError
from mehga.model.wording import counted
from mehga.picture.plot import Plot
from mehga.ui import jobs, session
from mehga.ui.compare.live import follow
from mehga.ui.compare.plots import offer_downloads, show_plot
from mehga.ui.compare.sweep_form import ask_for_sweep
from mehga.ui.text import plain

_SLOT = "growth"


@dataclass
class _Last:
    """The sweep that was run. Its plots stay while the next one is being set up."""

    sweep: Sweep | None = None


def show_growth() -> None:
    last = session.kept("growth", _Last)
    settings, plots = st.columns([1, 2.4], gap="medium")
    with settings:
        wanted = ask_for_sweep()
        # The click that leaves a field arrives with its new value, which may change the label or mend an
        # error. So the button has a key, and is always there.
        label = f"Run {counted(wanted.runs, 'solve')}"
        asked = st.button(
            label, key="run-sweep", icon=":material/play_arrow:", type="primary", width="stretch"
        )
        try:
            wanted.check()
        except InputError as error:
            st.error(plain(error))
        else:
            if asked:
                jobs.drop(_SLOT)
                last.sweep = wanted
    with plots:
        sweep = last.sweep
        if sweep is None:
            st.markdown(
                "**How does the work grow?** Choose what to vary and press Run. Instances are generated "
                "from seeds, so your own is not touched, and the plots fill in as the solves finish."
            )
            _show_plots(wanted, Growth())
            return
        st.markdown(_heading(sweep))
        job = jobs.ensure(_SLOT, sweep, run_sweep, sweep, long=True)
        growth = follow(job, _SLOT, Growth(), partial(_progress, sweep), partial(_show_plots, sweep))
        if growth:
            _show_outcome(sweep, growth, job.problem)


def _heading(sweep: Sweep) -> str:
    fixed = [FAMILIES[sweep.family].title, f"{MODELS[sweep.model].title.lower()} values"]
    if sweep.axis != "size":
        fixed.append(counted(sweep.size, "agent"))
    if sweep.axis != "types":
        fixed.append(counted(sweep.types, "house type") if sweep.types else "all houses different")
    varied = f"{AXES[sweep.axis]} from {sweep.start:g} to {sweep.stop:g}"
    return f"**{varied}.** {', '.join(fixed)}, {counted(sweep.seeds, 'seed')} at each point."


def _progress(sweep: Sweep, growth: Growth) -> tuple[float, str]:
    done = len(growth.readings)
    return done / sweep.runs, f"{done:,} of {counted(sweep.runs, 'solve')}"


def _show_outcome(sweep: Sweep, growth: Growth, problem: str | None) -> None:
    done = len(growth.readings)
    if done < sweep.runs:
        cause = growth.problem or problem or "The sweep was cancelled."
        st.warning(plain(f"{cause} {done:,} of {counted(sweep.runs, 'solve')} had finished."))
    _show_plots(sweep, growth)
    st.caption(
        "A filled mark: every seed was proven optimal. A hollow mark: at least one was not, so its envy "
        "may be too high and its time is not the time of a proof. Exact algorithms agree on the envy, "
        "so those lines coincide."
    )
    for note in _gaps(sweep, growth):
        st.caption(plain(note))
    if rows := table(sweep, growth.readings):
        offer_downloads(
            f"growth-{sweep.axis}",
            _plots(sweep, growth),
            plotted_table(sweep, growth.readings),
            [list(rows[0]), *(list(row.values()) for row in rows)],
        )
        with st.expander(f"Show the {counted(len(rows), 'row')}"):
            st.dataframe(rows, hide_index=True)


def _gaps(sweep: Sweep, growth: Growth) -> list[str]:
    """For each algorithm with runs missing from the plots, how many and the first reason."""
    missing = [reading for reading in growth.readings if reading.trial.envy is None]
    counts = Counter(reading.trial.algorithm for reading in missing)
    firsts = {reading.trial.algorithm: reading for reading in reversed(missing)}
    return [
        f"{title_of(name)} gave no answer in {counted(count, 'run')}. "
        f"The first ({AXES[sweep.axis].lower()}: {firsts[name].value:g}): {firsts[name].trial.note}"
        for name, count in counts.items()
    ]


def _plots(sweep: Sweep, growth: Growth) -> dict[str, Plot]:
    return {"Time": time_plot(sweep, growth.readings), "Envy": envy_plot(sweep, growth.readings)}


def _show_plots(sweep: Sweep, growth: Growth) -> None:
    for column, (name, plot) in zip(st.columns(2), _plots(sweep, growth).items(), strict=True):
        with column:
            show_plot(plot, f"growth-{name.lower()}", (420, 380))
