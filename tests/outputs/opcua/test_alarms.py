import pytest
from asyncua import ua
from structlog.testing import capture_logs

from brakewatch.outputs.opcua import limits
from brakewatch.snapshot import SERVICE
from brakewatch_models.alarms import Alarm
from brakewatch_models.commands import Acknowledge, Comment, Shelve
from brakewatch_models.events import AlarmAction, AlarmEvent, AlarmState
from tests.outputs.opcua.clients import (
    Subscription,
    call,
    core,
    element,
    event_filter,
    field,
    item,
    own,
    read,
)

ALARMS_ONLY = element("OfType", core("AlarmConditionType"))
ACKNOWLEDGE = core("AcknowledgeableConditionType_Acknowledge")
TIMED_SHELVE = core("ShelvedStateMachineType_TimedShelve")
UNSHELVE = core("ShelvedStateMachineType_Unshelve")


@pytest.fixture
async def alarms(operator):
    subscription = await Subscription.create(operator)
    await subscription.watch_events(ALARMS_ONLY)
    return subscription


def state(event):
    return event["ActiveState/Id"], event["AckedState/Id"], event["Retain"]


async def acknowledge(client, event, method=ACKNOWLEDGE, note=""):
    return await call(
        client, event["ConditionId"], method, event["EventId"], ua.LocalizedText(note)
    )


async def test_an_alarm_is_retained_until_it_has_ended_and_was_acknowledged(
    plant, operator, alarms
):
    plant.weaken_coil("hoist")
    raised = await alarms.next_event()
    (standing,) = plant.status("hoist").alarms
    assert (raised["SourceName"], raised["ConditionName"]) == ("hoist", "coil_current_low")
    assert (raised["SourceNode"], raised["Severity"]) == (own("hoist"), 500)
    assert raised["ConditionId"] == own("hoist.Alarms.coil_current_low.Condition")
    assert raised["Message"].Text == standing.message
    assert raised["Time"].timestamp() == pytest.approx(standing.raised_unix_s, abs=1e-5)
    assert state(raised) == (True, False, True)
    assert (await read(operator, "hoist.Alarms.coil_current_low")).Value.Value is True

    plant.set("hoist", on=True)
    plant.run(3.0)
    ended = await alarms.next_event()
    assert state(ended) == (False, False, True)
    assert (await read(operator, "hoist.Alarms.coil_current_low")).Value.Value is False

    assert await acknowledge(operator, ended, note="loose terminal") == "Good"
    done = await alarms.next_event()
    assert state(done) == (False, True, False)
    assert (done["ClientUserId"], done["Comment"].Text) == ("operator", "loose terminal")
    assert len({each["EventId"] for each in (raised, ended, done)}) == 3
    assert await acknowledge(operator, ended) == "BadConditionBranchAlreadyAcked"
    assert await alarms.refreshed() == []


async def test_a_latched_alarm_asks_again_and_the_console_is_in_step(plant, operator, alarms):
    plant.jam("hoist")
    assert (await alarms.next_event())["Severity"] == 900
    plant.execute("hoist", Acknowledge(Alarm.FAILS_TO_RELEASE))
    acknowledged = await alarms.next_event()
    assert (state(acknowledged), acknowledged["ClientUserId"]) == ((True, True, True), "console")
    plant.set("hoist", on=False)
    plant.run(2.0)
    latched = await alarms.next_event()
    assert state(latched) == (True, False, True)
    assert await acknowledge(operator, latched) == "Good"
    await alarms.until(lambda: alarms.events and not alarms.events[-1]["Retain"])
    assert plant.status("hoist").ok_to_start


async def test_the_event_id_of_an_earlier_occurrence_acknowledges_nothing(plant, operator, alarms):
    plant.weaken_coil("hoist")
    first = await alarms.next_event()
    plant.set("hoist", on=True)
    plant.run(3.0)
    plant.weaken_coil("hoist")
    assert await acknowledge(operator, first) == "BadEventIdUnknown"
    assert await acknowledge(operator, first | {"EventId": b""}) == "BadEventIdUnknown"
    assert plant.commands == []


async def test_a_comment_leaves_the_alarm_unacknowledged(plant, operator, alarms):
    plant.jam("hoist")
    raised = await alarms.next_event()
    assert (
        await acknowledge(operator, raised, core("ConditionType_AddComment"), "on my way") == "Good"
    )
    commented = await alarms.next_event()
    assert (commented["Comment"].Text, state(commented)) == ("on my way", (True, False, True))
    assert await acknowledge(operator, raised) == "Good"


