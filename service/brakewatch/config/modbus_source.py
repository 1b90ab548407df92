"""Define a Modbus source's table, and the signals that are read from one."""

import os
import re
import struct
from collections.abc import Mapping
from typing import Literal, Self
from urllib.parse import urlsplit

from pydantic import Field, ValidationInfo, field_validator

from brakewatch.config.brake_table import BrakeTable
from brakewatch.config.source_table import SourceConfig, Wire
from brakewatch.config.table import Endpoint
from brakewatch_models.errors import suggest
from brakewatch_models.signals import SIGNAL_TABLE, Signal

SCHEMES = (TCP, RTU, RTU_OVER_TCP) = ("modbus+tcp", "modbus+rtu", "modbus+rtutcp")
TABLES = ("coil", "discrete", "holding", "input")  # in the order of their read functions, 1 to 4
BIT_TABLES = TABLES[:2]
ORDERS = ("ABCD", "CDAB", "BADC", "DCBA")
STRUCT_CODES = {
    "uint16": "H", "int16": "h", "uint32": "I", "int32": "i", "uint64": "Q", "int64": "q",
    "float32": "f", "float64": "d",
}  # fmt: skip
ADDRESSES = 65536

_TABLE_BY_DIGIT = {"0": "coil", "1": "discrete", "3": "input", "4": "holding"}
_PLC_TYPES = {
    "word": "uint16", "uint": "uint16", "int": "int16", "dword": "uint32", "udint": "uint32",
    "dint": "int32", "lword": "uint64", "ulint": "uint64", "lint": "int64", "real": "float32",
    "float": "float32", "lreal": "float64", "double": "float64",
}  # fmt: skip
_BROADCAST = "on RTU, 0 is the broadcast, which no unit answers; use 1 to 247"
_URL_FORMS = f'"{TCP}://HOST:502", "{RTU_OVER_TCP}://HOST:PORT" or "{RTU}:///dev/ttyUSB0"'


def from_reference(number: str) -> str | None:
    """Return the address that a manual means by a number such as 40001 or 400001, or None."""
    if not re.fullmatch(r"[0134][0-9]{4,5}", number) or not 1 <= int(number[1:]) <= ADDRESSES:
        return None
    return f"{_TABLE_BY_DIGIT[number[0]]}:{int(number[1:]) - 1}"


def _endpoint(url: str) -> Endpoint:
    try:
        parts = urlsplit(url)
        host, port = parts.hostname or "", 502 if parts.port is None else parts.port
        host.encode("idna")
    except ValueError:
        host, port = "", 0
    if not re.fullmatch(r"[\w.:%-]+", host) or port == 0:
        raise ValueError(f"name a host and a port from 1 to 65535, as in {_URL_FORMS}")
    if parts.path.strip("/") or parts.query or parts.fragment or "@" in parts.netloc:
        raise ValueError("write only the host and the port; the unit has its own key, `unit`")
    return Endpoint(host, port)


