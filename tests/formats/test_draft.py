"""How the Data page sorts files, and what it remembers between one and the next."""

from pathlib import Path

import pytest

from mehga.formats.options import Role
from mehga.formats.source import Source
from mehga.formats.writers import instance_json
from mehga.instances.examples import example
from mehga.ui.data.draft import Draft

FLATMATES = example("three-flatmates")
FILES = Path(__file__).parent / "files"
VALUES = "name,Loft,Den\nAnn,5,3\nBo,2,4"


def drafted(*things):
    draft = Draft()
    draft.add(things)
    return draft


@pytest.mark.parametrize("path", sorted(FILES.iterdir()), ids=lambda path: path.name)
def test_every_sample_is_known_by_its_contents(file, path):
    part = "values" if path.name.startswith("values") else "graph"
    assert drafted(file(path.read_bytes())).files[0].part == part


@pytest.mark.parametrize(
    "houses", ["room,beds\nLoft,2\nDen,1", "Huone;Henkilöä\nLoft;2\nDen;1", "Loft,2\nDen,1"]
)
def test_files_dropped_together_find_their_parts_in_any_order(file, houses):
    files = [file(houses), file("Ann,Bo"), file(VALUES)]
    for order in (files, files[::-1]):
        instance = drafted(*order).instance
        assert (instance.counts, instance.edges) == ((2, 1), ((0, 1),))


@pytest.mark.parametrize(
    "values",
    [
        "\tAnn\tBo\tCy\nx\t1\t1\t3\ny\t2\t3\t1\nz\t3\t2\t2",
        "name,x,y,z\nAnn,1,2,3\nBo,1,3,2\nCy,3,1,2",
        "agent,house,score\nAnn,x,1\nAnn,y,2\nAnn,z,3\nBo,x,1\nBo,y,3\nBo,z,2\nCy,x,3\nCy,y,1\nCy,z,2",
    ],
    ids=["turned", "wide", "long"],
)
def test_turning_the_scale_round_keeps_the_layout(file, values):
    draft = drafted(file("Ann,Bo\nBo,Cy"))
    draft.add([file(values)], "values")
    draft.choose(ranks=True)
    for role, row in ((Role.RATING, [1, 3, 2]), (Role.RANK, [2, 0, 1])):
        reading = draft.outcome.readings["values"]
        assert reading.may_be_ranks
        draft.set_role("values", reading.table.columns[-1].index, role)
        assert (draft.instance.houses, draft.instance.scaled[1].tolist()) == (("x", "y", "z"), row)


def test_a_file_that_was_taken_for_the_wrong_part_displaces_nothing_for_good(file):
    draft = drafted(file(VALUES))
    draft.add([file("Ann,Bo")], "values")
    draft.move(draft.given("values"), "graph")
    assert draft.instance.houses == ("Loft", "Den")


def test_new_values_for_the_loaded_graph_keep_its_drawing(file):
    draft = drafted(file("x,y,z\n3,2,1"))
    draft.add([FLATMATES], "graph")
    assert draft.instance.houses == ("x", "y", "z")
    assert (draft.instance.edges, draft.instance.positions) == (FLATMATES.edges, FLATMATES.positions)


def test_an_answer_can_be_taken_back_and_does_not_carry_over_to_the_next_file(file):
    draft = drafted(file("name,a,b\nAnn,1,\nBo,2,2"))
    draft.choose(blank=0)
    assert (draft.outcome.values.rows[0], draft.outcome.questions) == ([1, 0], [])
    draft.take_back()
    assert draft.outcome.questions[0].option == "blank"
    draft.choose(blank=0)
    draft.add([file("name,a,b\nBo,,2\nCy,1,1")])
    assert draft.outcome.questions[0].option == "blank"


def test_one_click_turns_a_block_of_ratings_into_ranks(file):
    draft = drafted(file("name,a,b,c\nAnn,1,1,3\nBo,2,3,3"))
    draft.set_role("values", 2, Role.RANK)
    assert draft.outcome.values.rows == [[2, 2, 0], [1, 0, 0]]
    draft.set_role("values", 3, Role.IGNORED)
    draft.set_role("values", 1, Role.RATING)
    assert draft.outcome.values.rows == [[1, 1], [2, 3]]


def test_another_sheet_can_be_picked(workbook):
    header = ["name", "Loft", "Den", "friends"]
    draft = drafted(
        workbook(
            May=[header, ["Ann", 5, 3, "Bo"], ["Bo", 2, 4]], June=[header, ["Cy", 1, 3, "Di"], ["Di", 2, 4]]
        )
    )
    assert draft.instance.agents == ("Ann", "Bo")
    draft.pick_sheet("values", "June")
    assert (draft.instance.agents, draft.instance.edges) == (("Cy", "Di"), ((0, 1),))


def test_a_saved_instance_replaces_all_files(file):
    draft = drafted(file("x,y"), file("room,beds\nLoft,2"))
    draft.add([file(instance_json(FLATMATES))])
    assert draft.instance == FLATMATES


def test_a_file_is_read_again_in_the_code_page_that_is_chosen(file):
    draft = drafted(file("name,a,b,friends\nИрина,1,2,Олег\nОлег,4,3,", encoding="cp1251"))
    draft.choose(encoding="cp1252")
    assert draft.instance.agents == ("Èðèíà", "Îëåã")
    draft.choose(encoding="cp1251")
    assert draft.instance.agents == ("Ирина", "Олег")


def test_a_file_that_is_refused_is_opened_only_once_and_displaces_nothing(file, monkeypatch):
    draft, opened, checked = drafted(file(VALUES)), [], Source.checked
    monkeypatch.setattr(Source, "checked", lambda source: opened.append(source) or checked(source))
    draft.add([file("%PDF-1.7")])
    draft.choose(ranks=False)
    assert "PDF" in str(draft.shown[-1].error)
    assert (len(opened), draft.outcome.values.agents) == (1, ("Ann", "Bo"))
