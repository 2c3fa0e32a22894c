"""Adding up the envy across a few ties: the working, and the usual mistakes."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from mehga.explain.naming import Holds, Naming
from mehga.explain.question import Slip
from mehga.explain.text import Text, say
from mehga.explain.trace import Tie


def tie_working(naming: Naming, holds: Holds, ties: Sequence[Tie]) -> list[Text]:
    calm = [tie for tie in ties if not naming.drawing(holds, [tie]).arrows]
    lines: list[Text] = [arrow.sentence for arrow in naming.drawing(holds, ties).arrows]
    return [*lines, say("There is no envy across {}.", naming.tie_names(calm, 6))] if calm else lines


def tie_slips(
    naming: Naming, holds: Holds, ties: Sequence[Tie], answer: Fraction, sign: int = 1
) -> Iterator[Slip]:
    """`answer` holds the envy across `ties`, added once if `sign` is 1 and subtracted once if it is -1."""
    drawing = naming.drawing(holds, ties)
    pairs = [pair for u, v in ties for pair in ((u, v), (v, u))]

    def instead(envy: Fraction, diagnosis: Text) -> Slip:
        return Slip(answer + sign * (envy - drawing.envy), diagnosis)

    def gain(judge: int, agent: int, friend: int) -> Fraction:
        return naming.value(judge, holds[friend]) - naming.value(judge, holds[agent])

    zero = Fraction(0)
    yield instead(
        sum((max(gain(a, a, b), zero) for a, b in pairs), zero),
        "That leaves out the strengths: each envy is multiplied by the strength of its direction.",
    )
    for arrow in drawing.arrows:
        names = naming.agents[arrow.agent], naming.agents[arrow.friend]
        yield instead(drawing.envy - arrow.amount, say("That overlooks {}’s envy of {}.", *names))
    yield instead(
        sum((naming.strength(a, b) * gain(a, a, b) for a, b in pairs), zero),
        "That counts negative envy. An agent who likes their own house better envies 0.",
    )
    yield instead(
        sum((naming.strength(a, b) * abs(gain(a, a, b)) for a, b in pairs), zero),
        "That also counts the agent who likes their own house better. That agent envies 0.",
    )
    yield instead(
        sum((naming.strength(a, b) * max(gain(b, a, b), zero) for a, b in pairs), zero),
        "That uses the friend’s values. Envy is measured in the envious agent’s own values.",
    )


def stranger_slips(naming: Naming, holds: Holds, agent: int, answer: Fraction) -> Iterator[Slip]:
    """Counting envy between `agent` and those in `holds` who are no friend of theirs."""
    friends = naming.problem.structure.neighbours[agent]
    for other in holds:
        if other != agent and other not in friends:
            gains = (
                naming.value(a, holds[b]) - naming.value(a, holds[a])
                for a, b in ((agent, other), (other, agent))
            )
            yield Slip(
                answer + sum(max(gain, Fraction(0)) for gain in gains),
                say("That counts envy between {}, who have no tie.", naming.names((agent, other))),
            )