class ModbusSourceConfig(SourceConfig):
    """This is the [sources.NAME] table of a Modbus link, on a network or a serial port."""

    unit: int = Field(1, ge=0, le=255)
    timeout_ms: float = Field(500, ge=10, le=30_000)
    pause_ms: float = Field(0, ge=0, le=10_000)
    connect_pause_ms: float = Field(0, ge=0, le=30_000)
    max_registers: int = Field(125, ge=4, le=125)
    max_gap: int | None = Field(None, ge=0, le=123)
    baud_rate: int = Field(19200, ge=300, le=4_000_000)
    parity: Literal["none", "even", "odd"] = "none"
    stop_bits: Literal[1, 2] = 1

    @field_validator("url")
    @classmethod
    def _names_a_link(cls, url: str) -> str:
        scheme, _, rest = url.strip().partition("://")
        scheme = scheme.lower()
        if scheme not in SCHEMES:
            raise ValueError(f"write {_URL_FORMS}")
        if scheme != RTU:
            _endpoint(f"{scheme}://{rest}")
        elif "?" in rest:
            raise ValueError("write only the port; set baud_rate, parity and stop_bits as keys")
        elif not re.fullmatch(r"/?COM[0-9]+|/[^\0]+", rest, re.IGNORECASE) or "://" in rest:
            raise ValueError(
                f'name a serial port, as in "{RTU}:///dev/ttyUSB0" (three slashes) or'
                f' "{RTU}://COM3"; for a converter on the network write'
                f' "{RTU_OVER_TCP}://HOST:PORT"'
            )
        return f"{scheme}://{rest}"

    @field_validator("unit")
    @classmethod
    def _can_answer(cls, unit: int, info: ValidationInfo) -> int:
        if unit == 0 and info.data.get("url", "").startswith(RTU):
            raise ValueError(_BROADCAST)
        return unit

    @field_validator("parity", mode="before")
    @classmethod
    def _spelt_out(cls, parity: object) -> object:
        typed = str(parity).lower()
        return {"n": "none", "e": "even", "o": "odd"}.get(typed, typed)

    @field_validator("baud_rate", "parity", "stop_bits")
    @classmethod
    def _needs_a_serial_port(cls, value: object, info: ValidationInfo) -> object:
        if not info.data.get("url", f"{RTU}:").startswith(f"{RTU}:"):
            raise ValueError("only a serial port has this key; set it on the gateway instead")
        return value

    @classmethod
    def clashes(cls, sources: Mapping[str, SourceConfig]) -> list[str]:
        """Return a fault for each source that would be a second master on another's RTU bus."""
        owners: dict[object, str] = {}
        faults = []
        for name, source in sources.items():
            if not isinstance(source, cls) or source.scheme == TCP:
                continue
            bus = os.path.realpath(source.serial_port) if source.scheme == RTU else source.endpoint
            if (owner := owners.setdefault(bus, name)) != name:
                faults.append(
                    f"sources.{name}.url: this is the bus of sources.{owner}, and their requests"
                    " would collide. Keep one source, and give each signal its `unit`."
                )
        return faults

    @property
    def scheme(self) -> str:
        """Return the URL's scheme, which is one of SCHEMES."""
        return self.url.partition("://")[0]

    @property
    def endpoint(self) -> Endpoint:
        """Return the host and port of a link on a network."""
        return _endpoint(self.url)

    @property
    def serial_port(self) -> str:
        """Return the name of the serial port, such as /dev/ttyUSB0 or COM3."""
        port = self.url.partition("://")[2]
        return port.lstrip("/").upper() if re.fullmatch(r"(?i)/?COM[0-9]+", port) else port

    @property
    def character_s(self) -> float:
        """Return the time that one byte takes on a local serial port, or 0 on a network."""
        bits = 1 + 8 + (self.parity != "none") + self.stop_bits
        return bits / self.baud_rate if self.scheme == RTU else 0.0

    @property
    def gap_registers(self) -> int:
        """Return how many unwanted registers a request may span, to save another request.

        On a serial line, ten unwanted registers take about as long as another request.
        """
        if self.max_gap is not None:
            return self.max_gap
        return 32 if self.scheme == TCP else 10


