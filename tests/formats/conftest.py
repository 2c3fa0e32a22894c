import io

import openpyxl
import pytest

from mehga.formats.source import Source


@pytest.fixture(scope="session")
def file():
    """`file(text)` is an uploaded file whose name gives nothing away."""

    def make(content, name="upload", encoding="utf-8"):
        return Source(name, content if isinstance(content, bytes) else content.encode(encoding))

    return make


@pytest.fixture(scope="session")
def workbook():
    """`workbook(Sheet=[rows])` is an uploaded .xlsx."""

    def make(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        saved = io.BytesIO()
        book.save(saved)
        return Source("book.xlsx", saved.getvalue())

    return make
