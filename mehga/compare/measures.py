"""The figures by which allocations are compared, on every screen and in the report."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from mehga.compare.allocations import Alternative
from mehga.compare.outcomes import outcomes
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.objective import ENVIOUS_AGENTS, MAX_AGENT_ENVY, TOTAL_ENVY, VALUE

ALONE = "alone"


@dataclass(frozen=True)
class Measure:
    """`best` is None where neither more nor less is better by itself. Present picks by `key`."""

    title: str
    meaning: str
    of: Callable[[Allocation], Fraction]
    best: Callable[[list[Fraction]], Fraction] | None = min
    key: str = ""

    def is_best(self, allocation: Allocation, compared: Sequence[Alternative]) -> bool:
        """An allocation that breaks the rules does not compete."""
        figures = [self.of(each.allocation) for each in compared if not each.allocation.broken_rules]
        return bool(self.best and not allocation.broken_rules and self.of(allocation) == self.best(figures))


def measures(instance: Instance) -> tuple[Measure, ...]:
    """With wishes the number alone, then three of envy and the total value, then how the agents did."""
    nouns = nouns_of(instance)
    alone = Measure(
        "Alone", "How many share with nobody they named.", lambda each: Fraction(len(each.alone)), key=ALONE
    )
    return (
        *[alone] * bool(instance.sharing.wishes),
        Measure("Total envy", "All the arrows added up.", lambda each: each.envy, key=TOTAL_ENVY),
        Measure(
            f"Worst-off {nouns.agent}’s envy",
            f"The most envy that one {nouns.agent} feels, over all friends.",
            lambda each: each.score(MAX_AGENT_ENVY),
            key=MAX_AGENT_ENVY,
        ),
        Measure(
            f"Envious {nouns.agents}",
            "How many envy at least one friend.",
            lambda each: each.score(ENVIOUS_AGENTS),
            key=ENVIOUS_AGENTS,
        ),
        Measure(
            "Total value",
            f"What the {nouns.houses} are worth to their holders.",
            lambda each: each.value,
            max,
            key=VALUE,
        ),
        Measure("First choice", "How many put nothing above what they get.", _choices(0), max),
        Measure("Second choice", "How many put one kind above what they get.", _choices(1), None),
        Measure("Third choice", "How many put two kinds above what they get.", _choices(2), None),
        Measure(
            "Lowest value",
            f"The least that any {nouns.house} is worth to its holder.",
            lambda each: outcomes(each).lowest_value,
            max,
        ),
    )


def _choices(rank: int) -> Callable[[Allocation], Fraction]:
    return lambda each: Fraction(outcomes(each).choices[rank])
