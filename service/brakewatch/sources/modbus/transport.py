"""Open a source's socket or serial port, and say in words why that failed."""

import asyncio
import errno
import os
import socket
import sys
from contextlib import suppress
from struct import Struct

from pymodbus.transport.serialtransport import SerialTransport

from brakewatch.config.modbus_source import RTU, ModbusSourceConfig
from brakewatch.sources.modbus.errors import LinkDownError

CONNECT_TIMEOUT_S = 2.0
_SINCE_LAST_DATA_MS = Struct("52xI")  # tcpi_last_data_recv in Linux's struct tcp_info
_KERNEL_TICK_MS = 10

_SERIAL_FIXES = {
    errno.ENOENT: "check the port's name, and that the adapter is plugged in",
    errno.EACCES: "add the service's user to the port's group, usually dialout",
    errno.EAGAIN: "another program has it open, perhaps a running brakewatch",
    errno.EBUSY: "another program has it open, perhaps a running brakewatch",
}


async def open_transport(
    config: ModbusSourceConfig, protocol: asyncio.Protocol
) -> asyncio.Transport:
    """Return the open socket or serial port. Raises LinkDownError with the reason and the fix."""
    if config.scheme == RTU:
        return await _open_serial(config, protocol)
    endpoint = config.endpoint
    try:
        async with asyncio.timeout(max(CONNECT_TIMEOUT_S, config.timeout_ms / 1000)):
            loop = asyncio.get_running_loop()
            transport, _ = await loop.create_connection(lambda: protocol, *endpoint)
    except OSError as error:
        raise LinkDownError(
            f"cannot connect to {endpoint}: {_reason(error)}; check the address, the network and"
            " that the device's Modbus server is on"
        ) from error
    return transport


def waited_s(transport: asyncio.Transport) -> float:
    """Return how long ago the data just read arrived. Only Linux's TCP tells; elsewhere, 0."""
    if sys.platform == "linux" and (sock := transport.get_extra_info("socket")) is not None:
        with suppress(OSError):
            info = sock.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, _SINCE_LAST_DATA_MS.size)
            waited_ms: int = _SINCE_LAST_DATA_MS.unpack(info)[0]
            return waited_ms / 1000 if waited_ms > _KERNEL_TICK_MS else 0.0
    return 0.0


async def _open_serial(config: ModbusSourceConfig, protocol: asyncio.Protocol) -> asyncio.Transport:
    settings = (config.baud_rate, 8, config.parity[0].upper(), config.stop_bits, 0)
    loop = asyncio.get_running_loop()
    try:
        # A USB adapter can take many polls' time to open.
        transport = await asyncio.to_thread(
            SerialTransport, loop, protocol, config.serial_port, *settings
        )
    except Exception as error:  # pyserial lets through errors of termios, which is Unix-only
        fix = _SERIAL_FIXES.get(getattr(error, "errno", 0), "check the port and its settings")
        raise LinkDownError(f"cannot open {config.serial_port}: {_reason(error)}; {fix}") from error
    transport.setup()
    return transport


def _reason(error: Exception) -> str:
    number = getattr(error, "errno", 0)
    return os.strerror(number) if number in errno.errorcode else str(error) or "no answer"
