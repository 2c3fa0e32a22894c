"""The pieces that several algorithms share."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from mehga.instances.generator import FAMILIES, generate
from mehga.solvers.algorithms.treewidth import plan
from mehga.solvers.core.counting import arrangements, first_selection, next_selection, selections
from mehga.solvers.core.transport import assign

COUNTS = st.lists(st.integers(0, 3), min_size=1, max_size=4).filter(any).map(np.array)


@given(COUNTS, st.data())
def test_transport_matches_the_assignment_problem(counts, data):
    agents = data.draw(st.integers(1, counts.sum()))
    cost = np.array([[data.draw(st.integers(0, 20)) for _ in counts] for _ in range(agents)])
    repeated = np.repeat(cost, counts, axis=1)
    assert assign(cost, counts).total == repeated[linear_sum_assignment(repeated)].sum()


@given(COUNTS, st.data())
def test_selections_are_listed_once_each_and_counted(counts, data):
    size = data.draw(st.integers(0, min(counts.sum(), 6)))
    chosen = np.zeros_like(counts)
    first_selection(chosen, counts, size)
    listed = [tuple(chosen)]
    while next_selection(chosen, counts):
        listed.append(tuple(chosen))
    assert sorted(listed) == [each for each in product(*(range(c + 1) for c in counts)) if sum(each) == size]
    assert selections(counts)[size] == len(listed)
    orders = product(range(len(counts)), repeat=size)
    assert arrangements(counts, size) == sum(
        all(o.count(t) <= c for t, c in enumerate(counts)) for o in orders
    )


@pytest.mark.parametrize("family", FAMILIES)
def test_nice_form_is_nice_and_covers_the_graph(family):
    instance = generate(family, 15, 2, "identical", seed=3)
    made = plan(instance)
    nodes = made.nodes
    for node in nodes:
        below = [set(nodes[child].bag) for child in node.children]
        expected = {
            "leaf": [],
            "introduce": [set(node.bag) - {node.agent}],
            "forget": [{*node.bag, node.agent}],
            "join": [set(node.bag)] * 2,
        }
        assert below == expected[node.kind]
    assert nodes[-1].bag == ()
    assert sorted(child for node in nodes for child in node.children) == list(range(len(nodes) - 1))
    assert sorted(n.agent for n in nodes if n.kind == "forget") == sorted(
        {a for tie in instance.edges for a in tie}
    )
    assert all(any({u, v} <= set(node.bag) for node in nodes) for u, v in instance.edges)
    assert max(len(node.bag) for node in nodes) <= made.decomposition.width + 1
