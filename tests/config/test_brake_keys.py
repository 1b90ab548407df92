import pytest

from brakewatch.config.load import load
from brakewatch_models.errors import InputError

LOAD = "inertia_kgm2 = 0.028\nspeed_rpm = 1500\n"


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "plant.toml").write_text(text, encoding="utf-8")
        return load(tmp_path / "plant.toml", needs_sources=False)

    return read


def test_an_area(read):
    brake = f'[brakes.a]\nmodel = "SAB-20"\n{LOAD}'
    assert read(brake).brakes["a"].area == ""
    assert read(f'{brake}area = " Halle Süd "').brakes["a"].area == "Halle Süd"
    with pytest.raises(InputError, match=r"brakes\.a\.area: must be one line"):
        read(f'{brake}area = "two\\nlines"')


def table(model, keys="", name="a"):
    return f'[brakes.{name}]\nmodel = "{model}"\n{LOAD}{keys}\n'


def warned(config, about):
    return [line for line in config.warnings if about in line]


@pytest.mark.parametrize(
    ("code", "limit_rpm"), [("546-12-34-NS 24V 10DIN", 30), ("546-12-34NF", 50), ("546-12-34", 100)]
)
def test_the_order_code_names_the_teeth(read, code, limit_rpm):
    assert read(table(code)).brakes["a"].engage_limit_rpm == limit_rpm


def test_only_design_p_has_a_torque_ring(read):
    with_ring, without = (read(table(f"SAB-60 {it} 190", "notches = 5")) for it in "PN")
    assert (with_ring.brakes["a"].torque_nm, without.brakes["a"].torque_nm) == (51, 60)
    assert not warned(with_ring, "notches")
    assert warned(without, "brakes.a.notches: design N has no torque ring")


@pytest.mark.parametrize(
    ("code", "keys", "days"),
    [
        ("SAB - 60 P 190 (d=25)", "", 180),
        ("SAB - 60 P 190 + H (d=25)", "", 90),
        ("SAB-60", "hand_lever = true", 90),
        ("SAB-60 N 190+H", "thresholds.gap_check_days = 180", 180),
    ],
)
def test_a_hand_lever_asks_for_more_gap_readings(read, code, keys, days):
    assert read(table(code, keys)).brakes["a"].thresholds.gap_check_days == days


@pytest.mark.parametrize(
    ("code", "keys", "warning"),
    [
        (
            "SAB-10",
            'columns.switch = { column = "S1" }',
            "switch: the maker offers no micro-switch",
        ),
        ("SAB-2 P 24", "", "model: design P has a torque ring"),
        ("SAB-60 P 190", "voltage_v = 24", "voltage_v: the order code says 190 V"),
        ("546-12-34-NS", 'teeth = "saw"', "teeth: the order code says NS"),
        ("BXW-05-10S", "stops_at_speed = true", "is rated for standstill only"),
        ("121-08-10", 'kind = "brake"', "kind: 121-08-10 has two clutches"),
        ("125-10-12", 'kind = "brake"', "part_of: missing"),
        ("125-10-12", 'kind = "brake"\npart_of = "feeder"', "'feeder' has no other part"),
    ],
)
def test_a_contradiction_is_a_warning(read, code, keys, warning):
    assert warned(read(table(code, keys)), warning)


def test_a_switch_that_the_user_has_fitted_is_no_contradiction(read):
    keys = 'micro_switch = true\ncolumns.switch = { column = "S1" }'
    assert not warned(read(table("SAB-10", keys)), "micro-switch")


def test_over_excitation_shortens_the_times_that_are_not_given(read):
    brake = read(table("111-12", "boost_s = 0.02\ndrop_out_s = 0.03")).brakes["a"]
    assert (brake.engage_s, brake.torque_rise_s, brake.release_s) == (0.009, 0.009, 0.03)
    assert read(table("111-12")).brakes["a"].engage_s == 0.027


def test_a_power_on_type_on_a_shaft_takes_four_fifths_of_the_power(read):
    keys = "allowable_power_w = 200\nshaft_mounted = true"
    assert read(table("101-10", keys)).brakes["a"].device.allowable_power_w == 160
    with pytest.raises(InputError, match="only for power-on types"):
        read(table("SAB-20", keys))


def test_each_part_of_a_unit_is_a_device(read):
    parts = (table("125-10-12", f'kind = "{it}"\npart_of = "x"', it) for it in ("clutch", "brake"))
    config = read("".join(parts))
    found = [(it.device.model, it.engage_s, it.coil.voltage_v) for it in config.brakes.values()]
    assert found == [("125-10 clutch", 0.025, 24), ("125-10 brake", 0.018, 24)]
    assert not warned(config, "part_of")
    with pytest.raises(InputError, match=r"a\.kind: missing; 125-10 has a clutch and a brake"):
        read(table("125-10-12"))


OWN = '[models."Disc 32"]\nmaker = "Example"\ntorque_nm = 32\npower_w = 40\npull_in_s = 0.09\n'


def test_an_own_model_serves_several_brakes(read):
    text = OWN + table("Disc 32", "voltage_v = 24") + table("Disc 32", "torque_nm = 23", "b")
    a, b = read(text + "voltage_v = 205").brakes.values()
    assert (a.device.model, a.device.maker, a.device.actuation) == ("Disc 32", "Example", "spring")
    assert (a.torque_nm, b.torque_nm, b.release_s) == (32, 23, 0.09)
    assert (a.coil.rated_current_a, b.coil.rated_current_a) == (40 / 24, 40 / 205)


@pytest.mark.parametrize(
    ("model_keys", "brake", "fault"),
    [
        ("", table("disc32"), r"brakes\.a\.model: .*Did you mean Disc 32"),
        ("torque = 3", table("Disc 32"), r"models\.Disc 32\.torque: unknown key"),
        ("speed_rpm = 3", table("Disc 32"), r"models\.Disc 32\.speed_rpm: unknown key"),
        ("air_gap_max_mm = 0.5", table("Disc 32"), r"models\.Disc 32\.air_gap_max_mm: needs"),
        ("voltage_v = 24", table("Disc 32", "voltage_v = 205"), "Disc 32 has no 205 V coil"),
    ],
)
def test_a_fault_in_an_own_model_is_reported_once(read, model_keys, brake, fault):
    with pytest.raises(InputError, match=fault) as error:
        read(f"{OWN}{model_keys}\n{brake}")
    assert len(error.value.problems) == 1


def test_an_own_model_hides_the_catalogues(read):
    config = read("[models.SAB-20]\ntorque_nm = 17\n" + table("SAB-20"))
    assert (config.brakes["a"].torque_nm, config.brakes["a"].device.maker) == (17, None)
    assert warned(config, "the catalogue has a model of this name")


def test_a_mistaken_unit_in_an_own_model_is_a_warning(read):
    assert warned(read(f"{OWN}drop_out_s = 8\n{table('Disc 32')}"), "drop_out_s: 8 s is very large")
