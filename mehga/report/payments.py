"""Payments as HTML: the tables that the app, decks and slips share, and the report's first page."""

from typing import Any

from markupsafe import Markup

from mehga.explain import payments as explained
from mehga.payments.outcomes import Circle, Payments
from mehga.picture.by_house import houses_scene
from mehga.picture.hairball import is_better_by_house
from mehga.picture.palette import house_colours
from mehga.picture.scene import scene
from mehga.picture.svg import svg
from mehga.report.rendering import environment
from mehga.report.rooming import by_name

MOST_LISTED = 120
_MOST_EXPLAINED = 40
_ENVIRONMENT = environment()
_ENVIRONMENT.globals["house_colours"] = house_colours
_MACROS: Any = _ENVIRONMENT.get_template("payments.html").module


def ledger_html(payments: Payments, opened: int | None = None) -> Markup:
    """Each line unfolds, and that of the agent `opened` has. In a large group, that line is among the few."""
    listed = by_name(payments)[:MOST_LISTED]
    listed = listed if opened is None or opened in listed else [opened, *listed]
    return Markup(_MACROS.ledger(payments, explained.statements(payments, listed), opened))


def trade_html(circle: Circle) -> Markup:
    return Markup(_MACROS.trade(circle))


def for_slips(payments: Payments) -> dict[int, Markup]:
    """Others' offers would tell an agent who has named them as a friend, unless they are all the rents.

    Roommates show each other their slips, so where those name them, they have no values.
    """
    others, found = len(set(payments.held)) - 1, {}
    for each in explained.statements(payments, range(len(payments.held))):
        sees_all = payments.rent and len(each.offers) - 1 + each.more == others
        table = each if sees_all else each._replace(offers=[each.own], more=0)
        found[each.agent] = Markup(_MACROS.slip(payments, table, not payments.instance.sharing))
    return found


def payments_page(payments: Payments, *, in_full: bool) -> Markup:
    instance = payments.instance
    drawn = (
        houses_scene(payments, (900, 440))
        if is_better_by_house(instance)
        else scene(instance, payments, (760, 300))
    )
    return Markup(
        _ENVIRONMENT.get_template("payments_page.html").render(
            payments=payments,
            picture=Markup(svg(drawn, embedded=True, legend=False, fixed_widths=True)),
            verdict=explained.verdict(payments),
            without_them=explained.without_them(payments),
            warnings=explained.warnings(payments),
            remarks=[*explained.remarks(payments), explained.in_money(instance)],
            statements=explained.statements(payments, by_name(payments)),
            explained=in_full or len(payments.held) <= _MOST_EXPLAINED,
        )
    )
