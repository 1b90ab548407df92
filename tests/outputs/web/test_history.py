"""Paging through the ledger, and exporting it."""

import csv
import html
import io
import re
from datetime import UTC, datetime

import pytest

from brakewatch_models.alarms import Alarm
from brakewatch_models.events import AlarmAction, AlarmEvent, AlarmState, Booking, Method
from tests.outputs.web.asking import ask
from tests.outputs.web.sites import served, snapshot, status, write_ledger

START_S = datetime(2026, 3, 1, 0, 30, tzinfo=UTC).timestamp()
HOURS = 120


@pytest.fixture
async def client(tmp_path):
    events = []
    for hour in range(HOURS):
        unix_s, alarm = START_S + 3600 * hour, Alarm.DRAGGING if hour % 2 else Alarm.DUTY_HIGH
        events.append(Booking(unix_s, Method.MEASURED, float(hour), stops=1))
        state = AlarmState(alarm, changed_unix_s=unix_s)
        events.append(AlarmEvent(AlarmAction.COMMENTED, state, "tech", "=1+1"))
    write_ledger(tmp_path, events)
    async with served(tmp_path, snapshot(status("hoist"))) as site:
        yield site.client


def zone(cookie):
    return {"headers": {"Cookie": f"brakewatch-zone={cookie}"}}


@pytest.mark.parametrize(("kind", "label"), [("stop", "Older stops"), ("event", "Older alarms")])
async def test_paging_from_a_brakes_page_meets_every_row_once(client, kind, label):
    ids, path = [], "/brakes/hoist"
    while path:
        text = (await ask(client, path)).text
        ids += map(int, re.findall(rf'<details id="{kind}-(\d+)"', text))
        older = re.search(rf'href="([^"]+)">({label}|Older)<', text)
        path = older and html.unescape(older[1])
    assert ids == sorted(set(ids), reverse=True)
    assert len(ids) == HOURS


async def test_programs_page_too(client):
    energies, before = [], ""
    while before is not None:
        page = (await ask(client, f"/api/v1/brakes/hoist/stops?limit=40&before={before}")).json
        energies, before = energies + [stop["energy_j"] for stop in page["stops"]], page["before"]
    assert energies == list(range(HOURS))[::-1]
    query = "class=F&from=2026-03-02T00:00Z&to=2026-03-03T00:00Z"
    events = (await ask(client, f"/api/v1/alarms/history?{query}")).json["events"]
    assert [(event["brake"], event["name"]) for event in events] == [("hoist", "dragging")] * 12


@pytest.mark.parametrize(
    ("cookie", "first_hour"), [("UTC:0", 24), ("Asia/Tokyo:540", 15), ("No/Such_Zone:-180", 27)]
)
async def test_an_exported_day_is_the_browsers_day(client, cookie, first_hour):
    file = await ask(client, "/export.csv?from=2026-03-02&to=2026-03-02", **zone(cookie))
    rows = csv.DictReader(io.StringIO(file.text.removeprefix("\ufeff")))
    assert [float(row["energy_j"]) for row in rows] == list(range(first_hour, first_hour + 24))


async def test_times_follow_the_cookie_and_a_bad_one_does_no_harm(client):
    assert "2026-03-06 08:30:00" in (await ask(client, "/alarms/history", **zone("Japan:540"))).text
    for cookie in ("Europe:60", ":0", "/:999", "x" * 3000, "../UTC:0"):
        assert (await ask(client, "/brakes/hoist", **zone(cookie))).status == 200


async def test_an_export_keeps_text_as_text_and_refuses_bad_input(client):
    assert (await ask(client, "/export.csv?sheet=alarms")).text.count("'=1+1") == HOURS
    for path, reason in {
        "/export.csv?sheet=stop": "Did you mean stops",
        "/export.csv?brake=hoits": "Did you mean hoist",
        "/export.csv?from=yesterday": "not a date",
        "/export.csv?from=2026-03-02&to=2026-03-01": "later than",
        "/alarms/history?before=x": "before",
        f"/brakes/hoist/stops?before={'9' * 30}": "before",
    }.items():
        refused = await ask(client, path)
        assert (refused.status // 100, reason in refused.words) == (4, True)
