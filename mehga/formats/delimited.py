"""CSV, TSV, space-separated and pasted text, as a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, islice, zip_longest

from mehga.formats.grid import MAX_COLUMNS, MAX_ROWS, START_ROWS, Cleaner, Grid, Row, Tally, merged, too_large
from mehga.model.errors import InputError, quote
from mehga.model.wording import counted

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_SPACES, _WIDE_SPACES = " ", "  "
_SEP_LINE = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)
_COMMENT = re.compile(r'^[ \t]*"?(?:#|%|//)(?:[ #%=*/-].*)?$', re.MULTILINE)
# Without a space after the sign it may be a name, such as a hashtag.
_TIGHT_COMMENT = re.compile(r"^[ \t]*[#%][^\d\s,;|].*$", re.MULTILINE)
_RULE = re.compile(r"^[ |:+]*+(?:---|===)[-= |:+]*+$", re.MULTILINE)
_ATTRIBUTES = re.compile(r" (?:\{\}|\{'[^\n{]*\})$", re.MULTILINE)
_END = "\0end"
# After any flat entries: a key with a list or further keys below it, or a list of keys.
_YAML = re.compile(
    r"(?>#.*\n|---\n|[^\n:,;\t-][^\n:,;\t]*: +\S.*\n| *\n)*+"
    r"(?:[^\n:,;\t]+: *\n(?: *- | [^\n:]+:)|- [^\n:,]+:\s)"
)
LAYOUTS = (
    "A table needs a row for each person, with their ratings, choices or friends; a row for each house, with "
    "each person's rating; or a row for each person, house and value. A sign-up sheet or timetable has none."
)


def refuse_yaml(text: str, suffix: str = "") -> None:
    if suffix in (".yaml", ".yml") or _YAML.match(text[:5_000]):
        raise InputError(f"This is YAML, which is not read. Save it as JSON or CSV. {LAYOUTS}")


def text_grid(
    text: str,
    notes: list[str],
    separator: str | None = None,
    check_start: Callable[[Grid, Tally], None] | None = None,
) -> Grid:
    """A very long text is refused by `check_start`, from its first rows, or else past `MAX_ROWS`."""
    if match := _SEP_LINE.match(text):
        separator, text = match[1], "\n" * match[0].count("\n") + text[match.end() :]
    text, comments = _without_comments(text)
    if comments:
        notes.append(f"Skipped {counted(len(comments), 'comment line')}, starting with {quote(comments[0])}.")
    if "---" in text or "===" in text:
        text = _RULE.sub("", text)
    if " {" in text[:10_000]:  # NetworkX writes each edge's attributes as a Python dict
        text = _ATTRIBUTES.sub(_weight_alone, text)
    separator = separator or _separator(text)
    if separator in '"\n':
        raise InputError(f"{quote(separator)} cannot separate cells.")
    origin = f"text separated by {SEPARATORS.get(separator, 'spaces')}"
    if check_start is None and text.count("\n") > MAX_ROWS and _more_rows_than(MAX_ROWS, text):
        raise too_large(f"more than {MAX_ROWS:,} rows")
    if check_start and text.count("\n") > 10 * START_ROWS:
        start = Grid.of(islice(_rows(text, separator), START_ROWS), origin, separator)
        if len(start.rows) > MAX_COLUMNS:
            check_start(start, partial(_tally, text, separator))
    grid = Grid.of(_rows(text, separator), origin, separator)
    if not grid.rows:
        raise InputError("There is nothing to read but comments and empty lines.")
    return replace(grid, comments=comments)


def split_line(line: str, separator: str) -> Row:
    return next((row for _, row in _rows(line, separator)), [])


def _tally(text: str, separator: str, columns: Sequence[int]) -> list[Counter[str]]:
    """Counts what it can. Whatever stops it is for the full reading to name."""
    found = [Counter[str]() for _ in columns]
    if separator != _WIDE_SPACES:
        rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        with suppress(csv.Error):
            while batch := list(islice(rows, 500)):
                cells = dict(zip(range(1, max(columns) + 1), zip_longest(*batch, fillvalue=""), strict=False))
                for times, column in zip(found, columns, strict=True):
                    times.update(cells.get(column, ()))
    return [merged(times, Cleaner().__getitem__) for times in found]


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that hold anything, each with its position in the text."""
    return ((match.start(), match[0]) for match in re.finditer(r"[^\n]+", text) if not match[0].isspace())


def _more_rows_than(limit: int, text: str) -> bool:
    return next(islice(re.finditer(r"\S[^\n]*", text), limit, None), None) is not None


