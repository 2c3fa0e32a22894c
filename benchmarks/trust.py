"""The four questions of How far to trust it, on 40 people: `python -m benchmarks.trust [--seed N]`."""

import argparse
import time

from benchmarks.cases import Group
from mehga import solve
from mehga.solvers.warmup import compile_everything
from mehga.trust.capacity import Capacity
from mehga.trust.lottery import Lottery
from mehga.trust.manipulation import Manipulation, most_tempted
from mehga.trust.sensitivity import Sensitivity
from mehga.trust.study import Question, Subject, ask
from mehga.workers.pool import Job, Pool

GROUPS = (Group(40, 5), Group(40))
FIRST_WITHIN, END_WITHIN = 3, 30


def timed(pool: Pool, question: Question, subject: Subject) -> tuple[float, float, str]:
    """The seconds until a worker's first answer and until its end, and the runs that it finished."""
    started, job = time.perf_counter(), pool.submit(Job(ask, (question, subject)))
    while not (job.latest or job.wait(0.01)):
        pass
    first = time.perf_counter() - started
    job.wait()
    if job.result is None:
        raise SystemExit(f"{question.title} {job.problem}")
    return first, time.perf_counter() - started, job.result.progress[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=7)
    seed, pool, in_time = parser.parse_args().seed, Pool(1), True
    compile_everything()
    print("| Group | Question | First answer, s | End, s | Runs |\n| --- | --- | --- | --- | --- |")
    for group in GROUPS:
        result = solve(group.make(seed))
        subject = Subject(result.assignment, result.assignment, result.optimal)
        if group is GROUPS[0]:
            # The app too keeps a worker that has loaded the solver.
            timed(pool, Capacity(), Subject(*[solve(Group(12, 3).make(seed)).assignment] * 2))
        for question in (Lottery(), Sensitivity(), Manipulation(most_tempted(subject.answer)), Capacity()):
            first, end, runs = timed(pool, question, subject)
            print(f"| {group.name} | {question.title} | {first:.1f} | {end:.1f} | {runs} |", flush=True)
            in_time &= first <= FIRST_WITHIN and end <= END_WITHIN
    pool.close()
    if not in_time:
        raise SystemExit(
            f"The targets are {FIRST_WITHIN} s to a first answer, and {END_WITHIN} s to the end."
        )


if __name__ == "__main__":
    main()
