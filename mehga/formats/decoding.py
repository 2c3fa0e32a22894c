"""From bytes to text: marks, declared encodings, code pages and line ends."""

import codecs
import re

from mehga.formats.options import ChoiceNeeded, Setting
from mehga.model.errors import InputError, quote

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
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
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "mac_roman": "Macintosh",
    "cp850": "DOS",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w-]{1,30})")
_LATIN_ACCENT = re.compile(r"[À-ž]")
# What other code pages look like when read as Western: runs of accents, symbols inside words.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{3}|[^\W\d_][£¥³¹¿¼½¾¯¡¢¤¦§¨¬±¸÷‚ƒ„†‡ˆ‰˜]|[£¥³¹¼½¾¯¢¤¦¨¬±¸÷ƒ†‡ˆ‰˜][^\W\d_]"
    r"|[a-z][ŠŽŒŸ]|\b[À-ÿ]{2}\b|[^\W\d_][“”‘•™‹›][^\W\d_]"
)


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    """The text, with every line ending in a line feed. What the file marks outranks `encoding`."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    if marked := marked or _unmarked_utf16(data):
        text = _decode_as(data, marked)
    elif b"\0" in data.rstrip(b"\0"):
        line = _line(data, data.index(0))
        raise InputError(f"This is not a text file or an .xlsx workbook: line {line} holds a NUL byte.")
    else:
        try:
            text = data.decode()
        except UnicodeDecodeError as error:
            encoding = encoding or _declared(data)
            text = _decode_as(data, encoding) if encoding else _western(data, error.start, notes)
    # Joined files keep a mark at each join, and DOS programs end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Text copied from a chat or a README comes between fences.
    return re.sub(r"(?m)^```\w*$", "", text) if text.lstrip().startswith("```") else text


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) <= max(even, odd) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _declared(data: bytes) -> str | None:
    match = _DECLARED.match(data)
    return match[1].decode() if match and not match[1].lower().startswith(b"utf") else None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(f"Line {_line(data, error.start)} is not valid {encoding} text.") from None
    except (LookupError, ValueError):
        raise InputError(f"The text cannot be read as {quote(encoding)}.") from None


def _line(data: bytes, position: int) -> int:
    return max(data.count(b"\n", 0, position), data.count(b"\r", 0, position)) + 1


def _western(data: bytes, position: int, notes: list[str]) -> str:
    """Reads Windows-1252 if the result looks like words. Otherwise asks, showing each reading."""
    line = _line(data, position)
    as_utf8 = data[: position + 200_000].decode(errors="replace")
    if len(_LATIN_ACCENT.findall(as_utf8)) >= as_utf8.count("\ufffd"):
        raise InputError(f"The text is UTF-8, but a character on line {line} is damaged. Type it again.")
    before = re.split(rb"[\r\n,;\t\"]", data[max(0, position - 40) : position])[-1]
    sample = before + re.split(rb"[\r\n,;\t\"]", data[position : position + 40])[0]
    text = data.decode("cp1252", errors="replace")
    if "\ufffd" not in text and not _NOT_WESTERN.search(text, max(0, position - 2), position + 200_000):
        notes.append(
            f"The text is not UTF-8 and was read as Windows-1252: line {line} has "
            f"{quote(sample.decode('cp1252'))}. If that looks wrong, choose another encoding."
        )
        return text
    choices: dict[Setting, str] = {}
    for page, script in CODE_PAGES.items():
        if "\ufffd" not in data[: position + 200_000].decode(page, errors="replace")[:-1]:
            choices[page] = f"{script}, {quote(sample.decode(page, errors='ignore'))}"
    raise ChoiceNeeded(f"Line {line} is not UTF-8 text. Which reading is right?", "encoding", choices)