def _weight_alone(attributes: re.Match[str]) -> str:
    weight = re.search(r"'weight': ([-\d.e]+)", attributes[0])
    return f" {weight[1]}" if weight else ""


def _without_comments(text: str) -> tuple[str, list[str]]:
    """Comments become empty lines, so the other lines keep their numbers."""
    if "#" not in text and "%" not in text and "//" not in text:
        return text, []
    comments: list[str] = []

    def remove(match: re.Match[str]) -> str:
        comments.append(match[0].strip())
        return '"' if match[0].count('"') % 2 else ""

    data_start = next(
        (at for at, line in _lines(text) if not (_COMMENT.match(line) or _TIGHT_COMMENT.match(line))), 0
    )
    head, body = text[:data_start], text[data_start:]
    if not re.search(r"[#%][^\W\d]", body):
        head = re.sub(f"{_COMMENT.pattern}|{_TIGHT_COMMENT.pattern}", remove, head, flags=re.MULTILINE)
    return _COMMENT.sub(remove, head + body), comments


def _separator(text: str) -> str:
    """The sign that splits the most lines, and splits them alike."""
    quoted = re.sub(r'"[^"]{0,5000}"', "q", text[:300_000])
    lines = [line.strip(" \t") for _, line in islice(_lines(quoted), 200)]
    lines = [line for line in lines if line.strip(",;|\t ")]
    if not lines:
        return ","

    def score(separator: str) -> tuple[int, int]:
        counts = Counter(line.count(separator) for line in lines if separator in line)
        return counts.total(), counts.total() + max(counts.values(), default=0)

    best = max(SEPARATORS, key=lambda separator: score(separator)[1])
    split = score(best)[0]
    spaced = Counter(len(line.split()) for line in lines)
    common_width, spaced_alike = spaced.most_common(1)[0]
    evenly_spaced = common_width > 1 and spaced_alike >= len(lines) - 1
    sample = "\n".join(lines)
    if best == "\t" and re.fullmatch(r"[-+.\deE \t\n]*", sample) and re.search(r"\d \d{1,2}\b", sample):
        return _SPACES
    if best == "," and evenly_spaced and "," not in lines[0] and not re.search(r"\D,|,\D|,\d+,", sample):
        return _SPACES if len(lines[0].split()) in (common_width, common_width - 1) else best
    if split > len(lines) / 2 or (split and not (evenly_spaced and split < len(lines) / 4)):
        return best
    widely = Counter(len(re.split(" {2,}", line)) for line in lines)
    wide_width, wide_alike = widely.most_common(1)[0]
    if (
        wide_width > 1
        and wide_alike >= max(spaced_alike, len(lines) - 1)
        and re.search(r"[^\W\d] \w", sample)
    ):
        return _WIDE_SPACES if wide_alike > spaced_alike or wide_width < common_width else _SPACES
    return _SPACES


def _rows(text: str, separator: str) -> Iterator[tuple[int, Row]]:
    clean = Cleaner().__getitem__
    if separator == _WIDE_SPACES:
        text, separator = re.sub(" {2,}", "\t", re.sub(r"(?m)^ +", "", text)), "\t"
    lines = text.split("\n")
    if separator == _SPACES:
        for number, line in enumerate(lines, 1):
            if '"' in line:
                cells = [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', line)]
            else:
                cells = line.split(maxsplit=50 * MAX_COLUMNS)
            if len(cells) > MAX_COLUMNS:
                raise too_large(f"more than {MAX_COLUMNS:,} columns in row {number}")
            if cells:
                yield number, list(map(clean, cells))
    elif '"' in text:
        for number, cells in _quoted_rows(lines, separator):
            yield number, list(map(clean, cells))
    else:
        for number, line in enumerate(lines, 1):
            if line := line.rstrip(separator):
                if line.count(separator) > MAX_COLUMNS:
                    raise too_large(f"{line.count(separator) + 1:,} columns in row {number}")
                yield number, list(map(clean, line.split(separator)))


def _quoted_rows(lines: list[str], separator: str) -> Iterator[tuple[int, Row]]:
    # A quotation mark that is never closed swallows the rest of the file, the end marker included.
    marked = (line + "\n" for line in chain(lines, [_END]))
    reader = csv.reader(marked, delimiter=separator, skipinitialspace=True)
    done = 0
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if reader.line_num > done + 1:
                spanned = (line + "\n" for line in lines[done : reader.line_num])
                list(csv.reader(spanned, delimiter=separator, skipinitialspace=True, strict=True))
            yield done + 1, cells
            done = reader.line_num
    except csv.Error:
        raise InputError(f"Row {done + 1} opens a quotation mark that is not closed.") from None
