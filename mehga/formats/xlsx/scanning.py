"""The quick way through a sheet: cut its XML at the cells, and parse each different cell once.

openpyxl spends some 20 µs on a cell, which is over a minute for the largest table. XML that is not
spelled the usual way raises `Unusual`, and is left to openpyxl.
"""

import re
from collections.abc import Callable, Iterator
from itertools import chain, product
from string import ascii_uppercase
from typing import IO
from xml.etree.ElementTree import ParseError, fromstring

from mehga.formats.cells import Stored, cell_text
from mehga.formats.grid import Row, too_large
from mehga.formats.xlsx.escaping import unescape
from mehga.formats.xlsx.parser import BookParser

_CHUNK = 1 << 20
_LAST_COLUMN = 16_384
_OPENING = re.compile(
    rb"""(?:\xef\xbb\xbf)?(?:<\?xml[^>]*?(?:(?i:utf-8)[^>]*|version=.1\.0.\s*)\?>)?\s*
    (?P<root><(?P<prefix>(?:\w+:)?)worksheet\s[^>]*>) (?:[^<]++|<(?![!?]))*? <(?P=prefix)sheetData>""",
    re.VERBOSE,
)
_ROW = re.compile(rb'(?>\s*+<row r="\d+"[^<>]*/>)*+\s*+<row(?: r="(\d{1,9})"[^<>]*|(?: (?!r\b)[^<> ]+)*)>\s*')
_NO_MORE_ROWS = re.compile(rb"(?>\s*+<row\b[^<>]*/>)*+\s*</sheetData>.*</worksheet>\s*", re.DOTALL)
_CELL = re.compile(rb'<c(?: r="([A-Z]{1,3})\d+"|(?=[ >/]))')
# `short` is a number that Python would spell the same way.
_NUMBER_CELL = re.compile(
    rb"""(?:\ s="(?P<style>\d+)")?(?:\ t="n")?>(?P<formula><f>[^<]*</f>|<f\ [^<>]*(?:/>|>[^<]*</f>))?<v>(?:
        (?P<short>0|-?[1-9]\d{0,30}|-?(?:[1-9]\d{0,7}|0(?!\.0000))\.\d{0,6}[1-9])
      | (?P<long>-?\d*\.\d+(?:[eE][-+]?\d+)?)
    )</v></c>\s*""",
    re.VERBOSE,
)
_TEXT_CELL = re.compile(
    rb'(?: s="\d+")? t=(?:"s"><v>(\d+)</v>|"inlineStr"><is><t>([^<&\r]*)</t></is>)</c>\s*'
)
_LETTERS = [
    "".join(letters).encode() for length in (1, 2, 3) for letters in product(ascii_uppercase, repeat=length)
]
_COLUMN = {letters: number for number, letters in enumerate(_LETTERS, 1)}


class Unusual(Exception):
    """The XML may be sound, but only a full parser can tell."""


class Scanner:
    """Text, but not numbers, goes through `tidy`."""

    def __init__(self, xml: IO[bytes], book: BookParser, tidy: Callable[[str], str]) -> None:
        start = xml.read(_CHUNK)
        if not (opening := _OPENING.match(start)):
            raise Unusual
        self._chunks = chain([start[opening.end() :]], iter(lambda: xml.read(_CHUNK), b""))
        self._prefix = opening["prefix"]
        root = self._unprefixed(opening["root"]).replace(b"xmlns:%s=" % self._prefix[:-1], b"xmlns=")
        self.text_of = _Texts(root, book, tidy).__getitem__
        self._number = 0

    def blocks(self) -> Iterator[bytes]:
        """The XML of whole rows, many at a time."""
        row_end = b"</%srow>" % self._prefix
        unfinished: list[bytes] = []
        for chunk in chain(self._chunks, [b""]):
            unfinished.append(chunk)
            if row_end in chunk or not chunk:
                rows, end, rest = b"".join(unfinished).rpartition(row_end)
                unfinished = [rest]
                if end:
                    yield self._unprefixed(rows)
        if not _NO_MORE_ROWS.fullmatch(self._unprefixed(unfinished[0])):
            raise Unusual

    def pieces(self) -> Iterator[bytes]:
        """The XML of each row."""
        return chain.from_iterable(block.split(b"</row>") for block in self.blocks())

    def row(self, piece: bytes) -> tuple[int, Row | dict[int, str]]:
        """The next row's number and its cells: by column, if it skips any."""
        parts = _CELL.split(piece, _LAST_COLUMN + 1)
        if len(parts) > 2 * _LAST_COLUMN + 1:
            raise too_large(f"more than {_LAST_COLUMN:,} columns")
        opening = _ROW.fullmatch(parts[0])
        if not opening or (opening[1] is None and b"/>" in parts[0]):
            raise Unusual
        number = self._number = int(opening[1] or self._number + 1)
        letters, cells = parts[1::2], list(map(self.text_of, parts[2::2]))
        if letters == _LETTERS[: len(letters)] or not any(letters):
            return number, cells
        if not all(letters):
            raise Unusual
        return number, dict(zip(map(_COLUMN.__getitem__, letters), cells, strict=True))

    def _unprefixed(self, xml: bytes) -> bytes:
        if not self._prefix:
            return xml
        return xml.replace(b"<" + self._prefix, b"<").replace(b"</" + self._prefix, b"</")


def clipped(piece: bytes, first: int, last: int) -> bytes:
    """A row's XML with only its `first` and `last` cells."""
    if piece.count(b'<c r="', 0, 200 * first) <= first + last:
        return piece
    start, end = -1, len(piece)
    for _ in range(first + 1):
        start = piece.find(b'<c r="', start + 1)
    for _ in range(last):
        end = piece.rfind(b'<c r="', 0, end)
    return piece[:start] + piece[end:]


class _Texts(dict[bytes, str]):
    """From a cell's XML, less its opening and its address, to its text."""

    def __init__(self, root: bytes, book: BookParser, tidy: Callable[[str], str]) -> None:
        self._root, self._book, self._tidy = root, book, tidy

    def __missing__(self, body: bytes) -> str:
        text = self._number(body) or self._text(body)
        self[body] = text
        return text

    def _number(self, body: bytes) -> str | None:
        if not (number := _NUMBER_CELL.fullmatch(body)):
            return None
        style, formula, short, long = number.groups()
        if int(style or 0) in self._book.special_styles or (formula and not float(short or long)):
            return None
        return Stored(short.decode()) if short else cell_text(float(long))

    def _text(self, body: bytes) -> str:
        if not (simple := _TEXT_CELL.fullmatch(body)):
            text = self._parsed(body)
            return text if isinstance(text, Stored) else self._tidy(text)
        shared, inline = simple.groups()
        return self._tidy(unescape(self._book.strings[int(shared)] if shared else inline.decode()))

    def _parsed(self, body: bytes) -> str:
        try:
            (element,) = fromstring(b"%s<c%s</worksheet>" % (self._root, body))
        except (ParseError, ValueError):
            raise Unusual from None
        if "r" in element.attrib:
            raise Unusual
        return self._book.cell(element)
