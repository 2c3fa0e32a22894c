"""Chooses, among the blocks of a table, the columns that say what each house is worth."""

from dataclasses import replace

from mehga.formats import headings
from mehga.formats.options import Role
from mehga.formats.tables import hints
from mehga.formats.tables.blocks import Block, find_blocks
from mehga.formats.tables.outliers import Scale, accept_ratings, likely_houses
from mehga.formats.tables.reading import BY_CELL, BY_COLUMN, Reading, called
from mehga.formats.tables.table import Column, Holds
from mehga.model.errors import quote

_DEGREES = (Holds.YES_OR_NO, Holds.SCALE_WORDS)
_ANSWERS = {
    Role.RATING: "Ratings, where higher is better",
    Role.RANK: "Ranks, where 1 is best",
    Role.CHOICE: "Houses in order of choice",
    Role.RANKING: "A ranking, best first",
    Role.TICK_LIST: "Ticked houses, all liked alike",
    Role.IGNORED: "Ignore",
}


def decide_preferences(reading: Reading) -> None:
    chosen = reading.having(*BY_COLUMN, *BY_CELL)
    columns = sorted([*reading.free, *chosen], key=lambda column: column.index)
    blocks = find_blocks(columns, reading.other_files.houses)
    for block in blocks:
        reading.labels.update(block.stem.labels if block.stem else {})
    if chosen:  # what the user chose decides the kind of block
        kind = BY_COLUMN if reading.role(chosen[0]) in BY_COLUMN else {reading.role(chosen[0])}
        blocks = [block for block in blocks if not kind.isdisjoint(block.roles)]
        for block in blocks:
            block.roles = [role for role in block.roles if role in kind]
    if not blocks:
        return
    main = max(blocks, key=lambda block: _merit(block, reading))
    others = (_as_rival(block, main, reading) for block in blocks if block is not main)
    rivals = [rival for rival in others if rival]
    if _is_contested(main, rivals, reading) and not reading.given.issuperset(main.columns):
        problem = f"{called(main.columns)} could say what each house is worth, but so could other columns."
        reading.doubt(main.columns, problem, {role: _ANSWERS[role] for role in (*main.roles, Role.IGNORED)})
    else:
        _accept(main, reading)
        _doubt_what_was_asked(main, reading)
    for rival in rivals:
        problem = f"{called(rival.columns)} could also say what each house is worth."
        reading.doubt(rival.columns, problem, {role: _ANSWERS[role] for role in (Role.IGNORED, *rival.roles)})
    if main.is_plain:
        _doubt_further_ratings(reading)
    _keep_houses_apart(reading)


def _merit(block: Block, reading: Reading) -> tuple[float, ...]:
    listed = sum(name in reading.other_files.houses for name in block.houses)
    return (
        not reading.given.isdisjoint(block.columns),
        listed > len(block.houses) / 2,
        not _is_unwanted(block),
        block.is_marked,
        not block.is_plain or len(likely_houses(block)) > 1,
        len(block.houses),
    )


def _question(block: Block) -> str:
    return block.stem.text if block.stem else "" if block.is_plain else block.columns[0].heading


def _speak_of_liking(block: Block) -> bool:
    """“Love it” means the same whatever was asked, unlike a tick, “yes” or “agree”."""
    words = (word for column in block.columns if column.holds is Holds.SCALE_WORDS for word in column.answers)
    return any(map(hints.asks_liking, words))


def _is_unwanted(block: Block) -> bool:
    question = _question(block)
    # Which way numbers run is a question of its own.
    are_numbers = block.roles == [Role.RATING] and any(column.span for column in block.columns)
    if are_numbers and ("1" in question or hints.asks_rating(question)):
        return False
    return hints.asks_the_opposite(question) and not (hints.asks_order(question) or _speak_of_liking(block))


def _doubt_what_was_asked(block: Block, reading: Reading) -> None:
    question = _question(block)
    columns = [c for c in block.columns if c not in reading.doubted and reading.role(c) is not Role.IGNORED]
    if not (columns and reading.is_only_a_survey) or hints.asks_choice(question) or _speak_of_liking(block):
        return
    role = reading.role(columns[0])
    are_degrees = role is Role.RATING and all(column.holds in _DEGREES for column in columns)
    if (are_degrees or role in (Role.TICK, Role.TICK_LIST)) and hints.may_ask_something_else(question):
        problem = f"Does {called(columns)} ask for houses that are wanted?"
        reading.doubt(columns, problem, {role: "Yes", Role.IGNORED: "No, ignore it"})


