import asyncio
import re
import struct
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from time import monotonic, time
from types import SimpleNamespace

import pytest

from brakewatch.config.status_block import StatusBlockConfig
from brakewatch.errors import ServiceError
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.feed import Feed
from brakewatch.outputs.status_block import server
from brakewatch.outputs.status_block.layout import MAX_SLOTS, first_register
from brakewatch.outputs.status_block.registers import HEADER, SLOT, UNKNOWN
from brakewatch.snapshot import STALE_AFTER_S, Snapshot
from brakewatch_models.alarms import BRAKE_ALARMS, Alarm, Health
from brakewatch_models.events import AlarmState
from brakewatch_models.signals import Instant, Sample
from brakewatch_models.status import DueAction, Forecast, State
from brakewatch_models.supervisor import Supervisor
from tests.support.brakes import make_brake
from tests.support.peers import program

MANUAL = Path(__file__).parents[3] / "docs" / "status-block.md"
EMPTY = [0, UNKNOWN, UNKNOWN, 0, 0, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, 0]
# PLC programs hold these addresses, so they are spelled out and not taken from the tables.
BRAKE_ALARM_WORDS = (104, 105, 111, 112)  # of slot 0
SERVICE_ALARM_WORDS = (4, 5, 7, 8)
ALARM_BITS = range(16 * len(BRAKE_ALARM_WORDS))


def plant():
    supervisor = Supervisor(make_brake(signals=["command"]), Instant(0.0, time()))
    unread = supervisor.status()
    for step in range(50):
        supervisor.observe(Sample(step * 0.02, command=False))
    well = supervisor.status()
    troubled = well._replace(
        state=State.RELEASED,
        health=Health.OUT_OF_SPECIFICATION,
        ok_to_start=False,
        forecast=Forecast(DueAction.ADJUST_GAP, 0.1234),
        duty_ratio=900.0,
        cooldown_remaining_s=0.01,
        alarms=(
            AlarmState(Alarm.COIL_OPEN, active=True),
            AlarmState(Alarm.COOLDOWN, active=True),
            AlarmState(Alarm.OVERSPEED, active=False, acknowledged=False),
        ),
    )
    brakes = {"well": well, "troubled": troubled, "unread": unread}
    slots = {"well": 0, "removed": 1, "unread": 2, "troubled": MAX_SLOTS - 1}
    return Snapshot(monotonic() + 600, time(), brakes, slots, {})  # fresh however slow the test


class Block:
    def __init__(self, folder):
        self.feed = Feed(plant())
        self.endpoint = asyncio.get_running_loop().create_future()
        self.context = OutputContext(folder, self.feed, None, self.endpoint.set_result)
        self.writers = []

    def change(self, **fields):
        self.feed.publish(self.feed.snapshot._replace(**fields), [], [])

    async def connect(self):
        reader, writer = await asyncio.open_connection(*await self.endpoint)
        self.writers.append(writer)
        return reader, writer

    async def ask(self, pdu, connection=None):
        reader, writer = connection or await self.connect()
        writer.write(b"\xbe\xef\0\0" + struct.pack(">H", len(pdu) + 1) + b"\x07" + pdu)
        head = await reader.readexactly(7)
        assert head[:4] + head[6:] == b"\xbe\xef\0\0\x07"
        reply = await reader.readexactly(head[5] - 1)
        if connection is None:
            writer.write_eof()
            await reader.read()
        return reply

    async def read(self, start, count, function=3):
        reply = await self.ask(struct.pack(">BHH", function, start, count))
        return list(struct.unpack(f">2x{count}H", reply))

    async def slot(self, slot):
        """Without the heartbeat."""
        words = await self.read(first_register(slot), 11)
        return words[:1] + words[2:]


@pytest.fixture
async def block(tmp_path):
    block = Block(tmp_path)
    config = StatusBlockConfig(listen="127.0.0.1:0", max_connections=3)
    task = asyncio.create_task(server.serve(config, block.context))
    yield block
    task.cancel()
    with suppress(asyncio.CancelledError):
        await task
    for writer in block.writers:
        writer.close()
        with suppress(OSError):
            await writer.wait_closed()


