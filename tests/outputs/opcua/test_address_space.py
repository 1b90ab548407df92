import re
from pathlib import Path

import pytest
from asyncua import ua

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import VARIANT
from brakewatch.outputs.opcua.model.methods import BRAKE_METHODS
from brakewatch.outputs.opcua.model.variables import BRAKE_VARIABLES
from brakewatch.outputs.opcua.space.declarations import declarations
from brakewatch.outputs.values import VALUES
from brakewatch_models.alarms import BRAKE_ALARMS, Alarm, Health
from brakewatch_models.events import AlarmState
from tests.outputs.opcua.clients import Subscription, ask, core, item, own, read
from tests.support.brakes import make_brake

BRAKES = own("Objects/Brakes")


async def references(client, node_id, kind="HierarchicalReferences", way="Forward"):
    asked = ua.BrowseDescription(node_id, ua.BrowseDirection[way], core(kind), True)
    (result,) = (await ask(client, "Browse", NodesToBrowse=[asked])).Results
    result.StatusCode.check()
    return result.References


async def names_below(client, node_id, kind="HierarchicalReferences"):
    return [each.BrowseName.Name for each in await references(client, node_id, kind)]


async def walk(client, node_id):
    found = []
    for child in await references(client, node_id):
        found += [child, *await walk(client, child.NodeId)]
    return found


async def values_of(client, found):
    variables = [each for each in found if each.NodeClass == ua.NodeClass.Variable]
    asked = [ua.ReadValueId(each.NodeId, ua.AttributeIds.Value) for each in variables]
    values = (await ask(client, "Read", 0, ua.TimestampsToReturn.Both, asked)).Results
    return {each.NodeId.Identifier: value for each, value in zip(variables, values, strict=True)}


async def test_each_brake_is_listed_once_as_a_brake_type(client):
    assert await client.get_namespace_index("urn:brakewatch") == 2
    assert await names_below(client, BRAKES) == ["hoist", "crane"]
    hoist = await client.nodes.objects.get_child(["2:Brakes", "2:hoist"])
    assert hoist.nodeid == own("hoist")
    assert await hoist.read_type_definition() == own("Types/BrakeType")
    assert (await hoist.get_parent()).nodeid == BRAKES
    assert (await hoist.get_child("2:FrictionEnergy")).nodeid == own("hoist.FrictionEnergy")
    assert {value.node for value in VALUES} <= set(await names_below(client, own("hoist")))
    assert await names_below(client, own("hoist.Alarms")) == [each.key for each in BRAKE_ALARMS]


async def test_notifiers_lead_from_the_server_to_each_brake(client):
    assert set(await names_below(client, core("Server"), "HasNotifier")) == {
        "Brakes",
        "BrakeService",
    }
    assert await names_below(client, BRAKES, "HasEventSource") == ["hoist", "crane"]


async def test_a_brake_has_the_nodes_of_its_type_and_each_is_described(client):
    nodes = await walk(client, own("hoist"))
    declared = await walk(client, own("Types/BrakeType"))
    assert [each.NodeId.Identifier.removeprefix("hoist") for each in nodes] == [
        each.NodeId.Identifier.removeprefix("Types/BrakeType") for each in declared
    ]
    ids = [own("hoist"), *(each.NodeId for each in nodes)]
    for description in await client.uaclient.read_attributes(ids, ua.AttributeIds.Description):
        assert description.Value.Value.Text


async def test_every_good_value_has_its_declared_type_and_both_timestamps(plant, client):
    plant.stop_once("hoist")
    plant.jam("hoist")
    condition = await walk(client, own("hoist.Alarms.fails_to_release.Condition"))
    values = await values_of(client, await walk(client, own("hoist")) + condition)
    good = {name: value for name, value in values.items() if value.StatusCode.is_good()}
    assert len(good) > 150
    for name, value in good.items():
        declared = await client.get_node(own(name)).read_data_type_as_variant_type()
        assert value.Value.VariantType == declared, name
        assert value.SourceTimestamp
        assert value.ServerTimestamp


async def test_values_are_those_of_the_latest_status(plant, client):
    plant.stop_once("hoist")
    status = plant.status("hoist")
    assert status.fitted.energy_j > 0
    expected = {
        "State": "engaged",
        "Health": Health.NORMAL,
        "OkToStart": True,
        "FrictionEnergy": status.fitted.energy_j,
        "Stops": 1,
        "RemainingLife": status.forecast.remaining_ratio,
        "DutyRatio": status.duty_ratio,
        "Nameplate.Model": "BXL-12-10",
        "Signals.Switch": False,
        "LastStop.Energy": status.last_stop.energy_j,
    }
    assert {
        path: (await read(client, f"hoist.{path}")).Value.Value for path in expected
    } == expected


