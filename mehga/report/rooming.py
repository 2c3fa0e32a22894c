"""Who is in which house, to send to everyone. It has names alone: no values, wishes, traits or envy."""

import re

from mehga.formats.writers import payment_column
from mehga.formats.xlsx.writing import workbook
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.nouns import capitalised, nouns_of
from mehga.model.wording import listed
from mehga.picture.palette import house_colours
from mehga.picture.wording import alphabetical
from mehga.questions.changes import Baseline
from mehga.report.rendering import environment

_MOST_IN_A_CELL = 50
_PLACEHOLDER = re.compile("My own instance|Pasted instance|[a-z0-9_.-]+")
_ENVIRONMENT = environment()


def heading(instance: Instance) -> str:
    """The title, unless it is the app's own or looks like a file's name, which tells a recipient nothing."""
    return "" if _PLACEHOLDER.fullmatch(instance.title) else instance.title


def by_name(allocation: Allocation) -> list[int]:
    names = allocation.instance.agents
    return sorted(range(len(names)), key=lambda agent: alphabetical(names[agent]))


def occupants(allocation: Allocation) -> dict[int, list[str]]:
    """The houses in use, in the instance's order, with their names in alphabetical order."""
    found: dict[int, list[str]] = {house: [] for house in sorted(set(allocation.held))}
    for agent in by_name(allocation):
        found[allocation.held[agent]].append(allocation.instance.agents[agent])
    return found


def rooming_html(allocation: Allocation, label: str = "") -> str:
    """`label` says whose allocation it is, if not the solver's. It is not printed."""
    instance = allocation.instance
    return _ENVIRONMENT.get_template("rooming.html").render(
        instance=instance,
        title=heading(instance),
        allocation=allocation,
        nouns=nouns_of(instance),
        label=label,
        occupants=occupants(allocation),
        order=by_name(allocation),
        colours=house_colours(instance),
    )


def mail_merge_xlsx(allocation: Allocation, sent: Baseline | None = None) -> bytes:
    """A row for each agent. Once a list is `sent`, a column says who has to be told again."""
    instance, living = allocation.instance, occupants(allocation)
    origins = {move.agent: move.origin or "(new)" for move in sent.moves(allocation)} if sent else {}
    heading, amounts = payment_column(allocation)
    rows: list[list[object]] = [
        ["Name", capitalised(nouns_of(instance).house), *heading, "Roommates", *["Moved from"] * bool(sent)]
    ]
    for agent in by_name(allocation):
        name, house = instance.agents[agent], allocation.held[agent]
        roommates = listed([other for other in living[house] if other != name], _MOST_IN_A_CELL, str)
        rows.append([name, instance.houses[house], *amounts[agent], roommates, origins.get(agent, "")])
    return workbook({"Rooming list": rows})