def _is_contested(main: Block, rivals: list[Block], reading: Reading) -> bool:
    """Whether the main block needs a question too, and not only its rivals."""
    serious = [rival for rival in rivals if not _is_unwanted(rival)]
    if main.is_marked:
        return any(rival.is_marked for rival in serious)
    if main.roles != [Role.TICK_LIST] or reading.table.clock or hints.asks_ticks(main.columns[0].heading):
        return bool(serious)
    # Several columns of recurring text may be choices that happen to share no house.
    texts = [column for column in reading.free if column.holds is Holds.TEXT and column not in main.columns]
    return bool(serious) or sum(all(c.sample) and not c.is_distinct for c in texts) > 1


def _as_rival(block: Block, main: Block, reading: Reading) -> Block | None:
    """What of a block looks too much like data to be dropped without a question."""
    listed = reading.other_files.houses
    names_houses = sum(name in main.houses or name in listed for name in block.houses) > len(block.houses) / 2
    if block.is_plain:
        columns = _rival_ratings(likely_houses(block), main, names_houses)
        return replace(block, columns=columns) if columns else None
    is_single = len(block.columns) == 1 and block.columns[0].labels == block.houses  # as “Current room”
    if is_single and (main.is_marked or len(main.columns) > 1):
        return None
    is_outclassed = (main.is_marked and not block.is_marked) or any(name in listed for name in main.houses)
    return block if names_houses or not is_outclassed else None


def _rival_ratings(columns: list[Column], main: Block, names_houses: bool) -> list[Column]:
    if stem := main.stem:
        is_a_question = main.columns[0].table.clock or " " in stem.text or hints.asks_rating(stem.text)
        if stem.is_grid and is_a_question and not names_houses:
            return []
        scale = Scale(main.columns)
        return [column for column in columns if not scale.excludes(column)]
    if len(columns) == 1:
        heading = columns[0].heading
        return columns if headings.mentions(heading, headings.VALUE) or hints.asks_rating(heading) else []
    scale = Scale(columns)
    return [] if main.is_marked and scale.is_mixed and scale.core < 2 else columns


def _accept(block: Block, reading: Reading) -> None:
    answers = {role: _ANSWERS[role] for role in (*block.roles, Role.IGNORED)}
    if _is_unwanted(block):
        reading.doubt(
            block.columns, f"{called(block.columns)} may ask for houses that are not wanted.", answers
        )
    elif len(block.roles) > 1 or block.doubt:
        sample = next(column.answers[0] for column in block.columns if column.answers)
        doubt = block.doubt or f"can be read in two ways. What are answers such as {quote(sample)}?"
        reading.doubt(block.columns, f"{called(block.columns)} {doubt}", answers)
    elif block.roles == [Role.RATING]:
        accept_ratings(block, reading)
    else:
        reading.assign(block.columns, block.roles[0])


def _doubt_further_ratings(reading: Reading) -> None:
    """Among ratings in words, one house may have had mostly a word that is not known."""
    rated = [column for column in reading.having(Role.RATING) if column.holds is not Holds.NUMBERS]
    words = frozenset().union(*(column.labels for column in rated))
    for column in reading.free if len(rated) > 1 else ():
        is_among = rated[0].index < column.index < rated[-1].index or not words.isdisjoint(column.labels)
        if column.holds is Holds.TEXT and is_among and len(column.answers) < len(column.filled):
            problem = f"{called([column])} has answers such as {quote(column.answers[0])}. Is it a house?"
            reading.doubt([column], problem, {Role.RATING: "It is a house", Role.IGNORED: "Ignore it"})


def _keep_houses_apart(reading: Reading) -> None:
    """Two questions may each have a row “1”. Then only the whole headings tell the houses apart."""
    columns = reading.having(*BY_COLUMN)
    if len({reading.label(column) for column in columns}) < len(columns):
        for column in columns:
            reading.labels.pop(column, None)
