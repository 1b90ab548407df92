"""The daemon and `notify test`, against a real SMTP server and a webhook."""

import asyncio
import json
import logging
import re
import time
from datetime import datetime
from io import StringIO

import pytest

from brakewatch.access.users import Role, User
from brakewatch.config.load import load
from brakewatch.errors import ServiceError
from brakewatch.notify.messages import Notification
from brakewatch.notify.receivers import receivers_of
from brakewatch.notify.sender import Sender
from brakewatch_models.alarms import Alarm
from brakewatch_models.commands import Maintain
from brakewatch_models.errors import InputError
from brakewatch_models.events import Work
from tests.daemon.test_process import command, process
from tests.deploy.files import DOCS
from tests.notify.receivers import SECRET
from tests.support.daemon import running_daemon
from tests.support.site import brake_table, write_config
from tests.support.waiting import eventually

FITTER = User("fitter", Role.MAINTENANCE)
NAME = "<b>Süd & 1"


def receiver(name, url=None, keys=""):
    return f"[notify.{name}]\n{f'url = {url!r}' if url else ''}\n{keys}\n"


def is_settled(site):
    """Whether the daemon has noted on disk that nothing waits."""
    saved = json.loads((site.folder / "data" / "notifications.json").read_text())
    return not any(notice["untold"] for each in saved.values() for notice in each["notices"])


async def test_an_alarm_arrives_once_through_an_outage_and_two_kills(site, mail, webhook):
    brakes = brake_table(NAME), brake_table("second", 1)
    site.write(*brakes, receiver("mail", mail.url()), receiver("hook"))
    env = {"BRAKEWATCH_NOTIFY__HOOK__URL": webhook.url()}
    await mail.stop()
    webhook.status = 503
    async with process(site, env=env) as first:
        await command(site, "maintain", NAME, "used", "--energy-j", "8e7")
        await eventually(lambda: webhook.requests >= 2)
        status = (await command(site, "status")).stdout
        first.stop(kill=True)
    assert "notify hook: it answers with HTTP status 503" in status
    assert "notify mail: it refuses the connection" in status

    async with process(site, env=env) as second:
        await eventually(lambda: len(second.logged("a notification waits")) == 2)
        await mail.start()
        webhook.status = 200
        await eventually(lambda: mail.messages and webhook.messages and is_settled(site))
        second.stop(kill=True)

    async with process(site, env=env) as third:
        await command(site, "maintain", "second", "used", "--energy-j", "8e7")
        await eventually(lambda: len(third.logged("notified")) >= 2)

    for server in (mail, webhook):
        assert [message.title for message in server.messages] == [
            f"Maintenance required: {brake}: Life low" for brake in (NAME, "second")
        ]
        body = server.messages[0].body
        assert f"Brake: {NAME} (BXL-12-10)" in body
        assert "life_low" in body
        assert Alarm.LIFE_LOW.value.remedy in body
        assert f"http://{second.addresses['http']}/brakes/%3Cb%3ES%C3%BCd%20%26%201" in body
    assert mail.content_types == {"text/plain"}
    stored = [path.read_bytes() for path in (site.folder / "data").glob("*.json")]
    assert SECRET not in str([first.log, second.log, third.log, status, stored])


async def test_a_dead_plc_is_one_message_and_a_hanging_receiver_holds_up_nothing(
    site, mail, webhook
):
    brakes = [
        brake_table(f"b{word}", word).replace("signal_lost_s = 3", f"signal_lost_s = {2 + word}")
        for word in range(4)
    ]
    classes = 'classes = ["F", "C", "M"]'
    site.write(*brakes, receiver("mail", mail.url(), classes), receiver("hook", webhook.url()))
    webhook.answers.clear()
    async with running_daemon(site.config) as daemon:
        await daemon.submit("b0", Maintain(Work.USED, energy_j=8e7), FITTER)
        await eventually(lambda: webhook.requests and mail.messages)
        await site.make_stop()
        await eventually(lambda: daemon.feed.snapshot.brakes["b0"].lifetime.stops == 1)
        assert webhook.messages == []
        webhook.answers.set()
        await site.plc.stop()
        await eventually(lambda: len(mail.messages) > 1 and is_settled(site))
    _, dead = mail.messages
    assert dead.title == "Check function: 4 brakes: Signal lost from plc"
    assert "Brakes: b0, b1, b2, b3" in dead.body
    assert [message.title for message in webhook.messages] == ["Maintenance required: b0: Life low"]