async def test_source_timestamps_tell_when_it_happened(plant, client):
    plant.stop_once("hoist")
    plant.jam("hoist")
    status = plant.status("hoist")
    for path, unix_s in {
        "LastStop.Energy": status.last_stop.unix_s,
        "Signals.Command": status.sample_unix_s,
        "Alarms.fails_to_release": status.alarms[0].raised_unix_s,
    }.items():
        stamp = (await read(client, f"hoist.{path}")).SourceTimestamp
        assert stamp.timestamp() == pytest.approx(unix_s, abs=1e-5)


async def test_units_and_ranges_are_the_brakes_own(plant, client):
    unit = (await read(client, "hoist.FrictionEnergy.EngineeringUnits")).Value.Value
    assert (unit.DisplayName.Text, unit.UnitId) == ("J", 4869973)
    device = plant.status("crane").brake.device
    gap = (await read(client, "crane.AirGap.EURange")).Value.Value
    assert (gap.Low, gap.High) == (device.air_gap_mm, device.air_gap_max_mm)


@pytest.mark.parametrize(
    ("identifier", "code"),
    [
        ("crane.RemainingLife", "BadWaitingForInitialData"),
        ("hoist.AirGap", "BadWaitingForInitialData"),
        ("hoist.LastStop.Energy", "BadWaitingForInitialData"),
        ("hoist.Signals.Speed", "BadNotConnected"),
        ("hoist.Nothing", "BadNodeIdUnknown"),
        ("hoist.", "BadNodeIdUnknown"),
        (".State", "BadNodeIdUnknown"),
        ("hoist.Signals", "BadAttributeIdInvalid"),
    ],
)
async def test_what_is_unknown_is_bad_and_has_no_value(client, identifier, code):
    value = await read(client, identifier)
    assert (value.StatusCode.name, value.Value.Value) == (code, None)


async def test_a_lost_signal_spoils_the_live_values_but_not_the_books(plant, client):
    plant.stop_once("hoist")
    plant.cut_off("hoist")
    for path in ("State", "Signals.Command", "Signals.CoilCurrent"):
        assert (await read(client, f"hoist.{path}")).StatusCode.name == "BadNoCommunication"
    assert (await read(client, "hoist.DutyRatio")).StatusCode.name == "UncertainLastUsableValue"
    known = {"Health": Health.CHECK_FUNCTION, "OkToStart": False, "Stops": 1}
    for path, expected in known.items():
        assert await client.get_node(own(f"hoist.{path}")).read_value() == expected
    assert (await read(client, "crane.State")).StatusCode.is_good()


async def test_no_value_is_good_while_supervision_stalls(plant, client):
    subscription = await Subscription.create(client)
    await subscription.monitor(item(own("hoist.OkToStart")))
    assert (await subscription.next_value()).Value.Value is True
    plant.stalled = True
    plant.feed.snapshot = plant.feed.snapshot._replace(monotonic_s=-1e9)  # and tells no one
    assert (await subscription.next_value()).StatusCode.name == "BadOutOfService"
    values = await values_of(client, await walk(client, own("hoist")))
    constants = {"EngineeringUnits", "EnumStrings", "InputArguments"}
    good = {name.split(".")[-1] for name, value in values.items() if value.StatusCode.is_good()}
    assert good == constants
    assert await client.get_node(core("Server_ServiceLevel")).read_value() == 1
    plant.stalled = False
    assert (await subscription.next_value()).Value.Value is True


async def test_the_service_has_its_own_alarm(plant, client):
    flag = client.get_node(own("Objects/BrakeService.Alarms.storage_failed"))
    assert await flag.read_value() is False
    plant.service_alarms = (AlarmState(Alarm.STORAGE_FAILED, True, False, raised_unix_s=1e9),)
    plant.publish()
    assert await flag.read_value() is True
    assert await client.get_node(own("Objects/BrakeService.Simulated")).read_value() is True


