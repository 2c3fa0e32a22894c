import base64
import json
import zlib
from fractions import Fraction

import pytest

from mehga import solve
from mehga.instances.examples import DEFAULT, EXAMPLES, example
from mehga.instances.generator import generate
from mehga.model.errors import InputError
from mehga.model.limits import MAX_FILE_BYTES
from mehga.structure.analysis import structure_of
from mehga.ui.explore import attempt
from mehga.ui.explore.sharing import share_link
from mehga.ui.packing import pack, unpack
from mehga.ui.work import Version, Work

# Links and saved work of this form are in people's hands. It must always open.
VERSION_1 = (
    "1.eNo9jrEOgzAMRP_Fc1Sg0IUP6NStY8WQggmRkrgiTqUK8e-1qdTBw927s24DnzLbNCL0G8y0RsvQQ8TF2aoBA-w5CINrEG"
    "DAOkycoX-AFfWEwcBCJeNh3WjWzJ3L5EnRSOWXbkwjEid3BP9l8d42lJ95MdBUrdQe3eliOoUvyp49pazjrITqU23kBm3L11"
    "b1WY19l23B0ep5iTKXV0Sdy4zxxccCbUWa8KAfgeNiQ8DkxOG14P4F5upRXA"
)

# A few kilobytes of each unpack to 24 MB, and would take hundreds once parsed.
FILLERS = [b"[],", b"{},", b'"ab",', b"1.5,"]


def code_of(raw):
    return "1." + base64.urlsafe_b64encode(zlib.compress(raw)).decode()


def test_a_version_1_link_opens():
    opened = unpack(VERSION_1, [])
    instance = opened.instance
    assert (instance.title, instance.agents, instance.edges) == ("Flat", ("a", "b"), ((0, 1),))
    assert (instance.value(0, 1), instance.positions["b"]) == (Fraction(1, 3), (130, 20))
    assert (opened.algorithm, opened.attempt) == ("tree", (1, 0))
    assert (opened.mode, opened.challenge) == ("try", True)


def test_every_example_survives_a_link():
    for slug in EXAMPLES:
        link = share_link("http://host:1/", Work(Version(example(slug), "general")), challenge=False)
        opened = unpack(link.rpartition("share=")[2], [])
        assert (opened.instance, opened.algorithm) == (example(slug), "general")


def test_a_visitors_own_decomposition_is_kept():
    instance = example(EXAMPLES[0])
    own = structure_of(instance).quick_decomposition
    assert unpack(pack(Version(instance, decomposition=own)), []).decomposition == own


def test_a_challenge_link_starts_from_the_senders_shuffle_and_holds_nothing_of_their_solution():
    work = Work(Version(example(DEFAULT), "binary-pairs", mode="try"))
    attempt.shuffle(work)
    start = work.now.attempt
    attempt.start_from(work, solve(work.now.instance).assignment.held, "the answer")
    attempt.adopt(work)
    opened = unpack(share_link("", work, challenge=True).partition("=")[2], [])
    assert opened == Version(example(DEFAULT), attempt=start, shuffle=start, mode="try", challenge=True)


def test_a_large_instance_gets_no_link():
    large = generate("path", 200, 200, "independent", 1)
    assert share_link("", Work(Version(large)), challenge=False) is None


def test_a_link_cut_anywhere_is_refused():
    for length in range(len(VERSION_1)):
        with pytest.raises(InputError, match="damaged"):
            unpack(VERSION_1[:length], [])


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("2" + VERSION_1[1:], "newer version"),
        ("1.é", "damaged"),
        (code_of(b"[1]"), "damaged"),
        (code_of(b"\xff\xfe\xfd"), "damaged"),
        (code_of(b"[" * 100_000), "damaged"),
        (code_of(b'{"instance": {}}'), "no “agents”"),
        (code_of(b" " * (MAX_FILE_BYTES + 10)), "limit of 25 MB"),
        *((code_of(b"[%b]" % (each * (24_000_000 // len(each)))), "too many lists") for each in FILLERS),
    ],
    ids=[
        "newer",
        "not base64",
        "a list",
        "not text",
        "nested",
        "no instance",
        "unpacks to too much",
        *map(str, FILLERS),
    ],
)
def test_a_bad_code_is_refused_with_its_cause(code, cause):
    with pytest.raises(InputError, match=cause):
        unpack(code, [])


def test_settings_that_make_no_sense_are_dropped_and_the_instance_kept():
    instance = unpack(VERSION_1, []).instance
    content = {"instance": instance.to_dict(), "algorithm": [], "attempt": [0, 0], "mode": {}}
    content["decomposition"] = {"bags": [[0], [1]], "links": [[0, 1]]}
    opened = unpack(code_of(json.dumps(content).encode()), [])
    assert opened == Version(instance)
