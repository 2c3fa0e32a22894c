"""Everything the board draws, as plain data. Large tables are sent a page at a time."""

import json
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from mehga.explain.payments import explain_payment
from mehga.explain.people import explain_agent
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.numbers import spell
from mehga.payments.outcomes import Payments
from mehga.picture.browser_scene import to_browser
from mehga.picture.by_house import houses_svg
from mehga.picture.layout import Point, positions
from mehga.picture.palette import house_colours, ink_on
from mehga.picture.paying import paying
from mehga.picture.scene import scene
from mehga.questions.changes import Move
from mehga.ui.caching import shared
from mehga.ui.explore import rule_list
from mehga.ui.explore.editor import Editor, page_size

_FEW_AGENTS = 15
# Enough for the picture on every visitor's screen, or each click would draw it afresh.
_CHARACTERS_KEPT = 32_000_000


def snapshot(editor: Editor, allocation: Allocation | None, moves: Sequence[Move] = ()) -> dict[str, Any]:
    work, instance = editor.work, editor.work.now.instance
    view = editor.view if editor.viewed == work.now.drawing else editor.canvas
    trying = work.mode == "try"
    by_house, moved = bool(allocation) and editor.by_house, frozenset(move.agent for move in moves)
    selected = instance.agents.index(editor.selected) if editor.selected in instance.agents else None
    # With a few agents every label has room already, and none should jump at a click.
    focus = selected if len(instance.agents) > _FEW_AGENTS else None
    # The browser cannot tell what a move would do to a preview, or to payments.
    is_plain = not (editor.open_question or isinstance(allocation, Payments))
    movable = by_house and is_plain and (trying or bool(instance.sharing))
    refusal = editor.refusal
    return {
        "tab": editor.tab,
        "done": editor.done,
        "notes": [note._asdict() for note in editor.notes],
        "trying": trying,
        "undo": work.now.what if work.past else None,
        "redo": work.future[-1].what if work.future else None,
        "story": {"title": instance.title, "description": instance.description},
        "drawing": work.now.drawing,
        "view": view,
        # As text, so that both ends can skip a scene they have already dealt with.
        "sceneText": _scene_text(instance, allocation, view, None if by_house else focus, trying or movable),
        "housesSvg": _houses_svg(allocation, editor.canvas, moved, selected)
        if allocation and by_house
        else None,
        "offersHouses": by_house
        or bool(allocation and (len(instance.agents) > _FEW_AGENTS or instance.sharing)),
        "movable": movable,
        "counts": instance.counts,
        "sharing": rule_list.sharing(instance),
        "clash": refusal and rule_list.clash(refusal, instance),
        "question": editor.open_question,
        "nouns": vars(nouns_of(instance)),
        # The scene's names are cleaned for drawing; operations need them as they are.
        "names": instance.agents,
        "houseNames": instance.houses,
        "explained": _explanation(editor, allocation),
        "selectedTie": _selected_tie(editor, instance),
        "pointer": editor.pointer and editor.pointer._asdict(),
        "held": allocation and allocation.held,
        "pinned": dict(instance.pinned),
        "moved": sorted(moved),
        "tables": _tables(editor, instance, allocation, {move.agent: move.origin for move in moves}),
    }


def _picture(instance: Instance, allocation: Allocation | None, *settings: Hashable) -> Hashable:
    return (
        instance.fingerprint,
        nouns_of(instance),
        positions(instance),
        allocation and allocation.held,
        isinstance(allocation, Payments) and (allocation.prices, allocation.total),
        settings,
    )


_houses_svg = shared(
    _CHARACTERS_KEPT // 4,
    key=lambda allocation, *more: _picture(allocation.instance, allocation, *more),
    weight=len,
)(houses_svg)


@shared(_CHARACTERS_KEPT, key=_picture, weight=len)
def _scene_text(
    instance: Instance, allocation: Allocation | None, view: Point, focus: int | None, swaps: bool
) -> str:
    drawn = scene(instance, allocation, view, focus=focus)
    money = {"paying": paying(allocation)} if isinstance(allocation, Payments) else {}
    return json.dumps(to_browser(drawn, allocation if swaps else None) | money)


def _explanation(editor: Editor, allocation: Allocation | None) -> dict[str, Any] | None:
    instance = editor.work.now.instance
    if editor.selected not in instance.agents:
        return None
    agent = instance.agents.index(editor.selected)
    friends = instance.edge_array[:, ::-1][instance.edge_array == agent].tolist()
    return {
        "name": editor.selected,
        "sentences": _sentences(allocation, agent) if allocation else [],
        "held": allocation and instance.houses[allocation.held[agent]],
        "rules": _rules(instance, agent),
        "friends": [instance.agents[friend] for friend in friends],
    }


def _sentences(allocation: Allocation, agent: int) -> list[str]:
    return (
        explain_payment(allocation, agent)
        if isinstance(allocation, Payments)
        else explain_agent(allocation, agent)
    )


def _selected_tie(editor: Editor, instance: Instance) -> dict[str, Any] | None:
    ends = [number for number, name in enumerate(instance.agents) if name in (editor.selected_tie or ())]
    ties = np.flatnonzero(np.isin(instance.edge_array, ends).all(axis=1)).tolist() if ends else []
    return _tie(instance, ties[0]) if ties else None


def _tie(instance: Instance, tie: int) -> dict[str, Any]:
    return {
        "ends": [instance.agents[end] for end in instance.edges[tie]],
        "strengths": [spell(instance.strength(tie, side)) for side in (0, 1)],
    }


def _rules(instance: Instance, agent: int) -> list[dict[str, str]]:
    pins = [("pin", instance.pinned[agent])] if agent in instance.pinned else []
    bans = [("forbid", house) for house in instance.forbidden.get(agent, ())]
    name = instance.agents[agent]
    return [{"kind": kind, "agent": name, "house": instance.houses[house]} for kind, house in pins + bans]


def _tables(
    editor: Editor, instance: Instance, allocation: Allocation | None, origins: dict[int, str | None]
) -> dict[str, Any]:
    rules = rule_list.entries(instance, allocation)
    sizes = {"agents": instance.agents, "houses": instance.houses, "ties": instance.edges, "rules": rules}
    totals = {table: len(rows) for table, rows in sizes.items()}
    pages = {table: _page(editor, table, total) for table, total in totals.items()}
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
                "left": origins.get(i),
                "rules": _rules(instance, i),
                "traits": [held.get(i, "") for held in instance.sharing.traits.values()],
                "values": [spell(instance.value(i, k)) for k in pages["houses"]],
            }
            for i in pages["agents"]
        ],
        "ties": [_tie(instance, tie) for tie in pages["ties"]],
        "rules": rule_list.rows(instance, allocation, [rules[row] for row in pages["rules"]]),
    }


def _page(editor: Editor, table: str, total: int) -> range:
    size = page_size(table)
    first = min(editor.first[table], max(total - 1, 0) // size * size)
    return range(first, min(first + size, total))
