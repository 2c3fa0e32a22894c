"""The keys of `mehga/3`: reading, writing, sentences, and who breaks what."""

import io
import pickle

import openpyxl
import pytest

import mehga
from mehga.formats.writers import instance_xlsx
from mehga.model import rulebook
from mehga.model.allocation import Allocation
from mehga.model.sharing import Clash, Rule

PLAIN = {
    "agents": ["Ann", "Bo", "Cy", "Di"],
    "houses": ["Barn", "Fern", "Oak"],
    "counts": [2, 2, 2],
    "edges": [["Ann", "Bo"]],
    "values": [[3, 2, 1], [3, 3, 3], [3, 2, 2], [2, 2, 3]],
    "nouns": {"agent": "pupil", "house": "cabin"},
}
SHARING = {
    "wishes": {"Ann": ["Di", "Bo"], "Cy": ["Di"]},
    "together": [["Ann", "Bo"]],
    "apart": [["Ann", "Cy"]],
    "traits": {"Sex": {"Ann": "F", "Cy": "M"}, "Access": {"Cy": "wheelchair"}, "Diet": {}},
    "unmixed": ["Sex"],
    "restricted": {"Access": {"wheelchair": ["Fern"]}},
    "minimums": {"Barn": 2, "Oak": 2},
    "floor": 1.5,
}


def read(**changes):
    return mehga.Instance.from_dict({"format": "mehga/3", **PLAIN, **SHARING, **changes})


def from_workbook(data, tmp_path):
    (path := tmp_path / "trip.xlsx").write_bytes(data)
    return mehga.load(path)


def test_json_and_the_workbook_hold_all_of_it(tmp_path):
    instance = read(pinned={"Di": "Fern"})
    assert instance.to_dict() == {"format": "mehga/3", **PLAIN, **SHARING, "pinned": {"Di": "Fern"}}
    assert from_workbook(instance_xlsx(instance), tmp_path) == instance


def test_a_row_of_the_workbook_that_is_no_rule_is_refused(tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(instance_xlsx(read())))
    book["Sharing"].append(["near", "Ann", "Bo"])
    book.save(saved := io.BytesIO())
    with pytest.raises(mehga.InputError, match="“Sharing”: a row says “near”"):
        from_workbook(saved.getvalue(), tmp_path)
    book["Sharing"].delete_rows(1)
    book.save(saved := io.BytesIO())
    with pytest.raises(mehga.InputError, match="“Sharing” must start with its row of headings"):
        from_workbook(saved.getvalue(), tmp_path)


@pytest.mark.parametrize("older", [{"format": "mehga/1"}, {"format": "mehga/2", "pinned": {"Di": "Oak"}}])
def test_older_formats_leave_the_keys_uninterpreted_and_keep_them(older, tmp_path):
    old = read(**older)
    assert not old.sharing
    assert old.to_dict() == {**PLAIN, **SHARING, **older}
    assert from_workbook(instance_xlsx(old), tmp_path) == old
    newer = rulebook.with_rule(old, Rule("apart", (0, 1)))
    for again in mehga.Instance.from_dict(newer.to_dict()), from_workbook(instance_xlsx(newer), tmp_path):
        assert (again.sharing, again.extra["mehga/2"]) == (newer.sharing, SHARING)


def test_an_instance_that_uses_none_of_it_is_the_same_as_before():
    unused = mehga.Instance.from_dict({"format": "mehga/3", **PLAIN, "wishes": {}, "minimums": {"Oak": 1}})
    assert unused.to_dict()["format"] == "mehga/1"
    assert unused == mehga.Instance.from_dict(PLAIN)


def test_every_key_changes_the_fingerprint():
    changes = [{}, *({key: None} for key in SHARING if key != "traits")]
    assert len({read(**change).numbers_fingerprint for change in changes}) == len(changes)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"wishes": {"Ann": ["Zed"]}}, "wish list of “Ann” names “Zed”"),
        ({"wishes": {"Ann": "Bo"}}, "must be a list"),
        ({"together": ["Ann", "Bo"]}, "Group 1 of “together” must be a list"),
        ({"traits": {"Sex": {"Ann": ["F"]}}}, "“Sex” of “Ann” must be text"),
        ({"unmixed": ["Year"]}, "not among the traits. They are “Sex”"),
        ({"restricted": {"Sex": {"F": ["Hut"]}}}, "“Hut”, which is not among the houses"),
        ({"minimums": {"Oak": 1.5}}, "minimum of “Oak” must be a whole number"),
        ({"minimums": [2]}, "“minimums” must be an object"),
        ({"floor": "high"}, "“floor” must be a number"),
    ],
)
def test_bad_input_names_its_place(change, message):
    with pytest.raises(mehga.InputError, match=message):
        read(**change)


def test_bans_that_clash_are_named_also_as_data():
    with pytest.raises(Clash, match=r"“Cy”\. Lift one of these: Pupils whose .*; Nobody gets") as raised:
        read(floor=3)
    assert [rule.kind for rule in pickle.loads(pickle.dumps(raised.value)).rules] == ["restricted", "floor"]


def test_each_rule_has_a_sentence_and_names_who_breaks_it():
    instance = read()
    assert not Allocation(instance, (0, 0, 1, 1)).broken_rules
    assert Allocation(instance, (0, 0, 1, 1)).alone == ()
    bad = Allocation(instance, (2, 0, 2, 1))
    assert bad.alone == (0, 2)
    assert [rulebook.breach_sentence(instance, each, bad.held, str) for each in bad.breaches] == [
        "Ann and Bo together, but they are in Barn and Oak.",
        "Ann and Cy apart, but they share Oak.",
        "No cabin mixes Sex, but Oak does.",
        "Pupils whose Access is wheelchair can have only Fern, but Cy has Oak.",
        "Each of Barn and Oak is empty or holds at least 2, but Barn holds fewer.",
        "Nobody gets any cabin that they value below 1.5, but Ann has Oak.",
    ]


def test_rules_can_be_lifted_and_added_again():
    instance = read(pinned={"Di": "Fern"}, forbidden={"Bo": ["Fern", "Oak"]})
    for rule in [*rulebook.rules_of(instance), Rule("minimums", houses=(2,), amount=2)]:
        lifted = rulebook.without_rule(instance, rule)
        assert lifted != instance == rulebook.with_rule(lifted, rule)


def test_a_leaver_and_a_closed_house_take_their_rules_with_them():
    left = read().sharing.renumbered({0: 0, 2: 1, 3: 2}, {1: 0, 2: 1})
    written = left.to_dict(("Ann", "Cy", "Di"), ("Fern", "Oak"))
    assert "together" not in written
    assert (written["wishes"]["Ann"], written["minimums"]) == (["Di"], {"Oak": 2})
    assert (written["apart"], written["restricted"]) == (SHARING["apart"], SHARING["restricted"])
