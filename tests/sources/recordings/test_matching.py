import math

import pytest

from brakewatch.config.replay import Column
from brakewatch_models.signals import FIELD_INDEX, Signal


def table(name, cell):
    return f'time_s,command,"{name}"\n0,0,{cell}\n1,0,{cell}\n'


@pytest.mark.parametrize(
    ("name", "cell", "signal", "expected"),
    [
        ("Coil Current", 1.5, "coil_current", 1.5),
        ("coil_current_a", 1.5, "coil_current", 1.5),
        ("coil_current [mA]", 1500, "coil_current", 1.5),
        ("COIL-CURRENT_mA", 1500, "coil_current", 1.5),
        ("Speed in rad/s", math.pi, "speed", 30),
        ("speed (1/min)", 30, "speed", 30),
        ("b1.speed", 30, "speed", 30),
        ("Ambient °F", 212, "ambient", 100),
        ("motor_torque_Nm", -12, "motor_torque", -12),
        ("Motor Torque [N·m]", 12, "motor_torque", 12),
        ("MotorTorqueNm", 12, "motor_torque", 12),
        ("load_torque (kNm)", 0.5, "load_torque", 500),
        ("Load torque in N.m", 5, "load_torque", 5),
        ("Air gap [µm]", 450, "air_gap", 0.45),
        ("Reverse", "TRUE", "reverse", True),
        ("heartbeat", "TRUE", "heartbeat", 1),
        ("heartbeat", 65535, "heartbeat", 65535),
        ("WearSwitch", "TRUE", "wear_switch", True),
    ],
)
def test_a_column_is_found_by_its_name_and_read_in_its_unit(read, name, cell, signal, expected):
    sample = read(table(name, cell)).samples[0]
    assert sample[FIELD_INDEX[Signal(signal)]] == pytest.approx(expected)


def test_a_row_of_units_counts_too(read):
    content = "time,command,coil_current\n[ms],,[mA]\n0,0,1500\n20,0,1500\n"
    assert read(content).samples[1][:2] == (0.02, 1.5)


def test_a_foreign_unit_needs_a_scale(read, refusal):
    assert "scale=FACTOR" in refusal(table("speed [%]", 50))
    assert read(table("speed [%]", 50), "speed=speed [%],scale=18").samples[0].speed_rpm == 900


def test_a_torque_in_percent_is_left_out_unless_it_is_asked_for(read, refusal):
    content = table("motor_torque [%]", 50)
    recording = read(content)
    assert recording.samples[0].motor_torque_nm is None
    assert "was not used" in recording.notes[0]
    assert "scale=FACTOR" in refusal(content, "motor_torque=motor_torque [%]")


def test_a_given_scale_replaces_the_unit(read):
    recording = read(table("I [mA]", 1500), "coil_current=I,scale=0,001, offset=-0.5")
    assert recording.samples[0].coil_current_a == 1


def test_bits_of_one_word(read):
    maps = "command=Word,bit=0", "switch=Word,bit=15", "moving=Word,bit=15,invert"
    assert read(table("Word", -32768), *maps).samples[0][3:6] == (False, True, False)


def test_a_word_without_a_bit_is_noted(read):
    assert "bit=N" in read(table("Word", 6), "switch=Word").notes[0]


def test_a_name_that_looks_like_a_modifier_is_still_a_name(read):
    assert read(table("Contact,invert", 1), "switch=Contact,invert").samples[0].switch is True


def test_a_remark_in_a_matched_name_is_noted(read):
    assert "'Switch (inverted)' was used" in read(table("Switch (inverted)", 1)).notes[0]


def test_a_signal_can_be_left_out(read):
    recording = read(table("speed", 5), "speed=")
    assert list(recording.columns) == ["command"]
    assert not recording.notes


@pytest.mark.parametrize("name", ["Motor.Drehzahl", "sped", "ActVelocity"])
def test_a_lookalike_is_mentioned(read, name):
    assert f'--map "speed={name}"' in read(table(name, 5)).notes[0]


@pytest.mark.parametrize(
    ("maps", "words"),
    [
        (["speed=Rpn"], "Did you mean 'Rpm'?"),
        (["speed=zzz"], "its columns are 'command', 'Rpm'"),
        (["command="], "--map command=COLUMN"),
        (["sped=Rpm"], "Did you mean speed?"),
        (["Rpm"], "SIGNAL=COLUMN"),
        (["speed=Rpm", "speed=command"], "twice"),
        (["speed=Rpm,bit=3"], "speed is a number"),
        (["speed=Rpm,scale=0"], "erases"),
        (["speed=Rpm,scale=x"], "not a number"),
        (["switch=Rpm,bit=64"], "63"),
    ],
)
def test_a_wrong_map_names_the_fix(refusal, maps, words):
    assert words in refusal(table("Rpm", 5), *maps)


def test_two_columns_of_one_name_are_refused(refusal):
    assert "both" in refusal(table("command", 1))


def test_a_column_without_readings_is_refused(refusal):
    assert "--map speed=" in refusal(table("speed", "NaN"))


def test_the_configuration_takes_a_name_or_a_table():
    assert Column.model_validate("Rpm") == Column.model_validate({"column": "Rpm"})


@pytest.mark.parametrize(
    ("levels", "above"),
    [
        ((24.04, 0.08, 0, -0.04), 12),
        ((20, 4, 4, 4), 12),
        ((200, 0, -2, 1), 99),
        ((1, 0.02, 0, 0.01), 0.5),
    ],
)
def test_a_measured_level_needs_above(read, refusal, levels, above):
    content = "time_s,command\n" + "".join(f"{n},{level}\n" for n, level in enumerate(levels))
    assert f'"command=command,above={above}"' in refusal(content)
    recording = read(content, f"command=command,above={above}")
    assert [sample.command for sample in recording.samples] == [True, False, False, False]
    assert not recording.notes
