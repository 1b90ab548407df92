from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from brakewatch.access import throttle as limits
from brakewatch.access.throttle import Throttle, ThrottledError
from brakewatch.access.users import Role, UserStore

PASSWORD = "right password"
HERE, THERE = "127.0.0.1", "127.0.0.2"


@pytest.fixture
def clock():
    return SimpleNamespace(now_s=0.0)


@pytest.fixture
def throttle(tmp_path, clock):
    users = UserStore(tmp_path)
    users.add("shift", Role.OPERATOR, PASSWORD)
    return Throttle(users, lambda: clock.now_s)


def fail(throttle, times, name="shift", address=HERE):
    for _ in range(times):
        assert throttle.authenticate(name, "wrong", address) is None


def test_a_success_just_short_of_the_limit_starts_the_count_again(throttle):
    for _ in range(2):
        fail(throttle, limits.MAX_FAILURES_PER_PAIR - 1)
        assert throttle.authenticate("shift", PASSWORD, HERE).role is Role.OPERATOR


def test_at_the_limit_even_the_right_password_waits_but_not_at_another_address(throttle, clock):
    fail(throttle, limits.MAX_FAILURES_PER_PAIR)
    clock.now_s = limits.WINDOW_S - 7
    with pytest.raises(ThrottledError, match="in 7 s"):
        throttle.authenticate("shift", PASSWORD, HERE)
    assert throttle.authenticate("shift", PASSWORD, THERE)
    clock.now_s = limits.WINDOW_S
    assert throttle.authenticate("shift", PASSWORD, HERE)


def test_one_address_cannot_try_name_after_name(throttle):
    for number in range(limits.MAX_FAILURES_PER_ADDRESS):
        fail(throttle, 1, name=f"name{number}")
    with pytest.raises(ThrottledError):
        throttle.admit("shift", HERE)


def test_one_name_cannot_be_tried_from_address_after_address(throttle, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FAILURES_PER_NAME", 6)
    for number in range(6):
        fail(throttle, 1, address=f"127.0.1.{number}")
    with pytest.raises(ThrottledError):
        throttle.admit("shift", HERE)


def test_parallel_attempts_get_no_more_tries(throttle):
    with ThreadPoolExecutor(12) as pool:
        tries = [pool.submit(throttle.authenticate, "shift", "wrong", HERE) for _ in range(12)]
    assert sum(one.exception() is None for one in tries) == limits.MAX_FAILURES_PER_PAIR


def test_the_oldest_failures_are_forgotten_when_there_are_too_many(throttle, monkeypatch):
    monkeypatch.setattr(limits, "MAX_REMEMBERED", 6)
    fail(throttle, limits.MAX_FAILURES_PER_PAIR)
    for number in range(2):
        fail(throttle, 1, f"name{number}", f"127.0.1.{number}")
    assert throttle.authenticate("shift", PASSWORD, HERE)
