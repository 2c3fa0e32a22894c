"""`mehga export`."""

import argparse
from dataclasses import replace

from mehga.cli.inputs import instance_from, save
from mehga.cli.layout import printable
from mehga.formats.integer_program import integer_program
from mehga.model.errors import InputError, NotApplicable, quote
from mehga.model.instance import Instance
from mehga.model.objective import ANY


def run(arguments: argparse.Namespace) -> int:
    target = arguments.out
    # Solvers tell the format by this ending.
    if not target.lower().endswith(".lp"):
        raise InputError(f"The name after --out must end in .lp, which {quote(target, 200)} does not.")
    instance = instance_from(arguments)
    save(
        integer_program(instance, arguments.objective, _fewest_alone(instance)),
        "integer program",
        target,
        arguments,
    )
    for line in (f"Wrote the integer program to {target}.", *(f"Note: {note}" for note in instance.notes)):
        print(printable(line))
    return 0


def _fewest_alone(instance: Instance) -> int:
    """The program checks this number. It is written even if the rules clash, for a solver to confirm."""
    if not instance.sharing.wishes:
        return 0
    from mehga.solvers.running import solve

    try:
        return solve(replace(instance, edges=(), strengths=None), prefer=ANY, counts_compiling=False).alone
    except (InputError, NotApplicable):
        return len(instance.sharing.wishes)
