"""A plot in a deck's file: the fields of `picture.plot.Plot` by their names, without their defaults."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import MISSING, fields, is_dataclass
from typing import Any, Literal, get_args, get_origin, get_type_hints

from mehga.model import checks
from mehga.model.errors import InputError, quote
from mehga.picture.plot import Plot, plot_svg


def written_plot(part: Any, reword: Callable[[str], str] = str) -> Any:
    """`reword` is given all of its text."""
    if is_dataclass(part):
        given = ((each, getattr(part, each.name)) for each in fields(part))
        return {
            each.name: written_plot(value, reword if each.name not in ("kind", "axis", "colour") else str)
            for each, value in given
            if value != each.default
        }
    if isinstance(part, str):
        return reword(part)
    return [written_plot(each, reword) for each in part] if isinstance(part, Sequence) else part


def read_plot(given: object) -> Plot:
    """Or `InputError`. Its lists become tuples, so that a slide can be hashed."""
    plot: Plot = _read(Plot, given, "“plot”")
    for colour in {each.colour for parts in (plot.series, plot.rules) for each in parts}:
        if not re.fullmatch(r"(#[0-9a-fA-F]{6})?", colour):
            raise InputError(f"A colour must be written like “#0072b2”, not {quote(colour)}.")
    try:
        plot_svg(plot)
    except (ArithmeticError, TypeError, ValueError):
        raise InputError(
            "The plot cannot be drawn: its points, ticks and labels do not fit together."
        ) from None
    return plot


def _read(kind: Any, given: Any, what: str) -> Any:
    if isinstance(kind, type) and is_dataclass(kind):
        hints = get_type_hints(kind)
        needed = [each.name for each in fields(kind) if each.default is MISSING]
        if not isinstance(given, dict) or not set(needed) <= given.keys() <= hints.keys():
            raise InputError(f"{what} must have {', '.join(needed)}, and can have only {', '.join(hints)}.")
        return kind(
            **{key: _read(hints[key], value, f"The plot’s {quote(key)}") for key, value in given.items()}
        )
    if get_origin(kind) in (Sequence, tuple):
        return tuple(_read(get_args(kind)[0], each, what) for each in checks.as_list(given, what))
    if kind is str:
        return checks.text(given, what)
    if kind is float:
        fits = type(given) in (int, float) and abs(given) < math.inf
    else:
        fits = given in get_args(kind) if get_origin(kind) is Literal else type(given) is kind
    if not fits:
        raise InputError(f"{what} cannot be {quote(given)}.")
    return given
