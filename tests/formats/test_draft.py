"""What the Data page remembers between one file and the next."""

from mehga.examples import example
from mehga.formats.source import Source
from mehga.formats.writers import instance_json
from mehga.ui.data.draft import Draft

FLATMATES = example("three-flatmates")


def test_new_values_for_the_loaded_graph_keep_its_drawing(file):
    draft = Draft()
    draft.give("graph", FLATMATES)
    draft.give("values", file("a,b,c\n3,2,1"))
    instance = draft.outcome.instance
    assert instance.houses == ("a", "b", "c")
    assert (instance.edges, instance.positions) == (FLATMATES.edges, FLATMATES.positions)


def test_a_choice_does_not_carry_over_to_the_next_file(file):
    draft = Draft()
    draft.give("values", file("name,a,b\nAnn,1,"))
    draft.choose(blank=0)
    assert draft.outcome.values.rows == [[1, 0]]
    draft.give("values", file("name,a,b\nBo,,2"))
    assert draft.outcome.errors["values"].option == "blank"


def test_a_saved_instance_replaces_both_files(file):
    draft = Draft()
    draft.give("graph", file("x,y"))
    draft.give("values", file(instance_json(FLATMATES)))
    assert draft.outcome.instance == FLATMATES


def test_a_file_that_is_refused_is_opened_only_once(file, monkeypatch):
    opened = []
    checked = Source.checked
    monkeypatch.setattr(Source, "checked", lambda source: opened.append(source) or checked(source))
    draft = Draft()
    draft.give("graph", file("%PDF-1.7"))
    assert "PDF" in str(draft.outcome.errors["graph"])
    draft.choose(ranks=True)
    assert "PDF" in str(draft.outcome.errors["graph"])
    assert len(opened) == 1