async def test_a_subscription_follows_a_brake_that_goes_and_returns_as_another_model(plant, client):
    subscription = await Subscription.create(client)
    await subscription.monitor(item(own("hoist.Nameplate.Model")))
    assert (await subscription.next_value()).Value.Value == "BXL-12-10"
    plant.remove("hoist")
    assert (await subscription.next_value()).StatusCode.name == "BadNodeIdUnknown"
    assert await names_below(client, BRAKES) == ["crane"]
    plant.add(make_brake("BXL-16-10", name="hoist"))
    assert (await subscription.next_value()).Value.Value == "BXL-16-10"
    assert await names_below(client, BRAKES) == ["crane", "hoist"]


@pytest.mark.parametrize("name", ["line.1", "hoist.2", "Kran Süd; ns=3", "Brakes", "a.", "."])
async def test_any_name_makes_node_ids(plant, client, name):
    plant.add(make_brake("BXL-16-10", name=name))
    assert name in await names_below(client, BRAKES)
    assert (await read(client, f"{name}.Nameplate.Model")).Value.Value == "BXL-16-10"


async def test_a_name_that_is_the_id_of_anothers_node_does_not_replace_it(plant, client):
    plant.add(make_brake(name="hoist.State"))
    assert await names_below(client, BRAKES) == ["hoist", "crane"]
    assert (await read(client, "hoist.State")).Value.Value == "engaged"


async def test_a_long_browse_goes_on_from_a_continuation_point(client):
    asked = ua.BrowseDescription(own("hoist.Alarms"), ReferenceTypeId=core("HasComponent"))
    response = await ask(client, "Browse", RequestedMaxReferencesPerNode=7, NodesToBrowse=[asked])
    (page,) = response.Results
    names, first_point = [], page.ContinuationPoint
    while names.extend(each.BrowseName.Name for each in page.References) or page.ContinuationPoint:
        assert len(page.References) == 7
        (page,) = (
            await ask(client, "BrowseNext", False, [page.ContinuationPoint])
        ).Parameters.Results
    assert names == [alarm.key for alarm in BRAKE_ALARMS]
    (again,) = (await ask(client, "BrowseNext", False, [first_point])).Parameters.Results
    assert again.StatusCode.name == "BadContinuationPointInvalid"


async def test_the_server_object_tells_its_state_and_its_caps(client):
    status = await client.get_node(core("Server_ServerStatus")).read_value()
    assert (status.State, status.BuildInfo.ProductName) == (ua.ServerState.Running, "brakewatch")
    cap = client.get_node(core("Server_ServerCapabilities_MaxSessions"))
    assert await cap.read_value() == limits.MAX_SESSIONS
    asked = [ua.ReadValueId(core("Server_NamespaceArray"), 13, each) for each in ("2", "9", "2:1")]
    last, beyond, backwards = (await ask(client, "Read", NodesToRead=asked)).Results
    assert last.Value.Value == ["urn:brakewatch"]
    assert beyond.StatusCode.name == "BadIndexRangeNoData"
    assert backwards.StatusCode.name == "BadIndexRangeInvalid"


async def test_the_core_namespace_can_be_read_whole(client):
    for declaration in declarations().values():
        for variant in declaration.attributes.values():
            assert VARIANT.encode(variant)
    for node in await client.nodes.server.get_children():
        assert (await node.get_parent()).nodeid == core("Server")


async def test_no_standard_variable_is_good_without_a_value(client):
    values = await values_of(client, await walk(client, core("Server")))
    assert len(values) > 200
    assert not [
        name
        for name, value in values.items()
        if value.StatusCode.is_good() and value.Value.Value is None
    ]
    assert values[ua.ObjectIds.ServerConfiguration_ProductUri].StatusCode.name == "BadNotSupported"
    profiles = values[ua.ObjectIds.Server_ServerCapabilities_ServerProfileArray].Value.Value
    assert "http://opcfoundation.org/UA-Profile/Server/Core2017Facet" in profiles


def test_the_manual_names_each_method_and_each_node_in_a_folder():
    manual = (Path(__file__).parents[3] / "docs" / "scada.md").read_text("utf-8")
    for method in BRAKE_METHODS:
        assert f"| `{method.path}` |" in manual
    for folder in ("Nameplate", "Signals", "LastStop"):
        (row,) = [line for line in manual.splitlines() if line.startswith(f"| `hoist.{folder}.*`")]
        paths = [each.path for each in BRAKE_VARIABLES if each.path.startswith(f"{folder}.")]
        assert {f"{folder}.{name}" for name in re.findall(r"`(\w+)`", row)} == set(paths)
