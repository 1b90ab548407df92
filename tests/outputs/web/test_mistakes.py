"""The page's answers to a counter that jumps, and to a value that was configured wrongly."""

import html
import re

import aiohttp
import pytest

from tests.outputs.web.asking import ask, hidden_fields, sign_in
from tests.outputs.web.sites import add_users
from tests.support.daemon import running_daemon
from tests.support.site import STOP_J, Site, brake_table
from tests.support.waiting import eventually

PATH = "/brakes/hoist"


@pytest.fixture
async def site(tmp_path):
    site = Site(tmp_path)
    add_users(tmp_path / "data")
    await site.plc.start()
    site.write()
    async with running_daemon(site.config) as daemon:
        url, jar = f"http://{daemon.endpoints['http']}", aiohttp.CookieJar(unsafe=True)
        async with aiohttp.ClientSession(url, cookie_jar=jar) as client:
            site.daemon, site.client = daemon, client
            site.hoist = lambda: daemon.feed.snapshot.brakes["hoist"]
            await sign_in(client, "maintenance")
            await site.make_stop()
            await eventually(lambda: site.hoist().fitted.stops)
            yield site
    await site.plc.stop()


def form_with(page, button):
    """Returns the fields of the form that has this button, or None."""
    for form in re.findall(r"<form.*?</form>", page.text, re.S):
        if f">{button}</button>" in form:
            inputs = re.findall(r'<input[^>]*name="(\w+)"[^>]*value="([^"]*)"', form)
            return {name: html.unescape(value) for name, value in inputs}
    return None


async def test_a_counters_jump_is_rejected_or_accepted_in_its_alarm(site):
    for work, said in (("rejected", "Rejected 30,000"), ("accepted", "Accepted 30,000")):
        site.count(0, 30_000)
        await eventually(lambda: any(alarm.active for alarm in site.hoist().alarms))
        form = form_with(await ask(site.client, PATH), "Reject")
        page = await ask(site.client, PATH, "POST", data=form | {"work": work})
        assert f"{said} operations" in page.words
        assert form_with(page, "Reject") is None
    assert site.hoist().fitted.operations == 30_001


async def test_a_changed_inertia_offers_its_correction_once(site):
    site.write(brake_table("hoist").replace("0.028", "0.014"))
    await site.daemon.reload()
    page = await ask(site.client, PATH)
    assert "Configuration changed" in page.words
    question = await ask(site.client, PATH, "POST", data=form_with(page, "Correct"))
    assert "Before 594 J" in question.words
    page = await ask(site.client, PATH, "POST", data=hidden_fields(question))
    assert site.hoist().fitted.energy_j == pytest.approx(STOP_J / 2, rel=0.02)
    assert form_with(page, "Correct") is None