async def test_each_slot_shows_its_brake(block):
    assert await block.slot(0) == [1, 0, 2, 0, 0, 1000, 0, 0, 1, 1]
    assert await block.slot(MAX_SLOTS - 1) == [0, 3, 1, 1 << 9, 1 << 6, 123, 32767, 1, 2, 1]
    unread = await block.slot(2)
    assert (unread[0], unread[2]) == (0, UNKNOWN)
    assert await block.slot(1) == await block.slot(3) == EMPTY


async def test_a_brake_keeps_its_registers_when_others_come_and_go(block):
    brakes, before = block.feed.snapshot.brakes, await block.slot(2)
    block.change(
        brakes={"new": brakes["well"], "unread": brakes["unread"]},
        slots={"well": 0, "unread": 2, "new": 3},
    )
    assert [await block.slot(0), await block.slot(2)] == [EMPTY, before]
    assert (await block.slot(3))[0] == 1


async def test_the_header_and_a_heartbeat_that_follows_the_snapshots(block):
    block.change(service_alarms=(AlarmState(Alarm.STORAGE_FAILED, active=True),), simulated=True)
    version, beat, *rest = await block.read(0, 8)
    assert (version, rest) == (1, [1, 3, 0, 1 << 14, 1, 0])
    await asyncio.sleep(0.15)
    assert await block.read(1, 1) == await block.read(first_register(0) + 1, 1) == [beat]
    block.change(monotonic_s=block.feed.snapshot.monotonic_s + 1)
    assert await block.read(1, 1) == [(beat + 10) % 32768]


async def test_nothing_passes_for_current_once_supervision_has_stopped(block):
    block.change(monotonic_s=monotonic() - STALE_AFTER_S)
    assert await block.read(2, 1) == [0]
    assert await block.slot(0) == [*EMPTY[:-1], 1]
    assert (await block.slot(MAX_SLOTS - 1))[3:5] == [1 << 9, 1 << 6]


async def changed_by(block, alarm, *, of_service):
    """Raise the alarm, and return the new value of each register that this changes."""
    quiet = block.feed.snapshot
    before = await block.read(0, first_register(1))
    states = (AlarmState(alarm, active=True),)
    if of_service:
        block.change(service_alarms=states)
    else:
        block.change(brakes=quiet.brakes | {"well": quiet.brakes["well"]._replace(alarms=states)})
    after = await block.read(0, first_register(1))
    block.change(**quiet._asdict())
    return {address: word for address, word in enumerate(after) if word != before[address]}


def test_each_alarm_has_a_bit_of_its_own_within_the_alarm_words():
    bits = [alarm.value.bit for alarm in Alarm.__members__.values()]  # aliases included
    assert len(set(bits)) == len(bits), "two alarms share a bit"
    assert set(bits) <= set(ALARM_BITS), "add an alarm word in a spare register"


async def test_each_alarm_shows_in_its_register_and_bit(block):
    for alarm in Alarm:
        of_service = alarm not in BRAKE_ALARMS
        addresses = SERVICE_ALARM_WORDS if of_service else BRAKE_ALARM_WORDS
        word, bit = divmod(alarm.value.bit, 16)
        changed = await changed_by(block, alarm, of_service=of_service)
        assert changed == {addresses[word]: 1 << bit}, alarm.key


@pytest.mark.parametrize(
    ("of_service", "addresses"), [(False, BRAKE_ALARM_WORDS), (True, SERVICE_ALARM_WORDS)]
)
async def test_every_bit_of_the_alarm_words_can_show_an_alarm(block, of_service, addresses):
    for number in ALARM_BITS:
        stand_in = SimpleNamespace(value=replace(Alarm.OVERSPEED.value, bit=number))
        word, bit = divmod(number, 16)
        changed = await changed_by(block, stand_in, of_service=of_service)
        assert changed == {addresses[word]: 1 << bit}, number


