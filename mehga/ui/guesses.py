"""Short local searches, which give a page something to show before the real search has."""

import threading

from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.objective import TOTAL_ENVY
from mehga.model.sharing import Clash
from mehga.questions.changes import rank
from mehga.solvers.choosing.decision import decide
from mehga.solvers.core.clock import DEFAULT_TIME_LIMIT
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


@shared(32, key=lambda instance: (instance.fingerprint, nouns_of(instance)))
def clash_in(instance: Instance) -> Clash | None:
    """A few rules that cannot all hold, if there are such and a short search can tell."""
    try:
        instance.check_rules()
    except Clash as clash:
        return clash.with_traceback(None)
    return None


def head_start(instance: Instance, objective: str, current: Held | None) -> Finding | None:
    """A large search goes on from what was guessed ahead, so that its first gains show at once."""
    return _known(instance, objective, current) if len(instance.agents) >= _FEWEST_AHEAD else None


def _known(instance: Instance, objective: str, current: Held | None) -> Finding | None:
    return _guesses.get((instance.numbers_fingerprint, objective, current))


def first(instance: Instance, objective: str, current: Held | None, initial: Held | None) -> Finding:
    """Something to show while a worker starts."""
    return _known(instance, objective, current) or keep(
        instance, current, guess(instance, _seconds(instance, *_AWAITED), objective, current, initial)
    )


def keep(instance: Instance, current: Held | None, finding: Finding) -> Finding:
    """Keeps it unless a better one is known, and returns the one that is kept."""
    key = instance.numbers_fingerprint, finding.objective, current
    _guesses[key] = best = min(
        (finding, _guesses.get(key) or finding),
        key=lambda each: rank(each.result(instance).assignment, each.objective, current),
    )
    return best


def guess_ahead(instance: Instance) -> None:
    """Uses the time in which a visitor looks at a large instance before opening it. One runs at a time."""

    def think() -> None:
        try:
            # The visitor may be quick, so a short guess comes first.
            if not first(instance, TOTAL_ENVY, None, None).result(instance).optimal:
                keep(instance, None, guess(instance, _seconds(instance, *_AHEAD)))
            # Explore needs these too, and would work them out while its picture is on the way.
            decision_for(instance, DEFAULT_TIME_LIMIT, TOTAL_ENVY).seconds("auto")
            badges(instance)
        finally:
            _thinking.release()

    if len(instance.agents) < _FEWEST_AHEAD or _known(instance, TOTAL_ENVY, None):
        return
    if not ADMISSION.crowded and _thinking.acquire(blocking=False):
        # Not a daemon: Python must not shut down around a thread that is still compiling.
        threading.Thread(target=think, name="mehga guess", daemon=False).start()


def _seconds(instance: Instance, each: float, least: float, most: float) -> float:
    return min(max(each * len(instance.agents), least), most)
