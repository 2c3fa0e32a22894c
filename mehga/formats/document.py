"""An opened file, which may hold a graph, values, or both."""

import gc
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from mehga.formats.decoding import decode
from mehga.formats.graphs.graph import Graph
from mehga.formats.graphs.reading import graph_from_json, graph_from_object, graph_from_text, is_graph_format
from mehga.formats.graphs.tabular import graph_from_grid
from mehga.formats.grid import Grid
from mehga.formats.json_text import looks_like_json, parse_json
from mehga.formats.options import Options, within
from mehga.formats.source import Source
from mehga.formats.values.reading import Company, values_from_grid, values_from_object, values_from_text
from mehga.formats.values.table import Values
from mehga.formats.wording import listed
from mehga.formats.xlsx.roles import graph_sheet, holds_both, nodes_sheet, values_sheet, with_nodes
from mehga.formats.xlsx.saved_instance import instance_document, is_current_version, is_saved_instance
from mehga.formats.xlsx.sizing import check_as_graph, check_as_values
from mehga.formats.xlsx.workbook import Sheet, open_sheets
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance
from mehga.model.limits import TooLarge


class Document:
    """Decodes or unpacks once. Every error names the file."""

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        self.name, self.suffix = source.name, source.suffix
        self.notes: list[str] = []
        self.text = ""
        self.json: Any = None
        self.sheets: dict[str, Sheet] = {}
        self.outlines: dict[str, Grid] = {}
        self.instance: Instance | None = None
        with _reading(self.name):
            self._open(source.checked(), encoding)

    def _open(self, source: Source, encoding: str | None) -> None:
        if source.is_workbook:
            self._open_workbook(source.data)
            return
        self.text = decode(source.data, encoding, self.notes)
        if looks_like_json(self.text) or (self.suffix == ".json" and self.text.lstrip()[:1] in ("{", "[")):
            self.json = parse_json(self.text)
            if _is_instance(self.json):
                instance = Instance.from_dict(self.json)
                self.instance = replace(instance, notes=(*self.notes, *instance.notes))

    def _open_workbook(self, data: bytes) -> None:
        self.sheets = open_sheets(data, self.notes)
        if is_saved_instance(self.sheets):
            try:
                self.instance = Instance.from_dict(instance_document(self.sheets))
                return
            except InputError as error:
                if isinstance(error, TooLarge) or not is_current_version(self.sheets):
                    raise
                # Reading it as tables forgives more, and names the cell where it cannot.
                self.notes.append(
                    "The workbook was edited after it was saved, so it was read as two tables, "
                    "without its title and layout."
                )
        for title, sheet in self.sheets.items():
            with _reading(f"Sheet {quote(title)}"):
                if sheet.outline.rows:
                    self.outlines[title] = sheet.outline
        if not self.outlines:
            raise InputError("The workbook is empty.")

    @property
    def is_complete(self) -> bool:
        """Whether the file holds both a graph and values."""
        return self.instance is not None or holds_both(self.outlines)

    def graph(self, options: Options, known: Collection[str] = ()) -> Graph:
        notes = list(self.notes)
        with _reading(self.name):
            if self.instance is not None:
                return graph_from_object(self.instance, options, known)
            if self.json is not None:
                return graph_from_json(self.json, options, known, notes)
            if not self.outlines:
                return graph_from_text(self.text, options, known, notes)
        title, nodes = graph_sheet(self.outlines), nodes_sheet(self.outlines)
        other = values_sheet(self.outlines, known) if self.is_complete else None
        self._note_unread(notes, title, nodes, other)
        with _reading(f"{self.name}, sheet {quote(title)}"):
            check_as_graph(self.sheets[title], options, known)
            graph = graph_from_grid(self._grid(title, notes), options, known, notes)
        if not nodes:
            return graph
        with _reading(f"{self.name}, sheet {quote(nodes)}"):
            return with_nodes(graph, self.sheets[nodes].grid)

    def values(self, options: Options, company: Company) -> Values:
        notes = list(self.notes)
        with _reading(self.name):
            if self.instance is not None or self.json is not None:
                return values_from_object(self.instance or self.json, options, company)
            if is_graph_format(self.text):
                raise InputError("This is a graph or a page, not a table of values.")
            if not self.outlines:
                return values_from_text(self.text, self.suffix, options, company, notes)
        title = values_sheet(self.outlines, company.known)
        others = (graph_sheet(self.outlines), nodes_sheet(self.outlines)) if self.is_complete else ()
        self._note_unread(notes, title, *others)
        with _reading(f"{self.name}, sheet {quote(title)}"):
            check_as_values(self.sheets[title], options, company)
            return values_from_grid(self._grid(title, notes), options, company, notes)

    def _grid(self, title: str, notes: list[str]) -> Grid:
        grid = self.sheets[title].grid
        if self.sheets[title].has_merged_cells:
            notes.append(f"Merged cells in sheet {quote(title)} were read as repeating what they show.")
        return grid

    def _note_unread(self, notes: list[str], *read: str | None) -> None:
        if unread := [title for title in self.outlines if title not in read]:
            notes.append(f"Sheets not read: {listed(unread)}.")


def _is_instance(document: object) -> bool:
    if not isinstance(document, dict):
        return False
    is_ours = str(document.get("format", "")).lower().startswith("mehga")
    return is_ours or len({"agents", "houses", "values"} & document.keys()) > 1


@contextmanager
def _reading(place: str) -> Iterator[None]:
    """Errors name the place. The garbage collector rests: it would go over every row again and again."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    except InputError as error:
        raise within(place, error) from None
    finally:
        if was_collecting:
            gc.enable()
