"""Short searches, which give a page something to show before the real search has, or a reason to refuse."""

import threading
from typing import NamedTuple

from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.objective import TOTAL_ENVY, MaxMoves
from mehga.model.sharing import Clash
from mehga.questions.changes import fitting, rank
from mehga.solvers.choosing.decision import decide
from mehga.solvers.core.clock import DEFAULT_TIME_LIMIT
from mehga.solvers.sharing.clashes import keeping_the_rules
from mehga.structure.badges import badges
from mehga.ui.admission import ADMISSION
from mehga.ui.caching import LockedLRUCache, shared
from mehga.ui.version import Held
from mehga.workers.solving import Finding, guess

# A guess's seconds for each agent, at least and at most: while a page waits for it, and while none does.
_AWAITED, _AHEAD = (0.0003, 0.1, 0.3), (0.0015, 0.8, 3.0)
_FEWEST_AHEAD = 200

# A class opens the same examples. Findings hold no names, and only the very same numbers find one.
_guesses: LockedLRUCache[tuple[object, ...], Finding] = LockedLRUCache(64)
_thinking = threading.Lock()
decision_for = shared(12, key=lambda instance, *more: (instance.fingerprint, *more))(decide)


class Order(NamedTuple):
    """What makes one allocation better than another, as `rank` takes it."""

    objective: str = TOTAL_ENVY
    current: Held | None = None
    max_moves: MaxMoves = None


def clash_in(instance: Instance, likely: Held | None = None) -> Clash | None:
    """A few rules that cannot all hold, if a short search can tell. None is needed if `likely` keeps them."""
    if likely and (fits := fitting(instance, likely)) and not fits.breaches:
        return None
    return obstacle if isinstance(obstacle := obstacle_to(instance), Clash) else None


@shared(32, key=lambda instance: (instance.fingerprint, nouns_of(instance)))
def obstacle_to(instance: Instance) -> Exception | None:
    """Why no allocation that keeps the rules was found, if none was."""
    try:
        instance.check_rules()
        if not all(rule.is_ban for rule in instance.sharing.rules):
            keeping_the_rules(instance)
    except (Clash, NotApplicable) as obstacle:
        return obstacle.with_traceback(None)
    return None


def head_start(instance: Instance, order: Order) -> Finding | None:
    """A large search goes on from what was guessed ahead, so that its first gains show at once."""
    return _known(instance, order) if len(instance.agents) >= _FEWEST_AHEAD else None


def _known(instance: Instance, order: Order) -> Finding | None:
    return _guesses.get((instance.numbers_fingerprint, order))


def first(instance: Instance, order: Order, initial: Held | None) -> Finding | None:
    """Something to show while a worker starts, unless even keeping the rules takes a long search."""
    if (known := _known(instance, order)) or (not initial and obstacle_to(instance)):
        return known
    seconds = _seconds(instance, *_AWAITED)
    try:
        return keep(instance, order, guess(instance, seconds, *order[:2], initial, order.max_moves))
    except (Clash, NotApplicable):
        return None


def keep(instance: Instance, order: Order, finding: Finding) -> Finding:
    """Keeps it unless a better one is known, and returns the one that is kept."""
    key = instance.numbers_fingerprint, order
    _guesses[key] = best = min(
        (finding, _guesses.get(key) or finding),
        key=lambda each: rank(each.result(instance).assignment, *order),
    )
    return best


def guess_ahead(instance: Instance) -> None:
    """Uses the time in which a visitor looks at a large instance before opening it. One runs at a time."""

    def think() -> None:
        try:
            # The visitor may be quick, so a short guess comes first.
            if (short := first(instance, Order(), None)) and not short.result(instance).optimal:
                keep(instance, Order(), guess(instance, _seconds(instance, *_AHEAD)))
            # Explore needs these too, and would work them out while its picture is on the way.
            decision_for(instance, DEFAULT_TIME_LIMIT, TOTAL_ENVY).seconds("auto")
            badges(instance)
        finally:
            _thinking.release()

    if len(instance.agents) < _FEWEST_AHEAD or _known(instance, Order()):
        return
    if not ADMISSION.crowded and _thinking.acquire(blocking=False):
        # Not a daemon: Python must not shut down around a thread that is still compiling.
        threading.Thread(target=think, name="mehga guess", daemon=False).start()


def _seconds(instance: Instance, each: float, least: float, most: float) -> float:
    return min(max(each * len(instance.agents), least), most)
