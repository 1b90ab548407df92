import asyncio
import random
import struct
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from asyncua import ua
from asyncua.ua import ua_binary, uaerrors
from structlog.testing import capture_logs

from brakewatch.errors import ServiceError
from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import StatusCodeError
from brakewatch.outputs.opcua.services.decoding import Body
from tests.outputs.opcua.clients import (
    HUNG_UP,
    Subscription,
    ask,
    core,
    element,
    event_filter,
    field,
    item,
    new_client,
    open_channel,
    own,
    read,
)
from tests.outputs.opcua.plant import serving

HELLO = ua_binary.uatcp_to_binary(ua.MessageType.Hello, ua.Hello())
MANY = struct.pack("<i", 2**31 - 1)


@asynccontextmanager
async def socket_to(url):
    reader, writer = await asyncio.open_connection("127.0.0.1", urlsplit(url).port)
    try:
        yield reader, writer
    finally:
        writer.close()
        with suppress(ConnectionError):
            await writer.wait_closed()


async def last_words(reader):
    received = await reader.read()
    start = received.rindex(b"ERRF") + 8
    return ua.StatusCode(int.from_bytes(received[start : start + 4], "little")).name


async def test_a_port_in_use_is_named(plant, data_dir, url):
    with pytest.raises(ServiceError, match=r"127\.0\.0\.1:\d+.*opcua\.listen"):
        async with serving(plant, data_dir, listen=urlsplit(url).netloc):
            pass


