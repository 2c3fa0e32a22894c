"""Names cut down to the fewest whole words that still tell them apart, for tables and boxes."""

from collections import Counter
from collections.abc import Callable, Sequence

from mehga.picture.text import text_width

# In multiples of the font size.
_SHORT_ENOUGH = 4
_NAMES_NOTHING = frozenset({"the", "a", "an", "dr", "mr", "mrs", "ms", "prof"})


def of_agents(names: Sequence[str]) -> list[str]:
    def forms(words: list[str]) -> list[str]:
        first, last = words[0], words[-1]
        # No stop after a final initial, since a sentence may end there.
        return [first, f"{first} {last[0]}", f"{first[0]}. {last}"] if last[0].isalpha() else [first]

    return _distinct(names, forms)


def of_houses(names: Sequence[str]) -> list[str]:
    return _distinct(names, lambda words: [words[0], " ".join(words[:2]), " ".join(words[-2:])])


def _distinct(names: Sequence[str], forms: Callable[[list[str]], list[str]]) -> list[str]:
    """Each name's first form that could stand for no other name, or else the name itself."""
    options = [forms(words) if words[1:] else [] for words in map(_words, names)]
    meanings = Counter(form for name, own in zip(names, options, strict=True) for form in {name, *own})
    return [
        next((form for form in own if meanings[form] == 1), name)
        if text_width(name[:200]) > _SHORT_ENOUGH
        else name
        for name, own in zip(names, options, strict=True)
    ]


def _words(name: str) -> list[str]:
    words = [bare for word in name.split() if (bare := word.strip(",:;()–-"))]
    # "Dr Jones" and "The Lodge" would be left as "Dr" and "The".
    if words and words[0].lower().rstrip(".") in _NAMES_NOTHING:
        return words[1:]
    return words
