"""An allocation, or a before and after, as HTML for a projector. Present and decks both show it."""

from markupsafe import Markup

from mehga.compare.allocations import HIGHEST_VALUE, TITLES, Alternative, by_rule, price_of_fairness, share_of
from mehga.compare.certainty import standing
from mehga.compare.measures import ALONE, measures
from mehga.model.allocation import Allocation
from mehga.model.numbers import show
from mehga.model.objective import ENVIOUS_AGENTS, TOTAL_ENVY, VALUE
from mehga.picture.by_house import houses_scene
from mehga.picture.marks import Point
from mehga.picture.scene import framed_alike, scene
from mehga.picture.svg import svg
from mehga.questions.changes import moves_between
from mehga.report.rendering import environment

# Less than a projector has, which enlarges the type.
_WHOLE, _HALF, _PHONE, _ROWS_ON_A_PHONE = (1150, 410), (540, 330), (340, 300), (340, 640)
_MOST_SIDE_BY_SIDE = 16
_TEMPLATE = environment().get_template("presentation.html")


def presentation(
    subject: Alternative,
    rival: Alternative | None,
    known: tuple[Alternative, ...],
    objective: str,
    by_house: bool,
) -> str:
    """With a `rival`, that is shown until the reveal. No claim may contradict the `known` allocations."""
    allocation, instance = subject.allocation, subject.allocation.instance
    sides = [rival, subject] if rival else [subject]
    small = len(instance.agents) <= _MOST_SIDE_BY_SIDE
    paired = small and bool(rival)
    pictures = _pictures(sides, _HALF if paired else _WHOLE, by_house)
    if rival:
        headline = _comparison(rival.allocation, allocation)
    else:
        headline = price_of_fairness([subject, by_rule(HIGHEST_VALUE, instance)])
    return _TEMPLATE.render(
        subject=subject,
        rival=rival,
        paired=paired,
        by_house=by_house,
        instance=instance,
        measures=measures(instance),
        main=(ALONE, TOTAL_ENVY, ENVIOUS_AGENTS if objective == TOTAL_ENVY else objective, VALUE),
        headline=headline,
        standing=standing(subject.result, allocation, [each.allocation for each in (*sides, *known)]),
        sides=sides,
        moved=len(_moved(sides)),
        pictures=pictures,
        for_phone=_pictures(sides, _ROWS_ON_A_PHONE if by_house else _PHONE, by_house)
        if small or by_house
        else (),
    )


def _moved(sides: list[Alternative]) -> set[int]:
    """Nobody moves out of an allocation that a rule only might have made."""
    if sides[0].key in TITLES:
        return set()
    return {move.agent for move in moves_between(sides[0].allocation, sides[-1].allocation)}


def _pictures(sides: list[Alternative], view: Point, by_house: bool) -> list[Markup]:
    if by_house:
        scenes = [
            houses_scene(each.allocation, view, _moved(sides) if each is sides[-1] else set())
            for each in sides
        ]
    else:
        scenes = framed_alike([scene(each.allocation.instance, each.allocation, view) for each in sides])
    return [Markup(svg(drawn, embedded=True)) for drawn in scenes]


def _comparison(rival: Allocation, subject: Allocation) -> str:
    if rival.envy == subject.envy:
        envy = f"Envy between friends is {show(subject.envy)} either way"
    else:
        envy = f"Envy between friends is {show(subject.envy)} instead of {show(rival.envy)}"
    if len(rival.alone) != len(subject.alone):
        envy = f"{len(subject.alone):,} alone instead of {len(rival.alone):,}. {envy}"
    change = subject.value - rival.value
    if not change:
        return f"{envy}, for the same total value."
    amount = f"{show(abs(change))}{share_of(abs(change), rival)}"
    return f"{envy}, {'with a gain' if change > 0 else 'at a cost'} of {amount} in total value."
