from tests.models.rig import Rig

AXIS = {"inertia_kgm2": 0.002, "speed_rpm": 3000}


def test_parking_is_sound_and_a_stop_is_not():
    rig = Rig("BXW-05-10S", **AXIS)
    rig.run()
    rig.ramp(0, 0.3)
    rig.hold(0.2)
    rig.switch_over(closed=True)
    rig.hold(1)
    assert rig.raised == []
    rig.cycle(600)
    assert rig.raised == ["stop_energy_exceeded"]


def test_a_stop_that_is_only_guessed_after_an_outage_is_no_alarm():
    rig = Rig("BXW-05-10S", **AXIS)
    rig.run()
    rig.silence(30)
    rig.hold(1, speed=0, **rig.coil(on=False))
    assert rig.status.fitted.estimated_stops == 1
    assert "stop_energy_exceeded" not in rig.raised


def test_an_allowable_energy_from_the_maker_permits_stops():
    rig = Rig("BXW-05-10S", allowable_energy_j=500, **AXIS)
    rig.cycle()
    assert (rig.status.fitted.stops, rig.raised) == (1, [])
