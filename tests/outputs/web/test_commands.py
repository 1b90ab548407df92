"""The API and the forms, against the real daemon and its ledger."""

import asyncio
import json

import aiohttp
import pytest

from brakewatch.simulator.programme import Cycle
from brakewatch.simulator.rigs import CRANE, HOIST
from tests.outputs.web.asking import ask, basic, hidden_fields, sign_in
from tests.outputs.web.sites import real_site
from tests.support.waiting import eventually

RESTING = ("gap", "refusing", "retried", "reloaded", "confirmed", "held", "dated")
RIGS = [
    HOIST._replace(cycles=(Cycle(1200, rest_s=0.5, run_s=0.4),)),
    HOIST._replace(name="worn", cycles=(Cycle(1200, rest_s=3600),)),
    *(CRANE._replace(name=name, cycles=(Cycle(1450, rest_s=3600),)) for name in RESTING),
]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with real_site(tmp_path_factory.mktemp("site"), RIGS) as running:
        yield running


@pytest.fixture
async def client(site):
    async with aiohttp.ClientSession(site.url, cookie_jar=aiohttp.CookieJar(unsafe=True)) as one:
        yield one


async def post(client, path, user="maintenance", headers=(), **fields):
    headers = basic(user) | dict(headers)
    return await ask(client, f"/api/v1/brakes/{path}", "POST", json=fields, headers=headers)


async def record_of(client, brake):
    return (await ask(client, f"/api/v1/brakes/{brake}/maintenance")).json["maintenance"]


async def form_of(client, brake, **typed):
    page = await sign_in(client, "maintenance", next=f"/brakes/{brake}")
    return hidden_fields(page) | typed


async def test_stops_are_listed_newest_first(client):
    async def two_stops():
        stops = (await ask(client, "/api/v1/brakes/hoist/stops?limit=2")).json["stops"]
        return len(stops) == 2 and stops

    newer, older = await eventually(two_stops)
    assert newer["time"] > older["time"]
    assert newer["energy_j"] > 0
    for limit in ("0", "1001", "x", "9" * 5000):
        assert (await ask(client, f"/api/v1/brakes/hoist/stops?limit={limit}")).status == 400


async def test_a_reading_is_recorded_under_its_users_name(client):
    answer = await post(client, "gap/maintenance", work="measured", gap_mm="0,45", note="Round 3")
    assert answer.json["air_gap_mm"] == 0.45
    (entry,) = await record_of(client, "gap")
    assert (entry["user"], entry["gap_mm"], entry["note"]) == ("maintenance", 0.45, "Round 3")


async def test_work_is_dated_repeated_back_and_any_entry_is_undone(client):
    form = await form_of(client, "dated", date="2020-02-03", gap_mm="hidden", torque_nm="0,07 kNm")
    page = await ask(client, "/brakes/dated", "POST", data=form | {"work": "tested"})
    assert "Recorded as entry 1. Tested: held 70 N·m, dated 2020-02-03." in page.words
    assert "Held 70 N·m on 2020-02-03" in page.words
    rotor_only = {"work": "measured", "gap_mm": "", "rotor_mm": "11", "date": ""}
    page = await ask(client, "/brakes/dated", "POST", data=form | rotor_only)
    assert "Recorded as entry 2. Measured: rotor 11.00 mm." in page.words
    assert (await post(client, "dated/maintenance", work="undo", entry=1)).status == 200
    tested, _, undo = await record_of(client, "dated")
    assert (tested["torque_nm"], tested["date"][:7], undo["undoes"]) == (70, "2020-02", 1)
    assert "Last brake test None on record" in (await ask(client, "/brakes/dated")).words


async def test_an_operator_handles_an_alarm(client):
    await post(client, "worn/maintenance", work="used", energy_j=80e6)

    async def handle(action, **fields):
        answer = await post(client, f"worn/alarms/life_low/{action}", "operator", **fields)
        return answer.json["alarms"][0]

    assert (await post(client, "worn/alarms/life_low/acknowledge", "viewer")).status == 403
    assert (await handle("acknowledge"))["acknowledged"]
    assert (await handle("comment", note="Spare ordered"))["note"] == "Spare ordered"
    assert (await handle("shelve", duration_s=60))["shelved_until"]
    assert (await handle("unshelve"))["shelved_until"] is None


async def test_the_services_own_alarm_can_be_shelved(client):
    for action, fields, left in (("shelve", {"duration_s": 60}, 1), ("unshelve", {}, 0)):
        path = f"/api/v1/service/alarms/storage_failed/{action}"
        answer = await ask(client, path, "POST", json=fields, headers=basic("operator"))
        assert len(answer.json["alarms"]) == left


