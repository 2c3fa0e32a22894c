"""The links from a slide to the pages on which the reader can go on with what it shows."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from urllib.parse import urlencode

from mehga.deck.figures import sweep, worst
from mehga.deck.slides import (
    SEARCH_FIGURES,
    ChallengeSlide,
    DecompositionSlide,
    FigureSlide,
    GraphFigureSlide,
    InstanceSlide,
    RunSlide,
    Slide,
    SlideWithInstance,
)
from mehga.instances.generator import bisection_instance
from mehga.ui import session
from mehga.ui.compare.search_form import address_of
from mehga.ui.deck.changing import version_of
from mehga.ui.steps.links import viewing

# Under each label, a callback or an address.
Actions = Mapping[str, Callable[[], None] | str]

_LABELS = {"steps": "Watch it in Steps", "explore": "Edit it in Explore", "decomposition": "Explore the bags"}


def links(slide: Slide, place: str = "") -> Actions:
    """`place` is where the reader is within the slide, as its address has it."""
    if isinstance(slide, FigureSlide) and slide.figure in SEARCH_FIGURES:
        return {
            f"Search {name.lower()}": f"compare?view=Worst+cases&{urlencode(address_of(search))}"
            for name, search in worst.searches(SEARCH_FIGURES[slide.figure]).items()
        }
    if isinstance(slide, FigureSlide) and slide.figure == "sweep":
        watch = partial(session.open_in, "steps", sweep.INSTANCE, "treewidth")
        return {_LABELS["steps"]: watch, "Practise a join": "practice?topic=join"}
    if not isinstance(slide, SlideWithInstance):
        return {}
    return {_LABELS[page]: partial(_open, slide, page, place) for page in _pages(slide)}


def _pages(slide: SlideWithInstance) -> list[str]:
    if isinstance(slide, DecompositionSlide) or getattr(slide, "figure", "") == "separators":
        return ["decomposition"]
    if isinstance(slide, InstanceSlide) and slide.question and slide.question.name == "largest-bag":
        return ["steps", "decomposition"]
    return ["steps", "explore"] if isinstance(slide, InstanceSlide | RunSlide) else ["explore"]


def _open(slide: SlideWithInstance, page: str, place: str) -> None:
    if isinstance(slide, GraphFigureSlide) and slide.figure == "bisection":
        slide = replace(slide, instance=bisection_instance(slide.instance))
    version, bags = version_of(slide), getattr(slide, "decomposition", None)
    version = replace(
        version.solved_by(getattr(slide, "algorithm", "auto"), version.objective),
        decomposition=bags,
        own_decomposition=bags,
        challenge=isinstance(slide, ChallengeSlide),
    )
    session.work().open(version, "open the lesson’s instance")
    if isinstance(slide, RunSlide):
        viewing().prune = slide.prune
        place = place or f"{slide.step}{'-turn' * slide.your_turn}"
    session.go(page, **({"algorithm": version.algorithm, "place": place} if page == "steps" else {}))
