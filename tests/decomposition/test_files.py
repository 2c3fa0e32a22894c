import re
from itertools import pairwise
from random import Random

import networkx as nx
import pytest

from mehga import InputError, Instance, load
from mehga.formats.pace_td import read_td, write_gr, write_td
from mehga.formats.source import Source
from mehga.instances.examples import DEFAULT, EXAMPLES, example
from mehga.instances.generator import generate
from mehga.structure.analysis import structure_of
from mehga.structure.conditions import broken_conditions, check_tree
from mehga.structure.decomposition import TreeDecomposition


def path_of(*names):
    edges = list(pairwise(names))
    return Instance.from_dict(
        {"agents": names, "houses": ["h"], "counts": [len(names)], "edges": edges, "values": [[0]]}
    )


PATH = path_of("Ana", "Ben", "Cleo", "Dev")


def read(text, instance=PATH):
    data = text.replace(";", "\n").encode() if isinstance(text, str) else text
    decomposition = TreeDecomposition(*read_td(Source("bags.td", data), instance))
    check_tree(decomposition)
    return decomposition


def test_exports_read_back_equal():
    odd_names = path_of("two\nlines", "Zoë\0", "b 1 2", "x\u2028y")
    for instance in [*map(example, EXAMPLES), odd_names, generate("random", 200, 2, "binary", 1)]:
        best = structure_of(instance).treewidth.decomposition
        assert read(write_td(instance, best.bags, best.links), instance) == best
        assert not broken_conditions(best, instance)


def test_the_written_form():
    assert write_td(path_of("Ana", "Ben"), ((0, 1), ()), ((0, 1),)).decode().splitlines() == [
        *("c agent 1 is Ana", "c agent 2 is Ben"),
        *("s td 2 2 2", "b 1 1 2", "b 2", "1 2"),
    ]


def test_a_decomposition_fits_the_graph_exported_with_it(tmp_path):
    instance = example(DEFAULT)
    (tmp_path / "house.gr").write_bytes(write_gr(instance))
    (tmp_path / "values.csv").write_text("agent,Room\n" + "".join(f"{n},1\n" for n in range(7, 0, -1)))
    numbered = load(graph=tmp_path / "house.gr", values=tmp_path / "values.csv", copies=7)
    best = structure_of(instance).treewidth.decomposition
    assert len(numbered.edges) == len(instance.edges)
    assert not broken_conditions(read(write_td(instance, best.bags, best.links), numbered), numbered)


def test_agents_named_by_numbers_keep_them():
    assert read("s td 2 2 3;b 1 3 1;b 2 1 2;1 2", path_of("3", "1", "2")).bags == ((0, 1), (1, 2))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_editors_save_them(encoding):
    text = "c Zoë’s\r\n\r\n s  td 2 3 4\r\n2\t1\r\nb 2 4 3 3\r\nc between\r\nb 1 1 2 3"
    assert read(text.encode(encoding)) == TreeDecomposition(((0, 1, 2), (2, 3)), ((1, 0),))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("c hello", "only comments"),
        ("p tw 4 3;1 2", "a graph (.gr), not a decomposition"),
        ("b 1 1 2", "Line 1, “b 1 1 2”: a .td file begins with “s td”"),
        ("s td 1 4 10", "a graph of 10 agents, but yours has 4"),
        ("s td 999999999999 4 4", "the limit is 10,000 bags"),
        ("s td 0 0 4", "There are no bags"),
        ("s td 1 4 4;b 1 1 Ben", "Line 2, “b 1 1 Ben”: “Ben” is not a whole number"),
        ("s td 1 4 4;b 1 0 1", "there is no agent 0"),
        ("s td 1 4 4;b 2 1", "there is no bag 2"),
        ("s td 1 4 4;b 1 1;b 1 2", "bag 1 is listed twice"),
        ("s td 2 4 4;b 1 1", "bag 2 is missing"),
        ("s td 2 4 4;b 1 1;b 2 2;1 2 3", "Line 4, “1 2 3”: expected a bag"),
        ("s td 2 4 4;b 1 1;b 2 2", "no links lead from bag 1 to bag 2"),
        ("s td 3 4 4;b 1;b 2;b 3;1 2;2 3;3 1", "bags 3 and 1 closes a loop"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(text)


def test_damage_raises_only_input_errors():
    random = Random(1)
    best = structure_of(PATH).treewidth.decomposition
    refused = 0
    for _ in range(1500):
        data = bytearray(write_td(PATH, best.bags, best.links))
        for _ in range(random.randint(1, 3)):
            data[random.randrange(len(data))] = random.choice(b"0123459 \nbs-\0\xff\xb2")
        try:
            broken_conditions(read(bytes(data)), PATH)
        except InputError:
            refused += 1
    assert 0 < refused < 1500


def test_each_broken_condition_names_its_offender():
    assert broken_conditions(read("s td 3 2 4;b 1 1 2;b 2 3;b 3 2;1 2;2 3"), PATH) == [
        "Every agent must be in a bag, but “Dev” is in none.",
        "Every tie must be inside a bag, but no bag holds both “Ben” and “Cleo”. "
        "The same goes for 1 more tie.",
        "Each agent's bags must be connected, but “Ben” is in bags 1 and 3 and not in bag 2, "
        "which lies between them.",
    ]


def test_the_conditions_agree_with_their_definition():
    random = Random(2)
    verdicts = set()
    for seed in range(300):
        tree = nx.random_labeled_tree(random.randint(1, 5), seed=seed)
        bags = tuple(tuple(sorted(random.sample(range(4), random.randint(0, 4)))) for _ in tree)
        homes = [{at for at, bag in enumerate(bags) if agent in bag} for agent in range(4)]
        expected = {
            "Every agent": not all(homes),
            "Every tie": not all(homes[u] & homes[v] for u, v in PATH.edges),
            "Each agent's": any(home and not nx.is_connected(tree.subgraph(home)) for home in homes),
        }
        found = broken_conditions(TreeDecomposition(bags, tuple(tree.edges)), PATH)
        assert [problem.split()[:2] for problem in found] == [k.split() for k in expected if expected[k]]
        verdicts.add(tuple(expected.values()))
    assert len(verdicts) == 6
