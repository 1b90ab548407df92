"""Declare what each register holds, and work it out from a snapshot when a PLC asks."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Generic, NamedTuple, TypeVar

from brakewatch.outputs.status_block.layout import (
    HEADER_REGISTERS,
    MAX_SLOTS,
    SLOT_REGISTERS,
    first_register,
)
from brakewatch.snapshot import Snapshot
from brakewatch_models.events import AlarmState
from brakewatch_models.status import BrakeStatus, DueAction, State

MAP_VERSION = 1
REGISTER_COUNT = first_register(MAX_SLOTS)
UNKNOWN = 0xFFFF
MAX_VALUE = 0x7FFF  # so that a PLC may take any value as an INT, in which unknown is -1

_STATES = {State.RELEASED: 1, State.ENGAGED: 2}
_DUE_ACTIONS: dict[DueAction | None, int] = {DueAction.REPLACE: 1, DueAction.ADJUST_GAP: 2}


class HeaderView(NamedTuple):
    """The header's registers are read from this view of a snapshot."""

    snapshot: Snapshot
    fresh: bool


class SlotView(NamedTuple):
    """One brake's registers are read from this view of a snapshot."""

    snapshot: Snapshot
    last: BrakeStatus | None  # None where no brake has this slot
    current: BrakeStatus | None  # None also once supervision has stopped


ViewT = TypeVar("ViewT", HeaderView, SlotView)


class Register(NamedTuple, Generic[ViewT]):
    """A register has a name and a meaning for the manual, and a function that reads it."""

    name: str
    meaning: str
    read: Callable[[ViewT], int]


def _heartbeat(view: HeaderView | SlotView) -> int:
    return int(view.snapshot.monotonic_s * 10) % (MAX_VALUE + 1)


def _alarm_word(alarms: Iterable[AlarmState], word: int) -> int:
    """Return 16 bits of the active alarms, where word 0 has bits 0 to 15."""
    bits = sum(1 << state.alarm.value.bit for state in alarms if state.active)
    return bits >> 16 * word & 0xFFFF


def _service_alarms(word: int) -> Callable[[HeaderView], int]:
    return lambda header: _alarm_word(header.snapshot.service_alarms, word)


def _brake_alarms(word: int) -> Callable[[SlotView], int]:
    return lambda slot: _alarm_word(slot.last.alarms, word) if slot.last else 0


def _scaled(
    read: Callable[[BrakeStatus], float | None],
    scale: float = 1,
    rounded: Callable[[float], int] = round,
) -> Callable[[SlotView], int]:
    """Return a reader that scales a brake's value into 0 to MAX_VALUE, or gives UNKNOWN."""

    def register(slot: SlotView) -> int:
        value = None if slot.current is None else read(slot.current)
        if value is None or math.isnan(value):
            return UNKNOWN
        return rounded(min(max(value * scale, 0), MAX_VALUE))

    return register


def _share_of_booked(status: BrakeStatus, energy_j: float | None) -> float | None:
    booked_j = status.fitted.energy_j
    return None if energy_j is None or booked_j <= 0 else energy_j / booked_j


