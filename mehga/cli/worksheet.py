"""`mehga worksheet`: homework and its key as HTML and LaTeX, and the same questions for Moodle."""

import argparse
from pathlib import Path

from mehga.model.errors import InputError
from mehga.model.wording import counted
from mehga.practice.files import FILES
from mehga.practice.names import Names
from mehga.practice.worksheet import TITLE, Worksheet, new_seed


def run(arguments: argparse.Namespace) -> int:
    worksheet = Worksheet(
        tuple(arguments.topics.replace(",", " ").split()),
        arguments.level,
        new_seed() if arguments.seed is None else arguments.seed,
        arguments.variants,
        TITLE if arguments.title is None else arguments.title,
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
    sizes = f"{counted(worksheet.variants, 'variant')} of {counted(len(worksheet.topics), 'exercise')}"
    print(f"{sizes} at level {worksheet.level}, from seed {worksheet.seed}:", *files, sep="\n  ")
    return 0
