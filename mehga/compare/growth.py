"""How time and envy change as one property of seeded instances is swept."""

import itertools
import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from mehga.compare.trials import Trial, attempt
from mehga.instances.generator import FAMILIES, generate
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.limits import check_size
from mehga.model.numbers import approximate
from mehga.solvers.algorithms.registry import ALGORITHMS

AXES = {"size": "Agents", "types": "House types", "density": "Edge density"}
MOST_POINTS = 20
MOST_SEEDS = 20


@dataclass(frozen=True)
class Sweep:
    """`axis` runs from `start` to `stop`, in place of the fixed value of the same name.

    `types` None makes every house different. Every point uses the seeds 1 to `seeds`.
    """

    axis: str
    start: float
    stop: float
    points: int
    family: str
    model: str
    algorithms: tuple[str, ...]
    size: int = 12
    types: int | None = 3
    density: float | None = None
    seeds: int = 3
    time_limit: float = 1.0

    @property
    def values(self) -> list[float]:
        spaced = np.linspace(self.start, self.stop, self.points).tolist()
        return sorted({round(x, 3) if self.axis == "density" else round(x) for x in spaced})

    @property
    def runs(self) -> int:
        return len(self.values) * self.seeds * len(self.algorithms)

    def instance(self, value: float, seed: int) -> Instance:
        size = int(value) if self.axis == "size" else self.size
        types = int(value) if self.axis == "types" else min(self.types or size, size)
        return generate(self.family, size, types, self.model, seed, self.density_at(value))

    def density_at(self, value: float) -> float | None:
        usual = FAMILIES[self.family].density
        chosen = value if self.axis == "density" else self.density
        return usual if usual is None or chosen is None else chosen

    def check(self) -> None:
        """Raises `InputError` for a sweep that cannot be run, before any time is spent on it."""
        named = [(self.axis, list(AXES)), (self.family, list(FAMILIES))]
        for name, known in named + [(name, ["auto", *ALGORITHMS]) for name in self.algorithms]:
            if name not in known:
                raise InputError(f"There is no {quote(name)}. Choose from {', '.join(known)}.")
        if not self.algorithms:
            raise InputError("Choose at least one algorithm.")
        if not self.start < self.stop:
            raise InputError(f"The sweep must go upwards, but it runs from {self.start:g} to {self.stop:g}.")
        if not (2 <= self.points <= MOST_POINTS and 1 <= self.seeds <= MOST_SEEDS):
            raise InputError(f"A sweep takes 2 to {MOST_POINTS} points and 1 to {MOST_SEEDS} seeds.")
        if self.axis == "density" and FAMILIES[self.family].density is None:
            dense = ", ".join(family.title for family in FAMILIES.values() if family.density is not None)
            raise InputError(
                f"The {FAMILIES[self.family].title} family has no density to vary. Choose from {dense}."
            )
        if self.axis == "density" and not (self.start >= 0 and self.stop <= 1):
            raise InputError("The density must stay between 0 and 1.")
        if self.axis == "types" and self.stop > self.size:
            raise InputError(f"{self.size} agents have at most {self.size} house types, not {self.stop:g}.")
        check_size(agents=int(self.stop) if self.axis == "size" else self.size)
        smallest = FAMILIES[self.family].smallest
        if (self.start if self.axis == "size" else self.size) < smallest:
            raise InputError(f"The {FAMILIES[self.family].title} family needs {smallest} or more agents.")


@dataclass(frozen=True)
class Reading:
    value: float
    seed: int
    agents: int
    ties: int
    types: int
    trial: Trial


@dataclass(frozen=True)
class Growth:
    """`problem` says why the sweep ended early, such as an instance past the limits."""

    readings: tuple[Reading, ...] = ()
    problem: str | None = None


def run_sweep(
    sweep: Sweep,
    *,
    report: Callable[[Growth], None] = lambda growth: None,
    cancel: threading.Event | None = None,
) -> Growth:
    """Cancelling keeps the runs that have ended."""
    sweep.check()
    readings: list[Reading] = []
    try:
        for reading in _readings(sweep, cancel or threading.Event()):
            readings.append(reading)
            report(Growth(tuple(readings)))
    except InputError as error:
        return Growth(tuple(readings), str(error))
    return Growth(tuple(readings))


def _readings(sweep: Sweep, cancel: threading.Event) -> Iterator[Reading]:
    for value, seed in itertools.product(sweep.values, range(1, sweep.seeds + 1)):
        instance = sweep.instance(value, seed)
        sizes = len(instance.agents), len(instance.edges), len(instance.house_types)
        for algorithm in sweep.algorithms:
            # Every report carries all the readings, so their allocations are dropped.
            trial = replace(attempt(instance, algorithm, sweep.time_limit, cancel), held=())
            if cancel.is_set():
                return
            yield Reading(value, seed, *sizes, trial)


def table(sweep: Sweep, readings: Sequence[Reading]) -> list[dict[str, object]]:
    """One row a run, with all that is needed to generate its instance again."""
    return [
        {
            "family": sweep.family,
            "model": sweep.model,
            "agents": reading.agents,
            "types": reading.types,
            "density": sweep.density_at(reading.value),
            "seed": reading.seed,
            "ties": reading.ties,
            "algorithm": reading.trial.algorithm,
            "ran": reading.trial.ran,
            "outcome": reading.trial.state,
            "envy": _number(reading.trial.envy),
            "lower_bound": _number(reading.trial.lower_bound),
            "proven": reading.trial.proven,
            "seconds": reading.trial.seconds and round(reading.trial.seconds, 6),
            "time_limit": sweep.time_limit,
            "table_entries": reading.trial.table_entries,
            "note": "" if reading.trial.proven else reading.trial.note,
        }
        for reading in readings
    ]


def _number(amount: Fraction | None) -> float | None:
    return None if amount is None else approximate(amount)
