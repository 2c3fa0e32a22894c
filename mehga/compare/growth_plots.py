"""Time and envy over a sweep, as plots and as a table. A hollow mark is not proven optimal."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from statistics import mean, median

from mehga.compare.growth import AXES, Reading, Sweep
from mehga.compare.trials import Trial, title_of
from mehga.picture.plot import Axis, Plot, Rule, Series

Measure = Callable[[Sweep, list[Trial]], float | None]

_TIME, _ENVY = "Time (median)", "Total envy (mean)"


def time_plot(sweep: Sweep, readings: Sequence[Reading]) -> Plot:
    lines = _lines(sweep, readings, _median_time, _duration)
    shortest = min((time for line in lines for _, time in line.points), default=1e-3)
    powers = range(math.floor(math.log10(shortest)), math.floor(math.log10(sweep.time_limit)) + 1)
    ticks = [10.0**power for power in powers]
    return _plot(
        sweep,
        Axis(_TIME, ticks, list(map(_duration, ticks)), log=True),
        lines,
        Rule("y", sweep.time_limit, "Time limit"),
    )


def envy_plot(sweep: Sweep, readings: Sequence[Reading]) -> Plot:
    return _plot(sweep, Axis(_ENVY, covers=[0]), _lines(sweep, readings, _mean_envy, "{:,.6g}".format))


def plotted_table(sweep: Sweep, readings: Sequence[Reading]) -> list[Sequence[object]]:
    """A row for each point of each algorithm, under the headings."""
    rows: list[Sequence[object]] = [
        (AXES[sweep.axis], "Algorithm", "Median time (ms)", "Mean envy", "Proven")
    ]
    for (value, algorithm), trials in _grouped(readings).items():
        time, envy = _median_time(sweep, trials), _mean_envy(sweep, trials)
        figures = time and round(1000 * time, 1), envy and round(envy, 2)
        rows.append((value, title_of(algorithm), *figures, _proofs(trials)))
    return rows


def _median_time(sweep: Sweep, trials: list[Trial]) -> float | None:
    """Of the runs that were started."""
    times = [trial.seconds for trial in trials if trial.seconds]
    return median(times) if times else None


def _mean_envy(sweep: Sweep, trials: list[Trial]) -> float | None:
    """Only where every seed has an answer: a mean over the easy ones would mislead."""
    envies = [float(trial.envy) for trial in trials if trial.envy is not None]
    return mean(envies) if len(envies) == sweep.seeds else None


def _grouped(readings: Sequence[Reading]) -> dict[tuple[float, str], list[Trial]]:
    groups = defaultdict(list)
    for reading in readings:
        groups[reading.value, reading.trial.algorithm].append(reading.trial)
    return groups


def _lines(
    sweep: Sweep, readings: Sequence[Reading], measure: Measure, spell: Callable[[float], str]
) -> list[Series]:
    groups, lines = _grouped(readings), []
    for algorithm in sweep.algorithms:
        title = title_of(algorithm)
        points = [
            (value, height, trials)
            for (value, name), trials in groups.items()
            if name == algorithm and (height := measure(sweep, trials)) is not None
        ]
        lines.append(
            Series(
                title,
                [(value, height) for value, height, _ in points],
                hollow=[not all(trial.proven for trial in trials) for *_, trials in points],
                hovers=[f"{title}: {spell(y)}, {_proofs(trials)} proven optimal" for _, y, trials in points],
            )
        )
    return lines


def _plot(sweep: Sweep, y: Axis, lines: list[Series], *rules: Rule) -> Plot:
    x = Axis(AXES[sweep.axis], sweep.values)
    return Plot(x, y, lines, rules, f"{y.title} against {x.title.lower()}. The table has the figures.")


def _proofs(trials: list[Trial]) -> str:
    return f"{sum(trial.proven for trial in trials)} of {len(trials)}"


def _duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{1000 * seconds:.3g} ms"
