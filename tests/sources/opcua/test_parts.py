"""Array elements and structure members as signals."""

import struct

import pytest
from asyncua import ua
from asyncua.common.structures104 import new_enum, new_struct, new_struct_field
from pydantic import ValidationError

from brakewatch.config.opcua_source import OpcUaSignal
from brakewatch.simulator.opcua_plc import NAMESPACE
from brakewatch.sources.opcua.probe import probe
from brakewatch_models.signals import Signal
from tests.support.brakes import make_brake


def named(name, **keys):
    return OpcUaSignal(node=f"nsu={NAMESPACE};s={name}", **keys)


def axis_body(command=True, speed=-1450.0, name=b"hoist", load=None):
    """An axis on the wire, written out so that it owes nothing to a decoder."""
    optional = (b"\0\0\0\0", b"") if load is None else (b"\1\0\0\0", struct.pack("<d", load))
    return b"".join(
        [
            optional[0],
            struct.pack("<i", len(name)) + name,
            optional[1],
            struct.pack("<i", 2),  # the mode, an enumeration
            struct.pack("<d", 0.5),  # a Duration, which is a subtype of Double
            struct.pack("<?H", command, 0b10),  # the brake: its command and its status word
            struct.pack("<i3f", 3, 0.0, speed, 1.25),
        ]
    )


class Axes:
    """A PLC's own types, with one variable of them and one array."""

    async def prepare(self, plc):
        server, kinds, field = plc.server, ua.VariantType, new_struct_field
        index = await server.get_namespace_index(NAMESPACE)
        mode = await new_enum(server, index, "Mode", ["Off", "Hand", "Auto"])
        members = [field("Cmd", kinds.Boolean), field("Status.Word", kinds.UInt16)]
        brake, _ = await new_struct(server, index, "BrakeUdt", members)
        members = [
            field("Name", kinds.String),
            field("Load", kinds.Double, optional=True),
            field("Mode", mode),
            field("Delay", ua.NodeId(ua.ObjectIds.Duration)),
            field("Brake", brake),
            field("Values", kinds.Float, array=True),
        ]
        self.type, (encoding, *_) = await new_struct(server, index, "AxisUdt", members)
        self.plc, self._encoding = plc, encoding.nodeid
        for name, value, data_type in [
            ("axis", self._value(axis_body()), self.type.nodeid),
            (
                "axes",
                [self._value(axis_body()), self._value(axis_body(False, 900.0))],
                self.type.nodeid,
            ),
            ("opaque", self._value(b"\1"), ua.NodeId(ua.ObjectIds.Structure)),
        ]:
            await server.nodes.objects.add_variable(
                await plc.node(name), name, value, kinds.ExtensionObject, data_type
            )
        await plc.add("bits", [False, True, False], kinds.Boolean)
        await plc.add("bytes", b"\x00\x04", kinds.ByteString)

    def _value(self, body):
        return ua.ExtensionObject(self._encoding, body)

    async def write(self, body):
        value = ua.DataValue(ua.Variant(self._value(body), ua.VariantType.ExtensionObject))
        await self.plc.server.write_attribute_value(await self.plc.node("axis"), value)


@pytest.fixture
async def axes(rig):
    await rig.start_plc(prepare=(axes := Axes()).prepare)
    return axes


async def test_elements_share_one_item_and_follow_their_array(rig, axes):
    signals = {
        Signal.COMMAND: named("bits", index=1),
        Signal.SWITCH: named("bits", index=2),
        Signal.MOVING: named("bytes", index=1, bit=2),
    }
    rig.start_source([rig.tap(signals=signals)])
    await rig.sees(command=True, switch=False, moving=True)
    bits = axes.plc.server.get_node(await axes.plc.node("bits"))
    await bits.write_value([True, False, True])
    await rig.sees(command=False, switch=True)
    await bits.write_value([True, True])
    await rig.sees(command=True, switch=None)
    await rig.complains("s=bits index 2: it has no element 2, but 2, counted from 0.")
    assert len(axes.plc.watched) == 2


