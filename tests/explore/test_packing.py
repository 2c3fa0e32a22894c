import base64
import json
import zlib
from fractions import Fraction

import pytest

from mehga.instances.examples import EXAMPLES, example
from mehga.instances.generator import generate
from mehga.model.errors import InputError
from mehga.model.limits import MAX_FILE_BYTES
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.structure.analysis import structure_of
from mehga.ui.explore.sharing import share_link
from mehga.ui.packing import Packet, pack, unpack
from mehga.ui.storage import read_saved
from mehga.ui.work import Version, Work

# Links and saved work of this form are in people's hands. It must always open.
VERSION_1 = (
    "1.eNo9jrEOgzAMRP_Fc1Sg0IUP6NStY8WQggmRkrgiTqUK8e-1qdTBw927s24DnzLbNCL0G8y0RsvQQ8TF2aoBA-w5CINrEG"
    "DAOkycoX-AFfWEwcBCJeNh3WjWzJ3L5EnRSOWXbkwjEid3BP9l8d42lJ95MdBUrdQe3eliOoUvyp49pazjrITqU23kBm3L11"
    "b1WY19l23B0ep5iTKXV0Sdy4zxxccCbUWa8KAfgeNiQ8DkxOG14P4F5upRXA"
)


def code_of(raw):
    return "1." + base64.urlsafe_b64encode(zlib.compress(raw)).decode()


def test_a_version_1_link_opens():
    packet = unpack(VERSION_1, ALGORITHMS)
    instance = packet.version.instance
    assert (instance.title, instance.agents, instance.edges) == ("Flat", ("a", "b"), ((0, 1),))
    assert (instance.value(0, 1), instance.positions["b"]) == (Fraction(1, 3), (130, 20))
    assert (packet.version.algorithm, packet.version.attempt) == ("tree", (1, 0))
    assert (packet.mode, packet.challenge) == ("try", True)


def test_version_1_saved_work_opens_with_or_without_what_came_before():
    assert read_saved(VERSION_1)[1] is None
    saved, before = read_saved(f"{VERSION_1}\n{VERSION_1}")
    assert saved.version.instance.title == before.version.instance.title == "Flat"


def test_every_example_survives_a_link():
    for slug in EXAMPLES:
        link = share_link("http://host:1/", Work(Version(example(slug), "general")), challenge=False)
        opened = unpack(link.rpartition("share=")[2], ALGORITHMS).version
        assert (opened.instance, opened.algorithm) == (example(slug), "general")


def test_a_visitors_own_decomposition_is_kept():
    instance = example(EXAMPLES[0])
    own = structure_of(instance).quick_decomposition
    assert unpack(pack(Packet(Version(instance, decomposition=own))), ALGORITHMS).version.decomposition == own


def test_a_challenge_link_does_not_carry_the_senders_solution():
    work = Work(unpack(VERSION_1, ALGORITHMS).version, mode="try")
    packet = unpack(share_link("", work, challenge=True).partition("=")[2], ALGORITHMS)
    assert (packet.challenge, packet.version.attempt) == (True, None)


def test_a_large_instance_gets_no_link():
    large = generate("path", 200, 200, "independent", 1)
    assert share_link("", Work(Version(large)), challenge=False) is None


def test_a_link_cut_anywhere_is_refused():
    for length in range(len(VERSION_1)):
        with pytest.raises(InputError, match="damaged"):
            unpack(VERSION_1[:length], ALGORITHMS)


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
    ],
    ids=["newer", "not base64", "a list", "not text", "nested", "no instance", "unpacks to too much"],
)
def test_a_bad_code_is_refused_with_its_cause(code, cause):
    with pytest.raises(InputError, match=cause):
        unpack(code, ALGORITHMS)


def test_settings_that_make_no_sense_are_dropped_and_the_instance_kept():
    instance = unpack(VERSION_1, ALGORITHMS).version.instance
    content = {"instance": instance.to_dict(), "algorithm": [], "attempt": [0, 0], "mode": {}}
    content["decomposition"] = {"bags": [[0], [1]], "links": [[0, 1]]}
    packet = unpack(code_of(json.dumps(content).encode()), ALGORITHMS)
    assert pack(packet) == pack(Packet(Version(instance)))
