"""Everything the board draws, as plain data. Large tables are sent a page at a time."""

import json
from typing import Any

from mehga.explain.people import explain_agent
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.numbers import spell
from mehga.picture.layout import positions
from mehga.picture.palette import AMOUNT_FILL, CALM, ENVY, NO_HOUSE, house_colours, ink_on
from mehga.picture.scene import scene
from mehga.ui.explore.desk import Desk, page_size
from mehga.ui.memory import Memory

_scenes: Memory[object, str] = Memory(48)


def snapshot(desk: Desk, allocation: Allocation | None) -> dict[str, Any]:
    work, instance = desk.work, desk.work.now.instance
    view = desk.view if desk.viewed == work.now.drawing else desk.canvas
    picture = (instance.fingerprint, positions(instance), allocation and allocation.held, view)
    return {
        "tab": desk.tab,
        "done": desk.done,
        "notes": [note._asdict() for note in desk.notes],
        "trying": work.mode == "try",
        "undo": work.now.what if work.past else None,
        "redo": work.future[-1].what if work.future else None,
        "story": {"title": instance.title, "description": instance.description},
        "drawing": work.now.drawing,
        "view": view,
        # As text, so that both ends can skip a scene they have already dealt with.
        "sceneText": _scenes.get_or_make(
            picture, lambda: json.dumps(scene(instance, allocation, view).to_dict())
        ),
        "colours": {"envy": ENVY, "amount": AMOUNT_FILL, "calm": CALM, "empty": NO_HOUSE},
        # The scene's names are cleaned for drawing; operations need them as they are.
        "names": instance.agents,
        "houseNames": instance.houses,
        "explained": _explanation(desk, allocation),
        "tables": _tables(desk, instance, allocation),
    }


def _explanation(desk: Desk, allocation: Allocation | None) -> dict[str, Any] | None:
    if allocation is None or desk.selected not in allocation.instance.agents:
        return None
    agent = allocation.instance.agents.index(desk.selected)
    return {"name": desk.selected, "sentences": explain_agent(allocation, agent)}


def _tables(desk: Desk, instance: Instance, allocation: Allocation | None) -> dict[str, Any]:
    totals = {"agents": len(instance.agents), "houses": len(instance.houses), "ties": len(instance.edges)}
    pages = {table: _page(desk, table, total) for table, total in totals.items()}
    colours, names = house_colours(instance), instance.agents
    return {
        "pages": {
            table: {"first": page.start, "size": page_size(table), "total": totals[table]}
            for table, page in pages.items()
        },
        "spare": sum(instance.counts) - len(names),
        "agreed": len(names) > 1 and bool((instance.scaled == instance.scaled[0]).all()),
        "houses": [
            {
                "name": instance.houses[k],
                "count": str(instance.counts[k]),
                "colour": colours[k],
                "ink": ink_on(colours[k]),
            }
            for k in pages["houses"]
        ],
        "agents": [
            {
                "name": names[i],
                "held": allocation and instance.houses[allocation.held[i]],
                "values": [spell(instance.value(i, k)) for k in pages["houses"]],
            }
            for i in pages["agents"]
        ],
        "ties": [[names[end] for end in instance.edges[tie]] for tie in pages["ties"]],
    }


def _page(desk: Desk, table: str, total: int) -> range:
    size = page_size(table)
    first = min(desk.first[table], max(total - 1, 0) // size * size)
    return range(first, min(first + size, total))
