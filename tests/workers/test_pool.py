import os
import subprocess
import sys
import threading
import time

import psutil
import pytest

from mehga.environment.paths import child_environment
from mehga.workers.pool import ABANDONED, BUSY, LOST, Job, Pool
from mehga.workers.preparing import prepare
from tests.workers import chores

PATIENCE = 60


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def ended(job):
    assert job.wait(PATIENCE)
    return job


def begun(pool, function, **options):
    job = pool.submit(Job(function, (), **options))
    until(lambda: job.latest == "begun")
    return job


@pytest.fixture
def make_pool():
    pools = []

    def make(**options):
        pools.append(Pool(1, **{"grace": PATIENCE} | options))
        return pools[-1]

    yield make
    for pool in pools:
        pool.close()


def test_jobs_wait_their_turn_and_share_a_worker(make_pool):
    pool = make_pool()
    first = begun(pool, chores.wait_for_cancel)
    second, third, fourth = (pool.submit(Job(chores.add, (n, 1))) for n in range(3))
    assert [pool.ahead_of(job) for job in (first, second, third, fourth)] == [0, 1, 2, 3]
    third.cancel()
    assert (ended(third).state, third.pid) == ("stopped", None)
    assert second.state == "waiting"

    first.cancel()
    assert (ended(first).state, first.result) == ("done", "best so far")
    assert (ended(second).result, ended(fourth).result) == (1, 3)
    assert first.pid == second.pid == fourth.pid


def test_refusals_and_crashes_are_told_apart(make_pool):
    pool = make_pool()
    refused = ended(pool.submit(Job(chores.refuse, ())))
    assert (refused.state, refused.problem) == ("refused", "It does not fit.")
    crashed = ended(pool.submit(Job(chores.crash, ())))
    assert crashed.state == "failed"
    assert "ZeroDivisionError: oops" in crashed.problem


def test_a_job_says_whether_it_had_to_compile(make_pool):
    pool = make_pool()
    compiling, adding = (
        ended(pool.submit(Job(chore, (1, 2)))) for chore in (chores.add_compiled, chores.add)
    )
    assert (compiling.result, compiling.compiled, adding.compiled) == (3, True, False)


def test_a_killed_worker_is_reported_and_replaced(make_pool):
    pool = make_pool()
    job = begun(pool, chores.hang)
    psutil.Process(job.pid).kill()
    assert (ended(job).state, job.problem, job.latest) == ("failed", LOST, "begun")
    assert not psutil.pid_exists(job.pid)
    assert ended(pool.submit(Job(chores.add, (2, 2)))).result == 4


def test_an_abandoned_job_that_ignores_cancel_is_killed(make_pool):
    visitors = ["someone"]
    job = begun(make_pool(grace=0, patience=0), chores.hang, wanted=lambda: bool(visitors))
    visitors.clear()
    assert (ended(job).state, job.problem) == ("stopped", ABANDONED)
    assert not psutil.pid_exists(job.pid)


def test_an_idle_worker_ends(make_pool):
    job = ended(make_pool(idle=0).submit(Job(chores.add, (1, 1))))
    until(lambda: not psutil.pid_exists(job.pid))


def test_a_reused_worker_rests_its_full_time_again(make_pool):
    def timers():
        return {thread for thread in threading.enumerate() if isinstance(thread, threading.Timer)}

    pool, others = make_pool(), timers()
    ended(pool.submit(Job(chores.add, (1, 1))))
    (first,) = timers() - others
    ended(pool.submit(Job(chores.add, (1, 1))))
    until(lambda: not first.is_alive())
    assert len(timers() - others) == 1


def test_a_full_line_says_busy_but_takes_followers(make_pool):
    pool = make_pool(most_waiting=1)
    running = begun(pool, chores.wait_for_cancel)
    leader, follower, quitter = (pool.submit(Job(chores.add, (1, 2), key="sum")) for _ in range(3))
    turned_away = pool.submit(Job(chores.add, (3, 4), key="another sum"))
    assert (turned_away.finished, turned_away.problem) == (True, BUSY)
    assert pool.ahead_of(follower) == 1
    quitter.cancel()
    assert ended(quitter).state == "stopped"

    running.cancel()
    assert (ended(leader).result, ended(follower).result) == (3, 3)
    assert (follower.state, follower.pid) == ("done", None)
    assert ended(pool.submit(Job(chores.add, (3, 4)))).result == 7
    assert pool.unfinished == 0


