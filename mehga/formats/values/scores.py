"""Gives a score to each answer in words, or asks for one."""

from collections.abc import Callable, Collection, Sequence
from math import inf

from mehga.formats.cells import RANK, is_whole, numeral
from mehga.formats.names import fold
from mehga.formats.options import ScoresNeeded
from mehga.formats.tables import hints, scales
from mehga.formats.tables.reading import Reading
from mehga.model.errors import InputError, quote
from mehga.model.numbers import exact, spell
from mehga.model.wording import listed

_MOST_WORDS = 40
# The place and the text of the first cell that is one of these.
First = Callable[[Sequence[str]], tuple[str, str]]


def given_scores(reading: Reading, cells: Collection[str]) -> dict[str, str]:
    if not reading.options.scores:
        return {}
    given = {fold(word): spell(exact(score)) for word, score in reading.options.scores.items()}
    return {cell: given[key] for cell in cells if len(cell) < 200 and (key := fold(cell)) in given}


def score_words(reading: Reading, words: list[str], numbers: Collection[str], first: First) -> dict[str, str]:
    """A number, as text, for each of `words`. `numbers` are the other cells of the same ratings."""
    if formulas := [word for word in words if word.startswith(("=", "#"))]:
        where, cell = first(formulas)
        hint = " A formula needs its result: open the file in a spreadsheet and save it again."
        raise InputError(f"{where}: {quote(cell)} is not a number.{hint if cell.startswith('=') else ''}")
    if len(words) > _MOST_WORDS:
        where, cell = first([word for word in words if not scales.number_in(word)] or words)
        raise InputError(f"{where}: {quote(cell)} is not a number, nor are {len(words) - 1:,} other answers.")
    labelled = {word: number for word in words if (number := scales.number_in(word))}
    bare = [word for word in words if word not in labelled]
    usual = scales.usual_scores(bare) | {word: "1" for word in bare if scales.is_tick(word)}
    given = given_scores(reading, words)
    scores = {word: given.get(word) or labelled.get(word) or usual.get(word, "") for word in words}
    problem = ""
    if unknown := [word for word in words if not scores[word]]:
        where, cell = first(unknown)
        problem = f"{where}: {quote(cell)} is not a number. What is it worth"
        problem += f", and what about {listed(unknown[1:])}?" if unknown[1:] else "?"
    elif given.keys() >= set(words):
        pass
    elif _is_reversed(labelled):
        top = sum(extreme(map(int, labelled.values())) for extreme in (min, max))
        scores |= {
            cell: str(top - int(labelled.get(cell, cell))) for cell in (*labelled, *filter(is_whole, numbers))
        }
        problem = (
            f"The words in {listed(list(labelled), 2)} say that a low number is good. Turn the scale round?"
        )
    elif clash := _clash([word for word in bare if word not in given], scores, numbers):
        problem = clash
    if problem:
        guesses = [(word, score) for word, score in scores.items() if not _is_rank(score)]
        guesses.sort(key=lambda guess: -exact(guess[1]) if guess[1] else inf)
        reading.ask(ScoresNeeded(problem, "scores", dict(guesses)))
    elif shown := {word: scores[word] for word in bare}:
        best_first = sorted(shown, key=lambda word: -exact(shown[word]))
        reading.note(
            f"Words became scores: {listed(best_first, 7, lambda word: f'{quote(word)} {shown[word]}')}."
        )
    reading.scores.update((word, score) for word, score in scores.items() if not _is_rank(score))
    return {word: score or "0" for word, score in scores.items()}


def _is_rank(score: str) -> bool:
    found = numeral(score)
    return found is not None and found.unit == RANK


def _is_reversed(labelled: dict[str, str]) -> bool:
    """As in “1 - Love it” and “5 - Hate it”."""
    if not all(map(is_whole, labelled.values())):
        return False
    known = sorted(
        (int(n), level) for word, n in labelled.items() if (level := scales.level(word)) is not None
    )
    if len(known) > 1:
        return known[0][1] > known[-1][1]
    return any(
        hints.extreme_in(word) > 0 if n == "1" else int(n) > 3 and hints.extreme_in(word) < 0
        for word, n in labelled.items()
        if n == "1" or len(labelled) == 1
    )


def _clash(words: list[str], scores: dict[str, str], numbers: Collection[str]) -> str:
    """Why the usual scores of these words cannot be trusted, if they cannot."""
    graded = [word for word in words if scales.level(word) is not None and scores[word] != "1/2"]
    if graded and numbers:
        return f"The ratings mix numbers with words such as {quote(graded[0])}. What are the words worth?"
    seen: dict[str, str] = {}
    for word in graded:
        if fold(other := seen.setdefault(scores[word], word)).rstrip(".!") != fold(word).rstrip(".!"):
            return f"Which is better, {quote(other)} or {quote(word)}?"
    return ""
