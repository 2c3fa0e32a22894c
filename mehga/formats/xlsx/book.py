"""An opened workbook: a saved instance, or sheets that hold a graph, values, or both."""

from collections.abc import Collection

from mehga.formats.graphs.graph import Graph
from mehga.formats.graphs.lists import read_list
from mehga.formats.graphs.tabular import graph_from_grid
from mehga.formats.grid import Grid
from mehga.formats.options import Options, Part, reading_of
from mehga.formats.tables.deciding import decide_houses, decide_values
from mehga.formats.tables.reading import OtherFiles, Reading, placed
from mehga.formats.xlsx.roles import Roles, with_nodes
from mehga.formats.xlsx.saved_instance import (
    RESULT_SHEETS,
    has_saved_layout,
    instance_document,
    saved_version,
)
from mehga.formats.xlsx.workbook import Sheet, open_sheets
from mehga.model.errors import InputError, quote
from mehga.model.instance import FORMAT, FORMATS, Instance
from mehga.model.limits import PastLimit
from mehga.model.wording import listed


def open_book(name: str, data: bytes, notes: list[str]) -> "Instance | Book":
    sheets = open_sheets(data, notes)
    version = saved_version(sheets)
    if version in FORMATS[1:] and not has_saved_layout(sheets):
        raise InputError(
            "The workbook's layout was changed after it was saved, so its rules and strengths cannot be "
            "read. Restore the headings of “Values” and “Ties”, or delete the sheet “About” to do without."
        )
    if version:
        sheets = {title: sheet for title, sheet in sheets.items() if title not in RESULT_SHEETS}
    if version and has_saved_layout(sheets):
        try:
            return Instance.from_dict(instance_document(sheets))
        except InputError as error:
            if isinstance(error, PastLimit) or version != FORMAT:  # tables would lose the rules
                raise
            # Reading it as tables forgives more, and names the cell where it cannot.
            notes.append(
                "The workbook was edited after it was saved, so it was read as two tables, "
                "without its title and layout."
            )
    return Book(name, sheets)


class Book:
    """`sheets` are those that hold anything. Errors name the file, `name`, and the sheet."""

    def __init__(self, name: str, sheets: dict[str, Sheet]) -> None:
        self.name = name
        self.sheets: dict[str, Sheet] = {}
        for title, sheet in sheets.items():
            with reading_of(f"Sheet {quote(title)}"):
                if sheet.outline.rows:
                    self.sheets[title] = sheet
        if not self.sheets:
            raise InputError("The workbook is empty.")
        self.roles = Roles({title: sheet.outline for title, sheet in self.sheets.items()})

    def sheet_for(
        self, part: Part, options: Options, known: Collection[str] = (), *, beside_values: bool = False
    ) -> str | None:
        """The title of the sheet to read. `beside_values` gives None unless that is a sheet of its own."""
        if (title := options.sheets.get(part)) is not None and title not in self.sheets:
            if beside_values:  # no sheet is wanted, or the title is for another workbook
                return None
            raise InputError(f"{self.name} has no sheet {quote(title)}, only {listed(self.sheets)}.")
        if part == "pins":
            return title
        if part == "values":
            return title or self.roles.values(known)
        values = options.sheets.get("values") or self.roles.values(known)
        if part == "graph":
            title = title or (self.roles.graph if self.roles.has_both or not beside_values else None)
        else:
            title = title or self.roles.houses(values) or (None if beside_values else next(iter(self.sheets)))
        return None if beside_values and title == values else title

    def graph(self, options: Options, known: Collection[str], notes: list[str]) -> Graph | Reading:
        title, nodes = self.sheet_for("graph", options) or "", self.roles.nodes
        self._note_unread(notes, options, title, known)
        with reading_of(self._place(title)):
            found = graph_from_grid(self._grid(title, notes), options, known, notes)
            if not nodes or nodes == title or (isinstance(found, Reading) and found.questions):
                return placed(found, self._place(title))
            graph = read_list(found) if isinstance(found, Reading) else found
        with reading_of(self._place(nodes)):
            return with_nodes(graph, self.sheets[nodes].grid)

    def values(self, options: Options, other_files: OtherFiles, notes: list[str]) -> Reading:
        title = self.sheet_for("values", options, other_files.known) or ""
        self._note_unread(notes, options, title, other_files.known)
        with reading_of(self._place(title)):
            return placed(
                decide_values(self._grid(title, notes), options, other_files, notes), self._place(title)
            )

    def houses(self, options: Options, notes: list[str]) -> Reading:
        title = self.sheet_for("houses", options) or ""
        is_given = len(self.sheets) == 1 or "houses" in options.sheets
        with reading_of(self._place(title)):
            reading = decide_houses(self._grid(title, notes), options, notes, is_given=is_given)
            return placed(reading, self._place(title))

    def _place(self, title: str) -> str:
        return f"{self.name}, sheet {quote(title)}"

    def _grid(self, title: str, notes: list[str]) -> Grid:
        grid = self.sheets[title].grid
        if self.sheets[title].has_merged_cells:
            notes.append(f"Merged cells in sheet {quote(title)} were read as repeating what they show.")
        return grid

    def _note_unread(self, notes: list[str], options: Options, title: str, known: Collection[str]) -> None:
        read = {
            title,
            self.roles.nodes,
            options.sheets.get("pins"),
            self.sheet_for("houses", options, known, beside_values=True),
        }
        if graph := self.sheet_for("graph", options, known, beside_values=True):
            read |= {graph, options.sheets.get("values") or self.roles.values(known)}
        if unread := [title for title in self.sheets if title not in read]:
            notes.append(f"Sheets not read: {listed(unread)}.")
