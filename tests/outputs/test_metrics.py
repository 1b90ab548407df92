import dataclasses
import re
import time
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st
from prometheus_client.parser import text_string_to_metric_families

from brakewatch.outputs.metrics import render
from brakewatch.outputs.values import VALUES
from brakewatch.snapshot import STALE_AFTER_S, Snapshot, SourceStatus
from brakewatch_models.alarms import Alarm
from brakewatch_models.coverage import alarms_on
from brakewatch_models.events import AlarmState, Booking, Method, Totals
from brakewatch_models.signals import Instant
from brakewatch_models.status import DueAction, Forecast, GapSource, Proof, ProofSource, State
from brakewatch_models.supervisor import Supervisor
from tests.deploy.files import DOCS, complaints
from tests.support.brakes import make_brake

ALARM_STATES = (
    AlarmState(Alarm.COIL_OPEN, active=True, acknowledged=False),
    AlarmState(Alarm.DUTY_HIGH, active=True, shelved_until_unix_s=2e9),
    AlarmState(Alarm.COOLDOWN, active=False, acknowledged=False),
)


def unread(brake):
    return Supervisor(brake, Instant(0.0, 1.7e9)).status()


def crane():
    brake = make_brake("SAB-60", name="crane", signals=("command", "coil_current"), voltage_v=190)
    return unread(brake)


def worked_crane():
    """Nothing is unknown here."""
    return crane()._replace(
        state=State.ENGAGED,
        ok_to_start=False,
        fitted=Totals(3, 2, 0, 100.0),
        lifetime=Totals(30, 20, 1, 1e9 + 0.125),
        forecast=Forecast(
            DueAction.ADJUST_GAP, 0.6, 3e5, 58, "2031-03-04", 1e3, 0.5, 11.8, 9
        )._replace(
            air_gap_low_mm=0.45,
            air_gap_high_mm=0.56,
            air_gap_from=GapSource.TIMING,
            air_gap_by_energy_mm=0.4,
            air_gap_by_timing_mm=0.5,
            wear_unexplained=False,
        ),
        last_proof=Proof(1.6e9, 55.0, ProofSource.MOTOR_TORQUE),
        duty_ratio=0.9,
        stops_per_minute=6.0,
        allowed_per_minute=12.0,
        alarms=ALARM_STATES,
        last_stop=Booking(
            1.7e9, Method.MEASURED, 5140, 1, 1, False, 1450, 58, 1.1, 9, 0.04, 0.13
        )._replace(energy_low_j=5000, energy_high_j=5400),
        energy_low_j=90.0,
        energy_high_j=120.0,
    )


def plant(*statuses, age_s=-3600.0, **parts):
    """By default it stays fresh, however slowly the test runs."""
    brakes = {status.brake.name: status for status in statuses}
    return Snapshot(time.monotonic() - age_s, 1.7e9, brakes, {}, {})._replace(**parts)


def whole_plant(**keys):
    bus = SourceStatus(True, 10, 2, 1, "", {1: True, 7: False}, (5, 3, 0, 1, 0, 1), 0.25)
    crane = worked_crane()
    return plant(crane, sources={"bus": bus}, brake_sources={crane.brake.name: ("bus",)}, **keys)


def families(snapshot):
    return list(text_string_to_metric_families(render(snapshot).decode()))


def samples(snapshot, metric):
    every = (sample for family in families(snapshot) for sample in family.samples)
    return [sample for sample in every if sample.name == f"brakewatch_{metric}"]


def by(label, snapshot, metric):
    return {sample.labels[label]: sample.value for sample in samples(snapshot, metric)}


@pytest.mark.parametrize(
    ("metric", "expected"),
    [
        ("friction_energy_joules_total", 1e9 + 0.125),
        ("fitted_energy_joules", 100),
        ("fitted_energy_low_joules", 90),
        ("fitted_energy_high_joules", 120),
        ("last_stop_energy_low_joules", 5000),
        ("last_stop_energy_high_joules", 5400),
        ("stops_total", 20),
        ("operations_total", 30),
        ("remaining_life_ratio", 0.6),
        ("air_gap_meters", 0.0005),
        ("air_gap_high_meters", 0.00056),
        ("air_gap_from_info", 1),
        ("last_proof_timestamp_seconds", 1.6e9),
        ("air_gap_limit_meters", 0.0008),
        ("duty_ratio", 0.9),
        ("stop_rate_hertz", 0.1),
        ("cooldown_remaining_seconds", 0),
        ("ok_to_start", 0),
        ("engaged", 1),
        ("due_timestamp_seconds", datetime(2031, 3, 4, tzinfo=UTC).timestamp()),
        ("last_stop_torque_newton_meters", 58),
        ("last_stop_engage_seconds", 0.04),
        ("last_stop_release_seconds", 0.13),
    ],
)
def test_values_are_in_base_units_and_counters_span_replacements(metric, expected):
    assert by("brake", whole_plant(), metric) == {"crane": pytest.approx(expected, rel=1e-12)}


def test_every_declared_value_is_served():
    snapshot = whole_plant()
    assert [v.metric for v in VALUES if v.metric and not samples(snapshot, v.metric)] == []


