"""An opened file, which may hold a graph, values, or both."""

from collections.abc import Collection
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from mehga.formats.decoding import decode
from mehga.formats.graphs.graph import Graph
from mehga.formats.graphs.reading import graph_from_json, graph_from_object, graph_from_text, is_graph_format
from mehga.formats.json_text import looks_like_json, parse_json
from mehga.formats.options import Options, reading_of
from mehga.formats.source import Source
from mehga.formats.values.reading import Company, values_from_object, values_from_text
from mehga.formats.values.table import Values
from mehga.model.errors import InputError
from mehga.model.instance import Instance

if TYPE_CHECKING:
    from mehga.formats.xlsx.book import Book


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

    @property
    def is_complete(self) -> bool:
        """Whether the file holds both a graph and values."""
        return self.book.roles.has_both if self.book else self.instance is not None

    def graph(self, options: Options, known: Collection[str] = ()) -> Graph:
        notes = list(self.notes)
        if self.book:
            return self.book.graph(options, known, notes)
        with reading_of(self.name):
            if self.instance is not None:
                return graph_from_object(self.instance, options, known)
            if self.json is not None:
                return graph_from_json(self.json, options, known, notes)
            return graph_from_text(self.text, options, known, notes)

    def values(self, options: Options, company: Company) -> Values:
        notes = list(self.notes)
        if self.book:
            return self.book.values(options, company, notes)
        with reading_of(self.name):
            if self.instance is not None or self.json is not None:
                return values_from_object(self.instance or self.json, options, company)
            if is_graph_format(self.text):
                raise InputError("This is a graph or a page, not a table of values.")
            return values_from_text(self.text, self.suffix, options, company, notes)


def _is_instance(document: object) -> bool:
    if not isinstance(document, dict):
        return False
    is_ours = str(document.get("format", "")).lower().startswith("mehga")
    return is_ours or len({"agents", "houses", "values"} & document.keys()) > 1
