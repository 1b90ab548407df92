"""Serve a simulated PLC over OPC UA, with one node for each signal of each brake."""

import asyncio
import time
from collections.abc import AsyncIterator, Callable, Iterable, Mapping, Sequence
from contextlib import asynccontextmanager, suppress
from datetime import datetime

from asyncua import Server, ua

from brakewatch.access.certificates import KeyPair
from brakewatch.config.table import Endpoint
from brakewatch.dates import utc
from brakewatch.errors import ServiceError
from brakewatch.simulator.machine import Machine
from brakewatch_models.signals import BOOLEAN_SIGNALS, FIELD_INDEX, Sample, Signal

NAMESPACE = "urn:brakewatch:simulator"
SCAN_S = 0.01


def node_id(brake: str, signal: Signal) -> str:
    """Return a signal's node id, as the key `node` of its configuration takes it."""
    return f"nsu={NAMESPACE};s={brake}.{signal}"


class OpcUaPlc:
    """Serve the brakes' signals as OPC UA variables, to any client and read-only.

    With an identity it offers only encrypted endpoints.
    """

    def __init__(
        self,
        brakes: Mapping[str, Iterable[Signal]],
        listen: Endpoint,
        *,
        identity: KeyPair | None = None,
        namespace_shift: int = 0,
    ) -> None:
        self.server = Server()
        self.endpoint = listen
        self._signals = {brake: tuple(signals) for brake, signals in brakes.items()}
        self._identity = identity
        self._namespace_shift = namespace_shift
        self._nodes: dict[str, list[tuple[int, ua.NodeId, ua.VariantType]]] = {}
        self._written: dict[str, Sample] = {}

    @property
    def url(self) -> str:
        """Return the URL that clients connect to. A port of 0 is filled in by `start`."""
        return f"opc.tcp://{self.endpoint}"

    async def build(self) -> None:
        """Create the address space. This takes seconds, and must come before `start`."""
        server = self.server
        server.set_server_name("Simulated PLC")
        server.allow_remote_admin(False)
        server.set_identity_tokens([ua.AnonymousIdentityToken])
        server.disable_clock()  # nobody reads it, and a stop would wait a second for it
        await server.init()
        if self._identity:
            await server.set_application_uri(self._identity.application_uri)
            server.iserver.certificate = self._identity.certificate
            server.iserver.private_key = self._identity.private_key
            server.set_security_policy([ua.SecurityPolicyType.Basic256Sha256_SignAndEncrypt])
        else:
            server.set_security_policy([ua.SecurityPolicyType.NoSecurity])
        for number in range(self._namespace_shift):
            await server.register_namespace(f"{NAMESPACE}:unused:{number}")
        index = await server.register_namespace(NAMESPACE)
        for brake, signals in self._signals.items():
            await self._add_brake(index, brake, signals)
            await asyncio.sleep(0)

    async def start(self) -> None:
        """Begin to listen. Raises ServiceError if the address cannot be used."""
        self.server.set_endpoint(self.url)
        try:
            await self.server.start()
        except OSError as error:
            raise ServiceError(
                f"The simulated OPC UA PLC cannot listen on {self.endpoint}: {error.strerror}"
            ) from None
        if self.server.bserver:
            self.endpoint = self.endpoint._replace(port=self.server.bserver.port)

    async def stop(self) -> None:
        """Stop listening, and delete the clients' subscriptions."""
        await self.server.stop()
        subscriptions = self.server.iserver.subscription_service
        await subscriptions.delete_subscriptions(list(subscriptions.subscriptions))

    async def write(self, brake: str, sample: Sample) -> None:
        """Write the signals that have changed to their nodes.

        The sample's time, on the monotonic clock, becomes their source time.
        """
        # An analogue input has steps, and they keep most noise from counting as a change.
        current_a, speed_rpm = sample.coil_current_a, sample.speed_rpm
        motor_nm, load_nm = sample.motor_torque_nm, sample.load_torque_nm
        sample = sample._replace(
            coil_current_a=current_a and round(current_a, 3),
            speed_rpm=speed_rpm and round(speed_rpm),
            motor_torque_nm=motor_nm and round(motor_nm, 2),
            load_torque_nm=load_nm and round(load_nm, 2),
        )
        before, self._written[brake] = self._written.get(brake), sample
        if before is not None and before[1:] == sample[1:]:
            return
        stamp = utc(time.time() - time.monotonic() + sample.time_s)
        for index, node, kind in self._nodes[brake]:
            if before is None or before[index] != sample[index]:
                value = _data_value(sample[index], kind, stamp)
                await self.server.write_attribute_value(node, value)

    async def _add_brake(self, index: int, brake: str, signals: Iterable[Signal]) -> None:
        folder = await self.server.nodes.objects.add_folder(
            ua.NodeId(brake, index), ua.QualifiedName(brake, index)
        )
        self._nodes[brake] = []
        for signal in sorted(signals):
            kind = _kind_of(signal)
            node = ua.NodeId(f"{brake}.{signal}", index)
            await folder.add_variable(node, ua.QualifiedName(str(signal), index), 0, kind)
            await self.server.write_attribute_value(node, _data_value(None, kind, None))
            self._nodes[brake].append((FIELD_INDEX[signal], node, kind))


@asynccontextmanager
async def serve_opcua(
    machines: Sequence[Machine],
    host: str,
    port: int,
    clock: Callable[[], float],
    *,
    identity: KeyPair | None = None,
    namespace_shift: int = 0,
) -> AsyncIterator[int]:
    """Serve the machines over OPC UA, and yield the port. `clock` gives the machines' time."""
    brakes = {machine.brake.name: machine.brake.signals for machine in machines}
    plc = OpcUaPlc(brakes, Endpoint(host, port), identity=identity, namespace_shift=namespace_shift)
    await plc.build()
    await plc.start()
    scanning = asyncio.create_task(_scan(plc, machines, clock))
    try:
        yield plc.endpoint.port
    finally:
        scanning.cancel()
        await plc.stop()
        with suppress(asyncio.CancelledError):
            await scanning


async def _scan(plc: OpcUaPlc, machines: Sequence[Machine], clock: Callable[[], float]) -> None:
    while True:
        next_s = time.monotonic() + SCAN_S
        for machine in machines:
            sample = machine.sample(clock())
            await plc.write(machine.brake.name, sample._replace(time_s=time.monotonic()))
        await asyncio.sleep(max(next_s - time.monotonic(), 0.001))


def _kind_of(signal: Signal) -> ua.VariantType:
    if signal in BOOLEAN_SIGNALS:
        return ua.VariantType.Boolean
    is_count = signal in (Signal.COUNTER, Signal.HEARTBEAT)
    return ua.VariantType.UInt32 if is_count else ua.VariantType.Float


def _data_value(value: float | None, kind: ua.VariantType, stamp: datetime | None) -> ua.DataValue:
    if value is None:
        status = ua.StatusCode(ua.StatusCodes.BadNoCommunication)
        return ua.DataValue(StatusCode=status, SourceTimestamp=stamp)
    number = int(value) if kind is ua.VariantType.UInt32 else value
    return ua.DataValue(ua.Variant(number, kind), SourceTimestamp=stamp)
