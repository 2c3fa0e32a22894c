"""Workbooks in each of their spellings, read the quick way and by openpyxl alone."""

import datetime
import io
import re
import zipfile
from itertools import combinations

import openpyxl
import pytest

from mehga import InputError, load
from mehga.formats.loading import read_graph, read_values
from mehga.formats.options import Options
from mehga.formats.writers import instance_xlsx
from mehga.formats.xlsx import workbook as workbooks
from mehga.instances.examples import example
from tests.formats.conftest import changed

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
SPELLINGS = {
    "as written": lambda xml: xml,
    "declared": lambda xml: b'\xef\xbb\xbf<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n' + xml,
    "indented": lambda xml: re.sub(rb"(<row|<c |</row>|</sheetData>)", rb"\n  \1", xml),
    "prefixed": lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    "without addresses": lambda xml: re.sub(rb' r="[A-Z]*\d+"', b"", xml),
    "with empty rows": lambda xml: xml.replace(b"</sheetData>", b'<row r="90" ht="9"/></sheetData>'),
    "single quotes": lambda xml: re.sub(rb' r="(\w+)"', rb" r='\1'", xml),
    "address last": lambda xml: re.sub(rb'<c( r="\w+")([^>/]*)', rb"<c\2\1", xml),
    "some addresses": lambda xml: re.sub(rb' r="B\d+"', b"", xml),
    "a commented row": lambda xml: xml.replace(b"</row>", b'</row><!--<row><c r="A1"/></row>-->', 1),
    "UTF-16": lambda xml: xml.decode().encode("utf-16"),
}
TABLE = [["name", "Loft", "R&D <2>"], [" Zoë ", 1.5, -3], ["007", 1e-7, True]]
TEXTS = [["name", "Loft", "R&D <2>"], [" Zoë ", "1.5", "-3"], ["007", "1e-07", "TRUE"]]


def rows_of(data):
    return workbooks.open_sheets(data, [])["Sheet"].rows()


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_of_the_xml_reads_the_same(workbook, spelling):
    assert rows_of(changed(workbook(Sheet=TABLE).data, SPELLINGS[spelling])) == TEXTS


def test_cells_are_read_as_they_are_shown():
    book = openpyxl.Workbook()
    book.active.append([7, 7, datetime.date(2026, 3, 1), "#N/A", 2.0, 5])
    book.active["F1"].number_format = "0.00 USD"
    book.active["A1"].number_format = "000"
    book.save(saved := io.BytesIO())
    assert rows_of(saved.getvalue()) == [["007", "7", "2026-03-01", "#N/A", "2", "5"]]


def test_shared_strings_and_formulas_as_excel_writes_them(workbook):
    cells = (
        '<c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c><c r="C1" t="s"><v>2</v></c>'
        '<c r="D1"><f t="shared" si="0"/><v>1.1000000000000001</v></c>'
        '<c r="E1" t="str"><f>""</f><v></v></c><c r="F1" t="str"><f>A1</f><v>Ann Lee</v></c>'
    )
    strings = (
        '<si><r><t>Ann</t></r><r><rPr><b/></rPr><t xml:space="preserve"> Lee</t></r></si>'
        '<si><t>山田</t><rPh sb="0" eb="2"><t>ヤマダ</t></rPh></si><si><t>_x005F_x0041_</t></si>'
    )
    listing = (
        b'<Override PartName="/xl/strings.xml" ContentType="application/vnd.openxmlformats-officedocument'
        b'.spreadsheetml.sharedStrings+xml"/><Override'
    )
    data = changed(workbook(Sheet=[[1]]).data, lambda xml: re.sub(b"<c .*</c>", cells.encode(), xml))
    saved = io.BytesIO(changed(data, lambda xml: xml.replace(b"<Override", listing, 1), "Types].xml"))
    with zipfile.ZipFile(saved, "a") as archive:
        archive.writestr("xl/strings.xml", f'<sst xmlns="{MAIN}">{strings}</sst>')
    assert rows_of(saved.getvalue()) == [["Ann Lee", "山田", "_x0041_", "1.1", "", "Ann Lee"]]


def test_a_strict_workbook_reads_like_the_usual_one(workbook):
    def strict(xml):
        usual = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/"
        return re.sub(usual, rb"http://purl.oclc.org/ooxml/\1/", xml)

    assert rows_of(changed(workbook(Sheet=TABLE).data, strict, "")) == TEXTS


