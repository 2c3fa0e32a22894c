"""The commands. Each has its flags in `flags/NAME.py`, and runs from `NAME.py`."""

import argparse
import importlib
from typing import Any, NoReturn

from mehga.environment.version import VERSION

_COMMANDS = {
    "app": "start the explorer",
    "solve": "find an allocation with the least envy",
    "inspect": "describe a file, and how it would be solved",
    "generate": "write an instance that is made from a seed",
    "export": "write the problem as an integer program, for another solver",
    "worksheet": "write homework with its key, for print and for Moodle",
    "publish": "write a deck, or the whole course, as a site that needs no Python",
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See {self.prog} --help.\n")


def parser() -> argparse.ArgumentParser:
    top = _Parser(prog="mehga", description="Minimum Envy Graphical House Allocation.")
    top.add_argument("--version", action="version", version=f"mehga {VERSION}")
    commands = top.add_subparsers(dest="command", required=True)
    for name, purpose in _COMMANDS.items():
        flags = importlib.import_module(f"mehga.cli.flags.{name}")
        flags.add_flags(commands.add_parser(name, help=purpose))
    return top
