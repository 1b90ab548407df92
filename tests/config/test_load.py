from dataclasses import fields
from importlib.resources import files

import pytest
from hypothesis import given
from hypothesis import strategies as st

from brakewatch.config.brake_table import BrakeTable
from brakewatch.config.load import load
from brakewatch_models import catalog, coverage
from brakewatch_models.device import Coil, Device
from brakewatch_models.errors import InputError
from brakewatch_models.signals import Instant
from brakewatch_models.supervisor import Supervisor
from tests.support.brakes import make_brake

STARTER = files("brakewatch.config").joinpath("starter.toml").read_text(encoding="utf-8")


@pytest.fixture
def read(tmp_path):
    def read(*edits, text=STARTER, encoding="utf-8"):
        for old, new in edits:
            assert old in text
            text = text.replace(old, new, 1)
        (tmp_path / "plant.toml").write_bytes(text.encode(encoding))
        return load(tmp_path / "plant.toml")

    return read


def test_the_starter(read, tmp_path):
    config = read()
    hoist = config.brakes["hoist"]
    assert (config.data_dir, str(config.http.listen)) == (tmp_path / "data", "127.0.0.1:9842")
    assert (config.opcua, config.modbus_server) == (None, None)
    assert (hoist.torque_nm, hoist.inertia_kgm2, hoist.poll_s) == (16, 0.0283375, 0.02)
    assert hoist.signals == {"command", "switch", "coil_current", "speed"}


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_however_notepad_saved_it(read, encoding, line_end):
    text = STARTER.replace("[brakes.hoist", '[brakes."Kran Süd"').replace("\n", line_end)
    assert list(read(text=text, encoding=encoding).brakes) == ["Kran Süd"]


FAULTS = [
    ("data_dir =", "datadir =", "datadir: unknown key. Did you mean data_dir"),
    ('"127.0.0.1:9842"', '"9842"', "http.listen: write a host and a port"),
    ("poll_ms = 20", "pollms = 20", "sources.plc1.pollms: unknown key. Did you mean poll_ms"),
    ("speed_rpm = 1800", "speed_rmp = 1800", "speed_rmp: unknown key. Did you mean speed_rpm"),
    ("voltage_v = 24", "voltage_v = 48", "voltage_v: BXL-12-10 has no 48 V coil. Choose 24 or 90"),
    ("= 2.45", "= 16", "brakes.hoist.load_torque_nm: 16 N·m is not below"),
    ("switch = {", "swich = {", "signals.swich: unknown signal. Did you mean switch"),
    ('"int16"', '"int16", source = "plc2"', "signals.speed.source: there is no source 'plc2'"),
    ("scale = 0.001", "invert = true", "signals.coil_current.invert: coil_current is a number"),
    ("inertia_kgm2 = 0.028", "inertia_kgm2 = nan", "inertia_kgm2: must be a finite number"),
]
LONE_FAULTS = [
    ('"BXL-12-10"', '"BXL-12-11"', "brakes.hoist.model: .* Did you mean BXL-12-10"),
    ('"BXL-12-10"', '"111-08"', "torque_nm: the catalogue has none"),
    ('model = "BXL-12-10"', "", "brakes.hoist.model: missing"),
    ('source = "plc1"', 'source = "plc"', "brakes.hoist.source: .* Did you mean plc1"),
    ("command = {", "moving = {", "signals.command: missing"),
    ('address = "holding:2", type = "int16"', 'node = "ns=2;s=x"', "plc1 takes an address"),
    ("modbus+tcp://", "modbus://", "sources.plc1.url: must begin with"),
    ("speed_rpm = 1800", "speed_rpm = true", "speed_rpm: must be a number"),
    ('load = "gravity"', "notches = 2", "notches: BXL-12-10 has no torque ring"),
    ('load = "gravity"', "thresholds.coil_low = 1", "Did you mean coil_low_ratio"),
    ('load = "gravity"', "thresholds.coil_low_ratio = 55", "coil_low_ratio: must be less"),
    ("[brakes.hoist]", "[[brakes]]", "brakes: begin each"),
    ("[brakes.hoist]", '[brakes."a/b"]', "a name is"),
    ("= 0.028", "= 0,028", r"line \d+.*with a point"),
    ('"gravity"', "gravity", r"line \d+.*in quotes"),
    ('"data"', '"C:\\Users\\me"', r"line \d+.*Windows path"),
    ('"gravity"', "\u201cgravity\u201d", r"line \d+.*straight quotes"),
]


