"""Ranges and signal timing, from made-up records, in the outputs that people and programs read."""

import json
from contextlib import closing

import pytest
from rich.console import Console

from brakewatch import wording
from brakewatch.cli.plant_table import plant_table
from brakewatch.ledger.ledger import Ledger
from brakewatch.ledger.records import Day
from brakewatch.outputs.documents import plant_document
from brakewatch.outputs.status_block.registers import UNKNOWN, StatusBlock
from brakewatch.outputs.web.wear_band import remaining_ranges
from brakewatch_models.events import Booking, Margins, Method, ServiceEntry, Totals, Work
from brakewatch_models.signals import Signal
from brakewatch_models.status import DueAction, Forecast, SignalTiming
from tests.ledger.bookings import batch_of
from tests.outputs.web.asking import ask
from tests.outputs.web.sites import served, snapshot, status
from tests.support.brakes import make_brake

STOP = Booking(
    1.7e9, Method.MEASURED, 520.0, stops=1, energy_low_j=480, energy_high_j=590, load_torque_nm=1.5
)
HOIST = status(
    "hoist",
    fitted=Totals(9, 9, 0, 1.2e6),
    energy_low_j=1.1e6,
    energy_high_j=1.4e6,
    forecast=Forecast(DueAction.REPLACE, 0.5, 500.0),
    last_stop=STOP,
    signal_timing={Signal.SPEED: SignalTiming(0.5, None, 0.1, given=("filter_s",))},
    identified_inertia_kgm2=0.031,
)


@pytest.mark.parametrize(
    ("energies_j", "text"),
    [
        ((1.2e6, 1.1e6, 1.4e6), "1.2 MJ (1.1 to 1.4 MJ)"),
        ((980, 900, 1100), "980 J (0.9 to 1.1 kJ)"),
        ((980, 70, 1100), "980 J (70 J to 1.1 kJ)"),
        ((40, 0, 75), "40 J (0 to 75 J)"),
        ((1.2e6, 1.2e6, 1.2001e6), "1.2 MJ"),
        ((500, None, None), "500 J"),
    ],
)
def test_a_range_has_one_unit_and_is_left_out_where_it_says_nothing(energies_j, text):
    assert wording.energy_with_range(*energies_j) == text


def test_the_document_has_ranges_and_each_signals_timing():
    brake = json.loads(json.dumps(plant_document(snapshot(HOIST))))["brakes"]["hoist"]
    assert (brake["energy_low_j"], brake["energy_high_j"]) == (1.1e6, 1.4e6)
    assert (brake["last_stop"]["energy_high_j"], brake["last_stop"]["load_torque_nm"]) == (590, 1.5)
    unknown = dict.fromkeys(["filter_s", "delay_s", "update_period_s", "zero_offset"])
    assert brake["signal_timing"] == {
        "coil_current": unknown | {"given": []},
        "speed": unknown | {"filter_s": 0.5, "update_period_s": 0.1, "given": ["filter_s"]},
    }


def test_status_shows_them(monkeypatch):
    monkeypatch.setenv("COLUMNS", "140")
    with (console := Console()).capture() as capture:
        console.print(plant_table(plant_document(snapshot(HOIST))))
    words = " ".join(capture.get().split())
    assert "1.2 MJ (1.1 to 1.4 MJ)" in words
    assert "hoist Speed 500 ms (given) not learned yet 100 ms –" in words
    assert "hoist: identified inertia 0.031 kg·m²" in words


def test_the_status_block_has_the_range_in_per_mille_once_there_is_wear():
    shown = snapshot(HOIST, status("new"), slots={"hoist": 0, "new": 1})
    words = StatusBlock().read(shown, shown.monotonic_s, 100, 40)
    assert (words[13:15], words[33:35]) == ([917, 1167], [UNKNOWN, UNKNOWN])


async def test_the_page_shows_them(tmp_path):
    with closing(Ledger(tmp_path)) as ledger:
        ledger.open()
        ledger.commit(batch_of([STOP]))
    async with served(tmp_path, snapshot(HOIST)) as site:
        page = await ask(site.client, "/brakes/hoist")
    assert "Friction energy 1.2 MJ (1.1 to 1.4 MJ)" in page.words
    assert "520 J (480 to 590 J)" in page.words
    assert "Range of energy 480 to 590 J Load torque 1.5 N·m" in page.words
    assert "Coil current not learned yet – not learned yet not learned yet" in page.words
    assert 'class="band"' in page.text


@pytest.mark.parametrize(
    ("work", "after_operations", "expected"),
    [
        (Work.MEASURED, 1, [0.88, 0.91, 0.76, 0.82, 0.46, 0.52]),
        (Work.REPLACED, 1, [0.88, 0.91, 0.78, 0.81, 0.48, 0.51]),
        (Work.ADJUSTED, 2, [0.88, 0.91, 0.76, 0.82, 0.5, 0.5]),
    ],
)
def test_the_wear_band_widens_until_work_closes_it(work, after_operations, expected):
    days = [
        Day(0, Totals(1, 1, 0, 100), ratio, None, None, None, None, Margins(10, 20))
        for ratio in (0.9, 0.8)
    ]
    margins = Margins(10 * after_operations, 20 * after_operations)
    entry = ServiceEntry(1, 0, work, "", "", Totals(after_operations), 0, "", margins=margins)
    found = remaining_ranges(HOIST, days, [entry])
    assert [end for ends in found for end in ends] == pytest.approx(expected)


def test_the_wear_band_of_an_sab_is_the_range_of_its_gap():
    gaps = {"air_gap_mm": 0.6, "air_gap_low_mm": 0.55, "air_gap_high_mm": 0.7}
    forecast = Forecast(DueAction.ADJUST_GAP, 0.4)._replace(**gaps)
    crane = HOIST._replace(brake=make_brake("SAB-60", voltage_v=190), forecast=forecast)
    unbounded = Day(0, Totals(1, 1, 0, 100), 0.8, 0.4, None, None, None, Margins(100, 20), 0.37)
    assert remaining_ranges(crane, [unbounded], []) == [(None, None), pytest.approx((0.2, 0.5))]
