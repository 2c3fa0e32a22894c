"""`mehga export`."""

import argparse

from mehga.cli.inputs import instance_from, save
from mehga.cli.layout import printable
from mehga.formats.integer_program import integer_program
from mehga.model.errors import InputError, quote


def run(arguments: argparse.Namespace) -> int:
    target = arguments.out
    # Solvers tell the format by this ending.
    if not target.lower().endswith(".lp"):
        raise InputError(f"The name after --out must end in .lp, which {quote(target, 200)} does not.")
    instance = instance_from(arguments)
    save(integer_program(instance, arguments.objective), "integer program", target, arguments)
    for line in (f"Wrote the integer program to {target}.", *(f"Note: {note}" for note in instance.notes)):
        print(printable(line))
    return 0
