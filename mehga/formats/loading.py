"""The one way in, for upload, paste, the command line and the API."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from pathlib import PurePath
from typing import Any

from mehga.formats.assembling import Assembly, assemble
from mehga.formats.document import Document
from mehga.formats.graphs.graph import Graph
from mehga.formats.in_memory import is_table
from mehga.formats.options import Options, Part
from mehga.formats.saved_reading import options_from
from mehga.formats.source import as_source
from mehga.formats.values.table import Values
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.model.wording import listed

_AUTOMATIC = Options()


def load(
    path: Any = None,
    *,
    graph: Any = None,
    values: Any = None,
    houses: Any = None,
    copies: int | None = None,
    ranks: bool | None = None,
    blank: int | float | str | Fraction | None = None,
    directed: bool | None = None,
    weights: bool | None = None,
    reading: Any = None,
    decimal: str | None = None,
    encoding: str | None = None,
    graph_layout: str | None = None,
    graph_header: bool | None = None,
    values_layout: str | None = None,
) -> Instance:
    """Reads an instance from one file (JSON, a workbook or a survey), or from a graph and a table of values.

    Args:
        path: An instance file, a workbook, or a survey with both values and friends, also as a DataFrame.
        graph: A path, a NetworkX graph, a DataFrame, an array or a list of pairs.
        values: A path, a DataFrame, an array or a dict.
        houses: The list of houses with their capacities, as a path, a DataFrame or a dict.
        copies: Make this many of every house.
        ranks: Whether the numbers are ranks, where 1 is best.
        blank: The value of a blank cell. Without it, a blank is an error.
        directed, weights: Keep the ties' directions, and their weights as strengths. Both are off by default.
        reading: A saved reading, or a dict of its settings, such as {"roles": {"Age": "ignored"}}.
        decimal: "point" or "comma". This and the rest are worked out from the file where that is safe.
        encoding: Such as "cp1250".
        graph_layout: "edges", "matrix" or "friends".
        graph_header: Whether the first row of a list of ties is a header.
        values_layout: What one row of the values is: "agents", "houses" or "long".

    Returns:
        The instance. Its `notes` list whatever was dropped or merged.

    Raises:
        InputError: The input is bad, or could mean two things. The message says which argument settles it.

    Example:
        >>> values = {"Ann": {"Loft": 5, "Den": 3}, "Bo": {"Loft": 4, "Den": 3}}
        >>> load(graph=[("Ann", "Bo")], values=values).houses
        ('Loft', 'Den')
    """
    options = settled(
        reading,
        copies=copies,
        ranks=ranks,
        blank=blank,
        directed=directed,
        weights=weights,
        decimal=decimal,
        encoding=encoding,
        graph_layout=graph_layout,
        graph_header=graph_header,
        values_layout=values_layout,
    )
    if path is None and (values is None or (graph is None and not options.all_friends)):
        raise InputError("Give an instance file or a survey, or both a graph and values.")
    return instance_of(read_files(options, path, graph=graph, values=values, houses=houses))


def settled(reading: Any, **settings: Any) -> Options:
    """The options of a saved reading, if there is one, overruled by the settings that are not None."""
    options = _AUTOMATIC if reading is None else options_from(reading)
    return options.updated(**{option: setting for option, setting in settings.items() if setting is not None})


def read_files(
    options: Options, path: Any = None, *, graph: Any = None, values: Any = None, houses: Any = None
) -> Assembly:
    """Whatever can be made of the parts that are given. `path` holds both the graph and the values."""
    if path is not None and (graph is not None or values is not None):
        raise InputError("Give either an instance file, or a graph and values, but not both.")
    parts: dict[Part, Any] = {"graph": graph, "values": values, "houses": houses}
    given = {part: _opened(thing, options) for part, thing in parts.items() if thing is not None}
    if path is None:
        return read_parts(given, options)
    whole = _opened(path, options)
    if isinstance(whole, dict):
        whole = Instance.from_dict(whole)
    elif not isinstance(whole, Document) and not is_table(whole):
        raise InputError(f"Expected a path, not {type(whole).__name__}. Use load(graph=..., values=...).")
    elif not isinstance(whole, Document):
        return read_parts({**given, "values": whole}, options)
    title = PurePath(whole.name).stem if isinstance(whole, Document) else ""
    outcome = read_parts({**given, "graph": whole, "values": whole}, options, title)
    is_only_values = outcome.values and not (outcome.graph or outcome.questions or outcome.errors)
    if isinstance(whole, Document) and is_only_values:
        outcome.errors["all"] = _no_graph(whole)
    return outcome


def read_parts(given: Mapping[Part, Any], options: Options, title: str = "") -> Assembly:
    """Like `assemble`, but a saved instance that is both the graph and the values stays whole."""
    values = given.get("values")
    saved = values.instance if isinstance(values, Document) else values
    if not isinstance(saved, Instance) or given.get("graph") is not values:
        return assemble(given, options, title)
    outcome = (
        assemble({**given, "graph": saved, "values": saved}, options) if "houses" in given else Assembly()
    )
    with outcome.attempt("values"):
        if options.ranks:
            raise InputError("A saved instance holds values, not ranks.")
        if outcome.instance:
            kept = {key: getattr(saved, key) for key in ("title", "description", "positions", "extra")}
            outcome.instance = replace(outcome.instance, **kept)
        elif "houses" not in given:
            outcome.instance = saved if options.copies is None else _with_copies(saved, options.copies)
    return outcome


def instance_of(outcome: Assembly) -> Instance:
    if outcome.check().instance is None:
        raise InputError("The table has no column of friends. Give the graph as well.")
    assert outcome.instance
    return outcome.instance


def read_graph(source: Any, options: Options = _AUTOMATIC) -> Graph:
    graph = read_files(options, graph=source).check().graph
    assert graph
    return graph


def read_values(source: Any, options: Options = _AUTOMATIC) -> Values:
    values = read_files(options, values=source).check().values
    assert values
    return values


def _with_copies(instance: Instance, copies: int) -> Instance:
    changed = Instance.from_dict({**instance.to_dict(), "counts": [copies] * len(instance.houses)})
    return replace(changed, notes=instance.notes)


def _no_graph(document: Document) -> InputError:
    if document.book and len(document.book.sheets) > 1:
        return InputError(
            f"{document.name}: none of the sheets {listed(document.book.sheets)} was recognised as a graph. "
            "Call that sheet “Ties”, or name it with --sheet graph=TITLE."
        )
    return InputError(
        f"{document.name} is not a whole instance: no column names anyone's friends. If one does, say so "
        "with --role 'HEADING=friends'. Otherwise use --graph and --values (in Python, graph= and values=), "
        "or --all-friends if everyone knows everyone."
    )


def _opened(thing: Any, options: Options) -> Any:
    source = as_source(thing)
    return thing if source is None else Document(source, options.encoding)
