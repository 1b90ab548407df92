import asyncio

import pytest
from asyncua import ua
from asyncua.ua import uaerrors

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.services.channel import SecureChannel
from tests.outputs.opcua.clients import (
    Subscription,
    ask,
    core,
    item,
    new_client,
    open_channel,
    own,
    read,
)

CURRENT = own("hoist.Signals.CoilCurrent")
OVERFLOW = 0x480


@pytest.fixture
async def drive(plant, operator):
    """Sets the coil's current, and returns once the server has seen that."""
    witness = await Subscription.create(operator)
    await witness.monitor(item(CURRENT))
    rated_a = plant.status("hoist").brake.coil.rated_current_a

    async def drive(*shares):
        for share in shares:
            plant.set("hoist", on=True, current_share=share)
            plant.run(0.1)
            while (await witness.next_value()).Value.Value != rated_a * share:
                pass

    drive.rated_a = rated_a
    await drive(1.0)
    return drive


async def shares_seen(subscription, drive):
    await subscription.publish()
    return [round(value.Value.Value / drive.rated_a, 2) for value in subscription.values]


async def test_only_changes_are_sent(plant, client):
    subscription = await Subscription.create(client)
    await subscription.monitor(item(own("hoist.Stops")))
    for stops in range(3):
        assert (await subscription.next_value()).Value.Value == stops
        assert (await subscription.publish()).NotificationMessage.NotificationData == []
        plant.stop_once("hoist")


async def test_the_servers_clock_ticks(client):
    subscription = await Subscription.create(client)
    await subscription.monitor(item(core("Server_ServerStatus_CurrentTime")))
    first, second = await subscription.next_value(), await subscription.next_value()
    assert second.Value.Value > first.Value.Value


@pytest.mark.parametrize("kind", [ua.DeadbandType.Absolute, ua.DeadbandType.Percent])
async def test_a_deadband_hides_neither_slow_drift_nor_a_lost_signal(plant, client, drive, kind):
    width = 0.1 * drive.rated_a if kind == ua.DeadbandType.Absolute else 100 * 0.1 / 1.5
    wanted = ua.DataChangeFilter(ua.DataChangeTrigger.StatusValue, kind, width)
    subscription = await Subscription.create(client)
    await subscription.monitor(item(CURRENT, Filter=wanted))
    await drive(0.96, 0.92, 0.88, 0.84)
    assert await shares_seen(subscription, drive) == [1.0, 0.88]
    subscription.values.clear()
    plant.cut_off("hoist")
    assert (await subscription.next_value()).StatusCode.name == "BadNoCommunication"


@pytest.mark.parametrize(
    ("size", "discard_oldest", "kept", "codes"),
    [
        (1, True, [0.7], [0]),
        (3, True, [0.9, 0.8, 0.7], [OVERFLOW, 0, 0]),
        (3, False, [1.0, 0.9, 0.7], [0, 0, OVERFLOW]),
    ],
)
async def test_a_full_queue_keeps_the_newest_value(
    client, drive, size, discard_oldest, kept, codes
):
    subscription = await Subscription.create(client)
    await subscription.monitor(item(CURRENT, QueueSize=size, DiscardOldest=discard_oldest))
    await drive(0.9, 0.8, 0.7)
    assert await shares_seen(subscription, drive) == kept
    assert [value.StatusCode.value for value in subscription.values] == codes


async def test_a_sampling_interval_holds_changes_back_until_it_is_shortened(client, drive):
    subscription = await Subscription.create(client)
    (created,) = await subscription.monitor(item(CURRENT, SamplingInterval=600e3))
    await drive(0.9, 0.8)
    assert await shares_seen(subscription, drive) == [1.0]
    faster = ua.MonitoredItemModifyRequest(created.MonitoredItemId, ua.MonitoringParameters())
    await ask(client, "ModifyMonitoredItems", subscription.id, ItemsToModify=[faster])
    await subscription.until(lambda: len(subscription.values) == 2)
    assert await shares_seen(subscription, drive) == [1.0, 0.8]


