"""From bytes to text."""

import re

import chardet

from mehga.model.errors import InputError, quote

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "mac_roman": "Macintosh",
    "cp850": "DOS",
}
_UNICODE = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
# These are only offered: chardet takes short Western lists for them, and “Muñoz” would become “Muńoz”.
_MISTAKEN = ("cp1250", "cp1257", "cp950", "mac_roman", "cp850")
_DETECTED = [*_UNICODE, *(page for page in CODE_PAGES if page not in _MISTAKEN)]
NOT_UTF_8 = "The text is not UTF-8"


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """The text, with every line ending in a line feed. `encoding` is for text that is not Unicode."""
    data = data.rstrip(b"\x1a")  # DOS programs end a file with Ctrl-Z
    guess = chardet.detect(data, include_encodings=_DETECTED, compat_names=False, max_bytes=len(data) + 1)
    found = guess["encoding"] or "utf-8"
    text = _decode_as(data, encoding if encoding and found not in _UNICODE else found)
    if found not in _UNICODE and not encoding and (accent := re.search(r"[^\0-\x7f]", text)):
        word = re.findall(r"\w*[^\0-\x7f]\w*", text[max(0, accent.start() - 30) : accent.start() + 30])
        notes.append(
            f"{NOT_UTF_8} and was read as {CODE_PAGES[found]} ({found}), as in {quote(word[0])}. "
            "If that looks wrong, choose another encoding."
        )
    # Joined files keep a mark at each join.
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"This is not a text file or an .xlsx workbook: line {line} holds a NUL byte.")
    # Text copied from a chat or a README comes between fences.
    return re.sub(r"(?m)^```\w*$", "", text) if text.lstrip().startswith("```") else text


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = len(data[: error.start + 1].splitlines())
        raise InputError(f"Line {line} is not valid {encoding} text. Is this a text file?") from None
    except (LookupError, ValueError):
        raise InputError(f"The text cannot be read as {quote(encoding)}.") from None
