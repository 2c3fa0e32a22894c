"""The answer in one strip: its envy and value, how sure they are, and who found it and why."""

import streamlit as st

from mehga.compare.certainty import short_status
from mehga.compare.outcomes import unshared_sentence
from mehga.explain.people import hint
from mehga.model.allocation import Allocation
from mehga.model.instance import Instance
from mehga.model.nouns import nouns_of
from mehga.model.numbers import show
from mehga.model.objective import OBJECTIVES, TOTAL_ENVY
from mehga.model.result import Result
from mehga.model.rulebook import alone_sentence
from mehga.model.wording import counted
from mehga.picture.wording import called
from mehga.questions.changes import figures_sentence, moves_sentence
from mehga.questions.empty_house import vacancy_sentence, wanted_vacancy
from mehga.solvers.algorithms.registry import ALGORITHMS
from mehga.solvers.core.wording import duration
from mehga.trust.circles import circle_warning
from mehga.ui import session
from mehga.ui.answer import Answer, choose_for_me, show_search, solve_again
from mehga.ui.caching import shared
from mehga.ui.explore import attempt
from mehga.ui.explore.editor import Editor
from mehga.ui.explore.masthead import set_mode
from mehga.ui.explore.money_headline import is_about_money, show_money_headline, show_search_for_highest
from mehga.ui.guesses import clash_in
from mehga.ui.mirror import mirror
from mehga.ui.shown import ATTEMPT_LABEL, OWN_LABEL, Shown, allocation_of
from mehga.ui.text import plain
from mehga.ui.version import ANSWER, BASELINE
from mehga.ui.work import Work

TIME_LIMITS = (10, 60, 600)
_wanted_vacancy = shared(256, key=lambda given: (given.instance.numbers_fingerprint, given.held))(
    wanted_vacancy
)


def show_headline(editor: Editor, answer: Answer, shown: Shown | None, *, previewing: bool) -> None:
    work = editor.work
    with st.container(key="headline", horizontal=True, vertical_alignment="center", gap="small"):
        if shown and shown.search_for_highest:
            show_search_for_highest(shown.search_for_highest)
            return
        if shown and is_about_money(shown):
            show_money_headline(editor, shown, previewing=previewing)
            return
        _show_figures(work.now.instance, allocation_of(shown), work.now.objective)
        if work.mode == "try" and shown:
            _own_headline(work, answer)
        elif shown and not shown.is_answer:
            _labelled_headline(editor, answer, shown, previewing)
        else:
            _solver_headline(editor, answer)


def show_what_changed(editor: Editor, allocation: Allocation | None) -> None:
    now = editor.work.now
    if now.baseline is None or editor.work.mode == "try":
        return
    news = "There is no allocation to compare it with."
    if allocation:
        figures = figures_sentence(now.baseline, allocation, now.objective)
        moves = moves_sentence(now.instance, now.baseline.moves(allocation), 2 if now.sent else 4)
        news = f"{moves} {figures}" if now.sent else f"{figures} {moves}"
    with st.container(key="changes", horizontal=True, vertical_alignment="center", gap="xsmall"):
        since = "Since the list was sent" if now.sent else "Since the baseline"
        st.markdown(f"**{since}:** {plain(news)}", width="stretch")
        label = "Further moves" if now.sent else "Details"
        st.button(label, key="to-baseline", type="tertiary", on_click=editor.ask, args=(BASELINE,))


