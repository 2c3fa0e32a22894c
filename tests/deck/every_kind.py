"""A deck with every kind of slide, on people of the author's own."""

from dataclasses import replace

from mehga.deck import slides
from mehga.deck.deck import Deck
from mehga.explain.decomposition.content import best_decomposition
from mehga.instances.examples import example
from mehga.picture.plot import Axis, Plot, Series

NAMES = ("Zoë O’Neil", "</script><b>x", "Will Kim", "Mina Kim", "Eleni", "s1234567", "Gustav Å")
OWN = replace(
    example("shared-house"),
    agents=NAMES,
    title="Eleni’s flat",
    description="",
    positions={},
    extra={"mail": "z@x"},
)
IN_ORDER = tuple(house for house, count in enumerate(OWN.counts) for _ in range(count))[: len(NAMES)]
DECK = Deck(
    "Week 3 <i>& Eleni</i>",
    (
        slides.TextSlide(title="Words", note="Envy is $\\max(0, b - a)$. <img src=x onerror=alert(1)>"),
        slides.InstanceSlide(
            title="Predict", instance=OWN, allocation=IN_ORDER, question=slides.Question("envy")
        ),
        slides.ChallengeSlide(title="Swap", instance=OWN, allocation=IN_ORDER),
        slides.RunSlide(title="Run", instance=OWN, algorithm="treewidth", step=3),
        slides.RunSlide(title="Turn", instance=OWN, algorithm="vertex-cover", your_turn=True),
        slides.DecompositionSlide(title="Bags", instance=OWN, decomposition=best_decomposition(OWN)),
        slides.DecompositionSlide(title="Build", instance=OWN, build=True),
        slides.ExerciseSlide(title="Seeded", topic="join", seed=7),
        slides.ExerciseSlide(title="Own", topic="cover", instance=OWN, wording="Cover Will’s <flat>."),
        slides.ComparisonSlide(title="Change", instance=OWN, before=IN_ORDER),
        slides.GraphFigureSlide(title="Witness", figure="witnesses", instance=OWN),
        slides.PaymentsSlide(title="Rents", instance=OWN, rent="£7,000"),
        slides.FigureSlide(title="Sweep", figure="sweep"),
        slides.FindingSlide(
            title="Gamed",
            headline="Eleni <b>can</b> lie.",
            plot=Plot(Axis("Lies"), Axis("", (0,), ("Will’s <room>",)), (Series("", ((3, 0),), "rows"),)),
            people=("Eleni", "Will Kim"),
        ),
    ),
)
