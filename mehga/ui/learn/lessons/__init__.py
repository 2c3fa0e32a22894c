"""The lessons, in teaching order."""

from mehga.ui.learn.lessons import basics, hardness, structure

LESSONS = (
    basics.ENVY,
    basics.GRAPH,
    basics.PAIRS,
    hardness.BISECTION,
    structure.COVERS,
    structure.DECOMPOSITIONS,
    structure.SUBSETS,
    hardness.OPEN_QUESTIONS,
)
