import json
from dataclasses import replace
from random import Random

import pytest

from mehga import Instance, solve
from mehga.explain.decomposition.content import best_decomposition, content, verdict
from mehga.explain.decomposition.table_sizes import full_table_sizes
from mehga.instances.examples import DEFAULT, example
from mehga.instances.generator import generate
from mehga.solvers.algorithms.treewidth import plan
from mehga.solvers.running import run
from mehga.structure.analysis import structure_of
from mehga.structure.conditions import broken_conditions
from mehga.structure.decomposition import TreeDecomposition
from mehga.structure.elimination import in_order


def with_rules(seed):
    chance, instance = Random(seed), example(DEFAULT)
    pinned, *barred = chance.sample(range(len(instance.agents)), 3)
    forbidden = {agent: (chance.randrange(3),) for agent in barred}
    return replace(instance, pinned={pinned: 1}, forbidden=forbidden)


@pytest.mark.parametrize(
    "instance",
    [
        *map(example, [DEFAULT, "round-table", "three-households", "study-partners", "ground-floor"]),
        *map(with_rules, range(4)),
    ],
)
def test_the_table_sizes_shown_are_those_of_the_real_run(instance):
    best = best_decomposition(instance)
    record = run(instance, "treewidth", 60, record=True, decomposition=best).record
    nice = content(instance, best)["nice"]
    assert nice["kinds"] == [node.kind for node in record.nodes]
    assert nice["sizes"] == [f"{record.size(node):,}" for node in range(len(record.nodes))]
    counted = run(instance, "treewidth", 60, decomposition=best).result.table_entries
    assert counted == sum(map(record.size, range(len(record.nodes))))


def test_table_sizes_with_spare_houses():
    instance = Instance.from_dict({**example(DEFAULT).to_dict(), "counts": [1, 4, 9]})
    record = run(instance, "treewidth", 60, record=True).record
    expected = [record.size(node) for node in range(len(record.nodes))]
    assert full_table_sizes(plan(instance).nodes, instance.counts) == expected


def test_any_elimination_order_drives_the_solver_to_the_optimum():
    for slug in (DEFAULT, "study-partners", "holiday-cabins"):
        instance = example(slug)
        for seed in range(5):
            order = Random(seed).sample(range(len(instance.agents)), len(instance.agents))
            own = in_order(structure_of(instance).masks, order).decomposition()
            assert not broken_conditions(own, instance)
            result = run(instance, "treewidth", 60, decomposition=own).result
            assert result.envy == instance.extra["optimum"]


def test_empty_and_repeated_bags_drive_the_solver_too():
    instance = example(DEFAULT)
    everyone = tuple(range(7))
    own = TreeDecomposition(((), everyone, everyone, (), (3,)), ((0, 1), (1, 2), (1, 3), (1, 4)))
    assert run(instance, "treewidth", 60, decomposition=own).result.envy == instance.extra["optimum"]


def test_minimal_is_said_only_with_a_proof():
    assert verdict(example(DEFAULT), 2).proven
    assert verdict(example(DEFAULT), 3).label == "Not minimal"
    grid = generate("grid", 144, 2, "binary", 1)
    assert [verdict(grid, width).label for width in (12, 13)] == ["Best found, not proven", "Not minimal"]
    assert verdict(grid, 13).detail.endswith("and 12.")


@pytest.mark.parametrize(("family", "size"), [("tree", 1500), ("random", 400)])
def test_a_large_graph_says_what_is_left_out(family, size):
    instance = generate(family, size, 3, "mostly-agreeing", 1)
    sent = content(instance, best_decomposition(instance))
    assert len(json.dumps(sent)) < 3_000_000
    assert sent["edges"] is None
    assert "draw" in sent["nice"]["whyNot"]
    assert sent["tree"]["parents"].count(None) == 1


def test_long_names_lose_whole_words():
    agents = ["Guadalupe Venkataraman", "Guadalupe Lindqvist", "Katarzyna Kowalczyk"]
    instance = Instance.from_dict(
        {"agents": agents, "houses": ["x"], "counts": [3], "edges": [agents[:2]], "values": [[1]]}
    )
    shown = content(instance, best_decomposition(instance))
    assert shown["names"] == ["Guadalupe V", "Guadalupe L", "Katarzyna"]


def test_nice_form_counts_the_entries_that_compare_counts():
    instance = example(DEFAULT)
    sizes = full_table_sizes(plan(instance).nodes, instance.counts)
    assert sum(sizes) == solve(instance, "treewidth").table_entries
