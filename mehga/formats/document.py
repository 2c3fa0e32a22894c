"""An opened file, which may hold a graph, values, or both."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from mehga.formats import headings
from mehga.formats.decoding import decode
from mehga.formats.graphs.graph import Graph
from mehga.formats.graphs.node_link import read_json_graph
from mehga.formats.graphs.reading import graph_from_object, graph_from_text, is_graph_format
from mehga.formats.graphs.tabular import graph_from_grid
from mehga.formats.grid import Grid, too_large
from mehga.formats.json_text import looks_like_json, parse_json
from mehga.formats.options import ChoiceNeeded, Options, within
from mehga.formats.saved_workbook import instance_document, is_saved_instance
from mehga.formats.sheets import graph_sheet, holds_both, nodes_sheet, values_sheet, with_nodes
from mehga.formats.source import Source
from mehga.formats.values.reading import Company, values_from_grid, values_from_object, values_from_text
from mehga.formats.values.table import Values
from mehga.formats.wording import listed
from mehga.formats.workbook import read_sheets, sheet_grid
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance


class Document:
    """Decodes or unpacks once. Every error names the file."""

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        self.name, self.suffix = source.name, source.suffix
        self.notes: list[str] = []
        self.text = ""
        self.json: Any = None
        self.grids: dict[str, Grid] = {}
        self.instance: Instance | None = None
        with _errors_name(self.name):
            self._open(source.checked(), encoding)

    def _open(self, source: Source, encoding: str | None) -> None:
        if source.is_workbook:
            sheets = read_sheets(source.data, self.notes, _refuse_if_too_large)
            if is_saved_instance(sheets):
                self.instance = Instance.from_dict(instance_document(sheets))
            else:
                self.grids = {
                    title: grid for title, rows in sheets.items() if (grid := sheet_grid(title, rows)).rows
                }
                if not self.grids:
                    raise InputError("The workbook is empty.")
            return
        self.text = decode(source.data, encoding, self.notes)
        if looks_like_json(self.text) or (self.suffix == ".json" and self.text.lstrip()[:1] in ("{", "[")):
            self.json = parse_json(self.text)
            if _is_instance(self.json):
                instance = Instance.from_dict(self.json)
                self.instance = replace(instance, notes=(*self.notes, *instance.notes))

    @property
    def is_complete(self) -> bool:
        """Whether the file holds both a graph and values."""
        return self.instance is not None or holds_both(self.grids)

    def graph(self, options: Options, known: Collection[str] = ()) -> Graph:
        notes = list(self.notes)
        with _errors_name(self.name):
            if self.instance is not None:
                return graph_from_object(self.instance, options, known)
            if self.json is not None:
                return read_json_graph(self.json, notes)
            if not self.grids:
                return graph_from_text(self.text, options, known, notes)
        title, nodes = graph_sheet(self.grids), nodes_sheet(self.grids)
        self._note_unread(notes, title, nodes)
        with _errors_name(f"{self.name}, sheet {quote(title)}"):
            graph = graph_from_grid(self.grids[title], options, known, notes)
        return with_nodes(graph, self.grids[nodes]) if nodes else graph

    def values(self, options: Options, company: Company) -> Values:
        notes = list(self.notes)
        with _errors_name(self.name):
            if self.instance is not None or self.json is not None:
                return values_from_object(self.instance or self.json, options, company)
            if is_graph_format(self.text):
                raise InputError("This is a graph or a page, not a table of values.")
            if not self.grids:
                return values_from_text(self.text, self.suffix, options, company, notes)
        title = values_sheet(self.grids)
        self._note_unread(notes, title, nodes_sheet(self.grids) if self.is_complete else None)
        with _errors_name(f"{self.name}, sheet {quote(title)}"):
            return values_from_grid(self.grids[title], options, company, notes)

    def _note_unread(self, notes: list[str], *read: str | None) -> None:
        if self.is_complete:
            read = (*read, graph_sheet(self.grids), values_sheet(self.grids))
        if unread := [title for title in self.grids if title not in read]:
            notes.append(f"Sheets not read: {listed(unread)}.")


def _refuse_if_too_large(start: Grid) -> None:
    """Parsing a sheet is slow, so its first rows are tried both as a graph and as values."""
    if not start.rows:
        return
    errors = []
    readers: tuple[Callable[[], object], ...] = (
        lambda: graph_from_grid(start, Options(), (), []),
        lambda: values_from_grid(start, Options(blank=0), Company(), []),
    )
    for read in readers:
        try:
            read()
            return
        except InputError as error:
            errors.append(error)
    is_graph = any(map(headings.ends_of_a_tie, start.rows[:8]))
    if not any(isinstance(error, ChoiceNeeded) for error in errors) and any(
        "; the limit" in str(error) for error in errors[: 1 if is_graph else 2]
    ):
        raise too_large(f"too many different names in its first {start.row_numbers[-1]:,} rows")


def _is_instance(document: object) -> bool:
    if not isinstance(document, dict):
        return False
    is_ours = str(document.get("format", "")).lower().startswith("mehga")
    return is_ours or len({"agents", "houses", "values"} & document.keys()) > 1


@contextmanager
def _errors_name(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise within(place, error) from None
