"""Keep what a replay needs of the supervisor's events, in memory that does not grow with it."""

import heapq
from collections import Counter
from dataclasses import dataclass, field

from brakewatch_models.alarms import Alarm
from brakewatch_models.events import (
    AlarmAction,
    AlarmEvent,
    AlarmWaveform,
    Booking,
    Event,
    Method,
    StopWaveform,
    Waveform,
)

MAX_BOOKINGS = 1000
MAX_EPISODES_AN_ALARM = 100
MAX_STOP_WAVEFORMS = 6
_SLICES = 400


@dataclass
class Episode:
    """An episode is one period in which an alarm was active."""

    alarm: Alarm
    message: str
    raised_s: float
    cleared_s: float | None = None


@dataclass
class Findings:
    """Collect the bookings, alarms and waveforms of a replay, up to a fixed number of each.

    Times are seconds into the recording, which is the wall clock less `start_unix_s`.
    """

    start_unix_s: float
    duration_s: float
    bookings: list[Booking] = field(default_factory=list)  # the first
    booking_count: int = 0
    stops_by_method: Counter[Method] = field(default_factory=Counter)
    episodes: list[Episode] = field(default_factory=list)
    raised: Counter[Alarm] = field(default_factory=Counter)
    alarm_waveforms: dict[Alarm, Waveform] = field(default_factory=dict)  # the first of each
    peak_duty: tuple[float, float] | None = None  # the ratio, and when
    _open: dict[Alarm, Episode] = field(default_factory=dict)
    _hardest: list[tuple[float, int, Booking, Waveform]] = field(default_factory=list)
    _latest_stop: Booking | None = None
    _stop_energies: dict[int, tuple[float, float]] = field(default_factory=dict)
    _duties: dict[int, list[tuple[float, float]]] = field(default_factory=dict)

    @property
    def slice_s(self) -> float:
        """Return the length of the time slices, of each of which a plot keeps the extremes."""
        return max(self.duration_s, 1e-3) / _SLICES

    @property
    def hardest_stops(self) -> list[tuple[Booking, Waveform]]:
        """Return the stops with the most energy and their waveforms, the hardest first."""
        return [stop[2:] for stop in sorted(self._hardest, reverse=True)]

    @property
    def stop_energies(self) -> list[tuple[float, float]]:
        """Return the time and energy of the hardest stop in each time slice, in order."""
        return sorted((at_s, energy_j) for energy_j, at_s in self._stop_energies.values())

    @property
    def duties(self) -> list[tuple[float, float]]:
        """Return the time and ratio of the lowest and highest duty in each slice, in order."""
        return sorted({(at_s, ratio) for ends in self._duties.values() for ratio, at_s in ends})

    def at_s(self, booking: Booking) -> float:
        """Return how many seconds into the recording the booking was made."""
        return booking.unix_s - self.start_unix_s

    def take(self, event: Event) -> None:
        """Add one of the supervisor's events to the findings."""
        match event:
            case Booking():
                self._take_booking(event)
            case StopWaveform():
                self._take_stop_waveform(event)
            case AlarmEvent():
                self._take_alarm(event)
            case AlarmWaveform():
                self.alarm_waveforms.setdefault(event.alarm, event.waveform)

    def take_duty(self, at_s: float, ratio: float | None) -> None:
        """Note the duty ratio at a moment, for the peak and the plot. None is ignored."""
        if ratio is None:
            return
        if self.peak_duty is None or ratio > self.peak_duty[0]:
            self.peak_duty = ratio, at_s
        ends = self._duties.setdefault(int(at_s / self.slice_s), [])
        ends.append((ratio, at_s))
        ends[:] = min(ends), max(ends)

    def _take_booking(self, booking: Booking) -> None:
        self.booking_count += 1
        if len(self.bookings) < MAX_BOOKINGS:
            self.bookings.append(booking)
        if not booking.stops:
            return
        self.stops_by_method[booking.method] += booking.stops
        if booking.method is not Method.COUNTER:
            self._latest_stop = booking
            stop = booking.energy_j, self.at_s(booking)
            part = int(stop[1] / self.slice_s)
            self._stop_energies[part] = max(stop, self._stop_energies.get(part, stop))

    def _take_stop_waveform(self, event: StopWaveform) -> None:
        stop = self._latest_stop
        if stop is not None and stop.unix_s == event.unix_s:
            keep = heapq.heappushpop if len(self._hardest) == MAX_STOP_WAVEFORMS else heapq.heappush
            keep(self._hardest, (stop.energy_j, -self.booking_count, stop, event.waveform))

    def _take_alarm(self, event: AlarmEvent) -> None:
        alarm, at_s = event.state.alarm, event.state.changed_unix_s - self.start_unix_s
        if event.action is AlarmAction.RAISED:
            self.raised[alarm] += 1
            if self.raised[alarm] <= MAX_EPISODES_AN_ALARM:
                self._open[alarm] = Episode(alarm, event.state.message, at_s)
                self.episodes.append(self._open[alarm])
        elif event.action is AlarmAction.CLEARED and alarm in self._open:
            self._open.pop(alarm).cleared_s = at_s
