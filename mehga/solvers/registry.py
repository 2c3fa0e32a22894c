"""Every algorithm. Menus, the comparison and the cross-checks all read this list."""

from mehga.solvers.binary_pairs import BINARY_PAIRS
from mehga.solvers.brute_force import BRUTE_FORCE
from mehga.solvers.clique_modulator import CLIQUE_MODULATOR
from mehga.solvers.complete_bipartite import COMPLETE_BIPARTITE
from mehga.solvers.components import COMPONENTS, COMPONENTS_TRANSFORM
from mehga.solvers.general import GENERAL
from mehga.solvers.identical import IDENTICAL
from mehga.solvers.local_search import LOCAL_SEARCH
from mehga.solvers.tree import TREE, TREE_TRANSFORM
from mehga.solvers.treewidth import TREEWIDTH
from mehga.solvers.vertex_cover import VERTEX_COVER

ALGORITHMS = {
    algorithm.name: algorithm
    for algorithm in (
        BRUTE_FORCE,
        BINARY_PAIRS,
        TREEWIDTH,
        VERTEX_COVER,
        CLIQUE_MODULATOR,
        COMPLETE_BIPARTITE,
        TREE,
        TREE_TRANSFORM,
        COMPONENTS,
        COMPONENTS_TRANSFORM,
        IDENTICAL,
        GENERAL,
        LOCAL_SEARCH,
    )
}

BY_SPECIALITY = sorted(
    (each for each in ALGORITHMS.values() if each.speciality), key=lambda each: -each.speciality
)
