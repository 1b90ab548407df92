import pytest

from brakewatch_models.errors import InputError

SAB = """
[brakes.b1]
model = "SAB-60"
voltage_v = 190
inertia_kgm2 = 0.25
speed_rpm = 1450
"""


@pytest.fixture
def files(tmp_path):
    """A brake that stops once in each 10 s, for a minute."""
    rows = [f"{n / 10},{int(n % 100 < 50)}\n" for n in range(600)]
    (tmp_path / "run.csv").write_text("time_s,command\n" + "".join(rows), encoding="utf-8")
    (tmp_path / "brakewatch.toml").write_text(SAB, encoding="utf-8")
    return tmp_path / "run.csv", tmp_path / "brakewatch.toml"


def test_readings_give_the_wear_of_each_stop_in_any_order(evaluated, files):
    brake = evaluated(*files, "--reading=40=0,50", "--reading=0=0.30")
    assert brake["air_gap_mm"] == pytest.approx(0.5 + 2 * 0.2 / 4, abs=0.02)


def test_a_reading_at_the_very_end_counts(evaluated, files):
    assert evaluated(*files, "--reading=60=0.45")["air_gap_mm"] == pytest.approx(0.45)


@pytest.mark.parametrize(
    ("readings", "message"),
    [
        (["0.3"], "such as 120=0.35"),
        (["5=wide"], "not a number"),
        (["61=0.3"], r"61=0\.3: the recording lasts 59\.9 s"),
        (["-1=0.3"], "from its first row"),
        (["5=30"], "5=30: .* not plausible"),
        (["5=0.3", "5=0.4"], "another reading"),
        (["5=0.6", "50=0.3"], "split the recording"),
    ],
)
def test_a_wrong_reading_is_named(replay, files, readings, message):
    with pytest.raises(InputError, match=message):
        replay(*files, *(f"--reading={one}" for one in readings))
