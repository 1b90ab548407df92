import pytest

from brakewatch_models import catalog
from brakewatch_models.errors import InputError


def test_every_model_is_found_by_its_own_name_and_has_a_coil():
    assert len(catalog.devices()) == 141
    for model, device in catalog.devices().items():
        assert catalog.find(model) == (device, None)
        assert catalog.find(model.lower().replace("-", " ")).device is device
        assert catalog.coils()[model]


@pytest.mark.parametrize(
    ("order_code", "model", "voltage_v"),
    [
        ("BXW-02-12H-24V-7", "BXW-02-10H", 24),
        ("BXL-06-12S1G 24V 11DIN", "BXL-06-10", 24),
        ("BXL-08-10G 90 V 14JIS", "BXL-08-10", 90),
        ("BXL-10-10N-015-171V-18", "BXL-10-10N-015", 171),
        ("BXH-06-12S2 DC45V", "BXH-06-10", 45),
        ("BXR-14-20-038-24V-28DIN", "BXR-14-20-038", 24),
        ("BXR-015-10LE-006-C5", "BXR-015-10LE", None),
        ("111-12-11", "111-12", None),
        ("101-06-13G 24V 12DIN", "101-06", 24),
        ("546-12-34-NF 24V", "546-12-34", 24),
        ("SAB - 60 P 190 + H (d=25)", "SAB-60", 190),
        ("sab400 N 205V", "SAB-400", 205),
        ("SAB-20", "SAB-20", None),
        (" BXL–12–10 ", "BXL-12-10", None),
    ],
)
def test_order_codes(order_code, model, voltage_v):
    match = catalog.find(order_code)
    assert (match.device.model, match.voltage_v) == (model, voltage_v)


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("BXL-13-10", "BXL-12-10"),
        ("BXL-12-100", "BXL-12-10"),
        ("BLX-12-10", "BXL-12-10"),
        ("SAB-600", "SAB-60"),
        ("BXW-02-10", "BXW-02-10L or BXW-02-10H"),
        ("BXL-12-10N", "BXL-12-10N-022"),
        ("112-05", "112-05-13"),
        ("125-14-12", "125-1"),
        ("", "brakewatch catalog"),
    ],
)
def test_a_near_miss_is_refused_with_a_suggestion(typed, offered):
    with pytest.raises(InputError, match=offered):
        catalog.find(typed)


@pytest.mark.parametrize(
    ("order_code", "model", "kinds"),
    [
        ("121-08-10", "121-08-10", "clutch clutch"),
        ("121-08-10G 24V", "121-08-10", "clutch clutch"),
        ("121-10-20G", "121-10", "clutch brake"),
        ("122-12-20G", "122-12", "clutch clutch brake"),
        ("125-10-12", "125-10", "clutch brake"),
        ("1251012", "125-10", "clutch brake"),
        ("126-06-4B", "126-06", "clutch brake"),
        ("cbw 16", "CBW-16", "clutch brake"),
        ("CMW-08-H", "CMW-08", "clutch brake"),
        ("CBW-08N-H10R-30", "CBW-08", "clutch brake"),
        ("CBW-10N-H10R-30", "CBW-10", "clutch brake"),
    ],
)
def test_a_units_parts_have_the_times_and_total_energy_of_the_101_and_111(order_code, model, kinds):
    unit = catalog.read(order_code)
    assert (unit.model, [part.device.kind for part in unit.parts]) == (model, kinds.split())
    for device in (part.device for part in unit.parts):
        single = catalog.devices()[f"{101 if device.kind == 'clutch' else 111}-{model[4:6]}"]
        for key in ("total_energy_j", "pull_in_s", "torque_rise_s", "drop_out_s"):
            assert getattr(device, key) == getattr(single, key)


def test_only_one_unit_has_a_printed_inertia():
    assert catalog.find("121-08-10").device.rotor_inertia_kgm2 == 0.000475
    assert catalog.find("125-10-12").device.rotor_inertia_kgm2 is None


@pytest.mark.parametrize(
    ("size", "clutch_ms", "brake_ms"),
    [
        ("06", (8, 5, 5), (5, 7, 4)),
        ("08", (9, 8, 8), (5, 7, 5)),
        ("10", (10, 10, 11), (7, 8, 7)),
        ("12", (13, 12, 18), (9, 9, 7)),
        ("16", (18, 16, 23), (14, 10, 11)),
        ("20", (27, 20, 37), (15, 25, 20)),
        ("25", (45, 26, 45), (21, 34, 38)),
    ],
)
def test_the_times_with_over_excitation(size, clutch_ms, brake_ms):
    series = ("101", "111", "CS", "122", *(("CSZ", "BSZ") if size <= "08" else ()))
    for part in (part for name in series for part in catalog.read(f"{name}-{size}").parts):
        device = part.boosted
        times_ms = [1000 * s for s in (device.pull_in_s, device.torque_rise_s, device.drop_out_s)]
        assert times_ms == pytest.approx(clutch_ms if device.kind == "clutch" else brake_ms)


def test_only_the_bxw_s_is_for_standstill():
    found = [model for model, device in catalog.devices().items() if device.allows_no_stop]
    assert found == [f"BXW-0{size}-10S" for size in range(1, 6)]
