"""Who may read and change, and how that is enforced."""

import asyncio
import time
from unittest.mock import Mock

import pytest
from aiohttp.test_utils import make_mocked_request

from brakewatch.access.throttle import MAX_FAILURES_PER_PAIR
from brakewatch.access.users import Role, UserStore
from brakewatch.config.http import HttpConfig
from brakewatch.outputs.web import expiring_map, sessions
from tests.outputs.web.asking import ask, basic, hidden_fields, sign_in
from tests.outputs.web.sites import PASSWORD, add_users, served, snapshot, status

MAINTENANCE = "/api/v1/brakes/b1/maintenance"
REPLACED = {"work": "replaced"}


@pytest.fixture
async def site(tmp_path):
    add_users(tmp_path)
    async with served(tmp_path, snapshot(status()), host_names=["Edge1.example"]) as running:
        yield running


async def test_a_change_takes_a_named_user_on_loopback_too(site):
    for headers in ({}, basic("admin", "admin"), {"Authorization": "Basic ?"}):
        answer = await ask(site.client, MAINTENANCE, "POST", json=REPLACED, headers=headers)
        assert answer.status == 401
        assert answer.headers["WWW-Authenticate"].startswith("Basic")
    assert (await ask(site.client, "/brakes/b1", "POST", data=REPLACED)).status == 401
    assert site.submitted == []


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
async def test_basic_credentials_are_read_in_either_encoding(site, encoding):
    headers = basic("maintenance", encoding=encoding)
    await ask(site.client, MAINTENANCE, "POST", json=REPLACED, headers=headers)
    assert [user for _, _, user in site.submitted] == ["maintenance"]


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
async def test_another_site_cannot_use_a_users_session(site, headers):
    form = hidden_fields(await sign_in(site.client, "maintenance", next="/brakes/b1"))
    form |= {"work": "measured", "gap_mm": "0.3"}
    for path, body in (
        (MAINTENANCE, {"json": REPLACED}),
        ("/brakes/b1", {"data": form}),
        ("/sign-in", {"data": {"name": "viewer", "password": PASSWORD}}),
        ("/sign-out", {}),
    ):
        assert (await ask(site.client, path, "POST", headers=headers, **body)).status == 403
    assert site.submitted == []
    own = {"Origin": f"http://{site.endpoint}"}
    await ask(site.client, "/brakes/b1", "POST", data=form, headers=own)
    assert len(site.submitted) == 1


async def test_a_form_needs_its_token_and_the_api_needs_json(site):
    await sign_in(site.client, "maintenance")
    form = {"work": "measured", "gap_mm": "0.3", "token": "güessed"}
    assert "Not recorded" in (await ask(site.client, "/brakes/b1", "POST", data=form)).words
    assert (await ask(site.client, MAINTENANCE, "POST", data='{"work": "replaced"}')).status == 415
    for body in (b"[]", b"{", b"\xff", b"[" * 20_000):
        as_json = {"Content-Type": "application/json"}
        answer = await ask(site.client, MAINTENANCE, "POST", data=body, headers=as_json)
        assert answer.status == 400
    assert site.submitted == []


async def test_a_body_of_unstated_length_is_cut_off_too(site):
    async def chunks():
        for _ in range(40):
            yield b"x" * 1000

    form = {"Content-Type": "application/x-www-form-urlencoded"}
    assert (await ask(site.client, "/sign-in", "POST", data=chunks(), headers=form)).status == 413


async def test_failed_sign_ins_lock_the_form_and_the_api_alike(site):
    assert (await ask(site.client, MAINTENANCE, headers=basic("operator"))).status == 200
    for _ in range(MAX_FAILURES_PER_PAIR):
        assert (await sign_in(site.client, "operator", "wrong")).status == 401
    assert "Too many failed sign-ins" in (await sign_in(site.client, "operator")).words
    answer = await ask(site.client, MAINTENANCE, headers=basic("operator"))
    assert answer.status == 429
    assert 0 < int(answer.headers["Retry-After"]) <= 300
    assert (await sign_in(site.client, "viewer")).status == 200