async def test_shelving_lasts_for_its_time_or_until_undone(plant, operator, alarms):
    plant.jam("hoist")
    condition = (await alarms.next_event())["ConditionId"]
    assert await call(operator, condition, UNSHELVE) == "BadConditionNotShelved"
    for wrong_ms in (0.0, -1.0, 8 * 86400e3):
        assert (
            await call(operator, condition, TIMED_SHELVE, wrong_ms) == "BadShelvingTimeOutOfRange"
        )

    assert await call(operator, condition, TIMED_SHELVE, 5000.0) == "Good"
    assert plant.commands == [("hoist", Shelve(Alarm.FAILS_TO_RELEASE, 5.0), "operator")]
    shelved = await alarms.next_event()
    assert shelved["SuppressedOrShelved"] is True
    assert shelved["ShelvingState/CurrentState"].Text == "TimedShelved"
    assert await call(operator, condition, TIMED_SHELVE, 5000.0) == "BadConditionAlreadyShelved"
    plant.run(6.0)
    assert (await alarms.next_event())["ShelvingState/CurrentState"].Text == "Unshelved"

    machine = await operator.get_node(condition).get_child("ShelvingState")
    await machine.call_method("TimedShelve2", 60e3, ua.LocalizedText("spare ordered"))
    await machine.call_method("Unshelve")
    assert (await alarms.next_event())["Comment"].Text == "spare ordered"
    assert (await alarms.next_event())["SuppressedOrShelved"] is False


@pytest.mark.parametrize(
    "method", ["ConditionType_Disable", "ShelvedStateMachineType_OneShotShelve"]
)
async def test_an_alarm_cannot_be_silenced_for_no_set_time(operator, method):
    condition = own("hoist.Alarms.dragging.Condition")
    assert await call(operator, condition, core(method)) == "BadNotSupported"


async def test_a_refresh_repeats_the_standing_alarms_to_one_subscription(plant, client, alarms):
    plant.jam("hoist")
    plant.weaken_coil("crane")
    raised = [await alarms.next_event(), await alarms.next_event()]
    late = await Subscription.create(client)
    await late.watch_events(ALARMS_ONLY)
    assert await late.refreshed() == raised
    assert await alarms.refreshed() == raised
    assert alarms.events == []
    late.id = alarms.id
    assert await late.refresh() == "BadSubscriptionIdInvalid"


async def test_refresh2_reaches_one_item_with_the_alarms_of_its_brake(plant, client, alarms):
    plant.jam("hoist")
    plant.jam("crane")
    await alarms.until(lambda: len(alarms.events) == 2)
    late = await Subscription.create(client)
    await late.watch_events(handle=1)
    item_id = await late.watch_events(node_id=own("crane"), handle=2)
    refresh = (client, core("ConditionType"), core("ConditionType_ConditionRefresh2"))
    assert await call(*refresh, ua.UInt32(late.id), ua.UInt32(99)) == "BadMonitoredItemIdInvalid"
    assert await call(*refresh, ua.UInt32(late.id), ua.UInt32(item_id)) == "Good"
    await late.until(lambda: len(late.events) >= 3)
    assert [(each["handle"], each["SourceName"]) for each in late.events] == [
        (2, "Server"),
        (2, "crane"),
        (2, "Server"),
    ]


async def test_a_stop_reaches_the_server_the_folder_and_its_own_brake(plant, client):
    subscription = await Subscription.create(client)
    notifiers = (core("Server"), own("Objects/Brakes"), own("hoist"), own("crane"))
    for handle, node_id in enumerate(notifiers):
        await subscription.watch_events(node_id=node_id, handle=handle)
    plant.stop_once("hoist")
    await subscription.until(lambda: subscription.events)
    assert [each["handle"] for each in subscription.events] == [0, 1, 2]
    stop = subscription.events[0]
    assert stop["EventType"] == own("Types/BrakeStopEventType")
    assert stop["2:Energy"] == plant.status("hoist").last_stop.energy_j
    assert (stop["SourceName"], stop["ConditionId"], stop["Retain"]) == ("hoist", None, None)


async def test_asyncuas_own_event_subscription_works(plant, client):
    events = await client.create_subscription(20)
    await events.subscribe_events(client.nodes.server, ua.ObjectIds.AlarmConditionType)
    plant.jam("hoist")
    event = (await events.next_event(timeout=60)).event
    assert (event.SourceName, event.ConditionName) == ("hoist", "fails_to_release")
    assert event.NodeId == own("hoist.Alarms.fails_to_release.Condition")


async def test_a_removed_brakes_alarm_leaves_the_clients_list(plant, alarms):
    plant.jam("hoist")
    raised = await alarms.next_event()
    plant.remove("hoist")
    ended = await alarms.next_event()
    assert (ended["ConditionId"], ended["Retain"]) == (raised["ConditionId"], False)
    assert await alarms.refreshed() == []


async def test_the_services_alarm_is_told_once_even_if_its_event_comes_late(plant, alarms):
    failed = AlarmState(Alarm.STORAGE_FAILED, True, False, True, "The disk is full.", 1e9, 1e9)
    plant.service_alarms = (failed,)
    event = await alarms.next_event()
    assert (event["SourceName"], event["ConditionName"]) == ("BrakeService", "storage_failed")
    plant.publish([(SERVICE, AlarmEvent(AlarmAction.RAISED, failed))])
    plant.jam("hoist")
    following = await alarms.next_event()
    assert await alarms.refreshed() == [event, following]