@pytest.mark.parametrize(
    "metric",
    [
        "ok_to_start",
        "engaged",
        "remaining_life_ratio",
        "due_timestamp_seconds",
        "last_stop_energy_joules",
    ],
)
def test_an_unknown_value_has_no_sample(metric):
    assert samples(plant(crane()), metric) == []


def test_only_alarms_that_can_be_raised_read_zero():
    status = crane()
    active = by("alarm", plant(status), "alarm_active")
    expected = {alarm.key for alarm in alarms_on(status.brake)} | {"storage_failed"}
    assert active == dict.fromkeys(expected, 0)
    assert "coil_open" in active
    assert "overspeed" not in active


def test_an_alarm_that_outlasts_its_rule_is_still_served():
    status = crane()._replace(alarms=(AlarmState(Alarm.SLIPPING, active=True),))
    assert Alarm.SLIPPING not in alarms_on(status.brake)
    assert by("alarm", plant(status), "alarm_active")["slipping"] == 1


def test_alarms_follow_their_state_from_scrape_to_scrape():
    def raised(snapshot, metric):
        return {alarm for alarm, value in by("alarm", snapshot, metric).items() if value}

    assert raised(whole_plant(), "alarm_active") == {"coil_open", "duty_high"}
    assert raised(whole_plant(), "alarm_shelved") == {"duty_high"}
    assert raised(whole_plant(), "alarm_unacknowledged") == {"coil_open", "cooldown"}
    for metric in ("alarm_active", "alarm_shelved", "alarm_unacknowledged"):
        assert raised(plant(crane()), metric) == set()


def test_failed_storage_belongs_to_no_brake():
    snapshot = plant(crane(), service_alarms=(AlarmState(Alarm.STORAGE_FAILED, active=True),))
    raised = [sample.labels for sample in samples(snapshot, "alarm_active") if sample.value]
    assert raised == [{"alarm": "storage_failed", "brake": ""}]


def test_a_reloaded_brake_is_described_again():
    assert by("model", plant(unread(make_brake("BXL-12-10"))), "brake_info") == {"BXL-12-10": 1}
    assert by("model", plant(unread(make_brake("BXL-16-10"))), "brake_info") == {"BXL-16-10": 1}


def test_sources_report_their_health():
    snapshot = whole_plant()
    assert by("source", snapshot, "source_up") == {"bus": 1}
    assert by("unit", snapshot, "unit_up") == {"1": 1, "7": 0}
    assert by("source", snapshot, "scans_total") == {"bus": 10}
    assert by("source", snapshot, "scans_late_total") == {"bus": 2}
    assert by("source", snapshot, "source_errors_total") == {"bus": 1}


def test_lateness_claims_no_bound_for_the_scans_that_overflowed():
    snapshot = whole_plant()
    buckets = by("le", snapshot, "scan_lateness_seconds_bucket")
    assert buckets == {"0.001": 5, "0.002": 8, "0.005": 9, "+Inf": 10}
    assert by("source", snapshot, "scan_lateness_seconds_count") == {"bus": 10}
    assert by("source", snapshot, "scan_lateness_max_seconds") == {"bus": 0.25}


def test_a_source_that_never_scanned_has_no_lateness():
    snapshot = plant(sources={"plc": SourceStatus(False, lateness_counts=(0, 0, 0))})
    assert by("source", snapshot, "source_up") == {"plc": 0}
    assert samples(snapshot, "scan_lateness_max_seconds") == []


def test_a_stale_snapshot_serves_names_and_no_values():
    stale = whole_plant(age_s=STALE_AFTER_S)
    served = {family.name for family in families(stale) if family.name.startswith("brakewatch_")}
    names = ("alarm_info", "brake_info", "build_info", "simulated", "supervising")
    assert served == {f"brakewatch_{name}" for name in names}
    assert samples(stale, "supervising")[0].value == 0
    assert samples(whole_plant(), "supervising")[0].value == 1


def named(text):
    status = worked_crane()
    brake = dataclasses.replace(status.brake, name=text, description=text)
    return plant(status._replace(brake=brake), sources={text: SourceStatus(True)})


@given(st.text('\\"n\n{}=,# äΩ制', min_size=1, max_size=8))
def test_users_text_stays_text(text):
    snapshot = named(text)
    assert by("brake", snapshot, "stops_total") == {text: 20}
    assert by("description", snapshot, "brake_info") == {text: 1}
    assert by("source", snapshot, "source_up") == {text: 1}


@pytest.mark.parametrize(
    "snapshot",
    [whole_plant, plant, lambda: whole_plant(age_s=60), lambda: named('a"} 1\n\\ä')],
    ids=["whole", "empty", "stale", "awkward"],
)
def test_promtool_accepts_the_scrape(snapshot):
    assert not complaints("promtool", "check", "metrics", given=render(snapshot()))


def test_the_manual_lists_each_metric_with_its_type_and_labels():
    manual = (DOCS / "monitoring.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(brakewatch_\w+)` \| (\w+) \|(.*?)\|", manual, re.MULTILINE)
    listed = {name: (kind, set(re.findall(r"\w+", labels))) for name, kind, labels in rows}
    served = {
        family.name + "_total" * (family.type == "counter"): (
            family.type,
            {label for sample in family.samples for label in sample.labels} - {"brake", "source"},
        )
        for family in families(whole_plant())
        if not family.name.startswith("process_")
    }
    assert listed == served
