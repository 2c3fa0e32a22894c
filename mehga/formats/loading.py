"""The one way in, for upload, paste, the command line and the API."""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from pathlib import PurePath
from typing import Any

from mehga.formats.document import Document
from mehga.formats.graphs.graph import Graph, lookalikes
from mehga.formats.graphs.reading import graph_from_object
from mehga.formats.matching import join
from mehga.formats.names import folded
from mehga.formats.options import ChoiceNeeded, Options
from mehga.formats.source import as_source
from mehga.formats.values.reading import Company, values_from_object
from mehga.formats.values.table import Values
from mehga.formats.wording import listed
from mehga.model.errors import InputError
from mehga.model.instance import Instance

_AUTOMATIC = Options()


def load(
    path: Any = None,
    *,
    graph: Any = None,
    values: Any = None,
    copies: int | None = None,
    ranks: bool = False,
    blank: int | float | str | Fraction | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    graph_layout: str | None = None,
    graph_header: bool | None = None,
    values_layout: str | None = None,
) -> Instance:
    """Reads an instance from one file (JSON, or a workbook), or from a graph and a table of values.

    `graph` is a path, a NetworkX graph, a DataFrame, an array or a list of pairs. `values` is a path,
    a DataFrame, an array or a dict. The instance's `notes` list whatever was dropped or merged.

    copies: make this many of every house.
    ranks: the numbers are ranks, where 1 is best.
    blank: the value of a blank cell; without it, a blank is an error.

    The rest are worked out from the file. Where that is not safe, the `InputError` says which to give:
    decimal ("point", "comma"), encoding (such as "cp1250"), graph_layout ("edges", "matrix", "friends"),
    graph_header (True, False) and values_layout ("agents", "houses", "long": what one row is).
    """
    options = Options(copies, ranks, blank, decimal, encoding, graph_layout, graph_header, values_layout)
    if path is None:
        if graph is None or values is None:
            raise InputError("Give an instance file, or both a graph and values.")
        return join(*read_pair(_opened(graph, options), _opened(values, options), options), copies)
    if graph is not None or values is not None:
        raise InputError("Give either an instance file, or a graph and values, but not both.")
    return _load_whole(_opened(path, options), options)


def _load_whole(document: Any, options: Options) -> Instance:
    if isinstance(document, dict):
        return with_options(Instance.from_dict(document), options)
    if not isinstance(document, Document):
        raise InputError(f"Expected a path, not {type(document).__name__}. Use load(graph=..., values=...).")
    if document.instance is not None:
        return with_options(document.instance, options)
    if not document.is_complete:
        raise InputError(
            f"{document.name} is not a whole instance, which has agents, houses, edges and values. "
            "Give a graph and a table of values with --graph and --values (in Python, graph= and values=)."
        )
    return join(*read_pair(document, document, options), options.copies, PurePath(document.name).stem)


def with_options(instance: Instance, options: Options) -> Instance:
    """A saved instance leaves nothing to settle, so only `copies` applies."""
    if options.ranks:
        raise InputError("A saved instance holds values, not ranks.")
    if options.copies is None:
        return instance
    changed = Instance.from_dict({**instance.to_dict(), "counts": [options.copies] * len(instance.houses)})
    return replace(changed, notes=instance.notes)


def read_graph(source: Any, options: Options = _AUTOMATIC) -> Graph:
    graph = _graph(_opened(source, options), options, ())
    if similar := lookalikes(graph):
        note = f"These names differ only in case or spacing: {listed(similar)}."
        return replace(graph, notes=(*graph.notes, note))
    return graph


def read_values(source: Any, options: Options = _AUTOMATIC) -> Values:
    return _values(_opened(source, options), options, None)


def read_pair(graph_source: Any, values_source: Any, options: Options) -> tuple[Graph, Values]:
    """Each file settles the other's doubts: where its header is, and which way it is turned."""
    try:
        graph = _graph(graph_source, options, ())
    except ChoiceNeeded:
        graph = None
    values = _values(values_source, options, graph)
    # A long list is not read twice if its names already fit.
    if graph is not None:
        fits = values.agents is None or (
            len(graph.edges) > 1_000 and folded(graph.agents) <= folded(values.agents)
        )
        if graph.declared or fits:
            return graph, values
    return _graph(graph_source, options, folded(values.agents or ())), values


def _opened(thing: Any, options: Options) -> Any:
    source = as_source(thing)
    return thing if source is None else Document(source, options.encoding)


def _graph(thing: Any, options: Options, known: Collection[str]) -> Graph:
    return (
        thing.graph(options, known)
        if isinstance(thing, Document)
        else graph_from_object(thing, options, known)
    )


def _values(thing: Any, options: Options, graph: Graph | None) -> Values:
    company = Company(folded(graph.agents + graph.ids), len(graph.agents)) if graph else Company()
    return (
        thing.values(options, company)
        if isinstance(thing, Document)
        else values_from_object(thing, options, company)
    )
