"""The topics, in teaching order."""

from collections.abc import Callable
from dataclasses import dataclass

from mehga.practice.exercise import Exercise
from mehga.practice.names import Names
from mehga.practice.sampling import Sampler
from mehga.practice.topics import algorithms, allocations, covers, decompositions, entries, guesses

LEVELS = (1, 2, 3)
MOST_SEED = 999_999_999


@dataclass(frozen=True)
class Topic:
    """`attempt` draws an instance for a level, and gives None if the topic's point would not show on it.

    With `graph_alone`, other values on the same graph make no new exercise.
    """

    name: str
    title: str
    group: str
    attempt: Callable[[Sampler, int], Exercise | None]
    graph_alone: bool = False

    def exercise(self, level: int, seed: int | str, names: Names | None = None) -> Exercise:
        sampler = Sampler(f"{self.name}/{level}/{seed}", names or Names())
        while (found := self.attempt(sampler, level)) is None:
            pass
        return found


TOPICS = {
    topic.name: topic
    for topic in (
        Topic("envy", "The envy of an allocation", "Envy", allocations.total_envy),
        Topic("allocation", "A best allocation", "Envy", allocations.best_allocation),
        Topic("cover", "A smallest vertex cover", "Covers", covers.smallest_cover, graph_alone=True),
        Topic("cost", "A cost matrix", "Covers", guesses.cost_matrix),
        Topic("guess", "The best guess", "Covers", guesses.best_guess),
        Topic(
            "elimination",
            "An elimination order",
            "Tree decompositions",
            decompositions.elimination_order,
            graph_alone=True,
        ),
        Topic("bag", "The faulty bag", "Tree decompositions", decompositions.faulty_bag, graph_alone=True),
        Topic("introduce", "An introduce node", "Tree decompositions", entries.introduce),
        Topic("forget", "A forget node", "Tree decompositions", entries.forget),
        Topic("join", "A join node", "Tree decompositions", entries.join),
        Topic("tree", "A child in a tree", "Trees and components", entries.attach),
        Topic("merge", "Merging two groups", "Trees and components", entries.merge),
        Topic("algorithm", "Which algorithm fits", "Overview", algorithms.which_fits, graph_alone=True),
    )
}
