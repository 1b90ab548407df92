"""The backlog in the reserved space."""

import errno
from contextlib import closing
from enum import Enum
from types import NoneType, UnionType
from typing import Union, get_args, get_origin, get_type_hints

import pytest

from brakewatch.ledger import backlog as backlogs
from brakewatch.ledger import backups, reserve
from brakewatch.ledger.backlog import KeptBacklog
from brakewatch.ledger.batch import Batch
from brakewatch.ledger.history import History
from brakewatch.ledger.ledger import Ledger
from brakewatch_models.commands import Maintain
from brakewatch_models.events import AlarmWaveform, StopWaveform, Work
from brakewatch_models.saved import Memory
from brakewatch_models.signals import Instant
from brakewatch_models.supervisor import Supervisor
from tests.ledger.bookings import batch_of, random_bookings
from tests.support.brakes import make_brake


@pytest.fixture
def kept(tmp_path):
    (kept := KeptBacklog(tmp_path)).reserve_space()
    return kept


def test_it_comes_back_as_it_was_written(tmp_path, kept):
    now = Instant(1.0, 1.8e9)
    supervisor = Supervisor(make_brake(), now, None)
    supervisor.execute(Maintain(Work.USED, energy_j=8e7, note="Süd\n"), "me", now, "BXL-12-10")
    backlog = Batch()
    backlog.append(batch_of([*random_bookings(5, 1), *supervisor.take_events()], supervisor.save()))
    kept.write(backlog)
    assert len(backlog.entries) > 6
    assert KeptBacklog(tmp_path).read() == backlog
    kept.discard()
    assert not KeptBacklog(tmp_path).read()


def test_every_type_that_a_backlog_can_hold_is_one_that_it_can_keep():
    found, waiting = set(), [Batch]
    while waiting:
        if (kind := waiting.pop()) in found or kind in (..., NoneType, bool, int, float, str):
            continue
        found.add(kind)
        if get_origin(kind):
            assert get_origin(kind) in (dict, list, tuple, Union, UnionType)
            waiting += get_args(kind)
        elif kind not in (StopWaveform, AlarmWaveform):  # a backlog drops these
            assert backlogs._record_type(f"{kind.__module__}:{kind.__qualname__}") is kind
            if not issubclass(kind, Enum):
                waiting += get_type_hints(kind, localns={"Memory": Memory}).values()
    assert Memory in found


def test_a_torn_write_leaves_the_backlog_before_it(tmp_path, kept):
    first, second = batch_of(random_bookings(5, 1)), batch_of(random_bookings(50, 1))
    kept.write(first)
    kept.write(second)
    with (tmp_path / "ledger.reserve-0").open("r+b") as newer:
        newer.seek(512)
        newer.write(bytes(512))
    assert KeptBacklog(tmp_path).read() == first


def test_one_that_is_too_long_for_the_reserve_loses_no_energy(tmp_path, kept, monkeypatch):
    overwrite = reserve.overwrite

    def without_growing(path, content):
        if len(content) > 30_000:
            raise OSError(errno.ENOSPC, "No space left on device")
        overwrite(path, content)

    monkeypatch.setattr(reserve, "overwrite", without_growing)
    bookings = random_bookings(1500, days=3)
    kept.write(batch_of(bookings))
    with closing(Ledger(tmp_path)) as ledger:
        ledger.open()
        ledger.commit(KeptBacklog(tmp_path).read())
    with History(tmp_path) as history:
        booked_j = sum(day.totals.energy_j for day in history.days("hoist"))
    assert booked_j == pytest.approx(sum(booking.energy_j for booking in bookings))


def test_it_is_written_neither_twice_nor_into_a_restored_ledger(tmp_path, kept):
    backlog = batch_of(random_bookings(5, 1))
    kept.write(backlog)
    with closing(Ledger(tmp_path)) as ledger:
        assert backlogs.unwritten(backlog, ledger.open()) == backlog
        backups.rotate(tmp_path, 1, 0)
        ledger.commit(backlog)
        assert not backlogs.unwritten(backlog, ledger.open())
    backups.restore(tmp_path, None)
    assert not KeptBacklog(tmp_path).read()