@pytest.mark.parametrize(("old", "new", "message"), FAULTS + LONE_FAULTS)
def test_a_fault_names_the_file_the_key_and_the_fix(read, old, new, message):
    with pytest.raises(InputError, match=f"plant.toml: .*{message}"):
        read((old, new))


def test_all_faults_come_at_once(read):
    with pytest.raises(InputError) as refusal:
        read(*(fault[:2] for fault in FAULTS))
    assert [message for _, _, message in FAULTS if message not in str(refusal.value)] == []


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"none\.toml: no such file.*brakewatch init"):
        load(tmp_path / "none.toml")


def test_the_environment_wins_and_keeps_the_case_of_names(read, monkeypatch):
    monkeypatch.setenv("BRAKEWATCH_HTTP__LISTEN", "127.0.0.1:1234")
    monkeypatch.setenv("BRAKEWATCH_OPCUA__LISTEN", "127.0.0.1:1235")
    monkeypatch.setenv("BRAKEWATCH_BRAKES__HOIST_1__SPEED_RPM", "900")
    monkeypatch.setenv("BRAKEWATCH_SOURCES__UA__PASSWORD", "12345678")
    text = STARTER.replace("brakes.hoist", "brakes.Hoist-1")
    config = read(text=text + '[sources.UA]\nurl = "opc.tcp://127.0.0.1:1"\nusername = "u"')
    assert (config.http.listen.port, config.opcua.listen.port) == (1234, 1235)
    assert config.brakes["Hoist-1"].speed_rpm == 900
    assert config.sources["UA"].password.get_secret_value() == "12345678"


@pytest.mark.parametrize(
    "line", ['pasword = "s3cret"', "password = s3cret", 'password = ["s3cret"]']
)
def test_no_error_shows_a_password(read, line):
    with pytest.raises(InputError) as refusal:
        read(text=f'{STARTER}[sources.ua]\nurl = "opc.tcp://127.0.0.1:1"\n{line}')
    assert "s3cret" not in str(refusal.value)


def test_every_column_of_the_catalogue_is_a_key_and_wins():
    assert {each.name for each in (*fields(Device), *fields(Coil))} <= set(BrakeTable.model_fields)
    brake = make_brake(total_energy_j=5e6, voltage_v=48, power_w=24)
    assert (brake.device.total_energy_j, brake.coil.rated_current_a) == (5e6, 0.5)


def test_a_brake_can_be_described_without_a_model():
    brake = make_brake(None, torque_nm=32, total_energy_j=1e8, allowable_power_w=200, current_a=1)
    assert {"life_low", "duty_high", "coil_open"} <= {a.key for a in coverage.alarms_on(brake)}
    off = {rule.alarm.key: rule.why_off for rule in coverage.rules(brake)}
    assert off["overspeed"] == "needs the parameter max_rpm"


def test_notches_ac_side_switching_and_over_excitation():
    sab = make_brake("SAB - 60 P 190", voltage_v=None, notches=5, boost_s=0.3, hold_voltage_v=95)
    assert sab.torque_nm == 51
    assert sab.coil.expected_current_a == pytest.approx(50 / 190 / 2)
    hoist = make_brake(switching="ac")
    assert (hoist.engage_s, hoist.torque_rise_s) == (0.18, 0.095)


VALUES = st.sampled_from(
    [
        "0",
        "-1",
        "1e-300",
        "1e300",
        "0.5",
        "7",
        "1" + "0" * 400,
        "inf",
        "true",
        '""',
        '"x"',
        "[]",
        "{}",
    ]
)


@given(
    st.sampled_from(list(catalog.devices())),
    st.dictionaries(st.sampled_from(list(BrakeTable.model_fields)), VALUES, max_size=3),
)
def test_any_values_give_a_working_brake_or_a_clean_refusal(tmp_path, model, keys):
    keys = {"model": f'"{model}"', "inertia_kgm2": 0.01, "speed_rpm": 900} | keys
    path = tmp_path / "any.toml"
    path.write_text("[brakes.b]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items()))
    try:
        brake = load(path, needs_sources=False).brakes["b"]
    except InputError as refusal:
        problems = refusal.problems
    else:
        problems = ()
        assert Supervisor(brake, Instant(0, 1.8e9)).status().lifetime.energy_j == 0
    assert all(problem.startswith(f"{path}: brakes.b") for problem in problems)
