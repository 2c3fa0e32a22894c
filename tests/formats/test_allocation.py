import json
from fractions import Fraction

import pandas as pd
import pytest

import mehga
from mehga import InputError, Instance, Result
from mehga.formats.allocation import MisspeltOrClosed, read_allocation, read_placements
from mehga.formats.roster import Roster
from mehga.formats.writers import allocation_csv, instance_xlsx
from mehga.model.allocation import Allocation

FLAT = Instance.from_dict(
    {
        "agents": ["Ann Lee", "Zoë Ito", "Cy"],
        "houses": ["Loft", "2", "Den"],
        "counts": [1, 2, 1],
        "edges": [["Ann Lee", "Cy"]],
        "values": [[3, 2, 1]],
    }
)
RESULT = Result(Allocation(FLAT, (1, 0, 1)), "brute-force", Fraction(0))
BY_NAME = RESULT.allocation


@pytest.mark.parametrize(
    "content",
    [
        "Ann Lee,2\nZoë Ito,Loft\nCy,2",
        "Last year\n\nRoom;Floor;Who\n2;0;ann lee\nLOFT;3;Zoe\n2;0;Cy\nDen;1;",
        json.dumps(BY_NAME),
        json.dumps(RESULT.to_dict()),
        allocation_csv(RESULT),
        instance_xlsx(FLAT, RESULT),
    ],
    ids=range(6),
)
def test_files(file, content):
    assert read_allocation(file(content), FLAT) == RESULT.assignment


@pytest.mark.parametrize(
    "thing",
    [BY_NAME, list(BY_NAME.items()), pd.Series(BY_NAME), pd.DataFrame(BY_NAME.items(), columns=["a", "h"])],
    ids=range(4),
)
def test_objects(thing):
    assert read_allocation(thing, FLAT) == RESULT.assignment


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Cy,2\nAnn Lea,2\nZoë Ito,Loft", "Row 2: “Ann Lea” is not among the agents. Did you mean “Ann Lee”"),
        ("Cy,2\nAnn Lee,Lfot\nZoë Ito,Den", "“Lfot” is not among the houses. Did you mean “Loft”"),
        ("Cy,Loft\nCy,Den", "“Cy” is given both “Loft” and “Den”"),
        ("who,then,now\nCy,Loft,Den\nAnn Lee,Den,Loft", "“then” and “now” all hold houses"),
        ("x,y\nu,v", "needs a column of agents"),
    ],
)
@pytest.mark.parametrize("read", [read_allocation, read_placements])
def test_a_fault_is_named(file, read, text, message):
    with pytest.raises(InputError, match=f"^upload: .*{message}"):
        read(file(text), FLAT)


def test_last_years_table_may_lack_newcomers_and_list_leavers(file):
    table = file("name,room\nOmar,Loft\nCy,Loft\nAnn Lee,Den")
    placed = read_placements(table, FLAT)
    assert placed.held == {2: 0, 0: 2}
    assert placed.notes == ("Skipped, as not among the agents: “Omar”.", "No house is given to “Zoë Ito”.")
    with pytest.raises(InputError, match="“Omar” is not among the agents"):
        read_allocation(table, FLAT)


@pytest.mark.parametrize(
    ("house", "remark"),
    [("Loft", "“Loft” has 1 place, but is given to “Cy” and “Ann Lee”"), ("Barn", "“Barn”")],
)
def test_last_years_table_may_name_a_house_that_has_shrunk_or_closed(house, remark):
    table = {"Cy": "Loft", "Ann Lee": house, "Zoë Ito": "2"}
    placed = read_placements(table, FLAT)
    assert placed.homes == {0: house, 1: "2", 2: "Loft"}
    assert len(placed.notes) == 1 and remark in placed.notes[0]
    result = mehga.solve(FLAT, prefer="fewest-moves", current=table)
    assert result.moves_optimal and remark in result.to_dict()["notes"][-1]
    with pytest.raises(InputError, match=remark):
        read_allocation(table, FLAT)


def test_a_closed_house_that_looks_like_a_slip_is_asked_about(file):
    table = file("Ann,Left\nCy,Loft")
    with pytest.raises(MisspeltOrClosed, match="Did you mean “Loft”"):
        read_placements(table, FLAT)
    placed = read_placements(table, FLAT, spelt_right=True)
    assert (placed.homes, placed.held) == ({0: "Left", 2: "Loft"}, {2: 0})


@pytest.mark.parametrize(
    ("typed", "close"),
    [
        ("Annie", ["Ann Lee"]),
        ("Jhon Roy", ["John Roy"]),
        ("John", ["John Roy", "John Wu"]),
        ("Lee", ["Ann Lee"]),
        ("Yan", []),
        ("Zed", []),
        ("Student 13", []),
    ],
)
def test_only_names_that_are_really_close_are_suggested(typed, close):
    assert Roster(["Ann Lee", "John Roy", "John Wu", "Student 12"]).close(typed) == close
