"""The flags of `mehga inspect`."""

import argparse

from mehga.cli.flags import input_files


def add_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument("--json", action="store_true", help="print JSON")
    input_files.add_flags(command)
