"""One slip for each agent, to print, cut and hand out. A slip holds nobody else's name, house or values."""

from dataclasses import dataclass

import numpy as np

from mehga.compare.outcomes import UNCHOSEN, choice_ranks
from mehga.model.allocation import Allocation
from mehga.model.wording import listed
from mehga.picture.nouns import nouns_of
from mehga.picture.palette import house_colours
from mehga.picture.wording import alphabetical, called
from mehga.report.rendering import environment, ordinal

_ENVIRONMENT = environment()


@dataclass(frozen=True)
class _Slip:
    name: str
    house: str
    colour: str
    text: str


def slips_html(allocation: Allocation, label: str = "") -> str:
    """`label` says whose allocation it is, if not the solver's."""
    instance, ranks = allocation.instance, choice_ranks(allocation).tolist()
    colours = house_colours(instance)
    slips = [
        _Slip(
            name,
            instance.houses[house],
            colours[house],
            " ".join(_sentences(allocation, agent, ranks[agent])),
        )
        for agent, (name, house) in enumerate(zip(instance.agents, allocation.held, strict=True))
    ]
    slips.sort(key=lambda slip: alphabetical(slip.name))
    return _ENVIRONMENT.get_template("slips.html").render(
        instance=instance, nouns=nouns_of(instance), label=label, slips=slips
    )


def _sentences(allocation: Allocation, agent: int, rank: int) -> list[str]:
    """Whom the agent envies is left out too: it would tell them who has named them as a friend."""
    instance, house = allocation.instance, allocation.held[agent]
    # Only the order is told. A value may have been made from a rank, a word or a blank.
    row = instance.scaled[agent]
    favourites = [instance.houses[k] for k in np.flatnonzero(row == row.max()).tolist()]
    if rank == UNCHOSEN:
        sentences = ["It is not among your choices."]
    elif rank == 1 and len(favourites) > 1:
        sentences = ["You put no other above it."]
    else:
        sentences = [f"It is your {ordinal(rank)} choice."]
    if row[house] < row.max() and rank != 1:
        sentences.append(f"You put {listed(favourites, 3, called)} first.")
    if instance.pinned.get(agent) == house:
        sentences.append("It was reserved for you.")
    elif barred := [instance.houses[k] for k in instance.forbidden.get(agent, ())]:
        sentences.append(f"Ruled out for you: {listed(barred, 4, called)}.")
    return sentences
