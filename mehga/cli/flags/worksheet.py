"""The flags of `mehga worksheet`."""

import argparse

# Spelt out, since loading the topics would slow every command down.
TOPICS = (
    "envy, allocation, cover, cost, guess, elimination, bag, introduce, forget, join, tree, merge, algorithm"
)


def add_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("--topics", metavar="LIST", help=f"with commas; default: {TOPICS}")
    command.add_argument("--level", type=int, metavar="N", help="1, 2 or 3; default: 1")
    command.add_argument(
        "--deck", metavar="FILE", help="take a deck's exercises, in place of topics and level"
    )
    command.add_argument("--seed", type=int, metavar="N", help="default: a new one, which is printed")
    command.add_argument("--variants", type=int, default=1, metavar="N", help="default: 1")
    command.add_argument("--title", metavar="TEXT", help="the heading of every sheet")
    command.add_argument("--agent-names", default="", metavar="LIST", help="up to 9, with commas")
    command.add_argument("--house-names", default="", metavar="LIST", help="up to 3, with commas")
    command.add_argument("--out", default="worksheet", metavar="FOLDER", help="default: worksheet")
    command.add_argument("--overwrite", action="store_true", help="replace an earlier worksheet's files")
