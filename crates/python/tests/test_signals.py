"""Ctrl-C stops calls that would not end otherwise, and other threads run meanwhile."""

import signal
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import pytest

import craig
from oracle import pigeons

A, B = pigeons(24)


def assert_interrupted(call: Callable[[], object]) -> None:
    # The timer is Python code, so it can only fire if the call releases the GIL.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):  # noqa: PT012
            timer.start()
            call()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


@pytest.mark.parametrize(
    "call",
    [
        lambda: craig.interpolate(A, B),
        lambda: craig.check([A + B, []], False),
        lambda: craig.forget(A + B, keep=[], size_limit=10**12, method="enumerate"),
        lambda: craig.define([*A, *B, [9999, -9999]], 9999, []),
        lambda: craig.decompose(A + B),
    ],
)
def test_ctrl_c(call: Callable[[], object]) -> None:
    assert_interrupted(call)


def test_a_session_outlives_ctrl_c_and_time_limits() -> None:
    session = craig.Session()
    session.add(1, B)
    session.push()
    session.add(0, A)
    assert_interrupted(session.solve)
    with pytest.raises(craig.TimeLimitError):
        session.solve(time_limit=0.1)
    with pytest.raises(craig.InvalidArgumentError, match="solve first"):
        session.core()
    session.pop()
    assert not session.solve([(0, 1), (0, 25)])
    assert str(session.interpolant([0])) == "1 & 25"


def test_a_busy_session_refuses_a_signal_handler() -> None:
    session = craig.Session()
    session.add(0, A + B)
    previous = signal.signal(signal.SIGINT, lambda *_: session.push())
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    try:
        with pytest.raises(craig.InvalidArgumentError, match="busy"):
            session.solve()
    finally:
        signal.signal(signal.SIGINT, previous)


def test_threads_share_formulas() -> None:
    a, b = map(craig.Formula, pigeons(3))
    with ThreadPoolExecutor(4) as pool:
        for found in pool.map(lambda n: craig.interpolate(a & f"x{n}", b), range(16)):
            craig.check([a, b], found)