async def test_the_digest_lists_heavy_stops_and_due_work(site, webhook, monkeypatch):
    in_an_hour = datetime.fromtimestamp(time.time() + 3600).astimezone()
    site.write(
        brake_table("hoist", keys="allowable_energy_j = 1000"),
        brake_table("worn", 1),
        receiver("office", webhook.url(), f'classes = []\ndigest = "{in_an_hour:%H:%M}"'),
    )
    saved, real_time = site.folder / "data" / "notifications.json", time.time
    async with running_daemon(site.config) as daemon:
        await daemon.submit("worn", Maintain(Work.USED, energy_j=9e7), FITTER)
        await site.make_stop(0)
        await site.make_stop(1)
        await eventually(lambda: saved.exists() and '"count":1' in saved.read_text())
    monkeypatch.setattr(time, "time", lambda: real_time() + 3 * 3600)
    async with running_daemon(site.config):
        await eventually(lambda: webhook.messages)
    ((title, body, _),) = webhook.messages
    assert title.endswith("heavy stops on 1 brake, work due on 1")
    assert "- hoist: 1 stop, the heaviest 594 J (59% of the limit)" in body
    assert "- worn: Replace now" in body
    assert json.loads(saved.read_text())["office"]["digest"]["waiting"] is None


async def test_notify_test_tells_which_receiver_failed_and_why(site, mail, webhook):
    site.write(brake_table("hoist"), receiver("mail", mail.url()), receiver("hook", webhook.url()))
    webhook.status = 401
    result = await command(site, "notify", "test")
    assert result.returncode == 1
    assert "mail (E-Mail): sent." in result.stdout
    assert "hook (JSON): failed: it refuses the user, the password or the token." in result.stdout
    assert SECRET not in result.stdout + result.stderr
    assert "alarms of class F, M for all brakes" in mail.messages[0].body


async def test_one_wrong_address_neither_repeats_nor_blocks_the_others_mail(mail):
    sender = Sender(mail.url("nobody@plant.example,fitter@plant.example"))
    sender._service.request_rate_per_sec = 0
    for _ in range(4):
        with pytest.raises(ServiceError):
            await asyncio.to_thread(sender.send, Notification("title", "body"))
    assert "an address" in await asyncio.to_thread(sender.send, Notification("title", "body"))
    assert [message.to for message in mail.messages] == ["fitter@plant.example"]


@pytest.mark.parametrize(("markup", "escaped"), [("html", "&lt;b&gt;"), ("markdown", r"\[a\]")])
async def test_text_stays_text_where_a_receiver_reads_markup(webhook, markup, escaped):
    text = "<b>[a](b) *c* :smile:"
    await asyncio.to_thread(
        Sender(f"{webhook.url()}?format={markup}").send, Notification(text, text)
    )
    ((title, body, _),) = webhook.messages
    assert escaped in body
    assert ":smile:" in body
    assert set(title).isdisjoint("<[*")


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        (receiver("night-shift"), "BRAKEWATCH_NOTIFY__NIGHT_SHIFT__URL"),
        (receiver("a", f"nosuch://{SECRET}"), "notify.a.url: Apprise cannot use"),
        (receiver("a", f"slack://{SECRET}"), "notify.a.url: Apprise cannot use"),
        (f'[notify]\nurl = "json://{SECRET}"', r"such as \[notify.mail\]"),
        (receiver("a", keys='classes = ["failure"]'), "notify.a.classes.0: must be 'F'"),
        (receiver("a", keys="digest = 7"), 'such as "06:30"'),
        (receiver("a", keys='page_url = "edge1"'), "notify.a.page_url"),
    ],
)
def test_a_bad_receiver_is_refused_without_its_secret(tmp_path, table, reason, monkeypatch):
    monkeypatch.setattr(logging.getLogger(), "handlers", [logging.StreamHandler(log := StringIO())])
    with pytest.raises(InputError, match=reason) as refusal:
        receivers_of(load(write_config(tmp_path, brake_table("hoist"), table)))
    assert SECRET not in f"{refusal.value}{log.getvalue()}"


def test_apprise_understands_the_manuals_urls():
    manual = (DOCS / "notifications.md").read_text(encoding="utf-8")
    urls = re.findall(r"^\|[^|]+\| `(\w+://[^`]+)`", manual, re.MULTILINE)
    assert len({Sender(url).service_name for url in urls}) == 5


def test_an_area_that_no_brake_has_is_a_warning(tmp_path):
    tables = brake_table("hoist", keys='area = "yard"'), receiver("a", keys='areas = ["yrad"]')
    (warning,) = load(write_config(tmp_path, *tables)).warnings
    assert "Did you mean yard" in warning
