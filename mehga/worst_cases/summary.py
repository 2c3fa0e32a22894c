"""What a search found: in sentences that claim only what it proved, as a plot, and as a table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from mehga.instances.families import FAMILIES
from mehga.model.instance import Instance
from mehga.model.numbers import approximate, show
from mehga.model.wording import counted, listed, raised
from mehga.picture.plot import Axis, Plot, Series
from mehga.worst_cases.quantities import LEAST_ENVY, MOST_ENUMERATED, Case
from mehga.worst_cases.rules import picking
from mehga.worst_cases.search import QUANTITIES, Findings, Search
from mehga.worst_cases.searching import Point
from mehga.worst_cases.tables import IDENTICAL, TWO_EACH


def setting(search: Search) -> str:
    """As in "Path, values 0 and 1"."""
    low, *_, high = search.allowed.levels
    values = {
        TWO_EACH: f"two values each from 0 to {high}",
        "range": f"values from 0 to {high}",
        IDENTICAL: f"identical values from 0 to {high}",
    }.get(search.values, f"values {low} and {high}")
    return f"{FAMILIES[search.graph].title if isinstance(search.graph, str) else 'Your graph'}, {values}"


def measured(search: Search) -> str:
    if search.quantity == LEAST_ENVY:
        return "Least envy"
    return "Times the least envy" if search.is_ratio else "Envy above the least"


def headline(search: Search, found: Findings) -> str:
    worst, subject = found.worst, QUANTITIES[search.quantity]
    if worst is None:
        return "No instance with a least envy above 0 was found, so there is no ratio."
    value, size = _shown(worst), counted(len(worst.instance.agents), "agent")
    if search.quantity == LEAST_ENVY:
        return f"The least envy can be {value}, with {size}." if worst.value else "No envy was ever needed."
    if worst.value == search.is_ratio:
        return f"{subject} was optimal in every instance tried{_counting(search)}."
    against = "times" if search.is_ratio else "more than"
    return f"{subject} can have {value} {against} the least envy, with {size}."


def certainty(search: Search, found: Findings) -> str:
    """Which sizes were searched in which way."""
    proven, others = ([p.size for p in found.points if p.exhaustive is wanted] for wanted in (True, False))
    said = []
    if proven:
        whole_family = isinstance(search.graph, str) and not FAMILIES[search.graph].is_random
        these = ("of that size", "of those sizes") if whole_family else ("on that graph", "on those graphs")
        said.append(
            f"Exhaustive for {_sizes(proven)}: no instance {these[len(proven) > 1]}{_counting(search)} is "
            "worse than its mark."
        )
    if others:
        said.append(f"Local search for {_sizes(others)}: worse ones may exist.")
    if search.quantity != LEAST_ENVY and others and others[-1] > MOST_ENUMERATED:
        said.append(f"Above {MOST_ENUMERATED} agents it tries only a few of the rule’s allocations.")
    return " ".join(said)


def about_zero(search: Search, found: Findings) -> str:
    """What a ratio leaves out."""
    if not search.is_ratio:
        return ""
    left_out = "Instances whose least envy is 0 have no ratio, and are not plotted."
    if not (case := found.needless) or not case.ruled:
        return f"{left_out} The rule was not seen to leave any envy on those."
    return (
        f"{left_out} On one with {len(case.instance.agents)} agents the rule leaves envy "
        f"{show(case.ruled.envy)}, so no ratio holds for all instances."
    )


def about_shrinking(search: Search, found: Findings) -> str:
    size = len(found.shrunk.instance.agents) if found.shrunk else 0
    smaller = [point for point in found.points if point.size < size]
    if isinstance(search.graph, str) and smaller and all(point.exhaustive for point in smaller):
        return f"No instance with fewer agents{_counting(search)} is as bad."
    return "Shrinking found no further agent to drop, and no value to lower."


def about_case(search: Search, case: Case, *, names: bool = True) -> str:
    """Without `names` it holds no text of the user's."""
    assert case.best
    least = show(case.best.envy)
    if case.ruled is None:
        return f"No allocation has less envy than {least}."
    order = [case.instance.agents[agent] for agent in picking(case.instance.scaled, list(case.ruled.held))]
    said = f"the order {', '.join(order)}" if names else "turn"
    how = {
        "swap-stable": "No swap of two houses lowers the envy of {}",
        "picking": "Picking a favourite in {order} gives envy {}",
        "highest-value": "The highest total value, {value}, can come with envy {}",
    }[search.quantity].format(show(case.ruled.envy), order=said, value=show(case.ruled.value))
    return f"{how}, and the least is {least}."


def titled(search: Search, case: Case) -> Instance:
    """The instance as it is handed on."""
    title = f"Worst case: {setting(search).lower()}"
    return replace(case.instance, title=title, description=about_case(search, case))


def plot(search: Search, lines: Mapping[str, Findings]) -> Plot:
    """A line under each name. Searches in one plot differ only in their graph and values."""
    series = []
    for name, found in lines.items():
        cases = [(point, point.case) for point in found.points if point.case]
        series.append(
            Series(
                name,
                [(point.size, float(case.value)) for point, case in cases],
                hollow=[not point.exhaustive for point, _ in cases],
                hovers=[f"{point.size} agents: {_shown(case)}. {_method(point)}" for point, case in cases],
            )
        )
    y = Axis(measured(search), covers=(0, 1), whole=True)
    x = Axis("Agents (filled: exhaustive, hollow: local search)", search.sizes)
    return Plot(x, y, series, summary=f"{y.title}, at worst, against the agents.")


def table(search: Search, found: Findings) -> list[Sequence[object]]:
    """A row for each size, under the headings. Sizes at which no instance counted have no figures."""
    of_rule = search.quantity != LEAST_ENVY
    headings = ["Agents", measured(search), *["Rule’s envy", "Least envy"] * of_rule, "Search", "Instances"]
    rows: list[Sequence[object]] = [headings]
    for point in found.points:
        figures: list[float | None] = [None] * (1 + 2 * of_rule)
        if case := point.case:
            envies = [each.envy for each in (case.ruled, case.best) if each and of_rule]
            figures = [round(approximate(Fraction(amount)), 4) for amount in (case.value, *envies)]
        rows.append([point.size, *figures, _method(point), point.examined])
    return rows


def about_examined(search: Search, found: Findings) -> str:
    """The arithmetic of the table's last column."""
    levels, size = len(search.allowed.levels), found.points[-1].size
    cells = size * search.allowed.height(size)
    return (
        f"Instances are the tables of values that were tried. With {size} agents, {cells} cells of {levels} "
        f"values make {levels}{raised(cells)} tables. An exhaustive search skips those that are not "
        "allowed, or only reorder or shift another. A local search tries as many as its effort allows."
    )


def _counting(search: Search) -> str:
    return " that needs some envy" * search.is_ratio


def _method(point: Point) -> str:
    return "Exhaustive" if point.exhaustive else "Local search"


def _shown(case: Case) -> str:
    return show(Fraction(case.value))


def _sizes(sizes: list[int]) -> str:
    in_a_row = len(sizes) > 2 and sizes[-1] - sizes[0] == len(sizes) - 1
    return f"{f'{sizes[0]} to {sizes[-1]}' if in_a_row else listed(sizes, len(sizes), str)} agents"
