"""Every algorithm. Menus, the comparison and the cross-checks all read this list."""

from mehga.solvers.algorithms.engines import SINGLE_ENGINE
from mehga.solvers.algorithms.general import GENERAL
from mehga.solvers.algorithms.local_search import LOCAL_SEARCH

ALGORITHMS = {algorithm.name: algorithm for algorithm in (*SINGLE_ENGINE, GENERAL, LOCAL_SEARCH)}

BY_SPECIALITY = sorted(
    (each for each in ALGORITHMS.values() if each.speciality), key=lambda each: -each.speciality
)