@pytest.mark.parametrize(
    ("path", "fields", "status", "reason"),
    [
        ("refusing/maintenance", {"work": "measured", "gap_mm": 5}, 422, "Did you mean 0.5?"),
        ("refusing/maintenance", {"work": "measured", "gap": 0.5}, 422, "Did you mean gap_mm?"),
        ("refusing/maintenance", {"work": "mesured"}, 422, "Did you mean measured"),
        ("refusing/maintenance", {"work": "measured", "gap_mm": True}, 422, "not a number"),
        ("refusing/maintenance", {"work": "used", "energy_j": float("nan")}, 422, "not a number"),
        ("refusing/maintenance", {"work": "used", "energy_j": "200,000"}, 422, "ambiguous"),
        ("refusing/maintenance", {"work": "replaced", "note": ["x"]}, 422, "note"),
        ("refusing/maintenance", {"work": "replaced", "note": "x" * 1001}, 422, "1000"),
        ("refusing/maintenance", {"work": "replaced", "note": "x" * 40_000}, 413, "32 KiB"),
        ("refusing/maintenance", {"work": "reconfigured"}, 422, "not known"),
        ("refusing/maintenance", {"work": "inspected", "date": "3.2.20"}, 422, "not a date"),
        ("refusing/maintenance", {"work": "undo"}, 422, "no entry"),
        ("refusing/alarms/life_lo/acknowledge", {}, 422, "Did you mean life_low"),
        ("refusing/alarms/life_low/silence", {}, 422, "no action"),
        ("refusing/alarms/life_low/shelve", {}, 422, "duration_s is missing"),
        ("refusin/maintenance", {"work": "replaced"}, 404, "Did you mean refusing"),
    ],
)
async def test_bad_input_is_refused_with_the_fix(client, path, fields, status, reason):
    answer = await post(client, path, **fields)
    assert answer.status == status
    assert reason in answer.json["error"].replace("1,000", "1000")
    assert await record_of(client, "refusing") == []


async def test_a_retry_under_one_key_records_once(client):
    def send(key):
        return post(
            client, "retried/maintenance", headers={"Idempotency-Key": key}, work="replaced"
        )

    answers = await asyncio.gather(send("a"), send("a"), send("a"), send("b"))
    assert {answer.status for answer in answers} == {200}
    assert len(await record_of(client, "retried")) == 2


async def test_a_form_that_is_sent_twice_records_once(client):
    form = await form_of(client, "reloaded", work="measured", gap_mm="0.4", energy_j="hidden")
    for _ in range(2):
        assert "Recorded" in (await ask(client, "/brakes/reloaded", "POST", data=form)).words
    assert len(await record_of(client, "reloaded")) == 1
    await ask(client, "/brakes/reloaded", "POST", data=form | {"gap_mm": "0.45"})
    assert len(await record_of(client, "reloaded")) == 2


async def test_a_confirmation_holds_only_for_the_record_that_was_shown(client):
    path = "/brakes/confirmed"
    question = await ask(
        client, path, "POST", data=await form_of(client, "confirmed", work="replaced")
    )
    assert "Record confirmed as replaced?" in question.words
    await post(client, "confirmed/maintenance", work="measured", gap_mm=0.4)
    again = await ask(client, path, "POST", data=hidden_fields(question))
    assert "has changed since" in again.words
    for _ in range(2):
        assert "Recorded" in (await ask(client, path, "POST", data=hidden_fields(again))).words
    assert [entry["work"] for entry in await record_of(client, "confirmed")] == [
        "measured",
        "replaced",
    ]


async def test_what_was_typed_outlasts_the_end_of_a_sign_in(client):
    form = await form_of(client, "held", work="measured", gap_mm="0.55", note="Long\nstory")
    await ask(client, "/sign-out", "POST")
    asked = await ask(client, "/brakes/held", "POST", data=form)
    assert asked.status == 401
    page = await sign_in(client, "maintenance", **hidden_fields(asked))
    assert 'value="0.55"' in page.text
    assert ">Long\nstory</textarea>" in page.text
    assert await record_of(client, "held") == []


async def test_no_password_reaches_the_log(client, site):
    await sign_in(client, "typed-in-the-wrong-field", "wrong-secret")
    host, port = site.daemon.addresses["http"].split(":")
    reader, writer = await asyncio.open_connection(host, port)
    writer.write(b"GET / HTTP/1.1\r\nAuthorization : Basic wrong-secret\r\n\r\n")
    assert b" 400 " in await reader.read()
    writer.close()
    await writer.wait_closed()
    await eventually(lambda: site.daemon.logged("sign-in failed"))
    assert "wrong-" not in json.dumps(site.daemon.log)
