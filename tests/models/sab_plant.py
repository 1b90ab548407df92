"""A simulated SAB in a plant: its magnet from the flux, and its lining by a law of wear.

Nothing here is the estimator's formula. The supervisor gets only polled signals.
"""

import math
from dataclasses import replace
from random import Random

from brakewatch.simulator.coil_cycle import poll_coil_cycle
from brakewatch.simulator.condition import Condition, Instruments
from brakewatch_models.commands import Maintain
from brakewatch_models.events import AlarmAction, AlarmEvent, Booking, Work
from brakewatch_models.physics import COPPER_PER_K
from brakewatch_models.signals import Instant
from brakewatch_models.supervisor import Supervisor
from tests.support.brakes import USUAL, make_brake

DAY_S, BLADE_MM = 86400.0, 0.05
START_UNIX_S = 1_800_000_000.0
COLDEST_C, HOTTEST_C, SUPPLY_SWING = 20.0, 90.0, 0.05


def sab(model="SAB-60", signals=USUAL, poll_s=0.02, *, parks=False, **keys):
    """Return the brake of a machine that it would stop in about half a second."""
    torque_nm = float(model.removeprefix("SAB-"))
    load = {"inertia_kgm2": torque_nm / 300, "speed_rpm": 1450, "load_torque_nm": torque_nm / 10}
    keys = load | {"voltage_v": 190, "stops_at_speed": not parks} | keys
    return make_brake(model, signals=signals, poll_s=poll_s, **keys)


def specimen(brake, random):
    """Return a random magnet, of those that pull in at the largest gap, hot and on a low supply."""
    reluctance = random.uniform(0.2, 0.6)
    widest = brake.device.air_gap_max_mm / brake.device.air_gap_mm
    weakest = (1 - SUPPLY_SWING) / (1 + COPPER_PER_K * (HOTTEST_C - 20))
    used_share = random.uniform(0.8, 0.98)
    return Condition(
        gap_reluctance_share=reluctance,
        pulls_in_at_share=used_share * weakest * (1 + reluctance) / (1 + reluctance * widest),
        delay_share=random.uniform(0.75, 1.15),
        relay_delay_s=random.uniform(0.005, 0.02),
        ripple_share=random.uniform(0, 0.05),
        current_noise_share=random.uniform(0.001, 0.006),
        bounce_s=random.uniform(0, 0.008),
    )


class Plant:
    """One brake and its supervisor. The caller sets `gap_mm`, and lets it operate."""

    def __init__(self, brake, seed=0, *, current_filter_s=0.0, supply_drift=0.0):
        self.brake, self.random = brake, Random(f"plant {seed}")
        instruments = Instruments(current_filter_s=current_filter_s)
        self.condition = replace(specimen(brake, self.random), instruments=instruments)
        self.gap_mm, self.coil_c, self.time_s = brake.device.air_gap_mm, 40.0, 0.0
        self.supervisor = Supervisor(brake, self.now)
        self.raised, self.release_times_s = [], []
        self._mean_c, self._mean_supply = 55.0, 0.0
        self._supply_drift, self._switch_late_s = supply_drift, 0.0

    @property
    def now(self):
        return Instant(self.time_s, START_UNIX_S + self.time_s)

    @property
    def forecast(self):
        return self.supervisor.status().forecast

    @property
    def active(self):
        return {state.alarm.key for state in self.supervisor.status().alarms if state.active}

    def maintain(self, work, **values):
        self.supervisor.execute(Maintain(Work(work), **values), "tester", self.now)

    def measure(self, **values):
        """Record what a feeler gauge shows, and return that."""
        felt_mm = self.gap_mm + self.random.gauss(0, 0.01)
        read_mm = round(round(felt_mm / BLADE_MM) * BLADE_MM, 2)
        self.maintain("measured", gap_mm=read_mm, **values)
        return read_mm

    def adjust(self, work="adjusted"):
        """Set the gap about to the nominal one. The switch is set again too."""
        self.gap_mm = self.brake.device.air_gap_mm + self.random.uniform(-0.02, 0.04)
        self._switch_late_s = self.random.uniform(0, 0.02) * self.brake.device.pull_in_s
        self.maintain(work)

    def operate(self, after_s=3600.0, *, hot=False, coil_c=None):
        """Let this much time pass, and then release and close the brake once."""
        random = self.random
        self.time_s += after_s * random.uniform(0.5, 1.5)
        self._mean_c = self._wander(self._mean_c, 55.0, 12.0, after_s / (20 * DAY_S))
        self._mean_supply = self._wander(
            self._mean_supply, 0.0, self._supply_drift, after_s / (3 * DAY_S)
        )
        daily_c = 12 * math.sin(math.tau * self.time_s / DAY_S) + random.gauss(0, 5)
        wanted_c = coil_c or (HOTTEST_C - abs(daily_c) / 2 if hot else self._mean_c + daily_c)
        self.coil_c = min(max(wanted_c, COLDEST_C), HOTTEST_C)
        supply = min(max(self._mean_supply + random.gauss(0, 0.01), -SUPPLY_SWING), SUPPLY_SWING)
        late_s = self._switch_late_s + random.uniform(0, 0.004)
        condition = replace(
            self.condition,
            air_gap_share=self.gap_mm / self.brake.device.air_gap_mm,
            coil_c=self.coil_c,
            supply_share=1 + supply,
            relay_delay_s=self.condition.relay_delay_s + late_s,
        )
        for number, sample in enumerate(
            poll_coil_cycle(self.brake, condition, self.time_s, random)
        ):
            self.supervisor.observe(sample, steady=not number)
        self.time_s = sample.time_s
        for event in self.supervisor.take_events():
            if isinstance(event, AlarmEvent) and event.action is AlarmAction.RAISED:
                self.raised.append(event.state.alarm.key)
            elif isinstance(event, Booking):
                self.release_times_s.append(event.release_time_s)

    def _wander(self, value, mean, deviation, steps):
        kept = math.exp(-steps)
        return (
            mean + kept * (value - mean) + self.random.gauss(0, deviation * math.sqrt(1 - kept**2))
        )
