"""The flags of `mehga publish`."""

import argparse


def add_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("deck", nargs="?", metavar="DECK", help="a deck's file; default: the whole course")
    command.add_argument("--out", required=True, metavar="FOLDER", help="where index.html goes")
    command.add_argument(
        "--names",
        choices=("keep", "replace"),
        help="what to do with the names of your own people; default: ask, or keep them if nobody can answer",
    )