def test_a_follower_goes_on_when_its_leader_is_cancelled(make_pool):
    pool = make_pool()
    leader, follower = (begun(pool, chores.wait_for_cancel, key="search") for _ in range(2))
    leader.cancel()
    until(lambda: follower.state == "running")
    assert ended(leader).result == "best so far"
    assert not follower.finished
    follower.cancel()
    assert ended(follower).result == "best so far"


def test_a_worker_does_not_outlive_a_killed_server():
    script = (
        "import time; from mehga.workers.pool import Job, Pool; from tests.workers import chores\n"
        "job = Pool().submit(Job(chores.hang, ()))\n"
        "while not job.latest: time.sleep(0.01)\n"
        "print(job.pid, flush=True); job.wait()"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, env=child_environment()
    ) as server:
        worker = psutil.Process(int(server.stdout.readline()))
        server.kill()

    def gone():
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    until(gone)


@pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere threads have no priority of their own.")
def test_a_long_job_gives_way_and_the_next_in_its_worker_does_not(make_pool):
    pool = make_pool()
    first = ended(pool.submit(Job(chores.niceness, ())))
    long = pool.submit(Job(chores.report_niceness, ()))
    until(lambda: long.latest == 10)
    long.cancel()
    after = ended(pool.submit(Job(chores.niceness, ())))
    assert (after.pid, after.result) == (long.pid, first.result)


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS has no affinity")
def test_jobs_leave_a_core_to_a_crowded_server_and_get_it_back(make_pool):
    crowded = threading.Event()
    pool = make_pool(crowded=crowded.is_set)
    crowded.set()
    in_a_crowd = ended(pool.submit(Job(chores.usable_cores, ()))).result
    crowded.clear()
    alone = ended(pool.submit(Job(chores.usable_cores, ()))).result
    assert alone == set(psutil.Process().cpu_affinity())
    assert len(in_a_crowd) == max(1, len(alone) - 1)


def test_in_a_crowd_long_jobs_leave_a_worker_to_the_others():
    pool = Pool(2, crowded=lambda: True)
    first = begun(pool, chores.wait_for_cancel, long=True)
    second = pool.submit(Job(chores.add, (1, 1), long=True))
    other = pool.submit(Job(chores.add, (2, 2)))
    assert ended(other).result == 4
    assert (second.state, pool.ahead_of(second)) == ("waiting", 1)
    first.cancel()
    assert ended(second).result == 2
    pool.close()


def test_a_worker_kept_ready_outlasts_the_idle_ones():
    pool = Pool(2, idle=0.01)
    (prepared,) = pool.keep_ready(1, chores.modules)
    ended(prepared)
    both = [begun(pool, chores.wait_for_cancel) for _ in range(2)]
    assert prepared.pid == both[0].pid
    for job in both:
        job.cancel()
        ended(job)
    until(lambda: sum(psutil.pid_exists(job.pid) for job in both) == 1)
    assert ended(pool.submit(Job(chores.add, (1, 1)))).pid in {job.pid for job in both}
    pool.close()


@pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere threads have no priority of their own.")
def test_a_long_job_takes_only_idle_time_once_a_crowd_arrives_and_the_next_starts_afresh(make_pool):
    crowded = threading.Event()
    pool = make_pool(crowded=crowded.is_set)
    long = pool.submit(Job(chores.report_policy, (), long=True))
    until(lambda: long.latest == os.SCHED_OTHER)
    crowded.set()
    until(lambda: long.latest == os.SCHED_IDLE)
    long.cancel()
    after = pool.submit(Job(chores.report_policy, ()))
    until(lambda: after.latest is not None)
    assert (after.pid, after.latest) == (long.pid, os.SCHED_OTHER)
    after.cancel()
    ended(after)


def test_a_prepared_worker_has_nothing_left_to_import_for_a_class(make_pool):
    pool = make_pool()
    (prepared,) = pool.keep_ready(1, prepare)
    assert prepared.wait(10 * PATIENCE) and prepared.state == "done"
    loaded = ended(pool.submit(Job(chores.modules, ()))).result
    assert {"mehga.explain.recording", "scipy.optimize", "pysat.solvers"} <= loaded
