"""Keep storage_failed, the alarm that belongs to the service and to no brake."""

from collections.abc import Callable

from brakewatch_models.alarm_board import AlarmBoard
from brakewatch_models.alarms import Alarm
from brakewatch_models.clock import Clock, downtime_s
from brakewatch_models.commands import Command, Maintain, check_note
from brakewatch_models.errors import InputError
from brakewatch_models.events import AlarmState, Event
from brakewatch_models.outbox import Change, Outbox
from brakewatch_models.saved import Memory, Saved
from brakewatch_models.signals import Instant


class ServiceAlarms:
    """This holds the service's own alarm, which is handled and saved like a brake's."""

    def __init__(
        self, now: Instant, saved: Saved | None, on_change: Callable[[Change], None]
    ) -> None:
        memory = saved.memory if saved else Memory(*now)
        away_s = downtime_s(Instant(memory.monotonic_s, memory.unix_s), now)
        self._clock = Clock(now, memory.age_s + away_s)
        self._outbox = Outbox(on_change)
        self._board = AlarmBoard(self._clock, self._outbox, memory.alarms)

    @property
    def standing(self) -> tuple[AlarmState, ...]:
        """Return the alarms that are active, unacknowledged or shelved."""
        return self._board.standing

    def set_storage_problem(self, problem: str | None, now: Instant) -> None:
        """Raise storage_failed with this problem as its message, or clear it for None."""
        self._clock.set(now)
        self._board.end_expired_shelving()
        if problem is None:
            self._board.clear(Alarm.STORAGE_FAILED)
        else:
            self._board.raise_(Alarm.STORAGE_FAILED, problem)

    def execute(self, command: Command, user: str, now: Instant) -> None:
        """Carry out a command on storage_failed. Raises InputError for any other command."""
        if isinstance(command, Maintain) or command.alarm is not Alarm.STORAGE_FAILED:
            raise InputError("Name a brake: only storage_failed belongs to the service.")
        check_note(command.note)
        self._clock.set(now)
        self._board.execute(command, user)

    def take_events(self) -> list[Event]:
        """Return the alarm events since the last call."""
        return self._outbox.take()

    def save(self) -> Saved:
        """Return the state that the ledger keeps across a restart."""
        clock = self._clock
        return Saved(Memory(clock.now_s, clock.unix_s, clock.age_s, alarms=self._board.save()))
