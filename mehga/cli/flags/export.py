"""The flags of `mehga export`."""

import argparse

from mehga.cli.flags import input_files, solve


def add_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("--out", required=True, metavar="FILE.lp", help="written in CPLEX LP format")
    solve.add_objective(command)
    input_files.add_flags(command)
