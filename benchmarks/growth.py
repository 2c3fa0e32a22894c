"""Time against size for each family, beside the paper's bound."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from matplotlib.figure import Figure

from benchmarks.cases import Case
from benchmarks.measure import timed
from mehga.structure.analysis import structure_of

_LIMIT = 4.0


@dataclass(frozen=True)
class Sweep:
    """`bound` leaves out constants, so its curve is drawn through the first measured point."""

    title: str
    algorithm: str
    case: Callable[[int], Case]
    sizes: Sequence[int]
    bound_name: str
    bound: Callable[[int], float]


def _distinct(title: str, family: str, algorithm: str, sizes: Sequence[int], base: int) -> Sweep:
    return Sweep(title, algorithm, lambda n: Case(family, n), sizes, f"{base}ⁿ", lambda n: float(base) ** n)


def _with_few_special(title: str, family: str, algorithm: str, special: Callable[[Case], int]) -> Sweep:
    def case(n: int) -> Case:
        return Case(family, n, 4)

    return Sweep(
        title, algorithm, case, (20, 40, 80, 160, 320), "ℓᵏ · n³", lambda n: 4.0 ** special(case(n)) * n**3
    )


def _sweeps(seed: int) -> list[Sweep]:
    def cover(case: Case) -> int:
        return len(structure_of(case.make(seed)).vertex_cover.members)

    def modulator(case: Case) -> int:
        return len(structure_of(case.make(seed)).clique_modulator.members)

    few = (25, 50, 100, 200, 400, 800)
    return [
        _distinct("Path, all houses different", "path", "treewidth", range(8, 31, 2), 4),
        _distinct("Cycle, all houses different", "cycle", "treewidth", range(8, 27, 2), 4),
        _distinct("Grid, all houses different", "grid", "treewidth", (6, 9, 12, 16, 20), 4),
        _distinct("Tree, all houses different", "tree", "tree", range(8, 29, 2), 3),
        _distinct("Stars and cliques, all different", "stars-and-cliques", "components", range(8, 29, 2), 3),
        Sweep(
            "Tree, 3 types",
            "tree",
            lambda n: Case("tree", n, 3),
            few,
            "n · (1 + n/3)⁴",
            lambda n: n * (1 + n / 3) ** 4,
        ),
        Sweep(
            "Ladder, 2 types",
            "treewidth",
            lambda n: Case("ladder", n, 2),
            few,
            "n · (1 + n/2)²",
            lambda n: n * (1 + n / 2) ** 2,
        ),
        _with_few_special("Hubs, 4 types", "hubs", "vertex-cover", cover),
        _with_few_special("Near-clique, 4 types", "near-clique", "clique-modulator", modulator),
        Sweep(
            "Complete bipartite, 4 types",
            "complete-bipartite",
            lambda n: Case("complete-bipartite", n, 4),
            (15, 30, 60, 120, 240),
            "(1 + k/4)⁴ · n³",
            lambda n: (1 + n / 12) ** 4 * n**3,
        ),
        Sweep(
            "Random, identical values",
            "identical",
            lambda n: Case("random", n, values="identical"),
            range(12, 27, 2),
            "2ⁿ · n",
            lambda n: 2.0**n * n,
        ),
        Sweep(
            "Dense, all houses different",
            "general",
            lambda n: Case("random", n, density=0.5),
            range(8, 25, 2),
            "n!",
            math.factorial,
        ),
    ]


def plot(path: str, seed: int) -> None:
    figure = Figure(figsize=(13, 8.5), layout="constrained")
    for axes, sweep in zip(figure.subplots(3, 4).flat, _sweeps(seed), strict=True):
        points = []
        for size in sweep.sizes:
            result, seconds = timed(sweep.case(size).make(seed), sweep.algorithm, _LIMIT)
            if result is None:
                break
            points.append((size, seconds))
        sizes, times = zip(*points, strict=True)
        bound = [times[0] * sweep.bound(size) / sweep.bound(sizes[0]) for size in sizes]
        axes.plot(sizes, bound, "--", color="#888888", label=sweep.bound_name)
        axes.plot(sizes, times, "o-", color="#0072b2", label=sweep.algorithm)
        axes.set(title=sweep.title, xlabel="agents", ylabel="seconds", yscale="log", ylim=(2e-4, 30))
        axes.xaxis.get_major_locator().set_params(integer=True, nbins=6)
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(frameon=False, loc="best", fontsize=9)
    figure.savefig(path, dpi=100)
