"""The Data page's files: kept over a reload, and corrected without losing what was added since."""

from dataclasses import replace

from mehga.environment.paths import EXAMPLES
from mehga.formats.saved_reading import reading_json
from mehga.formats.source import Source
from mehga.model.instance import Instance
from mehga.questions.changes import Baseline
from mehga.ui.data.correcting import corrected
from mehga.ui.data.draft import Draft
from mehga.ui.data.stored_draft import as_text, draft_from
from mehga.ui.version import Version


def files(agents="abc", houses=("Loft", "Studio", "Shed"), counts=(2, 1, 1), **more):
    values = [[len(house) for house in houses]]
    parts = {
        "agents": list(agents),
        "houses": houses,
        "counts": counts,
        "edges": [["a", "b"]],
        "values": values,
    }
    return Instance.from_dict({"format": "mehga/2", **parts, **more})


RULED = files(pinned={"a": "Loft", "b": "Loft"}, forbidden={"c": ["Shed"]})
BEFORE = Version(RULED, own=(0, 0, 1), baseline=Baseline("Sent", ("Loft", "Loft", "Studio")))


def test_rules_and_allocations_follow_the_names_in_any_order():
    correction = corrected(BEFORE, files("cdba", ("Shed", "Studio", "Loft"), (1, 2, 2)))
    now, written = correction.version, correction.version.instance.to_dict()
    assert (written["pinned"], written["forbidden"]) == ({"a": "Loft", "b": "Loft"}, {"c": ["Shed"]})
    assert (now.baseline.homes, now.own) == (("Studio", None, "Loft", "Loft"), (1, 1, 2, 2))
    assert (correction.kept, correction.lost) == (["3 rules", "the baseline", "your own allocation"], [])
    assert now.listed and now.item != BEFORE.item


def test_the_rules_that_no_longer_fit_are_named_and_the_others_kept():
    correction = corrected(BEFORE, files(houses=("Loft", "Studio"), counts=(1, 2)))
    assert correction.version.instance.to_dict()["pinned"] == {"a": "Loft"}
    assert correction.lost == [
        "2 rules that these files cannot keep (“Shed” is forbidden to “c” and “b” is pinned to “Loft”)"
    ]
    strong = replace(BEFORE, instance=files(edges=[["a", "b", 2, 1]]))
    assert corrected(strong, files()).lost == ["the strengths of the ties"]


def test_other_people_inherit_nothing():
    assert corrected(BEFORE, files("axy", edges=[])) is None
    assert corrected(Version(files()), files()) is None


def test_files_and_answers_come_back_as_they_were():
    draft = Draft()
    draft.add([Source(name, (EXAMPLES / name).read_bytes()) for name in ("survey.csv", "rooms.csv")])
    draft.choose(mutual=True, blank="1/3")
    draft.add([Source("reading.json", reading_json(draft.options, ()))])
    draft.add([draft.instance], "graph")
    again = draft_from(as_text(draft))
    assert (again.instance, again.options, again.saved) == (draft.instance, draft.options, draft.saved)
    assert again.instance is not None
    assert not draft_from("damaged").files