def test_a_formula_without_its_result_is_no_blank(workbook):
    doubled = workbook(Sheet=[["name", "a", "b"], ["Ann", 1, "=B2*2"], ["Bo", 1, "=B3*2"]])
    with pytest.raises(InputError, match=r"Row 2, column C .*“=B2\*2” is not a number. A formula needs"):
        read_values(doubled, Options(blank=0))
    with pytest.raises(InputError, match="Row 2, column D: “=B4” is not a number"):
        read_graph(workbook(Sheet=[["", *"abc"], ["a", 0, 1, "=B4"], ["b", 1, 0, 0], ["c", 1, 0, 0]]))


def test_a_placeholder_for_a_formulas_result_is_no_zero(file, workbook):
    data = workbook(Sheet=[["name", "a", "b"], ["Ann", 0, "=B2*2"]]).data
    data = changed(data, lambda xml: re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", xml))
    with pytest.raises(InputError, match=r"column C .* A formula needs its result"):
        read_values(file(data))
    worked_out = changed(data, lambda xml: xml.replace(b' fullCalcOnLoad="1"', b""), "workbook.xml")
    assert read_values(file(worked_out)).rows == [[0, 0]]


def test_merged_cells_repeat_what_they_show_but_a_merged_title_stays_a_title(file, workbook):
    def merged(rows, *ranges):
        book = openpyxl.load_workbook(io.BytesIO(workbook(Sheet=rows).data))
        for cells in ranges:
            book.active.merge_cells(cells)
        book.save(saved := io.BytesIO())
        return file(saved.getvalue())

    graph = read_graph(merged([["from", "to"], ["Ann", "Bo"], [None, "Cy"], [None, "Di"]], "A2:A4"))
    assert graph.edges == ((0, 1), (0, 2), (0, 3))
    assert "Merged cells" in graph.notes[0]
    table = [["Our rooms"], ["name", "a", "b", "c"], ["Ann", 1, 5], ["Bo", 2, 3, 4]]
    assert read_values(merged(table, "A1:D1", "C3:D3")).rows == [[1, 5, 5], [2, 3, 4]]


def test_an_export_that_was_edited_is_read_like_any_workbook(file):
    instance = example("three-flatmates")
    book = openpyxl.load_workbook(io.BytesIO(instance_xlsx(instance)))
    book["Values"]["B3"] = None
    book.save(saved := io.BytesIO())
    with pytest.raises(InputError, match=r"sheet “Values”: Row 3, column B .* is blank"):
        load(file(saved.getvalue()))
    edited = load(file(saved.getvalue()), blank=0)
    assert (edited.edges, edited.value(0, 0), edited.value(1, 1)) == (instance.edges, 0, instance.value(1, 1))
    book["About"]["B1"] = "mehga/4"
    book.save(saved := io.BytesIO())
    with pytest.raises(InputError, match="upgrade"):
        load(file(saved.getvalue()), blank=0)


def test_a_sheet_that_is_cut_off_is_damaged(file, workbook):
    data = changed(workbook(Sheet=TABLE).data, lambda xml: xml[: xml.rindex(b"<row")])
    with pytest.raises(InputError, match="damaged"):
        read_values(file(data))


def names(letter, count):
    return [f"{letter}{number}" for number in range(count)]


def wide(agents, houses):
    return [["name", *names("h", houses)], *([name, *range(houses)] for name in names("p", agents))]


@pytest.mark.parametrize(
    ("read", "rows", "message"),
    [
        (read_values, wide(2_001, 2), "2,001 agents"),
        (read_values, wide(2, 2_001), "2,001 houses"),
        (read_values, [*wide(1, 2_000), ["count", *[2] * 2_000]], "4,000 houses"),
        (read_values, wide(4_300, 1), "more than 2,100 rows"),
        (read_values, [[name, house, 1] for name in names("p", 2_001) for house in "abc"], "2,001 agents"),
        (read_graph, [[name, "hub"] for name in names("p", 4_300)], "2,000 agents"),
    ],
    ids=range(6),
)
def test_a_sheet_past_a_limit_is_refused(workbook, read, rows, message):
    with pytest.raises(InputError, match=message):
        read(workbook(Sheet=rows))


def test_a_sheet_at_the_limits_is_read_whole(workbook):
    titled = [["Our rooms"], [], *wide(2_000, 2), ["count", 1_000, 1_000], ["Total", 0, 2_000]]
    assert read_values(workbook(Sheet=titled)).size == 2_000
    remarked = wide(2, 2_000)
    remarked[0].append("Comments")
    assert len(read_values(workbook(Sheet=remarked)).houses) == 2_000
    long = [["agent", "house", "value"], *([name, house, 1] for name in names("p", 2_000) for house in "abc")]
    assert read_values(workbook(Sheet=[*long, ["Total", None, 6_000]])).size == 2_000
    assert len(read_graph(workbook(Sheet=list(combinations(range(95), 2)))).edges) == 4_465
