"""`mehga solve --rent` and `--subsidies`."""

import argparse
import json
from fractions import Fraction

from mehga.cli.inputs import instance_from, save
from mehga.cli.layout import printable, table
from mehga.explain import payments as explained
from mehga.model.errors import InputError
from mehga.model.numbers import spell
from mehga.model.objective import TOTAL_ENVY, VALUE
from mehga.model.result import Result
from mehga.payments.finding import payments_or_refusal
from mehga.payments.highest import rents
from mehga.payments.money import read_total
from mehga.payments.outcomes import Payments
from mehga.solvers.request import check_time_limit

_SEARCH_FLAGS = {
    "algorithm": "auto",
    "objective": TOTAL_ENVY,
    "prefer": VALUE,
    "current": None,
    "max_moves": None,
}


def split_rent(arguments: argparse.Namespace) -> int:
    for flag, usual in _SEARCH_FLAGS.items():
        if getattr(arguments, flag, usual) != usual:
            raise InputError(
                f"--rent takes a highest-value allocation, so it has no --{flag.replace('_', '-')}."
            )
    if arguments.time_limit is not None:
        check_time_limit(arguments.time_limit)
    total = read_total(arguments.rent)
    _output(rents(instance_from(arguments), total, arguments.time_limit), None, arguments)
    return 0


def subsidise(result: Result, arguments: argparse.Namespace) -> None:
    _output(payments_or_refusal(result.assignment), result, arguments)


def _output(payments: Payments, result: Result | None, arguments: argparse.Namespace) -> None:
    solved = result.to_dict() if result else {"notes": list(payments.instance.notes)}
    print(
        json.dumps(solved | payments.to_dict()) if arguments.json else _describe(payments, result), flush=True
    )
    if arguments.report:
        from mehga.report.html import report_html

        result = result or Result(payments.unpaid, "given", Fraction(0))
        save(report_html(result, payments=payments).encode(), "report", arguments.report, arguments)


def _describe(payments: Payments, result: Result | None) -> str:
    instance = payments.instance
    lines = [
        explained.verdict(payments),
        *explained.warnings(payments),
        *explained.remarks(payments),
        explained.without_them(payments) + (f" {result.status}." if result else ""),
        f"Total value: {spell(payments.value)}.",
        explained.in_money(instance),
        *(f"Note: {note}" for note in instance.notes),
    ]
    rows = [
        ("Agent", "House", "Rent" if payments.rent else "Subsidy"),
        *(
            (*pair, payments.write(c))
            for pair, c in zip(payments.allocation.items(), payments.cents, strict=True)
        ),
        ("Total", "", explained.total(payments)),
    ]
    return "\n".join([*map(printable, lines), "", table(rows)])
