"""What a release read rightly is still read rightly, with no question."""

import json
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from mehga import load
from tests.formats.released import cases, is_read_rightly

CASES = cases()
MISSED = json.loads(Path(__file__).with_name("released.json").read_text(encoding="utf-8"))
# The first release read these as values, and so read the same bytes wrongly whenever they were ranks.
ASKED = {name for name in CASES if name.endswith("borda") and " frame " not in name}


@pytest.mark.parametrize("name", sorted(CASES.keys() - set.intersection(*map(set, MISSED.values())) - ASKED))
def test_it_is_still_read_rightly(name, tmp_path):
    assert is_read_rightly(CASES[name], tmp_path)


@pytest.mark.parametrize("name", sorted(ASKED))
def test_a_file_that_may_hold_ranks_is_asked_about_as_in_the_second_release(name, tmp_path):
    assert name in MISSED["9ab4492"]
    assert not is_read_rightly(CASES[name], tmp_path)
    assert is_read_rightly(CASES[name], tmp_path, ranks=False)


def test_a_data_frame_holds_values_even_if_they_look_like_ranks():
    values = pd.DataFrame([[3, 2, 1]] * 3, index=list("abc"), columns=list("xyz"))
    assert load(graph=nx.path_graph("abc"), values=values).scaled.tolist() == [[3, 2, 1]] * 3