class ModbusSignal(Wire):
    """This says where a signal is on a Modbus device, and how it is encoded there."""

    address: str
    unit: int | None = Field(None, ge=0, le=255)
    type: str = "uint16"
    order: str = "ABCD"

    @field_validator("address", mode="before")
    @classmethod
    def _is_on_the_wire(cls, address: object) -> str:
        table, _, number = (part.strip() for part in str(address).lower().rpartition(":"))
        meant = from_reference(number)
        if meant and (not table or int(number) >= ADDRESSES):
            raise ValueError(
                f"{number} is a manual's number, which begins with a digit for the table and"
                f' counts from 1. Addresses here count from 0, as on the wire: write "{meant}"'
            )
        if word_and_bit := re.fullmatch(r"([0-9]+)\.([0-9]+)", number):
            raise ValueError(f"the bit has its own key: write bit = {word_and_bit[2]}")
        if not table or not re.fullmatch(r"[0-9]{1,9}|0x[0-9a-f]{1,8}", number):
            raise ValueError(
                'write a table and a number counted from 0, such as "holding:0". The tables are'
                f" {', '.join(TABLES)}"
            )
        if table not in TABLES:
            raise ValueError(f"there is no table {table[:40]!r}. {suggest(table, TABLES)}")
        start = int(number, 16 if "x" in number else 10)
        if start >= ADDRESSES:
            raise ValueError(f"addresses run from 0 to {ADDRESSES - 1}")
        return f"{table}:{start}"

    @field_validator("type")
    @classmethod
    def _is_a_type(cls, typed: str) -> str:
        name = typed.strip().lower()
        if name in _PLC_TYPES:
            raise ValueError(f'name the width: a PLC\'s {name.upper()} is "{_PLC_TYPES[name]}"')
        if name in ("bool", "bit", "boolean"):
            raise ValueError("remove this key; for one bit of a register, set `bit`")
        if name not in STRUCT_CODES:
            raise ValueError(f"choose from {', '.join(STRUCT_CODES)}")
        return name

    @field_validator("order")
    @classmethod
    def _is_an_order(cls, typed: str) -> str:
        if (order := typed.strip().upper()) not in ORDERS:
            raise ValueError(
                'write "ABCD" (big-endian), "CDAB" (words swapped), "BADC" (bytes swapped) or'
                ' "DCBA" (little-endian)'
            )
        return order

    @property
    def table(self) -> str:
        """Return the Modbus table that holds the signal, which is one of TABLES."""
        return self.address.partition(":")[0]

    @property
    def start(self) -> int:
        """Return the signal's first address, counted from 0 as on the wire."""
        return int(self.address.partition(":")[2])

    @property
    def width(self) -> int:
        """Return how many registers the signal takes, or 1 in a table of bits."""
        return struct.calcsize(">" + STRUCT_CODES[self.type]) // 2

    @property
    def is_float(self) -> bool:
        """Return whether the registers hold a floating-point number."""
        return self.type.startswith("float")

    @property
    def place(self) -> str:
        """Return the unit, address and bit, by which the ledger recognises a renamed brake."""
        return f"{self.unit}/{self.address}/{self.bit}"

    def on_source(self, name: str, source: SourceConfig, brake: BrakeTable) -> Self:
        """Return a copy that names its source and its unit: its own, its brake's or the link's."""
        assert isinstance(source, ModbusSourceConfig)
        unit = next(unit for unit in (self.unit, brake.unit, source.unit) if unit is not None)
        return self.model_copy(update={"source": name, "unit": unit})

    def misfits_on(self, source: SourceConfig) -> dict[str, str]:
        """Return the fix for `unit` if reading this signal would send broadcasts."""
        assert isinstance(source, ModbusSourceConfig)
        return {"unit": _BROADCAST} if self.unit == 0 and source.scheme != TCP else {}

    def misfits(self, signal: Signal) -> list[str]:
        """Return each key that does not suit this signal or the other keys, as 'key: fix'."""
        own = self._bit_table_misfits(signal) if self.table in BIT_TABLES else self._type_misfits()
        return super().misfits(signal) + own

    def _bit_table_misfits(self, signal: Signal) -> list[str]:
        if SIGNAL_TABLE[signal].type not in ("boolean", "any"):
            return [
                f"address: {signal} is a number, and the {self.table} table holds single bits;"
                ' use "holding:" or "input:"'
            ]
        unsuited = {
            "bit": self.bit,
            "above": self.above is not None,
            "type": self.type != "uint16",
            "order": self.order != "ABCD",
        }
        return [
            f"{key}: {self.address} is a single bit; remove this key"
            for key, is_set in unsuited.items()
            if is_set
        ]

    def _type_misfits(self) -> list[str]:
        faults = []
        if self.bit is not None and self.is_float:
            faults.append(f"bit: a {self.type} has no bits to pick; use an integer type")
        elif self.bit is not None and self.bit >= 16 * self.width:
            faults.append(
                f"bit: {self.type} has bits 0 to {16 * self.width - 1}, and 0 is the lowest;"
                " use the next register or a wider type"
            )
        if self.width == 1 and self.order in ("CDAB", "DCBA"):
            faults.append(
                f"order: {self.type} is one word, so it has no word order; set a 32- or 64-bit"
                ' type, or write "BADC" to swap its two bytes'
            )
        if self.start + self.width > ADDRESSES:
            faults.append(f"address: a {self.type} here would run past {ADDRESSES - 1}")
        return faults