async def test_any_window_reads_alike_as_input_or_holding(block):
    whole = await block.read(0, 125) + await block.read(125, 125)
    for start, count in [(0, 1), (99, 2), (100, 20), (119, 23), (107, 125), (5, 100)]:
        assert await block.read(start, count, function=4) == whole[start : start + count]


@pytest.mark.parametrize(
    ("asked", "answer"),
    [
        ("05 0064 ff00", "85 01"),
        ("06 0064 0001", "86 01"),
        ("0f 0064 0001 01 01", "8f 01"),
        ("10 0064 0001 02 0001", "90 01"),
        ("16 0064 0000 0001", "96 01"),
        ("17 0064 0001 0064 0001 02 0001", "97 01"),
        ("08 0004 0000", "88 01"),
        ("01 0000 0001", "81 01"),
        ("03 0000 0000", "83 03"),
        ("04 0000 007e", "84 03"),
        ("03 00", "83 03"),
        (f"03 {first_register(MAX_SLOTS) - 1:04x} 0002", "83 02"),
    ],
)
async def test_writes_and_bad_reads_are_refused(block, asked, answer):
    before = await block.read(90, 40)
    assert await block.ask(bytes.fromhex(asked)) == bytes.fromhex(answer)
    assert await block.read(90, 40) == before


async def test_what_is_not_modbus_ends_only_its_own_connection(block):
    reader, writer = await block.connect()
    writer.write(b"GET / HTTP/1.1\r\n\r\n")
    with suppress(ConnectionResetError):
        assert await reader.read() == b""
    assert await block.read(0, 1) == [1]


async def test_connections_are_capped_but_an_abandoned_one_gives_way(block, monkeypatch):
    read, version = bytes.fromhex("03 0000 0001"), bytes.fromhex("03 02 0001")
    monkeypatch.setattr(server, "REPLACEABLE_AFTER_S", 600)
    connections = [await block.connect() for _ in range(3)]
    for connection in reversed(connections):
        assert await block.ask(read, connection) == version
    refused, _ = await block.connect()
    assert await refused.read() == b""

    monkeypatch.setattr(server, "REPLACEABLE_AFTER_S", 0)
    assert await block.ask(read) == version
    assert await connections[2][0].read() == b""
    assert await block.ask(read, connections[0]) == version


async def test_a_port_in_use_is_named(block):
    config = StatusBlockConfig(listen=await block.endpoint)
    with pytest.raises(ServiceError, match=r"modbus_server\.listen: cannot listen on 127"):
        await server.serve(config, block.context)


async def mbpoll(block, *arguments):
    host, port = await block.endpoint
    options = f"-0 -1 -o 10 -p {port} -r {first_register(0)}".split()
    process = await asyncio.create_subprocess_exec(
        program("mbpoll"),
        *options,
        host,
        *arguments,
        stdout=asyncio.subprocess.PIPE,
        stderr=asyncio.subprocess.STDOUT,
    )
    return (await process.communicate())[0].decode()


async def test_mbpoll_reads_it_and_cannot_write(block):
    expected = await block.read(first_register(0), 40)
    for table in ("3", "4"):
        printed = await mbpoll(block, "-t", table, "-c", "40")
        assert [int(word) for word in re.findall(r"\[\d+\]:\s+(\d+)", printed)] == expected
    assert "Illegal function" in await mbpoll(block, "0")


def test_the_manual_has_the_map():
    rows = [
        f"| {sign}{offset} | `{register.name}` | {register.meaning} |"
        for sign, table in (("", HEADER), ("+", SLOT))
        for offset, register in enumerate(table)
    ]
    rows += [
        f"| {alarm.value.bit // 16} | {alarm.value.bit % 16} | `{alarm.key}` |"
        f" {'yes' if alarm.value.blocks_start else 'no'} |"
        for alarm in Alarm
    ]
    text = MANUAL.read_text(encoding="utf-8")
    assert re.findall(r"^\| \+?\d.*$", text, re.MULTILINE) == rows
    assert f"{first_register(0)} + {first_register(1) - first_register(0)} × slot" in text
    assert f"0 to {MAX_SLOTS - 1}" in text