async def test_a_new_password_ends_a_session_and_remembered_credentials(site, tmp_path):
    await sign_in(site.client, "maintenance")
    ways = ({}, basic("maintenance"))
    for expected in (200, 401):
        for headers in ways:
            answer = await ask(site.client, MAINTENANCE, "POST", json=REPLACED, headers=headers)
            assert answer.status == expected
        UserStore(tmp_path).add("maintenance", Role.MAINTENANCE, "another password")


async def test_a_session_ends_after_a_shift(site, monkeypatch):
    assert "Sign out" in (await sign_in(site.client, "viewer")).words
    later_s = time.monotonic() + sessions.SESSION_S
    monkeypatch.setattr(expiring_map, "time", Mock(monotonic=lambda: later_s))
    assert "Sign out" not in (await ask(site.client, "/")).words


async def test_signing_out_ends_the_session_on_the_server(site):
    form = {"name": "viewer", "password": PASSWORD}
    answer = await ask(site.client, "/sign-in", "POST", data=form, allow_redirects=False)
    cookie, *flags = answer.headers["Set-Cookie"].split("; ")
    assert {"HttpOnly", "SameSite=Lax"} <= set(flags)
    await ask(site.client, "/sign-out", "POST")
    assert "Sign out" not in (await ask(site.client, "/", headers={"Cookie": cookie})).words


@pytest.mark.parametrize(
    "wanted", ["//other.example", "/\\other.example", "http://other.example", "/\n"]
)
async def test_signing_in_never_leads_to_another_site(site, wanted):
    form = {"name": "viewer", "password": PASSWORD, "next": wanted}
    answer = await ask(site.client, "/sign-in", "POST", data=form, allow_redirects=False)
    assert answer.headers["Location"] == "/"


async def test_an_unlisted_host_name_must_sign_in_but_can_be_scraped(site):
    async def statuses(host, **headers):
        paths = ("/", "/api/v1/brakes", "/metrics", "/healthz")
        options = {"headers": {"Host": host} | headers, "allow_redirects": False}
        answers = await asyncio.gather(*(ask(site.client, path, **options) for path in paths))
        return [answer.status for answer in answers]

    assert await statuses("rebound.example:9842") == [303, 401, 200, 200]
    assert await statuses("rebound.example", **basic("viewer")) == [200] * 4
    for host in ("localhost:9842", "[::1]:9842", "EDGE1.example."):
        assert await statuses(host) == [200] * 4


@pytest.mark.parametrize(
    ("readers", "address", "may_read"),
    [
        ("local", "::1", True),
        ("local", "192.0.2.7", False),
        ("anyone", "192.0.2.7", True),
        ("users", "127.0.0.1", False),
    ],
)
def test_who_reads_without_a_user(tmp_path, readers, address, may_read):
    transport = Mock(get_extra_info={"peername": (address, 1)}.get)
    request = make_mocked_request(
        "GET", "/", {"Host": "localhost"}, transport=transport, loop=Mock()
    )
    web_sessions = sessions.WebSessions(
        HttpConfig(readers=readers), UserStore(tmp_path), worker=None
    )
    assert (web_sessions.why_sign_in(request) == "") == may_read


async def test_for_users_only_just_the_health_check_is_open(tmp_path):
    async with served(tmp_path, snapshot(status()), readers="users") as site:
        assert "brakewatch user add" in (await ask(site.client, "/brakes/b1")).words
        assert (await ask(site.client, "/metrics")).status == 401
        assert (await ask(site.client, "/healthz")).status == 200
        add_users(tmp_path)
        assert (await ask(site.client, "/metrics", headers=basic("viewer"))).status == 200
        asked = await ask(site.client, "/brakes/b1")
        assert (await sign_in(site.client, "viewer", **hidden_fields(asked))).path == "/brakes/b1"
