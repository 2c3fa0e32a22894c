import itertools
from dataclasses import replace

from mehga import Instance, solve
from mehga.model.allocation import Allocation
from mehga.report.html import report_html
from mehga.trust.circles import circle_warning, worst_housed_circle

HALLS = Instance.from_dict(
    {
        "agents": list("abcdefghi"),
        "houses": ["Manor", "Lodge", "Annex"],
        "counts": [3, 3, 3],
        "edges": [list(tie) for three in ("abc", "def", "ghi") for tie in itertools.combinations(three, 2)],
        "values": [[9, 6, 1]],
        "nouns": {"house": "hall"},
    }
)
BY_CIRCLE = (0, 0, 0, 1, 1, 1, 2, 2, 2)


def test_a_circle_in_the_worst_hall_is_named():
    best = solve(HALLS).assignment
    assert best.envy == 0 and [best.held[agent] for agent in worst_housed_circle(best)] == [2, 2, 2]
    said = circle_warning(Allocation(HALLS, BY_CIRCLE))
    assert said == "g and 2 friends all have the worst hall (Annex), so they count as having no envy."
    assert circle_warning(best) in report_html(solve(HALLS))
    one_looks_out = replace(HALLS, edges=(*HALLS.edges, (0, 8)))
    assert "so 2 of them count" in circle_warning(Allocation(one_looks_out, BY_CIRCLE))


def test_there_is_no_warning_if_they_envy_like_it_or_may_have_no_other():
    content = Instance.from_dict(HALLS.to_dict() | {"values": [[9, 6, 1]] * 6 + [[1, 1, 4]] * 3})
    pinned = replace(HALLS, pinned=dict.fromkeys((6, 7, 8), 2))
    level = Instance.from_dict(HALLS.to_dict() | {"values": [[5, 5, 5]]})
    envious = replace(HALLS, edges=(*HALLS.edges, (0, 8), (1, 7)))
    assert not any(circle_warning(Allocation(each, BY_CIRCLE)) for each in (content, pinned, level, envious))
    assert not circle_warning(Allocation(HALLS, (0, 1, 2) * 3))
