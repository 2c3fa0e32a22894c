"""The Data page's files and answers as one text, so that they outlast a reload of the tab."""

import base64
import json
from typing import Any

from mehga.formats.options import PARTS, Options
from mehga.formats.saved_reading import options_from, reading_json
from mehga.formats.source import Source
from mehga.model.errors import InputError
from mehga.model.instance import Instance
from mehga.ui import session, storage
from mehga.ui.autosave import LONGEST_ITEM, Item
from mehga.ui.data.draft import Draft, File
from mehga.ui.version import new_item

_VERSION = 1
MOST_BYTES = LONGEST_ITEM * 3 // 4  # base64 takes four characters for three bytes


class _Stored:
    """`item` is packed from `contents`, and is None while there has been nothing to keep."""

    def __init__(self) -> None:
        self.id = new_item()
        self.draft = Draft()
        self.contents = _contents(self.draft)
        self.item: Item | None = None
        self.is_too_large = False


def kept_draft() -> Draft:
    """The visitor's draft, which this also has the browser store."""
    stored = session.kept("data-draft", _Stored)
    if (found := storage.take_files()) and not stored.draft.files:
        stored.id, stored.draft = found[0], draft_from(found[1])
    if (contents := _contents(stored.draft)) != stored.contents:
        text = as_text(stored.draft)
        stored.is_too_large = len(text) >= LONGEST_ITEM
        # Files that cannot be kept must not come back as those that they replaced.
        text = as_text(Draft()) if stored.is_too_large else text
        stored.contents, stored.item = contents, Item(stored.id, "files", "Files on the Data page", "", text)
    if stored.item:
        storage.keep(stored.item)
    return stored.draft


def is_too_large() -> bool:
    """Whether the draft of `kept_draft` would be lost in a reload."""
    return session.kept("data-draft", _Stored).is_too_large


def as_text(draft: Draft) -> str:
    files = [
        {"part": file.part, "name": file.name, "data": base64.b64encode(file.thing.data).decode()}
        if isinstance(file.thing, Source)
        else {"part": file.part, "instance": file.thing.to_dict()}
        for file in draft.shown
    ]
    saved = draft.saved and [draft.saved[0], _settings(draft.saved[1])]
    content = {"version": _VERSION, "files": files, "options": _settings(draft.options), "saved": saved}
    return json.dumps(content, default=str)


def draft_from(text: str) -> Draft:
    """Empty if the text cannot be read. The visitor still has the files themselves."""
    try:
        content = json.loads(text)
        files = [
            File(_thing(each), each["part"] if each["part"] in PARTS else None) for each in content["files"]
        ]
        saved = content["saved"] and (str(content["saved"][0]), options_from(content["saved"][1]))
        draft = Draft(files, options_from(content["options"]), saved)
    except (InputError, ValueError, LookupError, TypeError):
        return Draft()
    for file in files:
        file.open(draft.options.encoding)
    return draft


def _contents(draft: Draft) -> object:
    return [(file, file.part) for file in draft.shown], draft.options, draft.saved


def _settings(options: Options) -> Any:
    return json.loads(reading_json(options, ()))


def _thing(stored: dict[str, Any]) -> Source | Instance:
    if "instance" in stored:
        return Instance.from_dict(stored["instance"])
    return Source(str(stored["name"]), base64.b64decode(stored["data"]))
