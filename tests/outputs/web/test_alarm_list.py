"""The plant's alarms: their grouping, their list, and acknowledging many at once."""

import html
import re
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from brakewatch.outputs.web.standing_alarms import by_cause, urgency
from brakewatch_models.alarms import Alarm
from brakewatch_models.events import AlarmState
from tests.outputs.web.asking import ask, basic, hidden_fields, sign_in
from tests.outputs.web.sites import add_users, served, snapshot, status

BASE = status()


def new(alarm, **changes):
    return AlarmState(alarm, True, False, True, raised_unix_s=1e9)._replace(**changes)


def brake(name, area, *alarms):
    return BASE._replace(brake=replace(BASE.brake, name=name, area=area), alarms=alarms)


PLANT = snapshot(
    brake("b10", "Quay", new(Alarm.SIGNAL_LOST), new(Alarm.LIFE_LOW, acknowledged=True)),
    brake("b9", "Quay", new(Alarm.SIGNAL_LOST), new(Alarm.DUTY_HIGH, shelved_until_unix_s=2e9)),
    brake("b1", "", new(Alarm.SLIPPING)),
    service_alarms=(new(Alarm.STORAGE_FAILED, active=False, symptom=False),),
)


@pytest.fixture(scope="module")
def data_dir(tmp_path_factory):
    add_users(folder := tmp_path_factory.mktemp("data"))
    return folder


def bulk_form(page):
    token = re.search(r'name="shown" value="([^":]+)"', page.text)[1]
    return hidden_fields(page) | {"shown": html.unescape(token)}


def acknowledged(site):
    return sorted((name, command.alarm.key) for name, command, _ in site.submitted)


async def test_a_broken_coil_is_one_card(data_dir):
    keys = "cooldown dragging duty_high fails_to_release coil_open stop_energy_exceeded life_low"
    states = [new(Alarm[key.upper()]) for key in keys.split()]
    async with served(data_dir, snapshot(brake("b1", "", *states))) as site:
        text = (await ask(site.client, "/brakes/b1")).text
    assert re.findall(r'<article id="alarm-(\w+)', text) == ["coil_open", "life_low"]
    assert text.count('<details id="alarm-') == 5


@given(st.dictionaries(st.sampled_from(Alarm), st.tuples(st.booleans(), st.booleans())))
def test_no_alarm_is_lost_or_put_under_a_less_urgent_one(flags):
    states = [
        new(alarm, active=active, shelved_until_unix_s=1.0 if shelved else None)
        for alarm, (active, shelved) in flags.items()
    ]
    groups = by_cause(states)
    listed = [state for cause, followers in groups for state in (cause, *followers)]
    assert sorted(listed, key=states.index) == states
    assert all(urgency(cause) <= urgency(it) for cause, followers in groups for it in followers)


async def test_filters_select_the_same_on_the_page_and_in_the_api(data_dir):
    lost = ["b9 signal_lost", "b10 signal_lost"]
    async with served(data_dir, PLANT) as site:
        for query, expected in {
            "": ["b1 slipping", *lost, "b10 life_low", "None storage_failed", "b9 duty_high"],
            "area=Quay&state=unacknowledged": lost,
            "alarm=signal_lost": lost,
            "class=F": ["b1 slipping", "None storage_failed"],
            "brake=b9&state=shelved": ["b9 duty_high"],
            "brake=b1&area=Quay": [],
        }.items():
            alarms = (await ask(site.client, f"/api/v1/alarms?{query}")).json["alarms"]
            assert [f"{alarm['brake']} {alarm['name']}" for alarm in alarms] == expected
            page = await ask(site.client, f"/alarms?{query}")
            assert page.text.count('scope="row"') == len(expected)
        for query, hint in {
            "area=Quai": "Quay",
            "class=X": "F, C",
            "state=activ": "active",
        }.items():
            refused = await ask(site.client, f"/alarms?{query}")
            assert (refused.status, hint in refused.words) == (422, True)


async def test_only_what_was_shown_is_acknowledged(data_dir):
    async with served(data_dir, PLANT) as site:
        form = bulk_form(await sign_in(site.client, "operator", next="/alarms"))
        later = snapshot(
            brake("b10", "Quay", new(Alarm.SIGNAL_LOST, active=False), new(Alarm.DRAGGING)),
            brake("b9", "Quay", new(Alarm.SIGNAL_LOST, raised_unix_s=2e9)),
            brake("b1", "", new(Alarm.SLIPPING, symptom=False)),  # this would now allow a start
        )
        site.feed.publish(later, [], [])
        page = await ask(site.client, "/alarms", "POST", data=form)
        assert acknowledged(site) == [("b10", "signal_lost")]
        assert "This also ends 1 fault that blocks a start" in page.words
        unknown = await ask(site.client, "/alarms", "POST", data=form | {"shown": "old"})
        assert "out of date" in unknown.words
        assert len(site.submitted) == 1


async def test_bulk_acknowledgement_takes_an_operator_and_a_clear_filter(data_dir):
    async with served(data_dir, PLANT) as site:

        async def post(user, **fields):
            path = "/api/v1/alarms/acknowledge"
            return await ask(site.client, path, "POST", json=fields, headers=basic(user))

        assert (await post("viewer")).status == 403
        for fields in ({"area": None}, {"area": ""}, {"aera": "Quay"}, {"note": "x" * 1001}):
            assert (await post("operator", **fields)).status == 422
        assert not site.submitted
        assert (await post("operator", area="Quay")).json == {"acknowledged": 2}
        assert acknowledged(site) == [("b10", "signal_lost"), ("b9", "signal_lost")]
