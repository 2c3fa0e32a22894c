import threading
import time

import pytest

from mehga.ui.fifo_lock import FifoLock

PATIENCE = 60


def queue_up(lock, action):
    def run():
        with lock.hold():
            action()

    before = lock._last
    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    while lock._last is before:
        time.sleep(0.001)
    return thread


def test_threads_run_one_at_a_time_in_order_of_arrival():
    lock, ran = FifoLock(10 * PATIENCE), []
    with lock.hold():
        threads = [queue_up(lock, lambda n=n: ran.append(n)) for n in range(20)]
        assert ran == []
    threads[-1].join(PATIENCE)
    assert ran == list(range(20))


def test_a_long_turn_does_not_hold_up_the_next():
    lock, ran = FifoLock(0.01), threading.Event()
    with lock.hold():
        queue_up(lock, ran.set)
        assert ran.wait(PATIENCE)


def test_a_turn_that_fails_is_over():
    lock, ran = FifoLock(10 * PATIENCE), threading.Event()
    with pytest.raises(ZeroDivisionError), lock.hold():
        raise ZeroDivisionError
    queue_up(lock, ran.set)
    assert ran.wait(PATIENCE)


def test_a_thread_that_gives_way_does_not_hold_up_the_next():
    lock, ran = FifoLock(10 * PATIENCE), threading.Event()
    with lock.hold():
        queue_up(lock, ran.set)
        lock.release_early()
        assert ran.wait(PATIENCE)
