import threading
import time

import pytest

from mehga.ui.turns import Turns

PATIENCE = 60


def queue_up(turns, action):
    def run():
        with turns.take():
            action()

    before = turns._last
    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    while turns._last is before:
        time.sleep(0.001)
    return thread


def test_threads_run_one_at_a_time_in_order_of_arrival():
    turns, ran = Turns(10 * PATIENCE), []
    with turns.take():
        threads = [queue_up(turns, lambda n=n: ran.append(n)) for n in range(20)]
        assert ran == []
    threads[-1].join(PATIENCE)
    assert ran == list(range(20))


def test_a_long_turn_does_not_hold_up_the_next():
    turns, ran = Turns(0.01), threading.Event()
    with turns.take():
        queue_up(turns, ran.set)
        assert ran.wait(PATIENCE)


def test_a_turn_that_fails_is_over():
    turns, ran = Turns(10 * PATIENCE), threading.Event()
    with pytest.raises(ZeroDivisionError), turns.take():
        raise ZeroDivisionError
    queue_up(turns, ran.set)
    assert ran.wait(PATIENCE)


def test_a_thread_that_gives_way_does_not_hold_up_the_next():
    turns, ran = Turns(10 * PATIENCE), threading.Event()
    with turns.take():
        queue_up(turns, ran.set)
        turns.give_way()
        assert ran.wait(PATIENCE)
