"""The slide that keeps the answer to a question of How far to trust it."""

import re
from collections.abc import Sequence

from mehga.deck.plots import read_plot, written_plot
from mehga.deck.slides import FindingSlide
from mehga.trust.study import Study


def finding_slide(title: str, study: Study, agents: Sequence[str]) -> FindingSlide:
    texts = [study.headline, study.sentence, study.basis, *study.plot.y.labels]
    words = set(re.findall(r"\w+", " ".join(texts)))
    return FindingSlide(
        title=title,
        headline=study.headline,
        sentence=study.sentence,
        basis=study.basis,
        plot=read_plot(written_plot(study.plot)),
        people=tuple(name for name in agents if words.intersection(re.findall(r"\w+", name))),
    )
