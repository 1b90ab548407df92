"""A supervisor fed with scripted signals, on a clock that the test turns."""

from brakewatch_models.alarms import ALARMS_BY_KEY
from brakewatch_models.commands import Acknowledge, Maintain
from brakewatch_models.events import AlarmAction, AlarmEvent, Booking, Tally, Work
from brakewatch_models.signals import SIGNAL_TABLE, Instant, Sample, Signal
from brakewatch_models.supervisor import Supervisor
from tests.support.brakes import make_brake

START_UNIX_S = 1_800_000_000.0
SAB_60 = {"voltage_v": 190, "inertia_kgm2": 0.58, "speed_rpm": 1450, "load_torque_nm": 18}
SERVO = {"inertia_kgm2": 0.024, "speed_rpm": 3000, "load_torque_nm": 1.0}


class Rig:
    """Signals hold their value until they are set. It starts with the coil off, at rest."""

    def __init__(self, model="BXL-12-10", **keys):
        self.brake = make_brake(model, **keys)
        self.time_s = 1000.0
        self.unix_offset_s = START_UNIX_S - self.time_s
        self.supervisor = Supervisor(self.brake, self.now)
        self.values = dict.fromkeys(Signal, 0) | {Signal.AMBIENT: 20}
        self._events = []
        self.hold(1.0, **self.coil(on=False))

    @property
    def now(self):
        return Instant(self.time_s, self.time_s + self.unix_offset_s)

    @property
    def status(self):
        return self.supervisor.status()

    @property
    def events(self):
        self._events += self.supervisor.take_events()
        return self._events

    @property
    def bookings(self):
        return [event for event in self.events if isinstance(event, Booking)]

    @property
    def raised(self):
        """The name of each alarm, each time that it was raised."""
        alarms = (event for event in self.events if isinstance(event, AlarmEvent))
        return [event.state.alarm.key for event in alarms if event.action is AlarmAction.RAISED]

    @property
    def active(self):
        return {state.alarm.key for state in self.status.alarms if state.active}

    def coil(self, *, on):
        coil = self.brake.coil
        current_a, voltage_v = coil.expected_current_a or 0, coil.expected_voltage_v or 0
        return {
            "command": on,
            "switch": on,
            "coil_current": current_a * on,
            "coil_voltage": voltage_v * on,
        }

    def hold(self, duration_s, **signals):
        self.values |= {Signal(name): value for name, value in signals.items()}
        for _ in range(max(1, round(duration_s / self.brake.poll_s))):
            self.time_s += self.brake.poll_s
            own = {SIGNAL_TABLE[name].field: self.values[name] for name in self.brake.signals}
            self.supervisor.observe(Sample(self.time_s, **own))

    def ramp(self, to_rpm, duration_s):
        steps, from_rpm = max(1, round(duration_s / self.brake.poll_s)), self.values[Signal.SPEED]
        for step in range(1, steps + 1):
            speed_rpm = from_rpm + (to_rpm - from_rpm) * step / steps
            self.hold(0, speed=speed_rpm, moving=speed_rpm != 0)

    def switch_over(self, *, closed, delay_s=None):
        on = closed == self.brake.closes_when_on
        delay_s = delay_s or (self.brake.engage_s if closed else self.brake.release_s)
        self.hold(delay_s, **self.coil(on=on) | {"switch": not on})
        self.values[Signal.SWITCH] = on

    def run(self, speed_rpm=None, delay_s=None):
        self.switch_over(closed=False, delay_s=delay_s)
        self.hold(0.1)
        self.ramp(self.brake.speed_rpm if speed_rpm is None else speed_rpm, 0.2)
        self.hold(0.8)

    def stop(self, torque_share=1.0, delay_s=None):
        brake, speed_rpm = self.brake, self.values[Signal.SPEED]
        self.switch_over(closed=True, delay_s=delay_s)
        helping_nm = brake.helping_torque_nm(speed_rpm)
        slower = (brake.torque_nm + helping_nm) / (torque_share * brake.torque_nm + helping_nm)
        self.ramp(0, brake.braking_time_s(speed_rpm) * slower)
        self.hold(0.2)

    def cycle(self, speed_rpm=None, every_s=None, **stop):
        began_s = self.time_s
        self.run(speed_rpm)
        self.stop(**stop)
        if every_s:
            self.hold(began_s + every_s - self.time_s)

    def silence(self, duration_s):
        self.time_s += duration_s
        self.supervisor.tick(self.now)

    def idle(self, duration_s):
        """Like `hold`, but quick."""
        self.time_s += duration_s
        self.supervisor.observe(self.status.sample._replace(time_s=self.time_s), steady=True)
        self.supervisor.tick(self.now)

    def restart(self, *, after_s=5.0, clock_set_by_s=0.0, rebooted=False, cleanly=True):
        if cleanly:
            self.supervisor.finish()
        saved, self._events = self.supervisor.save(), self.events
        unix_s = self.now.unix_s + after_s + clock_set_by_s
        self.time_s = min(after_s, 30.0) if rebooted else self.time_s + after_s
        self.unix_offset_s = unix_s - self.time_s
        self.supervisor = Supervisor(self.brake, self.now, saved)

    def execute(self, command):
        dates = command.dates_unix_s if isinstance(command, Maintain) else ()
        tallies = {unix_s: self.booked_by(unix_s) for unix_s in dates}
        self.supervisor.execute(command, "tester", self.now, None, tallies)

    def booked_by(self, unix_s):
        totals, margins, _ = Tally()
        for booking in self.bookings:
            if booking.unix_s <= unix_s:
                totals, margins = totals.plus(booking.totals), margins.plus(booking.margins)
        return Tally(totals, margins)

    def ack(self, key):
        self.execute(Acknowledge(ALARMS_BY_KEY[key]))

    def maintain(self, work, **figures):
        self.execute(Maintain(Work(work), **figures))
