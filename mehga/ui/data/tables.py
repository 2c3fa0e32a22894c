"""Each file that was given, and its tables with a role above each column."""

from pathlib import Path
from typing import Any

import streamlit as st

from mehga.formats.document import Document
from mehga.formats.options import PARTS, ROLES, Part, Role
from mehga.formats.tables.reading import BY_CELL, BY_COLUMN, TIES, Reading
from mehga.model.wording import counted
from mehga.ui.components import component
from mehga.ui.data.draft import Draft, File
from mehga.ui.mirror import mirror
from mehga.ui.text import plain

_HERE = Path(__file__).parent
_table = component("roles", js=_HERE / "roles.js", css=_HERE / "roles.css")
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_CELL = 40, 150, 120
_PARTS: dict[Part, str] = {
    "values": "Survey or values",
    "graph": "Who knows whom",
    "houses": "List of houses",
    "pins": "Pins",
}
_ROLES = {
    Role.NAME: "Name",
    Role.IDENTIFIER: "Other identifier",
    Role.RATING: "Rating",
    Role.RANK: "Rank (1 is best)",
    Role.TICK: "Tick for a house",
    Role.CHOICE: "Choice",
    Role.RANKING: "Whole ranking",
    Role.TICK_LIST: "Ticked houses",
    Role.FRIENDS: "Friends",
    Role.FRIEND_TICK: "Tick for a friend",
    Role.STRENGTH: "Tie strength",
    Role.WISHES: "Wishes to share",
    Role.BOTH: "Friends, wishes",
    Role.APART: "Keep apart",
    Role.TRAIT: "Trait",
    Role.UNMIXED: "Unmixed trait",
    Role.PIN: "Pinned to",
    Role.HOUSE: "House",
    Role.CAPACITY: "Capacity",
    Role.MINIMUM: "Minimum",
    Role.IGNORED: "Ignored",
}


def show_tables(draft: Draft) -> None:
    if draft.saved:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(f"Read as in **{plain(draft.saved[0])}**.", width="stretch")
            st.button("Do without", type="tertiary", icon=":material/close:", on_click=draft.forget_reading)
    for file in sorted(draft.shown, key=lambda file: PARTS.index(file.part) if file.part else -1):
        with st.container(key=f"data-file-{file.part or id(file)}", gap="xsmall"):
            _show_heading(draft, file)
            for part in _parts_in(draft, file):
                _show_part(draft, file, part)


def _parts_in(draft: Draft, file: File) -> list[Part]:
    """A workbook of values may have sheets for the parts that no other file gives."""
    if file.part == "values" and isinstance(file.opened, Document) and file.opened.book:
        sheets = len(file.opened.book.sheets)
        has_spare = sheets > len(draft.outcome.readings) or "pins" in draft.options.sheets
        further = [p for p in PARTS[1:] if sheets > 1 and not draft.given(p) and (has_spare or p != "pins")]
        return ["values", *further]
    return [file.part] if file.part else []


def _show_heading(draft: Draft, file: File) -> None:
    key = f"data-part-{id(file)}"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.header(plain(file.name), anchor=False, width="stretch")
        if file.part:
            st.selectbox(
                f"What {plain(file.name)} holds",
                list(_PARTS),
                format_func=_PARTS.__getitem__,
                label_visibility="collapsed",
                width=180,
                **mirror(key, file.part, lambda part: draft.move(file, part)),
            )
        st.button(
            "Remove",
            key=f"{key}-remove",
            type="tertiary",
            icon=":material/close:",
            on_click=draft.remove,
            args=(file,),
        )


def _show_part(draft: Draft, file: File, part: Part) -> None:
    outcome = draft.outcome
    reading = outcome.readings.get(part)
    if isinstance(file.opened, Document) and file.opened.book and len(file.opened.book.sheets) > 1:
        _pick_sheet(draft, file.opened, part, is_further=part != file.part)
    if reading:
        _show_roles(draft, reading)
    found = {"values": outcome.values, "graph": outcome.graph}.get(part)
    if found and (reading or part == file.part):
        st.caption(f"Read as: {plain(found.kind)}.{_not_shown(reading) if reading else ''}")
    elif part == "pins" and outcome.pins:
        st.caption(f"Read as: {counted(len(outcome.pins), 'pin')}.")
    elif part == file.part and outcome.instance and not reading:
        st.caption("Read as: a saved instance.")


def _pick_sheet(draft: Draft, document: Document, part: Part, *, is_further: bool) -> None:
    assert document.book
    key, known = f"data-sheet-{part}", getattr(draft.outcome.readings.get("values"), "other_files", None)
    titles = [*[""] * is_further, *document.book.sheets]
    is_offered = draft.options.sheets.get(part, "") in titles or part not in draft.options.sheets
    chosen = is_offered and document.book.sheet_for(
        part, draft.options, known.known if known else (), beside_values=is_further
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"{_PARTS[part]}:", width="content")
        st.selectbox(
            f"Sheet for: {_PARTS[part]}",
            titles,
            format_func=lambda title: f"Sheet “{title}”" if title else "No sheet",
            label_visibility="collapsed",
            width=260,
            **mirror(key, chosen or titles[0], lambda title: draft.pick_sheet(part, title)),
        )


def _not_shown(reading: Reading) -> str:
    table = reading.table
    sizes = ((len(table.body.rows), _MOST_ROWS, "row"), (len(table.columns), _MOST_COLUMNS, "column"))
    hidden = [counted(size - most, f"more {noun}") for size, most, noun in sizes if size > most]
    return f" Not shown: {' and '.join(hidden)}." if hidden else ""


def _show_roles(draft: Draft, reading: Reading) -> None:
    key, table = f"data-roles-{reading.part}", reading.table
    columns = table.columns[:_MOST_COLUMNS]

    def change() -> None:
        chosen = st.session_state[key].get("role") or {}
        current = draft.outcome.readings.get(reading.part)
        is_column = current and chosen.get("column") in range(len(current.table.columns))
        if is_column and chosen.get("role") in ROLES[reading.part]:
            draft.set_role(reading.part, int(chosen["column"]), Role(chosen["role"]))

    data: dict[str, Any] = {
        "title": _PARTS[reading.part],
        "isMain": reading.part == "values",
        "roles": [[role.value, _ROLES[role]] for role in ROLES[reading.part]],
        "columns": [
            {
                "heading": _text(column.heading or column.key),
                "label": _text(reading.label(column) or column.key),
                "role": reading.stated_role(column).value,
                "group": "doubt" if column in reading.doubted else _group(reading.role(column)),
            }
            for column in columns
        ],
        "rows": [
            [table.body.row_numbers[row], *map(_text, table.body.padded(row)[: len(columns)])]
            for row in range(min(len(table.body.rows), _MOST_ROWS))
        ],
    }
    _table(key=key, data=data, on_role_change=change)


def _group(role: Role) -> str:
    if role in BY_COLUMN | BY_CELL | {Role.CAPACITY, Role.MINIMUM, Role.PIN}:
        return "values"
    return "ties" if role in TIES | {Role.STRENGTH} else "ignored" if role is Role.IGNORED else "names"


def _text(cell: str) -> str:
    return cell[:_LONGEST_CELL].encode(errors="replace").decode()
