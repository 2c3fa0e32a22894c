"""The bundled examples as a deck: each as a challenge, with its answer, and in a run."""

from functools import cache

from mehga.deck.deck import Deck
from mehga.deck.slides import ChallengeSlide, InstanceSlide, PaymentsSlide, RunSlide, Slide
from mehga.instances.examples import DEFAULT, EXAMPLES, TOPICS, example, rent_of
from mehga.solvers.algorithms.registry import ALGORITHMS


@cache
def examples_deck() -> Deck:
    slides: list[Slide] = []
    for section, names in TOPICS.items():
        for instance in map(example, names):
            title, algorithm = instance.title, instance.extra["algorithm"]
            idea = f"**{ALGORITHMS[algorithm].title}.** {ALGORITHMS[algorithm].idea}"
            slides += [
                ChallengeSlide(instance=instance, section=section, title=f"{title}: challenge"),
                InstanceSlide(
                    instance=instance, section=section, note=instance.description, algorithm=algorithm
                ),
                RunSlide(
                    instance=instance, section=section, title=f"{title}: run", note=idea, algorithm=algorithm
                ),
            ]
            if rent := rent_of(instance):
                slides.append(
                    PaymentsSlide(instance=instance, section=section, title=f"{title}: rents", rent=rent)
                )
    return Deck("Examples", tuple(slides))


def example_addresses() -> dict[str, str]:
    """That of the slide with each example's description."""
    slides = zip(examples_deck().slides, examples_deck().addresses, strict=True)
    addresses = [address for slide, address in slides if isinstance(slide, InstanceSlide)]
    return dict(zip(EXAMPLES, addresses, strict=True))


def taster() -> ChallengeSlide:
    """For the front page."""
    return ChallengeSlide(instance=example(DEFAULT))