# A register's place in its table is its address, so new ones go at the end.
# fmt: off
HEADER: tuple[Register[HeaderView], ...] = (
    Register("map_version", "1. Later versions only fill spare registers and bits",
             lambda _: MAP_VERSION),
    Register("heartbeat", "Tenths of a second, 0 to 32767, wrapping. Stops if supervision does",
             _heartbeat),
    Register("supervising", "1, or 0 once supervision has stopped for 5 s",
             lambda header: int(header.fresh)),
    Register("brakes", "How many brakes are configured",
             lambda header: len(header.snapshot.brakes)),
    Register("service_alarms_0", "The service's own active alarms, bits 0 to 15",
             _service_alarms(0)),
    Register("service_alarms_1", "Likewise, bits 16 to 31",
             _service_alarms(1)),
    Register("simulated", "1 if the brakes are simulated, as in `brakewatch demo`",
             lambda header: int(header.snapshot.simulated)),
    Register("service_alarms_2", "The service's own active alarms, bits 32 to 47",
             _service_alarms(2)),
    Register("service_alarms_3", "Likewise, bits 48 to 63",
             _service_alarms(3)),
)
SLOT: tuple[Register[SlotView], ...] = (
    Register("ok_to_start", "1 if no alarm advises against a start. 0 if one does, or if unknown",
             lambda slot: int(bool(slot.current and slot.current.ok_to_start))),
    Register("heartbeat", "A copy of the header's, so that one read serves an interlock",
             _heartbeat),
    Register("health", "NE 107: 0 normal, 1 failure, 2 check function, 3 out of specification,"
             " 4 maintenance required",
             _scaled(lambda status: status.health)),
    Register("state", "1 released, 2 engaged",
             _scaled(lambda status: _STATES.get(status.state))),
    Register("alarms_0", "Active alarms, bits 0 to 15",
             _brake_alarms(0)),
    Register("alarms_1", "Active alarms, bits 16 to 31",
             _brake_alarms(1)),
    Register("remaining_life", "Left until `due_action`, in 0.1%: 1000 is new",
             _scaled(lambda status: status.forecast.remaining_ratio, 1000)),
    Register("duty", "Thermal duty in 0.1%: 1000 is the maker's limit",
             _scaled(lambda status: status.duty_ratio, 1000)),
    Register("cooldown", "Seconds until the brake has cooled, rounded up",
             _scaled(lambda status: status.cooldown_remaining_s, rounded=math.ceil)),
    Register("due_action", "The next work: 1 replace, 2 adjust the air gap",
             _scaled(lambda status: _DUE_ACTIONS.get(status.forecast.due_action))),
    Register("in_use", "1 if a configured brake has this slot, else 0",
             lambda slot: int(slot.last is not None)),
    Register("alarms_2", "Active alarms, bits 32 to 47",
             _brake_alarms(2)),
    Register("alarms_3", "Active alarms, bits 48 to 63",
             _brake_alarms(3)),
    Register("energy_low", "The low end of the energy's range, in 0.1% of the energy booked since"
             " fitting",
             _scaled(lambda status: _share_of_booked(status, status.energy_low_j), 1000)),
    Register("energy_high", "Likewise, the high end: 1080 is 8% above what was booked",
             _scaled(lambda status: _share_of_booked(status, status.energy_high_j), 1000)),
)
# fmt: on


class StatusBlock:
    """This class works out any range of registers from a snapshot."""

    def __init__(self) -> None:
        self._slots: Mapping[str, int] = {}
        self._names: dict[int, str] = {}

    def read(self, snapshot: Snapshot, now_s: float, start: int, count: int) -> list[int]:
        """Return `count` registers from `start`, all from one snapshot so that they agree."""
        if snapshot.slots is not self._slots:
            self._slots = slots = snapshot.slots
            self._names = {slots[name]: name for name in slots}
        fresh = snapshot.is_fresh(now_s)
        first_slot = max(0, (start - HEADER_REGISTERS) // SLOT_REGISTERS)
        base, words = first_register(first_slot), []
        if start < HEADER_REGISTERS:
            base, words = 0, _words(HEADER, HeaderView(snapshot, fresh), HEADER_REGISTERS)
        for slot in range(first_slot, MAX_SLOTS):
            if first_register(slot) >= start + count:
                break
            status = snapshot.brakes.get(self._names[slot]) if slot in self._names else None
            words += _words(
                SLOT, SlotView(snapshot, status, status if fresh else None), SLOT_REGISTERS
            )
        return words[start - base : start - base + count]


def _words(table: tuple[Register[ViewT], ...], view: ViewT, size: int) -> list[int]:
    return [register.read(view) for register in table] + [0] * (size - len(table))
