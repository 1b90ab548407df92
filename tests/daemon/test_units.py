"""The parts of a clutch and brake unit, supervised side by side."""

import pytest

from brakewatch.config.load import load
from brakewatch.daemon.plant import Plant
from brakewatch.ledger.ledger import LedgerContents
from brakewatch_models.signals import Instant, Sample
from tests.support.site import write_config

POWER_W = 20 * 750 * 0.10472  # of a part that slips at full speed


class Unit:
    def __init__(self, folder, model="122-10-20G", poll_s=0.02, keys=""):
        self._folder, self._model, self._poll_s, self._keys = folder, model, poll_s, keys
        self._time_s = 0.0
        self._plant = Plant(LedgerContents({}, None, 0), self._now)
        self.configure()

    @property
    def _now(self):
        return Instant(self._time_s, 1.8e9 + self._time_s)

    def configure(self, brake_keys=""):
        tables = (
            f'[brakes.{name}]\nmodel = "{self._model}"\nkind = "{kind}"\npart_of = "press"\n'
            f"inertia_kgm2 = 0.02\nspeed_rpm = 750\n{self._keys}\n"
            f"{brake_keys * (kind == 'brake')}\n"
            f'signals.command = {{ address = "coil:{at}" }}\n'
            for at, (name, kind) in enumerate(
                {"fast": "clutch", "slow": "clutch", "brake": "brake"}.items()
            )
        )
        config = load(write_config(self._folder, *tables))
        self._plant.adopt(config, self._plant.match(config), self._now)

    def hold(self, duration_s, *on, silent=(), stuck=()):
        for _ in range(round(duration_s / self._poll_s)):
            self._time_s += self._poll_s
            for name, supervisor in self._plant.supervisors.items():
                current_a = (
                    float(name in (*on, *stuck)) if supervisor.brake.has_known_current else None
                )
                if name not in silent:
                    supervisor.observe(Sample(self._time_s, current_a, command=name in on))

    def status(self, name):
        return self._plant.supervisors[name].status()

    @property
    def overlaps(self):
        return {
            name: state.message
            for name in self._plant.supervisors
            for state in self.status(name).alarms
            if state.alarm.key == "torque_overlap"
        }


@pytest.mark.parametrize("keys", ["", "boost_s = 0.02"])
@pytest.mark.parametrize("poll_s", [0.002, 0.02, 0.2])
@pytest.mark.parametrize("size", ["06", "10", "25"])
def test_switching_over_at_once_on_the_dc_side_is_sound(tmp_path, size, poll_s, keys):
    unit = Unit(tmp_path, f"122-{size}", poll_s, keys)
    for part in ("brake", "fast", "slow", "brake", "slow", "fast", "brake"):
        unit.hold(0.6, part)
    unit.hold(2, "brake")
    assert unit.overlaps == {}


def test_one_poll_with_both_commands_proves_nothing(tmp_path):
    unit = Unit(tmp_path, poll_s=0.2)
    for duration_s, *parts in ((2, "fast"), (0.2, "fast", "brake"), (3, "brake")):
        unit.hold(duration_s, *parts)
    assert unit.overlaps == {}


def test_two_clutches_at_once_are_one_alarm_also_after_a_reload(tmp_path):
    unit = Unit(tmp_path)
    unit.hold(2, "fast")
    unit.configure('description = "changed"')
    unit.hold(0.3, "fast", "slow")
    unit.hold(2, "slow")
    assert list(unit.overlaps) == ["slow"]
    assert "together with fast" in unit.overlaps["slow"]
    unit.hold(0.3, "slow", "brake")
    unit.hold(2, "brake")
    assert list(unit.overlaps) == ["slow", "brake"]


def test_two_coils_that_stay_on_widen_the_range_and_are_not_wear(tmp_path):
    unit = Unit(tmp_path, poll_s=0.1)
    unit.hold(130, "fast", "brake")
    (name,) = unit.overlaps
    assert "If the input turned" in unit.overlaps[name]
    assert unit.status(name).fitted.energy_j == 0
    assert unit.status(name).energy_high_j > 120 * POWER_W


def test_a_part_that_is_not_being_read_is_not_taken_to_grip(tmp_path):
    unit = Unit(tmp_path)
    unit.hold(2, "brake")
    unit.hold(5, "fast", silent=["brake"])
    unit.hold(3, "fast")
    assert unit.overlaps == {}


def test_a_part_whose_contact_is_welded_overlaps_whatever_its_command(tmp_path):
    unit = Unit(tmp_path)
    unit.configure('current_a = 1\nsignals.coil_current = { address = "holding:0" }')
    unit.hold(2, "brake")
    unit.hold(4, "fast", stuck=["brake"])
    assert list(unit.overlaps) == ["brake"]
