import io
import zipfile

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


def changed(data, change, part="sheet1.xml"):
    """A workbook with one of its parts rewritten."""
    repacked = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(repacked, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith(part) else old.read(name))
    return repacked.getvalue()
