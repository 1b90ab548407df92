"""Simulated recordings with the instruments and the faults of real plants."""

import pytest

from tests.replay.samples import TRACES, expectation

FIELD, RULES = TRACES.with_name("field"), TRACES.with_name("rules")
CASES = sorted(folder.name for folder in FIELD.glob("*/") if not folder.name.startswith("gap-"))


@pytest.fixture
def case(evaluated):
    return lambda name: evaluated(FIELD / name / "trace.csv.gz", FIELD / name / "brakewatch.toml")


@pytest.mark.parametrize("name", CASES)
def test_energy_stops_and_alarms(case, name):
    brake, expected = case(name), expectation(FIELD / name)
    if (tolerance := expected["energy_tolerance"]) is not None:
        assert brake["energy_j"] == pytest.approx(expected["energy_j"], rel=tolerance, abs=1)
    assert brake["energy_low_j"] - 1 <= expected["energy_j"] <= brake["energy_high_j"] + 1
    assert expected["stops"] in (None, brake["stops"])
    required = set(expected["alarms_required"])
    assert required <= set(brake["alarms_raised"]) <= required.union(expected["alarms_allowed"])
    for alarm, by_s in expected.get("alarms_by_s", {}).items():
        assert min(it["at_s"] for it in brake["alarm_episodes"] if it["name"] == alarm) <= by_s


@pytest.mark.parametrize(
    ("name", "signal", "learned"),
    [
        ("speed-filtered", "speed", {"filter_s": 0.5, "delay_s": 0}),
        ("speed-late-and-held", "speed", {"update_period_s": 0.25, "delay_s": 0.1}),
        ("slow-current-transducer", "coil_current", {"filter_s": 0.3}),
        ("slow-gateway", "command", {"update_period_s": 0.5}),
    ],
)
def test_the_timing_of_a_signal_is_learned(case, name, signal, learned):
    timing = case(name)["signal_timing"][signal]
    assert {key: timing[key] for key in learned} == pytest.approx(learned, abs=0.035)


@pytest.fixture
def rule_case(evaluated):
    return lambda name: evaluated(RULES / f"{name}.csv", RULES / f"{name}.toml")


def test_switching_on_the_ac_side_silences_no_alarm(rule_case):
    assert set(rule_case("ac-side-stuck-on")["alarms_raised"]) == {
        "fails_to_engage",
        "coil_stuck_on",
    }


def test_letting_go_of_the_hand_release_is_no_stop(rule_case):
    brake = rule_case("hand-release")
    assert (brake["energy_j"], brake["alarms_raised"]) == (0, ["fails_to_engage"])


def test_a_wear_switch_wired_as_the_switch_gets_a_hint_and_keeps_the_stops(rule_case):
    brake = rule_case("wear-switch-as-switch")
    assert brake["stops"] == 2
    assert any("wear_switch" in note for note in brake["notes"])
