"""The tables and the plot of docs/performance.md: `python -m benchmarks.speed`."""

import argparse
import math
import statistics
import time

from benchmarks import peers
from benchmarks.cases import GROUPS, REACH, SIDE_BY_SIDE, TRIPS, Case
from benchmarks.measure import LIMIT, peak_memory, solved, timed
from mehga import Instance, solve
from mehga.instances.examples import EXAMPLES, example
from mehga.model.rulebook import with_rule
from mehga.model.sharing import Rule
from mehga.solvers.choosing.decision import decide
from mehga.solvers.core import wording
from mehga.solvers.warmup import compile_everything


def _print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def _print_head(*titles: str) -> None:
    print()
    _print_row(*titles)
    _print_row(*["---"] * len(titles))


def _ms(seconds: float) -> str:
    return f"{seconds * 1000:,.0f}"


def _best_of_ours(instance: Instance, within: float) -> tuple[str, float]:
    names = [row.algorithm.name for row in decide(instance).rows if row.estimate]
    return min(((name, timed(instance, name, within)[1]) for name in names), key=lambda pair: pair[1])


def against_peers(cases: tuple[Case, ...], seed: int) -> None:
    _print_head(
        "Case", "`auto`, ms", "Algorithm", "Best of ours, ms", "Peak / estimate", "Fastest peer, ms", "Ratio"
    )
    ratios = []
    for case in cases:
        instance = case.make(seed)
        result, ours = timed(instance)
        answer = peers.best(instance, LIMIT)
        peer, theirs, envy = answer.peer, answer.seconds, answer.envy if answer.peer != "none" else None
        if result is None:
            _print_row(case.name, "not proven", "", "", "", f"{peer} {_ms(theirs)}", "")
            ratios.append(theirs / LIMIT)
            continue
        if envy not in (None, result.envy):
            raise SystemExit(f"{case.name}: {peer} finds {envy}, and we find {result.envy}")
        _, best = _best_of_ours(instance, 1.5 * ours + 0.02)
        peak, promised = (
            peak_memory(instance, result.algorithm),
            decide(instance).row(result.algorithm).memory,
        )
        ratios.append(theirs / ours)
        _print_row(
            case.name,
            _ms(ours),
            f"`{result.algorithm}`",
            _ms(best),
            f"{wording.size(peak)} / {wording.size(promised or 0)}",
            f"over {_ms(LIMIT)}" if envy is None else f"{peer} {_ms(theirs)}",
            f"{'over ' if envy is None else ''}{ratios[-1]:,.{int(ratios[-1] < 10)}f}×",
        )
    mean = statistics.geometric_mean(ratios)
    print(f"\nGeometric mean: {mean:.0f}× the fastest of {', '.join(peers.PEERS)}.")


def groups(seed: int) -> None:
    _print_head("Group", "Bound, envy", "Seconds", "Peers' bound, envy", "Seconds", "Fastest peer")
    ratios = []
    for group in GROUPS:
        instance = group.make(seed)
        result, ours = solved(instance)
        # CP-SAT's plain model is behind its other two on every group.
        answer = peers.best(instance, LIMIT, ("CP-SAT cores", "toulbar2", "CP-SAT steps"))
        if answer.bound > result.envy or result.lower_bound > answer.envy:
            raise SystemExit(f"{group.name}: {answer} contradicts {result.lower_bound} to {result.envy}")
        if answer.peer != "none":
            ratios.append(answer.seconds / (ours if result.optimal else LIMIT))
        theirs = f"{answer.bound:g}, {answer.envy:g}", f"{answer.seconds:.2f}", answer.peer
        _print_row(group.name, f"{result.lower_bound}, {result.envy}", f"{ours:.2f}", *theirs)
    print(f"\nGeometric mean where a peer proves: {statistics.geometric_mean(ratios):.1f}×.")


def trips(seed: int) -> None:
    _print_head("Trip", "Alone, envy", "Seconds", "CP-SAT", "Seconds", "Late pin: moves", "Seconds")
    for trip in TRIPS:
        result, ours = solved(instance := trip.make(seed))
        answer = peers.best(instance, LIMIT, ("CP-SAT cores", "CP-SAT steps"))
        score = peers.ALONE * result.alone + result.envy
        if answer.bound > score or (result.optimal and answer.envy < score):
            raise SystemExit(
                f"{trip.name}: {answer} contradicts {result.alone} alone with envy {result.envy}"
            )
        theirs = (
            "{:g}, {:g}".format(*divmod(answer.envy, peers.ALONE)) if answer.envy < math.inf else "nothing"
        )
        # The first pupil must get a cabin that the other sex has.
        sex = instance.sharing.traits["Sex"]
        cabin = next(house for k, house in enumerate(result.assignment.held) if sex[k] != sex[0])
        start = time.perf_counter()
        late = solve(with_rule(instance, Rule("pinned", (0,), (cabin,))), current=result, max_moves="fewest")
        _print_row(
            trip.name,
            f"{result.alone}, {result.envy}" + ", proven" * result.optimal,
            f"{ours:.2f}",
            theirs + ", proven" * answer.proven,
            f"{answer.seconds:.2f}",
            f"{late.move_limit}" + ", proven" * (not late.may_move_fewer),
            f"{time.perf_counter() - start:.2f}",
        )


def small_examples() -> None:
    small = [slug for slug in EXAMPLES if len(example(slug).agents) <= 12]
    times = {slug: timed(example(slug), prefer="value")[1] for slug in small}
    slowest = max(times, key=times.__getitem__)
    print(f"\nSlowest of {len(times)} examples with up to 12 agents: {slowest}: {_ms(times[slowest])} ms.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=7)
    parser.add_argument("--only", choices=["small", "reach", "groups", "trips"], help="print one table")
    parser.add_argument("--plot", metavar="FILE", help="also plot time against size, into this PNG file")
    arguments = parser.parse_args()
    compile_everything()
    if arguments.only in (None, "small"):
        against_peers(SIDE_BY_SIDE, arguments.seed)
        small_examples()
    if arguments.only in (None, "reach"):
        against_peers(REACH, arguments.seed)
    if arguments.only in (None, "groups"):
        groups(arguments.seed)
    if arguments.only in (None, "trips"):
        trips(arguments.seed)
    if arguments.plot:
        from benchmarks.growth import plot

        plot(arguments.plot, arguments.seed)


if __name__ == "__main__":
    main()