async def test_modes_hold_back_and_resume(client, drive):
    subscription = await Subscription.create(client)
    (created,) = await subscription.monitor(item(CURRENT, mode=ua.MonitoringMode.Disabled))
    ids = [created.MonitoredItemId]
    await drive(0.9)
    await ask(client, "SetMonitoringMode", subscription.id, ua.MonitoringMode.Sampling, ids)
    await drive(0.8)
    assert await shares_seen(subscription, drive) == []
    await ask(client, "SetPublishingMode", False, [subscription.id])
    await ask(client, "SetMonitoringMode", subscription.id, ua.MonitoringMode.Reporting, ids)
    assert await shares_seen(subscription, drive) == []
    await ask(client, "SetPublishingMode", True, [subscription.id])
    assert await shares_seen(subscription, drive) == [0.9, 0.8]
    await drive(0.7)
    await ask(client, "DeleteMonitoredItems", subscription.id, ids)
    assert await shares_seen(subscription, drive) == [0.9, 0.8]


async def test_messages_are_numbered_split_and_kept_until_acknowledged(client):
    subscription = await Subscription.create(client, MaxNotificationsPerPublish=2)
    await subscription.monitor(*[item(own("hoist.Stops"))] * 3)
    first, second = await subscription.publish(), await subscription.publish()
    assert (first.MoreNotifications, second.MoreNotifications) == (True, False)
    assert (len(subscription.values), second.AvailableSequenceNumbers) == (3, [1, 2])
    again = await ask(client, "Republish", subscription.id, 1)
    assert again.NotificationMessage == first.NotificationMessage
    keep_alive = await subscription.publish(1, 7)
    assert [each.name for each in keep_alive.Results] == ["Good", "BadSequenceNumberUnknown"]
    assert keep_alive.NotificationMessage.SequenceNumber == 3
    with pytest.raises(uaerrors.BadMessageNotAvailable):
        await ask(client, "Republish", subscription.id, 1)


async def test_a_change_does_not_wait_for_a_resting_subscriptions_keep_alive(client, drive):
    subscription = await Subscription.create(client, RequestedMaxKeepAliveCount=10_000)
    assert subscription.revised.RevisedMaxKeepAliveCount * 0.02 > 60  # longer than we wait
    await subscription.monitor(item(CURRENT))
    before = await subscription.next_value()
    for share in (0.7, 0.9):
        await asyncio.sleep(0.1)
        await drive(share)
        value = await subscription.next_value()
        assert value.Value.Value != before.Value.Value
        before = value


