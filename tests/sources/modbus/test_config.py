import pytest
from pydantic import ValidationError

from brakewatch.config.load import load
from brakewatch.config.modbus_source import ModbusSignal, ModbusSourceConfig
from brakewatch_models.errors import InputError
from brakewatch_models.signals import Signal
from tests.support.site import brake_table, write_config


@pytest.mark.parametrize(
    ("keys", "fix"),
    [
        ({"address": 40001}, '"holding:0"'),
        ({"address": "30011"}, '"input:10"'),
        ({"address": "00001"}, '"coil:0"'),
        ({"address": "10003"}, '"discrete:2"'),
        ({"address": "holding:400101"}, '"holding:100"'),
        ({"address": "holding:70000"}, "0 to 65535"),
        ({"address": "holding:-1"}, "counted from 0"),
        ({"address": "holding:²"}, "counted from 0"),
        ({"address": 7}, '"holding:0"'),
        ({"address": "holding:4.3"}, "bit = 3"),
        ({"address": "holdings:4"}, "Did you mean holding"),
        ({"address": "input:0", "type": "REAL"}, '"float32"'),
        ({"address": "input:0", "type": "bool"}, "`bit`"),
        ({"address": "input:0", "type": "int8"}, "int16"),
        ({"address": "input:0", "order": "little"}, '"DCBA" .little-endian'),
    ],
)
def test_a_bad_signal_is_refused_with_its_fix(keys, fix):
    with pytest.raises(ValidationError, match=fix):
        ModbusSignal(**keys)


@pytest.mark.parametrize(
    ("typed", "address"),
    [("holding:40001", "holding:40001"), (" Input: 007", "input:7"), ("coil:0xFF", "coil:255")],
)
def test_an_address_has_one_spelling(typed, address):
    assert ModbusSignal(address=typed, unit=2, bit=0).place == f"2/{address}/0"


@pytest.mark.parametrize(
    ("signal", "keys", "wrong"),
    [
        ("speed", {"address": "coil:0"}, ["address"]),
        ("command", {"address": "coil:0", "bit": 3, "type": "int32"}, ["bit", "type"]),
        ("command", {"address": "input:0", "bit": 16}, ["bit"]),
        ("command", {"address": "input:0", "bit": 15, "order": "BADC"}, []),
        ("command", {"address": "input:0", "bit": 31, "type": "uint32"}, []),
        ("command", {"address": "input:0", "bit": 0, "type": "float32"}, ["bit"]),
        ("command", {"address": "input:0", "scale": 2}, ["scale"]),
        ("speed", {"address": "input:0", "order": "CDAB"}, ["order"]),
        ("speed", {"address": "input:65535", "type": "int32"}, ["address"]),
        ("speed", {"address": "input:65534", "type": "int32"}, []),
    ],
)
def test_keys_that_do_not_suit_are_named(signal, keys, wrong):
    misfits = ModbusSignal(**keys).misfits(Signal(signal))
    assert [misfit.partition(":")[0] for misfit in misfits] == wrong


@pytest.mark.parametrize(
    ("keys", "fix"),
    [
        ({"url": "tcp://plc:502"}, r"modbus\+tcp://HOST"),
        ({"url": "modbus+tcp://"}, "name a host"),
        ({"url": "modbus+tcp://plc:99999"}, "1 to 65535"),
        ({"url": "modbus+tcp://plc:0"}, "1 to 65535"),
        ({"url": "modbus+tcp://a..b"}, "name a host"),
        ({"url": "modbus+tcp://[::1"}, "name a host"),
        ({"url": "modbus+tcp://plc:502/3"}, "`unit`"),
        ({"url": "modbus+rtu://dev/ttyUSB0"}, "three slashes"),
        ({"url": "modbus+rtu://plc:4001"}, "rtutcp"),
        ({"url": "modbus+rtu:///dev/ttyS0?baud=9600"}, "baud_rate"),
        ({"url": "modbus+rtu:///dev/ttyS0", "unit": 0}, "broadcast"),
        ({"url": "modbus+rtutcp://plc:4001", "baud_rate": 9600}, "on the gateway"),
    ],
)
def test_a_bad_source_is_refused_with_its_fix(keys, fix):
    with pytest.raises(ValidationError, match=fix):
        ModbusSourceConfig(**keys)


def test_urls_give_their_link():
    assert ModbusSourceConfig(url="Modbus+TCP://plc").endpoint == ("plc", 502)
    assert ModbusSourceConfig(url="modbus+rtutcp://[::1]:4001").endpoint == ("::1", 4001)
    serial = ModbusSourceConfig(url="modbus+rtu:///com3", baud_rate=9600, parity="E")
    assert (serial.serial_port, serial.character_s) == ("COM3", 11 / 9600)


def test_two_masters_on_one_bus_are_refused(tmp_path):
    (tmp_path / "by-id").symlink_to(tmp_path / "tty")
    urls = {
        "a": f"modbus+rtu://{tmp_path}/tty",
        "b": f"modbus+rtu://{tmp_path}/by-id",
        "c": f"modbus+rtu://{tmp_path}/other",
        "d": "modbus+tcp://plc",
        "e": "modbus+tcp://plc",
        "f": "modbus+rtutcp://converter",
        "g": "modbus+rtutcp://converter:502",
    }
    faults = ModbusSourceConfig.clashes(
        {name: ModbusSourceConfig(url=url) for name, url in urls.items()}
    )
    assert [fault.partition(":")[0] for fault in faults] == ["sources.b.url", "sources.g.url"]
    assert "sources.a," in faults[0]


@pytest.mark.parametrize("url", ["modbus+rtu:///dev/ttyS9", "modbus+rtutcp://converter.example"])
@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ("unit = 0", "brakes.hoist.unit"),
        ('signals.speed = { address = "input:0", unit = 0 }', "brakes.hoist.signals.speed.unit"),
    ],
)
def test_unit_0_is_refused_on_rtu_wherever_it_is_set_but_not_on_tcp(tmp_path, url, keys, key):
    table = brake_table("hoist", keys=keys)
    with pytest.raises(InputError) as refusal:
        load(write_config(tmp_path, table, url=url))
    (problem,) = refusal.value.args
    assert f"{key}: on RTU, 0 is the broadcast" in problem
    wiring = load(write_config(tmp_path, table, url="modbus+tcp://plc.example")).wiring
    assert 0 in {wire.unit for wire in wiring["hoist"].values()}
