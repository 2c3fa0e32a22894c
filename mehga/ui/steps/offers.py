"""What else to watch: the paper's algorithm when a shortcut answered, and examples made for an algorithm."""

from mehga.instances.examples import DEFAULT, EXAMPLES, example
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.choosing.decision import Decision, Row

# These answer without any of the paper's tables.
SHORTCUTS = frozenset({"brute-force", "identical", "general", "local-search"})
# Beyond this estimate, a run's tables are more than Steps can look through.
_WATCHABLE_SECONDS = 0.5


def from_the_paper(choice: Decision) -> str | None:
    """The paper's algorithm that suits the instance best, if any is small enough to watch."""

    def rank(row: Row) -> tuple[bool, float]:
        assert row.estimate is not None
        return not row.estimate.natural, row.estimate.seconds

    rows = [choice.row(name) for name in ALGORITHMS if name not in SHORTCUTS]
    quick = [row for row in rows if row.estimate and row.estimate.seconds <= _WATCHABLE_SECONDS]
    return min(quick, key=rank).algorithm.name if quick else None


def instead_of(algorithm: str, choice: Decision) -> str:
    """An algorithm that can be watched on this instance. Local search fits any."""
    misfit = algorithm != "auto" and choice.row(algorithm).refusal is not None
    return (from_the_paper(choice) if misfit else None) or "local-search"


def example_for(algorithm: str) -> str:
    return next((slug for slug in EXAMPLES if example(slug).extra["algorithm"] == algorithm), DEFAULT)