async def test_a_subscription_that_nobody_serves_ends_and_says_so(url, operator, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SESSION_TIMEOUT_S", 1.5)
    async with new_client(url) as client:
        neglected = await Subscription.create(client, RequestedLifetimeCount=1)
        clock = await Subscription.create(operator, RequestedMaxKeepAliveCount=1)
        keep_alive_cycles = clock.revised.RevisedMaxKeepAliveCount
        assert keep_alive_cycles * clock.revised.RevisedPublishingInterval == 300
        for _ in range(neglected.revised.RevisedLifetimeCount // keep_alive_cycles + 3):
            await clock.publish()
            await read(client, "hoist.State")
        (told,) = (await neglected.publish()).NotificationMessage.NotificationData
        assert told.Status.name == "BadTimeout"
        with pytest.raises(uaerrors.BadNoSubscription):
            await neglected.publish()


async def test_a_client_takes_its_session_up_again_and_misses_no_event(plant, url, operator):
    async with open_channel(new_client(url)) as before:
        session = await before.create_session()
        await ask(before, "ActivateSession")
        subscription = await Subscription.create(before, RequestedLifetimeCount=1)
        await subscription.watch_events()
        token = before.uaclient.protocol.authentication_token
    revised = subscription.revised
    lifetime_ms = revised.RevisedLifetimeCount * revised.RevisedPublishingInterval
    assert lifetime_ms >= session.RevisedSessionTimeout
    plant.jam("hoist")
    clock = await Subscription.create(operator)
    for _ in range(6):  # the lifetime that it asked for is three keep-alives
        await clock.publish()
    async with open_channel(new_client(url)) as subscription.client:
        subscription.client.uaclient.protocol.authentication_token = token
        await ask(subscription.client, "ActivateSession")
        assert (await subscription.next_event())["ConditionName"] == "fails_to_release"


async def test_a_value_is_sampled_at_its_own_interval_between_two_publishes(client, drive):
    slow = await Subscription.create(client, RequestedPublishingInterval=600e3)
    await slow.monitor(item(CURRENT, SamplingInterval=250))
    clock = await Subscription.create(client)
    await drive(0.9)  # within the sampling interval of the first value
    for _ in range(3):
        await clock.publish()
    await drive(1.0)
    await ask(client, "DeleteSubscriptions", [clock.id])
    await ask(client, "ModifySubscription", slow.id, 20, 1000)
    assert await shares_seen(slow, drive) == [1.0, 0.9, 1.0]


@pytest.mark.parametrize("stated_in", ["Hello", "CreateSession"])
async def test_messages_are_split_to_the_clients_limit(plant, url, stated_in, monkeypatch):
    limit, sizes = 16 * 1024, []
    client = new_client(url)
    client.max_messagesize = limit * (stated_in == "Hello")
    send = SecureChannel.send
    async with open_channel(client):
        asked = {"MaxResponseMessageSize": limit * (stated_in == "CreateSession")}
        created = await ask(client, "CreateSession", RequestedSessionTimeout=600e3, **asked)
        client.uaclient.protocol.authentication_token = created.Parameters.AuthenticationToken
        await ask(client, "ActivateSession")
        monkeypatch.setattr(
            SecureChannel, "send", lambda *args: (sizes.append(len(args[2])), send(*args))
        )
        subscription = await Subscription.create(client)
        for _ in range(4):
            await subscription.monitor(*[item(own("hoist.Stops"))] * 400)
        await subscription.monitor(item(core("OpcUa_BinarySchema")))
        for handle in range(40):
            await subscription.watch_events(handle=handle)
        plant.jam("hoist")
        await subscription.until(
            lambda: len(subscription.values) == 1601 and len(subscription.events) == 40
        )
    assert limit - 1000 < max(sizes) <= limit
    codes = [value.StatusCode.name for value in subscription.values]
    assert codes == ["Good"] * 1600 + ["BadEncodingLimitsExceeded"]


async def test_wishes_are_revised_to_the_caps(client):
    subscription = await Subscription.create(client, RequestedPublishingInterval=float("nan"))
    assert subscription.revised.RevisedPublishingInterval == 1000 * limits.MIN_PUBLISHING_INTERVAL_S
    text_deadband = ua.DataChangeFilter(DeadbandType=ua.DeadbandType.Absolute, DeadbandValue=1)
    deep, *refused = await subscription.monitor(
        item(CURRENT, QueueSize=10**6),
        item(own("hoist.State"), Filter=text_deadband),
        item(own("nothing")),
    )
    assert deep.RevisedQueueSize == limits.MAX_VALUE_QUEUE
    assert [each.StatusCode.name for each in refused] == ["BadFilterNotAllowed", "BadNodeIdUnknown"]
    slower = await ask(client, "ModifySubscription", subscription.id, 1e12)
    assert slower.Parameters.RevisedPublishingInterval == 1000 * limits.MAX_PUBLISHING_INTERVAL_S


async def test_deleting_the_last_subscription_answers_its_waiting_request(client):
    subscription = await Subscription.create(client, RequestedPublishingInterval=600e3)
    waiting = asyncio.create_task(subscription.publish())
    await ask(client, "Read", NodesToRead=[ua.ReadValueId(CURRENT, 13)])
    await ask(client, "DeleteSubscriptions", [subscription.id])
    with pytest.raises(uaerrors.BadNoSubscription):
        await waiting
