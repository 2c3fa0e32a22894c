"""One slip for each agent, to print, cut and hand out. It names nobody else but roommates."""

from dataclasses import dataclass

import numpy as np

from mehga.compare.outcomes import INDIFFERENT, UNCHOSEN, choice_ranks
from mehga.model.allocation import Allocation
from mehga.model.nouns import nouns_of
from mehga.model.wording import listed
from mehga.payments.outcomes import Payments
from mehga.picture.palette import house_colours
from mehga.picture.wording import called
from mehga.questions.changes import Baseline
from mehga.report.payments import for_slips
from mehga.report.rendering import environment, ordinal
from mehga.report.rooming import by_name, heading, occupants

_MOST_ROOMMATES = 15
_ENVIRONMENT = environment()


@dataclass(frozen=True)
class _Slip:
    name: str
    house: str
    colour: str
    text: str
    money: str


def slips_html(allocation: Allocation, label: str = "", since: Baseline | None = None) -> str:
    """`label` says whose allocation it is, if not the solver's. With `since`, only movers get a slip.

    Roommates show each other their slips, so one that names them says nothing of choices.
    """
    instance, ranks = allocation.instance, choice_ranks(allocation).tolist()
    colours, living = house_colours(instance), occupants(allocation)
    origins = {move.agent: move.origin for move in since.moves(allocation)} if since else {}
    money = for_slips(allocation) if isinstance(allocation, Payments) else {}
    slips = []
    for agent in (agent for agent in by_name(allocation) if not since or agent in origins):
        name, house = instance.agents[agent], allocation.held[agent]
        sentences = [f"This is a change: you had {called(origin)}."] if (origin := origins.get(agent)) else []
        if instance.sharing:
            others = listed([other for other in living[house] if other != name], _MOST_ROOMMATES, called)
            sentences.append(f"You share with {others}." if others else "You have it to yourself.")
        elif not (since or money):
            sentences += _sentences(allocation, agent, ranks[agent])
        slips.append(
            _Slip(name, instance.houses[house], colours[house], " ".join(sentences), money.get(agent, ""))
        )
    return _ENVIRONMENT.get_template("slips.html").render(
        title=heading(instance), nouns=nouns_of(instance), label=label, slips=slips
    )


def _sentences(allocation: Allocation, agent: int, rank: int) -> list[str]:
    """Whom the agent envies is left out too: it would tell them who has named them as a friend."""
    instance, house = allocation.instance, allocation.held[agent]
    # Only the order is told. A value may have been made from a rank, a word or a blank.
    row = instance.scaled[agent]
    favourites = [instance.houses[k] for k in np.flatnonzero(row == row.max()).tolist()]
    if rank == UNCHOSEN:
        sentences = ["It is not among your choices."]
    elif rank == INDIFFERENT or (rank == 1 and len(favourites) > 1):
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
