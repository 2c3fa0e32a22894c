"""The flags that name the input files and say how to read them."""

import argparse
from dataclasses import fields

from mehga.formats.loading import settled
from mehga.formats.options import (
    DECIMALS,
    GRAPH_LAYOUTS,
    MAPPINGS,
    NEGATIVE,
    REPEATS,
    ROLES,
    ROWS,
    VALUES_LAYOUTS,
    Options,
)
from mehga.model.errors import InputError

_ENTRIES = {
    "roles": ("COLUMN=ROLE", f"the role of a column of the survey or values: {', '.join(ROLES['values'])}"),
    "graph_roles": ("COLUMN=ROLE", f"the same for the graph's table: {', '.join(ROLES['graph'])}"),
    "house_roles": ("COLUMN=ROLE", f"the same for the list of houses: {', '.join(ROLES['houses'])}"),
    "scores": ("WORD=N", "what an answer in words is worth"),
    "matches": ("TYPED=NAME", "the person or house that a name means; leave NAME empty to drop it"),
    "cell_matches": ("'PERSON > TYPED=NAMES'", "the same in one person's list; separate several with ;"),
    "twice": ("ROWS=ANSWER", "--repeats for one person's rows, as the question gives them"),
    "rows": ("CELLS=ANSWER", f"for a row that may be a header: {', '.join(ROWS)}"),
    "sheets": ("PART=TITLE", "the sheet that holds the values, graph, houses or pins"),
}


def add_flags(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "instance",
        nargs="?",
        metavar="INSTANCE",
        help="an instance file, a survey, or a bundled example's name",
    )
    command.add_argument("--graph", metavar="FILE", help="who knows whom")
    command.add_argument("--values", metavar="FILE", help="what each house is worth to each agent")
    command.add_argument("--houses", metavar="FILE", help="the list of houses, with capacities")
    add = command.add_argument_group("how to read the files").add_argument
    add("--copies", type=int, metavar="N", help="make N of every house")
    add(
        "--ranks",
        action=argparse.BooleanOptionalAction,
        help="whether the numbers are ranks, where 1 is best",
    )
    add("--blank", metavar="NUMBER", help="the value of a blank cell")
    add("--directed", action="store_true", default=None, help="a tie counts only in the direction given")
    add("--mutual", action="store_true", default=None, help="a tie counts only if given both ways")
    add("--weights", action="store_true", default=None, help="the ties' weights are their strengths")
    add("--all-friends", action="store_true", default=None, help="without a graph, everyone knows everyone")
    add("--reading", metavar="FILE", help="read as a saved reading says")
    add("--save-reading", metavar="FILE", help="save the roles and answers, for a later export")
    add = command.add_argument_group("answers to what reading may ask").add_argument
    for option, (form, meaning) in _ENTRIES.items():
        add(MAPPINGS[option], dest=option, action="append", type=_entry, metavar=form, help=meaning)
    add("--repeats", choices=list(REPEATS), help="which answer to keep of someone who answered twice")
    add("--unmatched", choices=["drop"], help="drop all friends who match nobody")
    add("--nameless", choices=["drop"], help="skip rows without a name")
    add("--spam", choices=["keep", "drop"], help="what to do with rows that the survey tool flags as spam")
    add("--negative", choices=list(NEGATIVE), help="what to do with ties of negative weight")
    add("--decimal", choices=list(DECIMALS), help="the decimal mark")
    add("--encoding", metavar="NAME", help="such as cp1250")
    add("--graph-layout", choices=list(GRAPH_LAYOUTS), help="the form of the graph's table")
    add("--graph-header", choices=["yes", "no"], help="whether its first row is a header")
    add("--values-layout", choices=list(VALUES_LAYOUTS), help="what one row of values is")


def _entry(text: str) -> tuple[str, str]:
    """At the last sign, since a heading may hold one: “Rank (1 = best)=rank”."""
    key, sign, answer = text.rpartition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f"“{text}” needs an = sign")
    return key, answer.strip()


def reading_options(arguments: argparse.Namespace) -> Options:
    if arguments.instance and (arguments.graph or arguments.values):
        raise InputError("Give either an instance file, or --graph and --values, but not both.")
    settings = {field.name: getattr(arguments, field.name) for field in fields(Options)}
    settings |= {option: dict(settings[option] or ()) for option in MAPPINGS}
    settings["graph_header"] = {"yes": True, "no": False, None: None}[arguments.graph_header]
    return settled(arguments.reading, **settings)
