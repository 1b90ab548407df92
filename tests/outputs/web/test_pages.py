"""What the pages say of a given state."""

import gc
import html
import re
import sys
from dataclasses import replace
from random import Random

import pytest
from yarl import URL

from brakewatch import dates
from brakewatch.ledger.database import ledger_in
from brakewatch.ledger.records import Day
from brakewatch.outputs.web import overview, trends
from brakewatch.simulator.rigs import CRANE
from brakewatch.snapshot import SourceStatus
from brakewatch_models.alarms import BRAKE_ALARMS, Alarm, Health
from brakewatch_models.brake import Brake
from brakewatch_models.catalog import devices
from brakewatch_models.device import Coil, Device
from brakewatch_models.events import AlarmState, ServiceEntry, Totals, Work
from brakewatch_models.status import DueAction, Forecast, GapSource, Proof, ProofSource
from brakewatch_models.supervisor import Supervisor
from tests.outputs.web.asking import ask, sign_in
from tests.outputs.web.sites import add_users, served, snapshot, status

DAY_S = 86400


def named(base, name):
    return base._replace(brake=replace(base.brake, name=name))


def names(shown, **query):
    return [row.brake.name for row in overview.listing(shown, query).page.rows]


def test_the_most_urgent_brake_comes_first():
    ended = (AlarmState(Alarm.DUTY_HIGH, acknowledged=False),)
    expected = [
        status("failure", health=Health.FAILURE),
        status("check", health=Health.CHECK_FUNCTION),
        status("blocked", health=Health.OUT_OF_SPECIFICATION, ok_to_start=False),
        status("a warning", health=Health.OUT_OF_SPECIFICATION, ok_to_start=True),
        status("maintenance", health=Health.MAINTENANCE_REQUIRED),
        status("unseen", alarms=ended),
        status("sooner", forecast=Forecast(DueAction.REPLACE, 0.9, due_date="2030-01-01")),
        status("later", forecast=Forecast(DueAction.REPLACE, 0.3, due_date="2031-01-01")),
        status("no date", forecast=Forecast(DueAction.REPLACE, 0.3)),
        status("all unknown", forecast=Forecast()),
    ]
    shuffled = Random(1).sample(expected, len(expected))
    assert names(snapshot(*shuffled)) == [one.brake.name for one in expected]


def test_areas_and_due_dates_filter_and_names_sort_by_their_numbers():
    def brake(name, area, due_in_days):
        one = status(name)
        due = dates.iso_time(one.unix_s + due_in_days * DAY_S)[:10]
        forecast = Forecast(DueAction.REPLACE, 0.5, due_date=due)
        return one._replace(brake=replace(one.brake, area=area), forecast=forecast)

    worn = status("worn", forecast=Forecast(DueAction.REPLACE, 0.0))
    shown = snapshot(
        brake("h10", "Bay 2", 30), brake("h9", "Bay 2", 31), brake("a", "Bay 10", 2), worn
    )
    assert names(shown, sort="name") == ["h9", "h10", "a", "worn"]
    assert names(shown, due="soon", sort="due") == ["worn", "a", "h10"]
    assert names(shown, area="Bay 2", due="soon") == ["h10"]
    assert [area.name for area in overview.listing(shown, {}).areas] == ["Bay 2", "Bay 10"]


async def test_an_adjustable_brake_shows_its_gap_its_rotor_and_its_last_test(tmp_path):
    forecast = Forecast(DueAction.ADJUST_GAP, 0.4, remaining_stops=158, rotor_mm=11.0)._replace(
        air_gap_mm=0.6,
        air_gap_low_mm=0.55,
        air_gap_high_mm=0.66,
        air_gap_from=GapSource.TIMING,
        air_gap_by_timing_mm=0.6,
        air_gap_by_energy_mm=0.45,
        air_gap_note="The gap has grown faster than the energy explains.",
    )
    proof = Proof(1_900_022_400, 72.0, ProofSource.MOTOR_TORQUE)
    crane = status(forecast=forecast, last_proof=proof)._replace(brake=CRANE.brake())
    async with served(tmp_path, snapshot(crane)) as site:
        words = (await ask(site.client, "/brakes/crane")).words
        assert "40% of gap interval" in (await ask(site.client, "/")).words
    device = crane.brake.device
    rotor = (11.0 - device.rotor_min_mm) / (device.rotor_new_mm - device.rotor_min_mm)
    for expected in (
        "Gap interval left 40%",
        f"Rotor life left {rotor:.0%}",
        "0.60 mm (0.55 to 0.66 mm) Known from release time",
        forecast.air_gap_note,
        "Held at least 72 N·m on 2030-03-1",
        "From release time From energy Range",
        "Limit 0.8 mm",
    ):
        assert expected in words


def test_unacknowledged_alarms_are_counted_with_the_services_and_without_shelved_ones():
    unseen = AlarmState(Alarm.DUTY_HIGH, active=True, acknowledged=False)
    alarms = (unseen, unseen._replace(acknowledged=True), unseen._replace(shelved_until_unix_s=1))
    shown = snapshot(status(alarms=alarms), service_alarms=(unseen,))
    assert overview.listing(shown, {}).unacknowledged == 2


