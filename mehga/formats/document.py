"""An opened file, which may hold a graph, values, or both."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from mehga.formats.decoding import decode
from mehga.formats.delimited import text_grid
from mehga.formats.graphs.graph import Graph
from mehga.formats.graphs.read_graph import (
    graph_from_json,
    graph_from_object,
    graph_from_text,
    is_graph_format,
    is_typed_list,
)
from mehga.formats.grid import Grid
from mehga.formats.headings import HOUSE, mentions
from mehga.formats.json_text import looks_like_json, parse_json
from mehga.formats.options import Options, Part, reading_of
from mehga.formats.saved_reading import is_saved_reading
from mehga.formats.source import Source
from mehga.formats.tables.deciding import decide_houses
from mehga.formats.tables.parts import leaning, lists_houses
from mehga.formats.tables.reading import OtherFiles, Reading, placed
from mehga.formats.values.house_list import houses_grid, houses_table
from mehga.formats.values.preflib import SUFFIXES, looks_like_preflib
from mehga.formats.values.read_values import values_from_object, values_from_text
from mehga.formats.values.table import Values
from mehga.model.errors import InputError
from mehga.model.instance import Instance

if TYPE_CHECKING:
    from mehga.formats.xlsx.book import Book

_GLANCE, _SURELY = 300_000, 10


class Document:
    """Decodes or unpacks once. Every error names the file."""

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        self.name, self.suffix = source.name, source.suffix
        self.notes: list[str] = []
        self.text = ""
        self.json: Any = None
        self.book: Book | None = None
        self.instance: Instance | None = None
        with reading_of(self.name):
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
        from mehga.formats.xlsx.book import open_book  # importing openpyxl takes a quarter of a second

        opened = open_book(self.name, data, self.notes)
        if isinstance(opened, Instance):
            self.instance = opened
        else:
            self.book = opened

    def holds(self, part: Part, options: Options) -> bool:
        """Whether the file has this part beside its values: on a sheet of its own, or as a saved instance."""
        if self.book:
            return self.book.sheet_for(part, options, beside_values=True) is not None
        return self.instance is not None and part != "houses"

    @cached_property
    def leaning(self) -> float:
        """1 or more if the file seems to be a graph. The lower, the more surely it holds values."""
        if self.instance is not None or looks_like_preflib(self.text) or self.suffix in SUFFIXES:
            return -_SURELY
        if self.book and self.book.roles.has_both:
            return -_SURELY
        if self.glance is not None:
            return leaning(self._title, self.glance)
        if self.json is not None:
            try:
                graph_from_json(self.json, Options(), (), [])
            except InputError:
                return -1
            rows = self.json.values() if isinstance(self.json, dict) else ()
            if rows and all(isinstance(row, dict) and self.json.keys().isdisjoint(row) for row in rows):
                return -1 if {"nodes", "elements", "graph", "source"}.isdisjoint(self.json) else _SURELY
        return _SURELY

    def lists_houses(self, values: "Document | None") -> bool:
        """Whether it is plainly a list of houses, or, given the `values`, one that names theirs."""
        if self.glance is None or (self.book and len(self.book.sheets) > 1):
            return False
        if values is None:
            return lists_houses(self._title, self.glance)
        return values.glance is not None and lists_houses(self._title, self.glance, values.glance)

    @property
    def _title(self) -> str:
        return PurePath(self.name).stem

    @cached_property
    def glance(self) -> Grid | None:
        """The start of its main table. None if it is in some other format."""
        if self.book:
            return self.book.sheets[self.book.roles.values(())].outline
        if self.json is not None or is_graph_format(self.text) or is_typed_list(self.text):
            return None
        start = self.text[:_GLANCE].rpartition("\n")[0] if len(self.text) > _GLANCE else self.text
        with suppress(InputError):
            grid = text_grid(start, [])
            return houses_grid(start, []) if grid.separator == " " and mentions(self._title, HOUSE) else grid
        return None

    def graph(self, options: Options, known: Collection[str] = ()) -> Graph | Reading:
        notes = list(self.notes)
        if self.book:
            return self.book.graph(options, known, notes)
        with reading_of(self.name):
            if self.instance is not None:
                return graph_from_object(self.instance, options, known)
            if self.json is not None:
                return placed(graph_from_json(self.json, options, known, notes), self.name)
            return placed(graph_from_text(self.text, options, known, notes), self.name)

    def values(self, options: Options, other_files: OtherFiles) -> Values | Reading:
        notes = list(self.notes)
        if self.book:
            return self.book.values(options, other_files, notes)
        with reading_of(self.name):
            if self.instance is not None or self.json is not None:
                return placed(values_from_object(self.instance or self.json, options, other_files), self.name)
            if is_graph_format(self.text):
                raise InputError("This is a graph or a page, not a table of values.")
            return placed(values_from_text(self.text, self.suffix, options, other_files, notes), self.name)

    def houses(self, options: Options) -> Reading:
        notes = list(self.notes)
        if self.book:
            return self.book.houses(options, notes)
        with reading_of(self.name):
            saved = self.instance and dict(zip(self.instance.houses, self.instance.counts, strict=True))
            thing = saved or self.json
            grid = houses_grid(self.text, notes) if thing is None else houses_table(thing)
            return placed(decide_houses(grid, options, notes), self.name)


def _is_instance(document: object) -> bool:
    if not isinstance(document, dict):
        return False
    is_ours = str(document.get("format", "")).lower().startswith("mehga") and not is_saved_reading(document)
    return is_ours or len({"agents", "houses", "values"} & document.keys()) > 1
