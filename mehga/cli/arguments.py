"""The flags of each command."""

import argparse
from typing import Any, NoReturn

from mehga.formats.options import DECIMALS, GRAPH_LAYOUTS, VALUES_LAYOUTS
from mehga.model.errors import InputError


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **settings)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See {self.prog} --help.\n")


def parser() -> argparse.ArgumentParser:
    top = _Parser(prog="mehga", description="Minimum Envy Graphical House Allocation.")
    commands = top.add_subparsers(dest="command", required=True)

    app = commands.add_parser("app", help="start the explorer")
    app.add_argument("--port", type=int, metavar="N", help="default: 8501, or the next that is free")
    app.add_argument(
        "--host", default="127.0.0.1", metavar="ADDRESS", help="0.0.0.0 serves the whole network"
    )
    app.add_argument("--no-browser", action="store_true", help="do not open a browser")

    solve = commands.add_parser("solve", help="find an allocation with the least envy")
    solve.add_argument(
        "--algorithm", default="auto", metavar="NAME", help="default: auto; inspect lists them"
    )
    solve.add_argument("--time-limit", type=float, default=10, metavar="S", help="in seconds; default: 10")
    solve.add_argument("--report", metavar="FILE", help="also write a report, as one HTML file")

    inspect = commands.add_parser("inspect", help="describe a file, and how it would be solved")
    for command in (solve, inspect):
        command.add_argument("--json", action="store_true", help="print JSON")
        _add_input(command)
    return top


def _add_input(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "instance", nargs="?", metavar="INSTANCE", help="an instance file, or a bundled example's name"
    )
    command.add_argument("--graph", metavar="FILE", help="who knows whom")
    command.add_argument("--values", metavar="FILE", help="what each house is worth to each agent")
    reading = command.add_argument_group("how to read the files")
    reading.add_argument("--copies", type=int, metavar="N", help="make N of every house")
    reading.add_argument("--ranks", action="store_true", help="the numbers are ranks, and 1 is best")
    reading.add_argument("--blank", metavar="NUMBER", help="the value of a blank cell")
    reading.add_argument("--decimal", choices=list(DECIMALS), help="the decimal mark")
    reading.add_argument("--encoding", metavar="NAME", help="such as cp1250")
    reading.add_argument("--graph-layout", choices=list(GRAPH_LAYOUTS), help="the form of the graph's table")
    reading.add_argument("--graph-header", choices=["yes", "no"], help="whether its first row is a header")
    reading.add_argument("--values-layout", choices=list(VALUES_LAYOUTS), help="what one row of values is")


def reading_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `mehga.load` that say how to read."""
    if arguments.instance and (arguments.graph or arguments.values):
        raise InputError("Give either an instance file, or --graph and --values, but not both.")
    names = ("copies", "ranks", "blank", "decimal", "encoding", "graph_layout", "values_layout")
    options = {name: getattr(arguments, name) for name in names}
    return options | {"graph_header": {"yes": True, "no": False, None: None}[arguments.graph_header]}