async def test_a_large_plant_is_paged_searched_and_printed_whole(tmp_path):
    base = status()
    brakes = [named(base, f"b{number:03}") for number in range(120)]
    slipping = (AlarmState(Alarm.SLIPPING, active=True),)
    brakes[77] = brakes[77]._replace(health=Health.FAILURE, alarms=slipping)
    shown = snapshot(*brakes)
    paged = [name for page in "123" for name in names(shown, page=page)]
    assert paged == names(shown, page="all")
    assert names(shown, page="99") == paged[100:]
    assert names(shown, page="-1") == paged[:50]
    assert names(shown, search="bxl SLIP") == names(shown, health="failure") == ["b077"]
    assert "b077" not in names(shown, health="normal", page="all")
    async with served(tmp_path, shown) as site:
        first = await ask(site.client, "/")
        assert "1 of 120 brakes needs attention" in first.words
        assert first.text.count('scope="row"') == 50
        assert (await ask(site.client, "/?page=all")).text.count('scope="row"') == 120
        assert "No brake matches" in (await ask(site.client, "/?search=<x>")).words


async def test_any_printable_name_is_text_and_its_link_leads_to_it(tmp_path):
    random, base = Random(2), status()
    signs = "<>&\"'{}%?#+;:=. aÄ制🛑"
    chosen = ["<script>", "{{ 7*7 }}", "a%2Fb", "100%25", "..."]
    chosen += ["x" + "".join(random.choices(signs, k=8)) + "x" for _ in range(20)]
    async with served(tmp_path, snapshot(*(named(base, name) for name in chosen))) as site:
        page = await ask(site.client, "/")
        links = re.findall(r'<a href="(/brakes/[^"]*)">([^<]*)</a>', page.text)
        assert sorted(html.unescape(name) for _, name in links) == sorted(chosen)
        for link, name in links:
            assert f"<h1>{name}</h1>" in (await ask(site.client, URL(link, encoded=True))).text


async def test_every_kind_of_device_has_a_page_before_its_first_sample(tmp_path):
    add_users(tmp_path)
    kinds = {
        (one.kind, one.actuation, one.total_energy_ends, not one.total_energy_j): one
        for one in devices().values()
    }
    brakes = [Brake(one.model, one, Coil(), 10, 0.01, 100) for one in (*kinds.values(), Device())]
    statuses = [Supervisor(brake, dates.now()).status() for brake in brakes]
    async with served(tmp_path, snapshot(*statuses)) as site:
        await sign_in(site.client, "maintenance")
        for brake in brakes:
            words = (await ask(site.client, f"/brakes/{brake.name}")).words
            assert "State unknown Command unknown" in words
            assert "OK to start unknown" in words
            assert ("Adjusted the air gap" in words) == brake.device.adjustable


@pytest.mark.parametrize("path", ["/", "/alarms", "/alarms/history", "/export", "/brakes/b"])
async def test_a_page_that_was_sent_keeps_no_snapshot_in_memory(tmp_path, path):
    add_users(tmp_path)
    shown = snapshot(named(status(alarms=(AlarmState(Alarm.SLIPPING, active=True),)), "b"))
    async with served(tmp_path, shown) as site:
        await sign_in(site.client, "maintenance")
        gc.disable()  # as the daemon nearly does
        try:
            references = sys.getrefcount(shown)
            for _ in range(10):
                assert (await ask(site.client, path)).status == 200
            assert sys.getrefcount(shown) < references + 5
        finally:
            gc.enable()


async def test_every_alarm_shows_its_remedy(tmp_path):
    states = tuple(AlarmState(alarm, active=True, acknowledged=False) for alarm in BRAKE_ALARMS)
    async with served(tmp_path, snapshot(status(alarms=states))) as site:
        text = html.unescape(re.sub("</?code>", "`", (await ask(site.client, "/brakes/b1")).text))
    assert all(alarm.value.remedy in text for alarm in BRAKE_ALARMS)
    assert "may go unseen" in text


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"simulated": True}, "Simulated data"),
        ({"sources": {"plc1": SourceStatus(False, problem="No reply.")}}, "Source plc1 is down"),
        ({"service_alarms": (AlarmState(Alarm.STORAGE_FAILED, active=True),)}, "Storage failed"),
    ],
)
async def test_both_pages_say_what_limits_their_data(tmp_path, changes, words):
    async with served(tmp_path, snapshot(status())) as site:
        for shown in (False, True):
            for path in ("/", "/brakes/b1"):
                assert (words in (await ask(site.client, path)).words) == shown
            site.feed.publish(snapshot(status(), **changes), [], [])


async def test_a_damaged_ledger_leaves_the_live_half_of_the_page(tmp_path):
    ledger_in(tmp_path).write_bytes(b"not a database" * 100)
    async with served(tmp_path, snapshot(status(duty_ratio=0.42))) as site:
        words = (await ask(site.client, "/brakes/b1")).words
        assert (await ask(site.client, "/api/v1/brakes/b1/stops")).status == 503
    assert "Duty 42%" in words
    assert "The history cannot be read" in words


@pytest.mark.parametrize(("due_in_days", "reaches_zero"), [(200, True), (900_000, False)])
def test_ten_years_of_wear_make_a_small_chart_with_marks_and_a_forecast(due_in_days, reaches_zero):
    now_s = dates.now().unix_s
    days = [
        Day(now_s - DAY_S * ago, Totals(1, 1, 0, 500.0), 0.5 + ago / 7300, None, 16, 0.03, 0.08)
        for ago in range(3650, 0, -1)
    ]
    due = dates.iso_time(now_s + due_in_days * DAY_S)[:10]
    current = status(forecast=Forecast(DueAction.REPLACE, 0.5, due_date=due))
    entry = ServiceEntry(1, days[0].start_unix_s, Work.REPLACED, "tech", "", Totals(), 0, "BXL")
    (chart,) = trends.wear_charts(current, days, [entry])
    assert ">Replaced</text>" in chart
    assert bool(re.search(r'class="dashed" d="M\S+ 500h0L1000.0 1000"', chart)) == reaches_zero
    assert sum(map(len, [chart, *trends.daily_charts(current.brake, days)])) < 80_000
