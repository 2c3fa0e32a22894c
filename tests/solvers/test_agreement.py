"""Beyond the reach of brute force: algorithms against one another, and against themselves."""

import random

import pytest

from mehga.instances.generator import generate
from tests.solvers.oracle import solve

TRIALS = [
    ("tree", 15, 15, "mostly-agreeing", ["treewidth", "tree", "vertex-cover", "general"]),
    ("tree", 12, 12, "binary", ["treewidth", "tree-transform", "general"]),
    ("tree", 9, 4, "identical", ["tree", "tree-transform", "identical", "vertex-cover"]),
    ("grid", 12, 12, "mostly-agreeing", ["treewidth", "vertex-cover", "general"]),
    (
        "stars-and-cliques",
        13,
        13,
        "mostly-agreeing",
        ["components", "components-transform", "treewidth", "general"],
    ),
    ("pairs", 30, 5, "mostly-agreeing", ["components", "tree", "treewidth"]),
    ("hubs", 30, 3, "mostly-agreeing", ["vertex-cover", "treewidth"]),
    ("near-clique", 16, 4, "mostly-agreeing", ["clique-modulator", "general"]),
    ("complete-bipartite", 15, 5, "independent", ["complete-bipartite", "vertex-cover", "treewidth"]),
    ("split", 16, 3, "mostly-agreeing", ["vertex-cover", "clique-modulator", "treewidth", "general"]),
    ("random", 14, 14, "identical", ["identical", "general"]),
    ("path", 40, 3, "identical", ["identical", "tree"]),
    ("cycle", 41, 4, "identical", ["identical", "treewidth"]),
    ("star", 30, 30, "identical", ["identical", "vertex-cover"]),
    ("clique", 16, 16, "identical", ["identical", "clique-modulator"]),
]


def name_of(trial):
    return "-".join(map(str, trial[:4]))


@pytest.mark.parametrize(("seed", "spare"), [(1, 0), (2, 0), (3, 2)])
@pytest.mark.parametrize("trial", TRIALS, ids=name_of)
def test_exact_algorithms_agree(trial, seed, spare):
    *recipe, algorithms = trial
    case = generate(*recipe, seed).to_dict()
    for house in range(spare):
        case["counts"][house] += 1
    results = [solve(case, name) for name in ["auto", *algorithms]]
    assert all(result.optimal for result in results)
    assert len({result.envy for result in results}) == 1
    searched = solve(case, "local-search", time_limit=0.05)
    assert searched.lower_bound <= results[0].envy <= searched.envy


def shuffled(case, dice):
    agents, houses = (dice.sample(range(len(case[key])), len(case[key])) for key in ("agents", "houses"))
    return {
        "agents": [f"new {case['agents'][i]}" for i in agents],
        "houses": [f"new {case['houses'][k]}" for k in houses],
        "counts": [case["counts"][k] for k in houses],
        "edges": [[f"new {b}", f"new {a}"] for a, b in dice.sample(case["edges"], len(case["edges"]))],
        "values": [[case["values"][i][k] for k in houses] for i in agents],
    }


@pytest.mark.parametrize("trial", TRIALS, ids=name_of)
def test_invariants(trial):
    *recipe, algorithms = trial
    dice = random.Random(4)
    instance = generate(*recipe, seed=4)
    case = instance.to_dict() | {"values": instance.scaled.tolist()}
    shifts = [dice.randint(-1000, 1000) for _ in case["agents"]]
    shifted = case | {
        "values": [[cell + by for cell in row] for row, by in zip(case["values"], shifts, strict=True)]
    }
    scaled = case | {"values": [[f"{7 * cell}/3" for cell in row] for row in case["values"]]}
    for name in ["auto", *algorithms]:
        first = solve(case, name)
        assert solve(case, name).allocation == first.allocation
        assert solve(shuffled(case, dice), name).envy == first.envy
        assert solve(shifted, name).envy == first.envy
        assert solve(scaled, name).envy == first.envy * 7 / 3
