"""The topics, in teaching order."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.practice.exercise import Exercise
from mehga.practice.names import Names
from mehga.practice.sampling import Sampler
from mehga.practice.topics import algorithms, allocations, covers, decompositions, entries, guesses

LEVELS = (1, 2, 3)
MOST_SEED = 999_999_999


@dataclass(frozen=True)
class Topic:
    """`attempt` draws an instance for a level, and gives None if the topic's point would not show on it.

    With `graph_alone`, other values on the same graph make no new exercise. `pose` sets the exercise on an
    author's instance, whether or not the point shows, or raises `NotApplicable`.
    """

    name: str
    title: str
    group: str
    attempt: Callable[[Sampler, int], Exercise | None]
    pose: Callable[[Sampler, int, Instance], Exercise]
    graph_alone: bool = False

    def exercise(self, level: int, seed: int | str, names: Names | None = None) -> Exercise:
        sampler = Sampler(f"{self.name}/{level}/{seed}", names or Names())
        while (found := self.attempt(sampler, level)) is None:
            pass
        return found

    def exercise_on(self, instance: Instance, level: int, seed: int | str) -> Exercise:
        """The seed picks among the questions that the instance allows. Raises `NotApplicable`."""
        sampler = Sampler(f"{self.name}/{level}/{seed}", Names())
        try:
            return self.pose(sampler, level, instance)
        except NotApplicable as reason:
            raise NotApplicable(f"The topic “{self.title}” does not fit this instance. {reason}") from None


TOPICS = {
    topic.name: topic
    for topic in (
        Topic("envy", "The envy of an allocation", "Envy", allocations.total_envy, allocations.total_envy_on),
        Topic(
            "allocation",
            "A best allocation",
            "Envy",
            allocations.best_allocation,
            allocations.best_allocation_on,
        ),
        Topic(
            "cover",
            "A smallest vertex cover",
            "Covers",
            covers.smallest_cover,
            covers.smallest_cover_on,
            graph_alone=True,
        ),
        Topic("cost", "A cost matrix", "Covers", guesses.cost_matrix, guesses.cost_matrix_on),
        Topic("guess", "The best guess", "Covers", guesses.best_guess, guesses.best_guess_on),
        Topic(
            "elimination",
            "An elimination order",
            "Tree decompositions",
            decompositions.elimination_order,
            decompositions.elimination_order_on,
            graph_alone=True,
        ),
        Topic(
            "bag",
            "The faulty bag",
            "Tree decompositions",
            decompositions.faulty_bag,
            decompositions.faulty_bag_on,
            graph_alone=True,
        ),
        Topic(
            "introduce",
            "An introduce node",
            "Tree decompositions",
            entries.introduce,
            partial(entries.pose, "introduce"),
        ),
        Topic(
            "forget", "A forget node", "Tree decompositions", entries.forget, partial(entries.pose, "forget")
        ),
        Topic("join", "A join node", "Tree decompositions", entries.join, partial(entries.pose, "join")),
        Topic(
            "tree",
            "A child in a tree",
            "Trees and components",
            entries.attach,
            partial(entries.pose, "attach"),
        ),
        Topic(
            "merge",
            "Merging two groups",
            "Trees and components",
            entries.merge,
            partial(entries.pose, "merge"),
        ),
        Topic(
            "algorithm",
            "Which algorithm fits",
            "Overview",
            algorithms.which_fits,
            algorithms.which_fits_on,
            graph_alone=True,
        ),
    )
}
