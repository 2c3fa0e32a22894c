"""`mehga worksheet`: homework and its key as HTML and LaTeX, and the same questions for Moodle."""

import argparse
from pathlib import Path

from mehga.deck.file import read_deck_file
from mehga.deck.worksheet import deck_parts, sheet_title
from mehga.model.errors import InputError
from mehga.model.wording import counted
from mehga.practice.files import FILES
from mehga.practice.names import Names
from mehga.practice.topics import LEVELS, TOPICS
from mehga.practice.worksheet import TITLE, Part, Worksheet, new_seed, topic_parts


def run(arguments: argparse.Namespace) -> int:
    parts, title = _from_topics(arguments) if arguments.deck is None else _from_deck(arguments)
    worksheet = Worksheet(
        parts,
        new_seed() if arguments.seed is None else arguments.seed,
        arguments.variants,
        title if arguments.title is None else arguments.title,
        Names.parse(arguments.agent_names, arguments.house_names),
    )
    folder = Path(arguments.out)
    files = {folder / name: write(worksheet).encode() for name, write in FILES.items()}
    try:
        changed = [path for path, content in files.items() if path.exists() and path.read_bytes() != content]
        if changed and not arguments.overwrite:
            raise InputError(f"{changed[0]} exists already. Choose another --out, or add --overwrite.")
        folder.mkdir(parents=True, exist_ok=True)
        for path, content in files.items():
            path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Could not write to {folder}: {error.strerror}.") from error
    sizes = f"{counted(worksheet.variants, 'variant')} of {counted(len(worksheet.parts), 'exercise')}"
    print(f"{sizes} at {worksheet.levels}, from seed {worksheet.seed}:", *files, sep="\n  ")
    return 0


def _from_topics(arguments: argparse.Namespace) -> tuple[tuple[Part, ...], str]:
    topics = list(TOPICS) if arguments.topics is None else arguments.topics.replace(",", " ").split()
    return topic_parts(topics, LEVELS[0] if arguments.level is None else arguments.level), TITLE


def _from_deck(arguments: argparse.Namespace) -> tuple[tuple[Part, ...], str]:
    if arguments.topics is not None or arguments.level is not None:
        raise InputError(
            "A deck’s exercises have their own topics and levels. Leave out --topics and --level."
        )
    deck = read_deck_file(Path(arguments.deck))
    return deck_parts(deck), sheet_title(deck)
