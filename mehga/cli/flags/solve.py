"""The flags of `mehga solve`."""

import argparse

from mehga.cli.flags import input_files
from mehga.model.objective import FEWEST, OBJECTIVES, PREFERENCES, TOTAL_ENVY, VALUE


def add_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--algorithm", default="auto", metavar="NAME", help="default: auto; inspect lists them"
    )
    command.add_argument(
        "--time-limit", type=float, metavar="S", help="in seconds; default: 10, not counting compilation"
    )
    add_objective(command)
    command.add_argument(
        "--prefer", choices=PREFERENCES, default=VALUE, help="among equals; default: %(default)s"
    )
    command.add_argument(
        "--current", metavar="FILE", help="an existing allocation, to start from and compare with"
    )
    money = command.add_mutually_exclusive_group()
    money.add_argument("--rent", metavar="TOTAL", help="split this rent, so that nobody envies a friend")
    money.add_argument("--subsidies", action="store_true", help="the least payments that remove the envy")
    command.add_argument(
        "--max-moves",
        type=lambda text: int(text) if text.isdecimal() else text,
        metavar="N",
        help=f"the most agents of --current who may change house; or {FEWEST}",
    )
    command.add_argument("--report", metavar="FILE", help="also write a report, as one HTML file")
    command.add_argument("--json", action="store_true", help="print JSON")
    input_files.add_flags(command)


def add_objective(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--objective",
        choices=list(OBJECTIVES),
        default=TOTAL_ENVY,
        help="what to minimise; default: %(default)s",
    )
