"""The flags of `mehga generate`."""

import argparse

from mehga.instances.generator import FAMILIES, MODELS


def add_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--family", default="planar", metavar="NAME", help=f"{', '.join(FAMILIES)}; default: planar"
    )
    command.add_argument("--size", type=int, default=12, metavar="N", help="agents, and houses; default: 12")
    command.add_argument(
        "--types", type=int, metavar="N", help="house types; default: 3, or the size if less"
    )
    command.add_argument(
        "--model", default="mostly-agreeing", metavar="NAME", help=f"{', '.join(MODELS)}; default: the first"
    )
    command.add_argument("--seed", type=int, default=1, metavar="N", help="default: 1")
    command.add_argument("--density", type=float, metavar="X", help="0 to 1, for a family that has one")
    command.add_argument("--out", metavar="FILE.json", help="default: standard output")
