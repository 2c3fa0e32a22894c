"""An allocation as one HTML file that needs no network and prints cleanly."""

from collections.abc import Mapping, Sequence

from markupsafe import Markup

from mehga.compare.allocations import Alternative, alternatives, headed, price_of_fairness
from mehga.compare.certainty import evidence, standing
from mehga.compare.measures import measures
from mehga.compare.outcomes import choice_ranks, unshared_sentence
from mehga.explain.people import explain_agent
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.numbers import show
from mehga.model.objective import MAX_AGENT_ENVY
from mehga.model.result import Result
from mehga.model.rulebook import alone_sentence, rules_of, sentence
from mehga.payments.outcomes import Payments
from mehga.picture import wording
from mehga.picture.by_house import houses_scene
from mehga.picture.hairball import is_better_by_house
from mehga.picture.marks import Scene
from mehga.picture.palette import house_colours
from mehga.picture.plot import plot_svg
from mehga.picture.scene import framed_alike, scene
from mehga.picture.svg import svg
from mehga.questions.changes import Baseline, figures_sentence, movers
from mehga.questions.empty_house import vacancy_sentence, wanted_vacancy
from mehga.report.payments import payments_page
from mehga.report.rendering import environment
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.core.wording import duration
from mehga.trust.circles import circle_warning
from mehga.trust.study import Study

# Beyond these, small pictures show nothing and the table of values does not fit a page.
_MOST_AGENTS_IN_SMALL_PICTURES = 20
_MOST_AGENTS_IN_TABLE = 40
_MOST_HOUSES_IN_TABLE = 12
_MOST_LISTED = 12
_PLOT = (700, 280)
_ENVIRONMENT = environment()


def report_html(
    result: Result,
    compared: Sequence[Alternative] = (),
    *,
    paragraphs: bool = False,
    kept: bool = False,
    baseline: Baseline | None = None,
    payments: Payments | None = None,
    studies: Mapping[str, Study] | None = None,
) -> str:
    """`compared` is the result's `alternatives`, whose first says what the result is.

    With `paragraphs`, each agent's case is explained in their own numbers. A `kept` answer comes
    from a file or link, and is not credited to the algorithm that has since checked it.
    With a `baseline`, the report says who moves from it.
    Any `payments` come first. `studies` are by their questions.
    """
    allocation = result.assignment
    instance, size = allocation.instance, len(allocation.held)
    compared = compared or alternatives([headed(result)], result.objective)
    by_house = is_better_by_house(instance)
    moves = baseline.moves(allocation) if baseline else []
    moved = {move.agent for move in moves}
    vacancy, rules = wanted_vacancy(allocation), rules_of(instance)
    picture = (
        houses_scene(allocation, (900, 440), moved) if by_house else scene(instance, allocation, (760, 380))
    )
    pictured = compared[1:] if size <= _MOST_AGENTS_IN_SMALL_PICTURES else ()
    small = framed_alike([scene(instance, each.allocation, (400, 330)) for each in pictured])
    largest = sorted(allocation.arrows, key=lambda arrow: -arrow[2])[:_MOST_LISTED]
    return _ENVIRONMENT.get_template("report.html").render(
        instance=instance,
        allocation=allocation,
        nouns=nouns_of(instance),
        payments=payments and payments_page(payments, in_full=paragraphs),
        subject=compared[0],
        compared=compared,
        measures=measures(instance),
        headline=_headline(allocation),
        standing=standing(compared[0].result, allocation, [each.allocation for each in compared]),
        circle=circle_warning(allocation),
        studies=studies,
        plotted=lambda plot: Markup(plot_svg(plot, _PLOT, embedded=True)),
        evidence=evidence(compared[0].result) if compared[0].result else "",
        price=price_of_fairness(compared),
        vacancy=vacancy_sentence(allocation, vacancy, baseline) if vacancy else "",
        baseline=baseline,
        change=figures_sentence(baseline, allocation, result.objective) if baseline else "",
        moves=sorted(moves, key=lambda move: wording.alphabetical(instance.agents[move.agent])),
        movers=movers(instance, moves),
        unshared=unshared_sentence(allocation),
        picture=_drawn(picture, legend=True),
        by_house=by_house,
        colours=house_colours(instance),
        order=sorted(range(size), key=lambda agent: wording.alphabetical(instance.agents[agent])),
        ranks=choice_ranks(allocation).tolist(),
        envies=[(u, v, amount, wording.strength_between(instance, u, v)) for u, v, amount in largest],
        rules=[sentence(instance, rule, wording.called) for rule in rules],
        ruled={agent for rule in rules for agent in rule.agents},
        company=alone_sentence(instance, allocation.alone, wording.called) * bool(instance.sharing.wishes),
        strengths=[wording.strength_sentence(instance, *tie) for tie in _unusual_ties(instance)],
        most_listed=_MOST_LISTED,
        small_pictures=list(zip(pictured, map(_drawn, small), strict=True)),
        explanations=[" ".join(explain_agent(allocation, agent)) for agent in range(size) if paragraphs],
        with_values=len(instance.houses) <= _MOST_HOUSES_IN_TABLE
        and (paragraphs or size <= _MOST_AGENTS_IN_TABLE),
        method=(result.reason if kept else _method(result)) if compared[0].result else "",
    )


def _drawn(picture: Scene, *, legend: bool = False) -> Markup:
    return Markup(svg(picture, embedded=True, legend=legend, fixed_widths=True))


def _headline(allocation: Allocation) -> str:
    nouns = nouns_of(allocation.instance)
    if not allocation.envy:
        return "Nobody envies a friend."
    envious = sum(map(bool, allocation.agent_envy))
    return (
        f"{envious:,} of {nouns.count_agents(len(allocation.held))} would rather have "
        f"a friend’s {nouns.house}. "
        f"Nobody’s envy adds up to more than {show(allocation.score(MAX_AGENT_ENVY))}."
    )


def _unusual_ties(instance: Instance) -> list[tuple[int, int]]:
    unusual = (instance.strength_array != instance.strength_scale).any(axis=1).tolist()
    return [tie for tie, differs in zip(instance.edges, unusual, strict=True) if differs]


def _method(result: Result) -> str:
    algorithm = ALGORITHMS[result.algorithm]
    source = f" ({algorithm.source})" if algorithm.source else ""
    took = f", {duration(result.seconds)}" if result.seconds else ""
    return f"Algorithm: {algorithm.title}{source}{took}. {result.reason}"
