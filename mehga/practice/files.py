"""The files that a worksheet is handed out as."""

import io
import threading
import zipfile
from collections.abc import Callable
from functools import partial

from mehga.practice.html import worksheet_html
from mehga.practice.moodle import moodle_xml
from mehga.practice.tex_sheet import worksheet_latex
from mehga.practice.worksheet import Worksheet

FILES: dict[str, Callable[[Worksheet], str]] = {
    "worksheet.html": partial(worksheet_html, key=False),
    "key.html": partial(worksheet_html, key=True),
    "worksheet.tex": partial(worksheet_latex, key=False),
    "key.tex": partial(worksheet_latex, key=True),
    "moodle.xml": moodle_xml,
}


def zipped(
    worksheet: Worksheet,
    *,
    report: Callable[[str], None] = lambda name: None,
    cancel: threading.Event | None = None,
) -> bytes:
    """Reports each file's name as it starts on it. Once cancelled, it gives no bytes."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, write in FILES.items():
            if cancel and cancel.is_set():
                return b""
            report(name)
            archive.writestr(name, write(worksheet))
    return file.getvalue()
