"""A house that stays empty although someone would rather have it."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from mehga.model.allocation import Allocation
from mehga.model.envy import envy_of
from mehga.model.nouns import nouns_of
from mehga.model.numbers import IntArray, show
from mehga.picture.wording import called
from mehga.questions.changes import Baseline

_MOST_HOUSES_TRIED = 24


class WantedVacancy(NamedTuple):
    """What it would add to the totals if `agent` moved to `house` and nobody else moved."""

    agent: int
    house: int
    extra_envy: Fraction
    extra_value: Fraction


def wanted_vacancy(allocation: Allocation) -> WantedVacancy | None:
    """Of the moves that the rules allow and the mover would like, the one that adds least envy.

    None of them leaves more agents alone.
    """
    instance, held = allocation.instance, np.array(allocation.held)
    vacant = np.flatnonzero(np.bincount(held, minlength=len(instance.houses)) < instance.counts)
    gains = instance.scaled[:, vacant] - instance.scaled[np.arange(len(held)), held][:, None]
    gains[~instance.allowed[:, vacant]] = 0
    options = []
    for column in np.argsort(-gains.max(axis=0), kind="stable")[:_MOST_HOUSES_TRIED]:
        keen = np.flatnonzero(gains[:, column] > 0)
        if instance.sharing.needs_roommates:
            moved = np.where(keen[:, None] == np.arange(len(held)), vacant[column], held)
            keen = keen[allocation.no_worse_to_share(moved)]
        if len(keen):
            costs = _envy_added(allocation, vacant[column])
            agent = keen[np.lexsort((-gains[keen, column], costs[keen]))[0]]
            options.append((int(costs[agent]), -int(gains[agent, column]), int(agent), int(vacant[column])))
    if not options:
        return None
    cost, loss, mover, house = min(options)
    return WantedVacancy(mover, house, Fraction(cost, instance.envy_scale), Fraction(-loss, instance.scale))


def vacancy_sentence(allocation: Allocation, vacancy: WantedVacancy, baseline: Baseline | None = None) -> str:
    instance = allocation.instance
    house = called(instance.houses[vacancy.house])
    empty = f"A place in {house}" if instance.counts[vacancy.house] > 1 else house
    envy = show(vacancy.extra_envy) if vacancy.extra_envy > 0 else "no"
    stays = baseline and baseline.homes[vacancy.agent] == instance.houses[allocation.held[vacancy.agent]]
    # Otherwise a move that is free would look like the solver's oversight.
    why_not = ", but the baseline keeps them in place" if stays and not vacancy.extra_envy else ""
    return (
        f"{empty} stays empty, though {called(instance.agents[vacancy.agent])} would rather have it. "
        f"That move alone would add {envy} envy and {show(vacancy.extra_value)} value{why_not}."
    )


def vacancies(allocation: Allocation, most: int = 5) -> str:
    """A sentence on what is left over. The emptiest houses come first, and the total if some go unnamed."""
    instance = allocation.instance
    free = np.subtract(instance.counts, np.bincount(allocation.held, minlength=len(instance.houses)))
    houses = np.argsort(-free, kind="stable")[: np.count_nonzero(free)].tolist()
    shared = max(instance.counts) > 1
    names = [f"{free[k]:,} in " * shared + called(instance.houses[k]) for k in houses[:most]]
    what = "Spare places" if shared else f"Empty {nouns_of(instance).houses}"
    total = f"{free.sum():,}, among them " if len(houses) > most else ""
    return f"{what}: {total}{'; '.join(names) or 'none'}."


def _envy_added(allocation: Allocation, house: int) -> IntArray:
    """For each agent, the scaled change in total envy if they alone moved to `house`."""
    instance, before = allocation.instance, allocation.scaled_edge_envy
    viewers, friends = instance.edge_array, instance.edge_array[:, ::-1]
    held, values = np.array(allocation.held), instance.scaled
    own, theirs, offered = (values[viewers, each] for each in (held[viewers], held[friends], house))
    added = np.zeros(len(held), dtype=np.int64)
    np.add.at(added, viewers, instance.strength_array * envy_of(offered, theirs) - before)
    np.add.at(added, friends, instance.strength_array * envy_of(own, offered) - before)
    return added