async def test_members_are_found_behind_members_of_changing_size(rig, axes):
    signals = {
        Signal.COMMAND: named("axis", member="Brake.Cmd"),
        Signal.SWITCH: named("axis", member='Brake."Status.Word"', bit=1),
        Signal.SPEED: named("axis", member="Values", index=1, scale=-1),
        Signal.LOAD_TORQUE: named("axis", member="Load"),
        Signal.COUNTER: named("axis", member="Mode"),
        Signal.MOTOR_TORQUE: named("axes", index=1, member="Values[1]"),
    }
    rig.start_source([rig.tap(signals=signals)])
    await rig.sees(command=True, switch=True, speed_rpm=1450, load_torque_nm=None)
    await rig.sees(counter=2, motor_torque_nm=900)
    await axes.write(axis_body(False, 20.0, b"a longer name", load=2.5))
    await rig.sees(command=False, speed_rpm=-20, load_torque_nm=2.5)
    assert len(axes.plc.watched) == 2


async def test_a_download_that_changes_the_structure_is_followed(rig, axes):
    rig.start_source([rig.tap(signals={Signal.SPEED: named("axis", member="Values[1]")})])
    await rig.sees(speed_rpm=-1450)
    await axes.write(axis_body(speed=7.0) + b"\0")
    await rig.sees(speed_rpm=None)
    await rig.complains("does not fit the PLC's definition")
    definition = await axes.type.read_data_type_definition()
    definition.Fields.append(new_struct_field("Spare", ua.VariantType.Byte))
    await axes.type.write_data_type_definition(definition)
    await rig.sees(speed_rpm=7)


async def test_a_reload_can_name_a_member_of_a_node_that_is_already_watched(rig, axes):
    rig.start_source([rig.tap(signals={Signal.COMMAND: named("axis")})])
    await rig.complains("it is a structure; name one of its members with member")
    rig.source.set_taps([rig.tap(signals={Signal.COMMAND: named("axis", member="Brake.Cmd")})])
    await rig.sees(command=True)


async def test_the_connection_check_says_what_is_wrong_with_each_part(rig, axes):
    wrong = {
        Signal.COMMAND: (named("axis", member="Brake.cmd"), "no member 'cmd'. Did you mean Cmd?"),
        Signal.SWITCH: (named("bits"), "name one element with index"),
        Signal.MOVING: (named("b1.switch", index=0), "it is no array"),
        Signal.SPEED: (named("b1.speed", member="Value"), "it is no structure"),
        Signal.COUNTER: (named("axes", member="Mode"), "name one element with index"),
        Signal.AMBIENT: (named("axis", member="Name"), "of type String"),
        Signal.REVERSE: (named("opaque", member="Cmd"), "name the member's own node"),
        Signal.COIL_CURRENT: (named("axis", member="Values", index=2), ""),
    }
    wiring = {"b1": {signal: wire for signal, (wire, _) in wrong.items()}}
    brakes = {"b1": make_brake(signals=wrong)}
    *unread, current = (
        await probe("plc1", rig.config(), wiring, brakes, 0.1, rig.data_dir)
    ).signals
    for report in unread:
        assert report.value is None
        assert wrong[report.signal][1] in report.problem
    assert (current.value, current.place[-28:]) == (1.25, "s=axis index 2 member Values")


@pytest.mark.parametrize("index", [-1, 1.5, True, "x", [0, -1], [[1]], 10**10, {}])
def test_a_bad_index_is_refused_with_the_fix(index):
    with pytest.raises(ValidationError, match="counted from 0"):
        named("bits", index=index)


@pytest.mark.parametrize("member", ["", "a..b", "a.", "[1]", "a[x]", "a[-1]", 'a"b', "a\nb"])
def test_a_bad_member_is_refused_with_the_fix(member):
    with pytest.raises(ValidationError, match="write a name or a path"):
        named("axis", member=member)


def test_the_ledger_tells_parts_apart_and_still_knows_a_whole_node():
    assert OpcUaSignal(node="i=1", bit=2).place == "i=1/2"
    parts = [{}, {"index": 0}, {"index": [0, 1]}, {"member": "A"}, {"member": "A", "index": 0}]
    assert len({named("axis", **keys).place for keys in parts}) == len(parts)
