"""A deck's site as one zip, for the app to hand out."""

import io
import threading
import zipfile
from collections.abc import Callable

from mehga.deck.deck import Deck
from mehga.deck.site.building import site_files
from mehga.deck.site.privacy import with_names_replaced


def site_zip(
    deck: Deck,
    replace_names: bool,
    *,
    report: Callable[[float], None] = lambda share: None,
    cancel: threading.Event | None = None,
) -> bytes:
    """It can be a background job. Its files all have one date, so the same deck gives the same zip."""
    files = site_files(with_names_replaced(deck) if replace_names else deck, report=report, cancel=cancel)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            # A web server must be able to read what is unzipped.
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()
