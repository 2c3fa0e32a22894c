"""HTML from templates. Everything put into one is escaped unless it is marked as markup."""

from collections.abc import Sequence
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from mehga.compare.outcomes import CHOICES, outcomes
from mehga.model.nouns import capitalised, nouns_of, sizes
from mehga.model.numbers import show
from mehga.model.wording import counted, listed
from mehga.picture.text import printable
from mehga.picture.wording import called
from mehga.questions.empty_house import vacancies

TEMPLATES = Path(__file__).with_name("templates")


def environment(*folders: Path) -> Environment:
    """Finds templates in `folders`, and then among the report's."""
    made = Environment(
        loader=FileSystemLoader([*folders, TEMPLATES]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    made.filters.update(
        show=show,
        counted=counted,
        capitalised=capitalised,
        named=_named,
        ordinal=ordinal,
    )
    made.globals.update(
        CHOICES=CHOICES, outcomes=outcomes, nouns_of=nouns_of, sizes=sizes, vacancies=vacancies
    )
    return made


def ordinal(number: int) -> str:
    ending = "th" if 11 <= number % 100 <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def _named(numbers: Sequence[int], names: Sequence[str], most: int) -> str:
    return listed(numbers, most, lambda number: called(names[number]))
