"""The visitor's allocations as Present, Compare and the report set them side by side."""

from collections.abc import Hashable

from mehga.compare.allocations import Alternative, alternatives, find_rivals, given, headed, improvement
from mehga.ui.computing import Computation
from mehga.ui.shown import Shown

RIVALS_SLOT = "rivals"
# Searches against the clock may end differently, so Compare and the report share what they found.
rivals = Computation(RIVALS_SLOT, find_rivals, 32)


def rivals_question(shown: Shown) -> Hashable:
    return shown.allocation.instance.numbers_fingerprint, shown.allocation.held, shown.result.objective


def all_allocations(shown: Shown, lottery: int) -> tuple[Alternative, ...]:
    found = rivals.result(rivals_question(shown), shown.allocation, shown.result.objective)
    return alternatives(known_allocations(shown), shown.result.objective, found, lottery)


def known_allocations(shown: Shown) -> tuple[Alternative, ...]:
    """The one on screen first, then the solver's answer, the visitor's others, and any better answer."""
    answer = shown.answer
    return (
        *([] if shown.is_answer else [given(shown.label, shown.allocation)]),
        *([headed(answer.result, beaten=bool(answer.better))] if answer.result else []),
        *(given(*labelled) for labelled in shown.others),
        *([improvement(answer.better)] if answer.better else []),
    )