async def test_idle_connections_give_way_to_clients(url, client, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CONNECTIONS", 3)
    async with socket_to(url) as (oldest, _), socket_to(url), new_client(url) as newcomer:
        assert await last_words(oldest) == "BadTcpServerTooBusy"
        for each in (client, newcomer):
            assert (await read(each, "hoist.State")).StatusCode.is_good()


async def test_what_stays_silent_is_closed(url, monkeypatch):
    async with new_client(url) as patient:
        monkeypatch.setattr(limits, "MAX_SESSION_TIMEOUT_S", 0.0)
        async with open_channel(new_client(url)) as silent:
            token = (await ask(silent, "CreateSession")).Parameters.AuthenticationToken
        with monkeypatch.context() as patch:
            patch.setattr(limits, "MAX_WAIT_FOR_SESSION_S", 1.0)
            async with socket_to(url) as (reader, _):
                assert await last_words(reader) == "BadTimeout"
        assert (await read(patient, "hoist.State")).StatusCode.is_good()
    async with open_channel(new_client(url)) as late:
        late.uaclient.protocol.authentication_token = token
        with pytest.raises(uaerrors.BadSessionIdInvalid):
            await ask(late, "ActivateSession")


async def test_sessions_are_capped_but_a_crashed_clients_gives_way(url, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SESSIONS", 2)
    async with open_channel(new_client(url)) as crashed:
        await crashed.create_session()
        await ask(crashed, "ActivateSession")
    async with AsyncExitStack() as stack:
        for _ in range(2):
            await stack.enter_async_context(new_client(url))
        with pytest.raises(uaerrors.BadTooManySessions):
            await stack.enter_async_context(new_client(url))


async def test_subscriptions_are_capped_for_each_session_and_in_all(client, operator, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SUBSCRIPTIONS_PER_SESSION", 2)
    monkeypatch.setattr(limits, "MAX_SUBSCRIPTIONS", 3)
    for each, allowed in ((client, 2), (operator, 1)):
        for _ in range(allowed):
            await Subscription.create(each)
        with pytest.raises(uaerrors.BadTooManySubscriptions):
            await Subscription.create(each)


async def test_monitored_items_are_capped_and_a_closed_session_frees_its_own(url, monkeypatch):
    monkeypatch.setattr(limits, "MAX_MONITORED_ITEMS", 3)
    monkeypatch.setattr(limits, "MAX_EVENT_ITEMS_PER_NODE", 1)
    events = item(core("Server"), ua.AttributeIds.EventNotifier, Filter=event_filter())
    for _ in range(2):
        async with new_client(url) as client:
            subscription = await Subscription.create(client)
            results = await subscription.monitor(events, events, *[item(own("hoist.Stops"))] * 3)
            assert [each.StatusCode.is_good() for each in results] == [
                True,
                False,
                True,
                True,
                False,
            ]
            assert results[-1].StatusCode.name == "BadTooManyMonitoredItems"


async def test_a_request_and_its_response_may_span_chunks_up_to_the_caps(client):
    asked = [ua.ReadValueId(own("hoist.State"), 13)] * limits.MAX_OPERATIONS
    results = (await ask(client, "Read", NodesToRead=asked)).Results
    assert [each.Value.Value for each in results] == ["engaged"] * limits.MAX_OPERATIONS
    with pytest.raises(uaerrors.BadTooManyOperations):
        await ask(client, "Read", NodesToRead=[*asked, asked[0]])
    schema = ua.ReadValueId(core("OpcUa_BinarySchema"), 13)
    with pytest.raises(uaerrors.BadResponseTooLarge):
        await ask(client, "Read", NodesToRead=[schema] * 1000)


async def test_a_stranger_gets_no_room_for_a_large_request(url):
    async with open_channel(new_client(url)) as stranger:
        with capture_logs() as logs, pytest.raises(HUNG_UP):
            await ask(stranger, "GetEndpoints", "x" * limits.MAX_REQUEST_BEFORE_SESSION_BYTES)
    assert logs[0]["reason"] == "BadRequestTooLarge"


@pytest.mark.parametrize(
    ("sent", "code"),
    [
        (b"GET / HT", "BadTcpMessageTypeInvalid"),
        (b"HELF" + MANY, "BadTcpMessageTooLarge"),
        (HELLO + b"MSGF" + struct.pack("<i", 100), "BadTcpMessageTypeInvalid"),
        (HELLO + b"OPNF" + struct.pack("<i", 16) + bytes(8), "BadSecurityChecksFailed"),
    ],
)
async def test_a_broken_stream_is_ended_with_the_reason(url, client, sent, code):
    async with socket_to(url) as (reader, writer):
        writer.write(sent)
        assert await last_words(reader) == code
    assert (await read(client, "hoist.State")).StatusCode.is_good()


@pytest.mark.parametrize(
    "variant",
    [
        b"\x80" + MANY,
        b"\x8c" + MANY + struct.pack("<i", -4),
        b"\xc1" + struct.pack("<iiii", 0, 2, 1000, 1000),
        (b"\x98" + struct.pack("<i", 1)) * 10_000,
    ],
    ids=["endless nulls", "strings that step back", "a hollow matrix", "deep nesting"],
)
def test_a_few_bytes_cannot_decode_into_much(variant):
    with pytest.raises(StatusCodeError, match="BadDecodingError"):
        Body(variant).take(ua.Variant)


async def test_garbled_requests_get_an_answer_and_never_an_internal_error(client, monkeypatch):
    subscription = await Subscription.create(client)
    where = element("Like", field("Message"), "a%"), element("OfType", core("BaseEventType"))
    wanted = event_filter(*where, fields=["Time"])
    items = [
        item(core("Server"), ua.AttributeIds.EventNotifier, Filter=wanted),
        item(own("hoist.DutyRatio"), Filter=ua.DataChangeFilter(1, 2, 5.0)),
    ]
    path = ua.BrowsePath(own("hoist"), ua.RelativePath.from_string("/2:Signals/2:Speed"))
    refresh = core("ConditionType"), core("ConditionType_ConditionRefresh"), [ua.Variant(1)]
    requests = {
        "Read": {"NodesToRead": [ua.ReadValueId(core("Server_NamespaceArray"), 13, "1:2")]},
        "Browse": {"NodesToBrowse": [ua.BrowseDescription(own("hoist.Signals"))]},
        "TranslateBrowsePathsToNodeIds": {"BrowsePaths": [path]},
        "Call": {"MethodsToCall": [ua.CallMethodRequest(*refresh)]},
        "CreateMonitoredItems": {"SubscriptionId": subscription.id, "ItemsToCreate": items},
        "ModifySubscription": {"SubscriptionId": subscription.id},
        "GetEndpoints": {"EndpointUrl": "opc.tcp://[::1]:4840"},
    }
    rng = random.Random(4)

    def garbled(request):
        data = bytearray(ua_binary.struct_to_binary(request))
        start = len(data) - len(ua_binary.struct_to_binary(request.Parameters))
        for _ in range(rng.randint(1, 2)):
            data[rng.randrange(start, len(data))] = rng.choice(
                (0, 1, 2, 128, 255, rng.randrange(256))
            )
        return bytes(data)

    with monkeypatch.context() as patch, capture_logs() as logs:
        patch.setattr("asyncua.client.ua_client.struct_to_binary", garbled)
        for name, fields in list(requests.items()) * 150:
            with suppress(ua.UaStatusCodeError):
                await ask(client, name, **fields)
    assert [log for log in logs if "unknown field" not in log["event"]] == []
    assert (await read(client, "hoist.State")).StatusCode.is_good()


def test_the_manual_states_the_caps():
    manual = (Path(__file__).parents[3] / "docs" / "scada.md").read_text("utf-8")
    table = manual[manual.index("## Limits") :]
    counts = {name: cap for name, cap in vars(limits).items() if name.isupper()}
    for name, cap in counts.items():
        if not name.endswith(("_S", "_BYTES")):
            assert f"{cap:,}" in table, name