def show_unshared(editor: Editor, allocation: Allocation | None) -> None:
    if not (allocation and editor.work.mode == "solve" and (said := unshared_sentence(allocation))):
        return
    rule = nouns_of(allocation.instance).reword("Each house for several is then empty or holds at least 2.")
    with st.container(key="unshared", horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{plain(said)}**", width="stretch")
        st.button("Set a minimum", type="tertiary", help=plain(rule), on_click=editor.set_minimum)


def _status_badge(answer: Answer, result: Result) -> str:
    status = short_status(result, beaten=bool(answer.better))
    return f":green-badge[:material/verified: {status}]" if result.optimal else f":orange-badge[{status}]"


def _objectives(instance: Instance) -> dict[str, str]:
    return {name: nouns_of(instance).reword(title) for name, title in OBJECTIVES.items()}


def _show_figures(instance: Instance, allocation: Allocation | None, objective: str) -> None:
    for each in dict.fromkeys((objective, TOTAL_ENVY)):
        st.metric(
            plain(_objectives(instance)[each]),
            show(allocation.score(each)) if allocation else "–",
            width="content",
        )
    if instance.sharing.wishes:
        st.metric("Alone", f"{len(allocation.alone):,}" if allocation else "–", width="content")


def _solver_headline(editor: Editor, answer: Answer) -> None:
    work, result = editor.work, answer.result
    with st.container(key="verdict", gap=None):
        if result is None:
            cause = (
                "No allocation" + " yet" * bool(answer.job)
                if work.now.algorithm == "auto"
                else "This algorithm cannot be used here"
            )
            st.markdown(f":orange-badge[{cause}]")
        else:
            st.markdown(f"{_status_badge(answer, result)} {_finder(answer, result)} · {_value(result)}")
        if answer.job or answer.check:
            show_search(answer, follow=True)
        elif result and not answer.problem:
            _show_remarks(result.assignment, _remarks(work, answer, result))
        else:
            st.caption(plain(answer.problem or ""))
    _next_step(work, answer)
    if result and result.alone and not editor.open_question:
        first = work.now.instance.agents[result.assignment.alone[0]]
        st.button("Why alone?", on_click=editor.ask_why_alone, args=(first,))
    titles = {"auto": "Automatic"} | {name: algorithm.title for name, algorithm in ALGORITHMS.items()}
    for label, options, chosen, choose in (
        ("Minimise", _objectives(work.now.instance), work.now.objective, work.set_objective),
        ("Algorithm", titles, work.now.algorithm, work.set_algorithm),
    ):
        st.selectbox(
            label,
            list(options),
            format_func=options.__getitem__,
            width=200,
            **mirror(label.lower(), chosen, choose),
        )


def _show_remarks(allocation: Allocation, remarks: str) -> None:
    warning = circle_warning(allocation)
    who = alone_sentence(allocation.instance, allocation.alone, called)
    alone = f"**{plain(who)}** " * bool(allocation.alone)
    st.caption(alone + f":orange[:material/warning: **{plain(warning)}**] " * bool(warning) + plain(remarks))


def _finder(answer: Answer, result: Result) -> str:
    if answer.kept:
        return "**Kept from before**"
    took = "" if answer.job or answer.check or answer.interrupted else f" in {duration(result.seconds)}"
    return f"**{plain(ALGORITHMS[result.algorithm].title)}**{took}"


def _value(result: Result) -> str:
    proof = "proven highest at this envy" if result.value_optimal else "a secondary aim"
    return f"Total value **{plain(show(result.value))}**, {proof}"


def _remarks(work: Work, answer: Answer, result: Result) -> str:
    if better := answer.better:
        baseline = work.now.baseline
        moves = f" It moves {baseline.moved(better.assignment):,} from the baseline." if baseline else ""
        return f"The solver has a better one than this, with {_figures_of(better)}.{moves}"
    remarks = []
    if _cannot_prove(work, answer):
        remarks.append("This algorithm cannot tell whether less is possible.")
    elif result.may_move_fewer or result.alone > result.least_alone:
        remarks.append(f"Fewer may have to {'move' if result.may_move_fewer else 'be alone'}.")
    elif not result.optimal:
        floor = f", but none below {show(result.lower_bound)}" if result.lower_bound else ""
        remarks.append(f"There may be a better allocation{floor}.")
    if work.now.sent:
        cap = work.now.max_moves
        within = f"at most {counted(cap, 'move')}" if isinstance(cap, int) else "the fewest moves"
        return " ".join([*remarks, f"That is with {within} from the list that was sent."])
    vacancy = _wanted_vacancy(result.assignment)
    remarks.append(
        vacancy_sentence(result.assignment, vacancy, work.now.baseline) if vacancy else result.reason
    )
    return " ".join(remarks)


def _figures_of(result: Result) -> str:
    nouns = nouns_of(result.assignment.instance)
    envies = [
        f"{nouns.reword(OBJECTIVES[each].lower())} {show(result.assignment.score(each))}"
        for each in dict.fromkeys((result.objective, TOTAL_ENVY))
    ]
    alone = f"{result.alone:,} alone, " * bool(result.assignment.instance.sharing.wishes)
    return f"{alone}{', '.join(envies)} and value {show(result.value)}"


def _cannot_prove(work: Work, answer: Answer) -> bool:
    """Whether a hand-picked algorithm stopped of its own accord without a proof: more time is no help."""
    result = answer.result
    if result is None or result.optimal or answer.job or answer.interrupted or work.now.algorithm == "auto":
        return False
    return not ALGORITHMS[work.now.algorithm].exact and result.seconds < work.time_limit / 2


def _next_step(work: Work, answer: Answer) -> None:
    longer = next((limit for limit in TIME_LIMITS if limit > work.time_limit), None)
    if answer.job or answer.check:
        return
    if better := answer.better:
        st.button(
            "Use the better one", on_click=work.adopt, args=(better.assignment, "use the better allocation")
        )
    elif answer.interrupted:
        st.button("Solve again", on_click=solve_again)
    elif (answer.result is None and work.now.algorithm != "auto") or _cannot_prove(work, answer):
        choose_for_me()
    elif (
        longer
        and not clash_in(work.now.instance, work.now.answer)
        and not (answer.result and answer.result.optimal)
    ):
        st.button(f"Search for {duration(longer)}", on_click=work.set_time_limit, args=(longer,))


def _labelled_headline(editor: Editor, answer: Answer, shown: Shown, previewing: bool) -> None:
    with st.container(key="verdict", gap=None):
        badge = ":violet-badge[:material/help: Preview] " if previewing else ""
        st.markdown(f"{badge}**{plain(shown.label)}** · Total value **{plain(show(shown.result.value))}**")
        broken = shown.result.assignment.broken_rules
        remarks = [f"It breaks {counted(len(broken), 'rule')}: {broken[0]}"] if broken else []
        if answer.result:
            remarks.append(f"The solver’s answer has {_figures_of(answer.result)}.")
        if answer.job or answer.check:
            show_search(answer)
        else:
            _show_remarks(shown.allocation, " ".join(remarks))
    if previewing:
        st.button("End the preview", on_click=editor.close_question)
    else:
        st.button("Show the solver’s answer", on_click=editor.work.show, args=(ANSWER,))


def _own_headline(work: Work, answer: Answer) -> None:
    own, best = attempt.current_attempt(work), answer.result
    nouns = nouns_of(own.instance)
    is_answer = bool(best and own.held == best.assignment.held)
    hinted: list[Allocation] = session.kept("hinted", list)
    with st.container(key="verdict", gap=None):
        st.markdown(_standing(own, best, work.now.objective, work.challenge))
        if answer.job or answer.check:
            show_search(answer, follow=True, secret=work.challenge)
        elif own in hinted:
            known = best.assignment if best else own
            st.markdown(plain(hint(own, known.envy, bool(best and best.optimal), len(known.alone))))
        else:
            whose = "The same as the solver’s answer" if is_answer else ATTEMPT_LABEL
            whose = OWN_LABEL if own.held == work.now.own else whose
            whose = whose if work.now.attempt or work.now.own else "A shuffle to start from"
            st.caption(plain(f"{whose}. Swap {nouns.houses} and watch the envy change."))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        if work.now.objective == TOTAL_ENVY:
            st.button("Hint", icon=":material/lightbulb:", on_click=_ask_for_hint, args=(work, hinted))
        st.button("Shuffle", icon=":material/shuffle:", on_click=attempt.shuffle, args=(work,))
        if work.challenge:
            st.button("Show the optimum", icon=":material/visibility:", on_click=work.reveal)
            return
        st.button(
            "Challenge",
            icon=":material/flag:",
            help=plain(f"Shuffles the {nouns.houses} and hides the optimum until you ask for it."),
            on_click=set_mode,
            args=(work, "challenge"),
        )
        _offer_starts(work, own, best)
        if (work.now.attempt or work.now.own) and not is_answer:
            use = "Makes it the allocation that is presented, compared, exported and reported."
            st.button("Use this one", help=use, on_click=attempt.adopt, args=(work,))


def _offer_starts(work: Work, current: Allocation, best: Result | None) -> None:
    known = {"the answer": best and best.assignment.held, "your own allocation": work.now.own}
    starts = {whose: held for whose, held in known.items() if held and held != current.held}

    def start(whose: str) -> None:
        attempt.start_from(work, starts[whose], whose)

    if len(starts) > 1:
        st.menu_button(
            "Start from", list(starts), key="start", on_click=lambda: start(st.session_state["start"])
        )
    elif whose := next(iter(starts), None):
        st.button(f"Start from {whose}", on_click=start, args=(whose,))


def _standing(own: Allocation, best: Result | None, objective: str, secret: bool) -> str:
    score, alone = own.score(objective), len(own.alone)
    if (alone, score) == ((best.least_alone, best.lower_bound) if best else (0, 0)):
        better = "has less envy" if objective == TOTAL_ENVY else "does better"
        return f":green-badge[:material/trophy: Optimal] **No allocation {better} than this.**"
    if secret:
        return ":violet-badge[:material/flag: Challenge] **How low can you get it?**"
    if best is None:
        return ":gray-badge[No optimum to compare with]"
    if alone != best.alone:
        badge = (
            f":orange-badge[{alone - best.alone:,} more alone]"
            if alone > best.alone
            else ":green-badge[Fewer alone]"
        )
        return f"{badge} **The solver leaves {best.alone:,} alone.**"
    least = best.objective_value
    target = f"**{'The optimum' if best.optimal else 'The best found'} is {show(least)}.**"
    if score > least:
        return f":orange-badge[{show(score - least)} too high] {target}"
    return f":green-badge[{'Level with' if score == least else 'Better than'} the solver] {target}"


def _ask_for_hint(work: Work, hinted: list[Allocation]) -> None:
    hinted[:] = [attempt.current_attempt(work)]
