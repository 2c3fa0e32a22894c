"""A file's bytes, wherever they came from, within the size limit."""

import gzip
import io
import os
import zlib
from dataclasses import dataclass
from pathlib import Path

from mehga.model.errors import InputError, quote
from mehga.model.limits import MAX_FILE_BYTES

_SAVE_AGAIN = "Save it as .xlsx or CSV."
_UNREADABLE = {
    b"\xd0\xcf\x11\xe0": f"This is an old (.xls) or password-protected workbook. {_SAVE_AGAIN}",
    b"%PDF-": "This is a PDF. Copy the table out of it, or save it as CSV.",
    b"\x89PNG": "This is a picture, not a data file.",
    b"\xff\xd8\xff": "This is a picture, not a data file.",
    b"{\\rtf": "This is a rich-text document. Save it as plain text.",
}


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes

    @classmethod
    def pasted(cls, text: str, name: str = "Pasted text") -> "Source":
        return cls(name, text.encode("utf-8-sig", errors="replace"))

    @property
    def suffix(self) -> str:
        return Path(self.name.lower().removesuffix(".gz")).suffix

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    def checked(self) -> "Source":
        """The contents, unpacked if gzipped, or an `InputError` if they cannot be a data file."""
        data = self.data
        if len(data) <= MAX_FILE_BYTES and data.startswith(b"\x1f\x8b"):
            try:
                data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_FILE_BYTES + 1)
            except (OSError, EOFError, zlib.error):
                raise InputError("The compressed file is damaged.") from None
        if len(data) > MAX_FILE_BYTES:
            raise InputError(f"The file is too large; the limit is {MAX_FILE_BYTES >> 20} MB.")
        if not data or data.isspace():
            raise InputError("The file is empty.")
        for start, problem in _UNREADABLE.items():
            if data.startswith(start):
                raise InputError(problem)
        return Source(self.name, data)


def as_source(thing: object) -> Source | None:
    """Reads a path or an open file. Anything else is not a file, and gives None."""
    if isinstance(thing, Source):
        return thing
    if isinstance(thing, io.BufferedIOBase | io.TextIOBase):
        name = Path(str(getattr(thing, "name", "The file"))).name
        try:
            data = thing.read(MAX_FILE_BYTES + 1)
        except (OSError, ValueError) as error:
            raise InputError(f"{name} cannot be read: {error}.") from None
        return Source.pasted(data, name) if isinstance(data, str) else Source(name, data)
    if not isinstance(thing, str | os.PathLike):
        return None
    try:
        path = Path(thing).expanduser()
        with path.open("rb") as file:
            return Source(path.name, file.read(MAX_FILE_BYTES + 1))
    except FileNotFoundError:
        raise InputError(f"There is no file {quote(thing, 200)}.") from None
    except (OSError, ValueError, RuntimeError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{quote(thing, 200)} cannot be read: {reason}.") from None