async def test_a_client_that_fell_behind_is_told_so_and_gets_the_newest(plant, client, alarms):
    slow = await Subscription.create(client)
    await slow.watch_events(node_id=own("hoist"))
    count = limits.BRAKE_EVENT_QUEUE + 5
    for number in range(count):
        plant.execute("hoist", Comment(Alarm.DRAGGING, str(number)))
    await alarms.until(lambda: len(alarms.events) == count)
    await slow.until(lambda: len(slow.events) > limits.BRAKE_EVENT_QUEUE)
    assert slow.events[0]["EventType"] == core("EventQueueOverflowEventType")
    assert [each["Comment"].Text for each in slow.events[1:]] == [str(n) for n in range(5, count)]


STOP, JAM, WEAK = ("hoist", None), ("hoist", "fails_to_release"), ("crane", "coil_current_low")
SEVERE = element("GreaterThanOrEqual", field("Severity"), ua.UInt16(900))
FIRST, SECOND = ua.ElementOperand(1), ua.ElementOperand(2)
FILTERS = [
    ([], {STOP, JAM, WEAK}),
    ([element("OfType", core("BaseEventType"))], {STOP, JAM, WEAK}),
    ([element("OfType", core("ConditionType"))], {JAM, WEAK}),
    ([element("OfType", own("Types/BrakeStopEventType"))], {STOP}),
    ([element("OfType", core("LimitAlarmType"))], set()),
    ([SEVERE], {JAM}),
    ([element("Between", field("Severity"), 200, 600.0)], {WEAK}),
    ([element("Equals", field("SourceNode"), own("crane"))], {WEAK}),
    ([element("InList", field("ConditionName"), "dragging", "fails_to_release")], {JAM}),
    ([element("Like", field("SourceName"), "[^c]o_s%")], {STOP, JAM}),
    ([element("Like", field("SourceName"), "*")], set()),
    ([element("IsNull", field("ConditionName"))], {STOP}),
    ([element("GreaterThan", field("2:Energy"), 1)], {STOP}),
    ([element("Not", FIRST), element("GreaterThan", field("2:Energy"), 1e12)], {STOP}),
    ([element("And", FIRST, SECOND), ALARMS_ONLY, SEVERE], {JAM}),
    (
        [element("Or", FIRST, SECOND), element("LessThan", 1, field("2:Energy")), SEVERE],
        {STOP, JAM},
    ),
]


async def test_where_clauses(plant, client):
    subscription = await Subscription.create(client)
    for handle, (elements, _) in enumerate(FILTERS):
        await subscription.watch_events(*elements, handle=handle)
    plant.stop_once("hoist")
    plant.jam("hoist")
    plant.weaken_coil("crane")
    await subscription.until(
        lambda: "crane" in {each["SourceName"] for each in subscription.events}
    )
    passed = [set() for _ in FILTERS]
    for event in subscription.events:
        passed[event["handle"]].add((event["SourceName"], event["ConditionName"]))
    assert passed == [expected for _, expected in FILTERS]


async def test_a_filter_that_cannot_be_followed_is_refused(client):
    refused = {
        "BadEventFilterInvalid": None,
        "BadFilterOperandInvalid": event_filter(element("Not", ua.ElementOperand(0))),
        "BadFilterOperandCountMismatch": event_filter(element("Equals", 1)),
        "BadFilterOperatorUnsupported": event_filter(element("InView", 1)),
        "BadFilterLiteralInvalid": event_filter(element("Like", "a", "%" * 1000)),
        "BadTooManyOperations": event_filter(fields=["Time"] * (limits.MAX_SELECT_CLAUSES + 1)),
    }
    subscription = await Subscription.create(client)
    results = await subscription.monitor(
        *(
            item(core("Server"), ua.AttributeIds.EventNotifier, Filter=each)
            for each in refused.values()
        )
    )
    assert [each.StatusCode.name for each in results] == list(refused)


async def test_a_misspelt_field_is_reported_but_a_standard_one_that_we_lack_is_not(plant, client):
    subscription = await Subscription.create(client)
    lacking = ("LocalTime", "ConfirmedState/Id", "ShelvingState/LastTransition/Id")
    filters = (
        event_filter(fields=("Severity", "Sevrity", "ActiveState/Idd", *lacking)),
        event_filter(element("GreaterThan", field("Sevrity"), 500)),
        event_filter(),
    )
    with capture_logs() as logs:
        selected, where, right = await subscription.monitor(
            *[item(core("Server"), ua.AttributeIds.EventNotifier, Filter=each) for each in filters]
        )
    assert selected.StatusCode.is_good()
    codes = [code.name for code in selected.FilterResult.SelectClauseResults]
    assert codes == ["Good", *["BadNodeIdUnknown"] * 2, *["Good"] * 3]
    assert where.StatusCode.name == "BadFilterOperandInvalid"
    assert (right.StatusCode.name, right.FilterResult) == ("Good", ua.ExtensionObject())
    assert [log["field"] for log in logs] == ["'Sevrity'", "'ActiveState.Idd'"]
    assert logs[0]["fix"].startswith("Did you mean Severity")
