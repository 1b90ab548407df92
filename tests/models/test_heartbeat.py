"""A heartbeat that stands makes the samples stale."""

import pytest

from tests.models.rig import Rig
from tests.support.brakes import WITH_SPEED

# The value at each time of the PLC's own clock, and for how long it usually stands.
COUNTER = (lambda time_s: int(time_s * 100) % 65536, 0.02)
TOGGLING_BIT = (lambda time_s: round(time_s / 0.02) % 2 == 1, 0.02)
SLOW_BIT = (lambda time_s: time_s % 1 < 0.5, 0.5)


class BeatingRig(Rig):
    """Its PLC keeps a heartbeat, and can pause. It is ticked as the daemon would."""

    def __init__(self, beat, usual_s):
        self.beat, self.usual_s, self.plc_s, self.paused = beat, usual_s, 0.001, False
        super().__init__(signals=(*WITH_SPEED, "heartbeat"))

    def hold(self, duration_s, **signals):
        for _ in range(max(1, round(duration_s / self.brake.poll_s))):
            self.plc_s += 0 if self.paused else self.brake.poll_s
            super().hold(0, **{"heartbeat": self.beat(self.plc_s)} | signals)
            if round(self.time_s / self.brake.poll_s) % 10 == 0:
                self.supervisor.tick(self.now)

    def pause(self, duration_s):
        self.paused = True
        self.hold(duration_s)
        self.paused = False


@pytest.fixture(params=[COUNTER, TOGGLING_BIT, SLOW_BIT], ids=["counter", "bit", "1 Hz bit"])
def rig(request):
    rig = BeatingRig(*request.param)
    rig.hold(3)
    return rig


def test_a_beating_heart_changes_no_booking(rig):
    plain = Rig()
    for each in (rig, plain):
        each.cycle(every_s=8)
        each.cycle(-900, every_s=8)
    assert rig.raised == []
    assert len(rig.bookings) == 2
    energies_j = [booking.energy_j for booking in plain.bookings]
    assert [booking.energy_j for booking in rig.bookings] == pytest.approx(energies_j)


def test_a_pause_shorter_than_the_loss_limit_raises_nothing(rig):
    for _ in range(5):
        rig.pause(0.9)
        rig.hold(3)
    assert rig.raised == []


def test_a_longer_pause_is_a_lost_signal_until_the_beat_is_back(rig):
    rig.pause(rig.brake.lost_after_s + 1.5 * rig.usual_s + 0.3)
    assert rig.active == {"signal_lost"}
    assert rig.status.ok_to_start is False
    rig.pause(20)
    rig.hold(2)
    assert (rig.raised, rig.active, rig.status.ok_to_start) == (["signal_lost"], set(), True)


@pytest.mark.parametrize("beat", [COUNTER, TOGGLING_BIT])
@pytest.mark.parametrize(("pause_s", "raised"), [(0.8, []), (4, ["signal_lost"])])
def test_a_pause_within_a_stop_is_neither_slip_nor_wear(beat, pause_s, raised):
    rig = BeatingRig(*beat)
    rig.run()
    rig.switch_over(closed=True)
    rig.ramp(1500, 0.04)
    rig.pause(pause_s)
    rig.hold(3, speed=0)
    assert rig.raised == raised
    (booking,) = rig.bookings
    assert booking.energy_j == pytest.approx(rig.brake.stop_energy_j(1800), rel=0.25)


def test_a_pause_within_a_release_is_no_failure_to_release():
    rig = BeatingRig(*COUNTER)
    rig.hold(0.02, **rig.coil(on=True) | {"switch": False})
    rig.pause(0.8)
    rig.hold(1, switch=True)
    assert rig.raised == []


def test_a_heartbeat_that_never_beats_is_found():
    rig = BeatingRig(lambda _: 0, 0)
    rig.hold(6)
    assert rig.active == {"signal_lost"}


def test_a_heartbeat_that_cannot_be_read_is_named(rig):
    rig.hold(1.2, heartbeat=None)
    (state,) = rig.status.alarms
    assert state.alarm.key == "signal_lost"
    assert "heartbeat" in state.message
