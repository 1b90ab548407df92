from datetime import datetime, timedelta

import pytest

from brakewatch.replay import findings
from tests.replay.samples import (
    EXPORT_MAPS,
    EXPORTS,
    HOIST,
    TRACES,
    assert_as_expected,
    expectation,
    trace,
)

HISTORIAN = (EXPORTS / "historian-on-change.csv").read_text(encoding="utf-8").splitlines()


@pytest.fixture
def evaluated_rows(evaluated, tmp_path):
    def evaluated_rows(rows, *options, config=HOIST):
        (tmp_path / "run.csv").write_text("\n".join(rows), encoding="utf-8")
        return evaluated(tmp_path / "run.csv", config, *options)

    return evaluated_rows


def later(rows, **shift):
    parts = (row.partition(",") for row in rows)
    return [
        f"{(datetime.fromisoformat(time) + timedelta(**shift)).isoformat()},{rest}"
        for time, _, rest in parts
    ]


@pytest.mark.parametrize("name", sorted(folder.name for folder in TRACES.glob("*/")))
def test_every_trace(evaluated, name):
    assert_as_expected(evaluated(*trace(name)), expectation(TRACES / name))


@pytest.mark.parametrize("name", sorted(path.name for path in EXPORTS.glob("*.csv")))
def test_every_export(evaluated, name):
    brake = evaluated(EXPORTS / name, HOIST, *EXPORT_MAPS)
    assert_as_expected(brake, expectation(EXPORTS))
    assert brake["notes"] == []


def test_dates_are_the_recordings_own(evaluated):
    starts = {
        name: evaluated(EXPORTS / f"{name}.csv", HOIST, *EXPORT_MAPS)["recording"]["start"]
        for name in ("historian-on-change", "twincat-scope", "wincc", "codesys-trace")
    }
    assert list(starts.values()) == [
        "2026-03-17T09:41:07.003+01:00",
        "2026-03-17T09:41:07.003Z",
        "2026-03-17T09:41:07.003",
        None,
    ]


def test_a_recording_without_dates_gets_none(replay, evaluated_rows):
    assert '"1970-' not in replay(*trace("coil-open-drag"), "--json")
    brake = evaluated_rows(
        ["time_s,tag,value", "0,command,0", "9,command,1", "19,command,0", "9000,command,0"]
    )
    assert brake["energy_per_day_j"] > 0
    assert brake["due_date"] is None


def test_quiet_weeks_on_change_are_no_lost_signal(evaluated_rows):
    brake = evaluated_rows(HISTORIAN + later(HISTORIAN[1:], days=20), *EXPORT_MAPS)
    assert (brake["stops"], brake["alarms_raised"], brake["unsupervised_s"]) == (4, [], 0)
    assert brake["energy_j"] == pytest.approx(2 * expectation(EXPORTS)["energy_j"], rel=0.03)


def test_an_on_change_file_may_end_with_its_last_change(evaluated_rows):
    brake = evaluated_rows(HISTORIAN[:-4], *EXPORT_MAPS)
    assert_as_expected(brake, expectation(EXPORTS))
    assert brake["estimated_stops"] == 0


@pytest.mark.parametrize(("bad_s", "alarms"), [(0.5, []), (1.5, ["signal_lost"])])
def test_bad_quality_on_change_is_a_lost_signal(evaluated_rows, bad_s, alarms):
    bad = later([HISTORIAN[-1].replace("Good", "Bad")], hours=1)
    rows = HISTORIAN + bad + later(HISTORIAN[-1:], hours=1, seconds=bad_s)
    assert evaluated_rows(rows, *EXPORT_MAPS)["alarms_raised"] == alarms


def test_a_gap_raises_its_alarm_a_second_in(evaluated_rows):
    times_s = [n / 50 for n in (*range(101), *range(500, 700))]
    brake = evaluated_rows(["time_s,command", *(f"{time_s},0" for time_s in times_s)])
    (episode,) = brake["alarm_episodes"]
    assert episode["at_s"] == pytest.approx(3, abs=0.01)
    assert episode["cleared_at_s"] == pytest.approx(11, abs=0.05)
    assert "before line 103" in brake["notes"][0]


def test_peak_duty_and_life_at_this_rate(evaluated):
    brake = evaluated(*trace("duty-exceeded"))
    assert brake["peak_duty_ratio"] > max(1, brake["duty_ratio"])
    power_w = brake["energy_j"] / brake["recording"]["duration_s"]
    assert brake["life_at_this_rate_s"] == pytest.approx(brake["remaining_energy_j"] / power_w)


def test_absurd_readings_are_explained(evaluated):
    brake = evaluated(*trace("hoist-10ms"), "--map=coil_current=coil_current,scale=1000")
    assert "signal_lost" in brake["alarms_raised"]
    assert "scale=FACTOR" in brake["notes"][0]


def test_a_coarse_recording_says_so(evaluated_rows):
    header, *rows = trace("hoist-10ms")[0].read_text(encoding="utf-8").splitlines()
    notes = evaluated_rows([header, *rows[::50]])["notes"]
    assert any("500 ms is too coarse to follow a stop" in note for note in notes)


def test_only_some_bookings_are_kept_but_all_are_counted(evaluated, monkeypatch):
    monkeypatch.setattr(findings, "MAX_BOOKINGS", 2)
    brake = evaluated(*trace("duty-within"))
    assert len(brake["bookings"]) == 2
    assert_as_expected(brake, expectation(TRACES / "duty-within"))
