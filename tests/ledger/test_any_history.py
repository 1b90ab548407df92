"""Any mix of stops, entries, wrong counts, wrong dates, roll-ups and restarts keeps the books."""

import math
import shutil
import tempfile
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from brakewatch.config.ledger import LedgerConfig
from brakewatch.ledger.history import History
from brakewatch.ledger.ledger import Ledger
from brakewatch_models.commands import Maintain
from brakewatch_models.errors import InputError
from brakewatch_models.events import Booking, Margins, Totals, Work
from brakewatch_models.signals import Signal
from brakewatch_models.supervisor import Supervisor
from tests.ledger.bookings import batch_of
from tests.models.rig import Rig
from tests.models.test_corrections import wear

DAY_S = 86400
DATE_STEPS_S = st.sampled_from(
    [0, 0, 0, 3600, -3600, 40 * DAY_S, -40 * DAY_S, 3650 * DAY_S, -3650 * DAY_S]
)
AGES_S = st.none() | st.sampled_from([1, 30, 4000, 2 * DAY_S, 100 * DAY_S])


def close(found, expected, scale):
    return all(
        math.isclose(a, b, abs_tol=1e-9 * scale + 1e-9)
        for a, b in zip(found, expected, strict=True)
    )


class AnyHistory(RuleBasedStateMachine):
    """The expected wear is worked out from a plain list of all bookings and entries."""

    folder = None

    @initialize()
    def begin(self):
        self.folder = Path(tempfile.mkdtemp())
        self.ledger = Ledger(self.folder)
        self.ledger.open()
        self.rig = Rig(signals=("command", "counter"), poll_s=0.1)
        self.written, self.before = 0, self.rig.status.lifetime
        self.stop(2, 60)
        # Enough single bookings for a roll-up to have some to move.
        self.stop(100, 5)

    def teardown(self):
        if self.folder is not None:
            self.ledger.close()
            shutil.rmtree(self.folder)

    def commit(self):
        events = self.rig.events[self.written :]
        self.ledger.commit(batch_of(events, self.rig.supervisor.save(), self.written + 1))
        self.written += len(events)

    def enter(self, work, **values):
        self.commit()
        command = Maintain(work, note="why", **values)
        with History(self.folder) as history:
            tallies = history.tallies(1, command.dates_unix_s)
        with suppress(InputError):
            self.rig.supervisor.execute(command, "tester", self.rig.now, tallies=tallies)

    def ago(self, age_s):
        return None if age_s is None else self.rig.now.unix_s - age_s

    @rule(stops=st.integers(1, 4), every_s=st.sampled_from([3, 3600, DAY_S]))
    def stop(self, stops, every_s):
        for _ in range(stops):
            wear(self.rig, 1, every_s=0)
            self.rig.hold(0.1, counter=self.rig.values[Signal.COUNTER] + 1)
            self.rig.idle(every_s)

    @rule(
        step=st.sampled_from([1, 40, 5000, 200_000, -3, -math.inf]),
        away_s=st.sampled_from([0, 43200]),
    )
    def move_the_counter(self, step, away_s):
        self.rig.silence(away_s)
        self.rig.hold(4, counter=max(0, self.rig.values[Signal.COUNTER] + step))

    @rule(factor=st.sampled_from([0, 1e-4, 0.5, 30]), start_s=AGES_S, end_s=AGES_S)
    def correct(self, factor, start_s, end_s):
        self.enter(
            Work.CORRECTED, factor=factor, from_unix_s=self.ago(start_s), to_unix_s=self.ago(end_s)
        )

    @rule(work=st.sampled_from([Work.REPLACED, Work.ACCEPTED, Work.REJECTED]), age_s=AGES_S)
    def record(self, work, age_s):
        self.enter(work, date_unix_s=self.ago(age_s))

    @rule(entry=st.none() | st.integers(1, 6))
    def undo(self, entry):
        self.enter(Work.UNDO, entry=entry)

    @rule(work=st.sampled_from([Work.REPLACED, Work.CORRECTED]))
    def enter_and_undo_at_once(self, work):
        self.rig.idle(0.1)
        before, entries = self.rig.status, len(self.rig.supervisor.save().service_record)
        self.enter(work, **({"factor": 0} if work is Work.CORRECTED else {}))
        self.enter(Work.UNDO, entry=entries + 1)
        after = self.rig.status
        assert (after.fitted, after.energy_high_j) == (before.fitted, before.energy_high_j)
        assert after.forecast.remaining_stops == before.forecast.remaining_stops

    @rule(step_s=DATE_STEPS_S)
    def set_the_date(self, step_s):
        self.rig.unix_offset_s += step_s if self.rig.now.unix_s + step_s > 0 else 0
        self.rig.idle(1)

    @rule(keep_days=st.sampled_from([1, 400]))
    def roll_up(self, keep_days):
        while self.ledger.roll_up(
            1, LedgerConfig(keep_days=keep_days, keep_stops=100), self.rig.now.unix_s
        ):
            pass

    @rule(after_s=st.sampled_from([5, 43200]), step_s=DATE_STEPS_S)
    def restart(self, after_s, step_s):
        rig, before = self.rig, self.rig.status
        self.ledger.close()
        saved = self.ledger.open().brakes["hoist"].saved
        assert saved.service_record == rig.supervisor.save().service_record
        rig.restart(
            after_s=after_s,
            clock_set_by_s=step_s if rig.now.unix_s + step_s > 0 else 0,
            rebooted=True,
            cleanly=False,
        )
        rig.supervisor = Supervisor(rig.brake, rig.now, saved)
        assert (rig.status.fitted, rig.status.held_operations) == (
            before.fitted,
            before.held_operations,
        )
        rig.hold(0.5)

    @invariant()
    def the_books_hold(self):
        self.commit()
        status, saved = self.rig.status, self.rig.supervisor.save()
        assert min(status.lifetime.since(self.before)) >= 0
        self.before, scale_j = status.lifetime, 1000 * status.lifetime.energy_j

        totals, margins = Totals(), Margins()
        with History(self.folder) as history:
            for day in history.days("hoist"):
                totals, margins = totals.plus(day.totals), margins.plus(day.margins)
        assert totals[:3] == status.lifetime[:3]
        assert close(
            (totals.energy_j, *margins), (status.lifetime.energy_j, *saved.margins), scale_j
        )

        assert close(
            [status.fitted.energy_j], [self.expected_wear_j(saved.service_record)], scale_j
        )
        assert 0 <= status.energy_low_j <= status.fitted.energy_j <= status.energy_high_j
        assert min(status.fitted) >= 0

    def expected_wear_j(self, record):
        undone = {entry.undoes for entry in record}
        standing = [entry for entry in record if entry.number not in undone]
        fitted_j = max(
            (it.lifetime.energy_j for it in standing if it.work is Work.REPLACED), default=0
        )
        factors = [(it.period, it.factor) for it in standing if it.work is Work.CORRECTED]
        factors += [
            (it.period, 0) for it in record if it.work is Work.ACCEPTED and it.number in undone
        ]
        spans = [(start.totals.energy_j, end.totals.energy_j, by) for (start, end), by in factors]
        booked_j = sum(it.energy_j for it in self.rig.events if isinstance(it, Booking))
        cuts = sorted(
            {fitted_j, booked_j, *(j for span in spans for j in span[:2] if j > fitted_j)}
        )
        return sum(
            (high - low) * math.prod(by for start, end, by in spans if start <= low and high <= end)
            for low, high in pairwise(cuts)
        )


TestAnyHistory = AnyHistory.TestCase
TestAnyHistory.settings = settings(max_examples=15, stateful_step_count=30)
