"""Against node-opcua, which checks certificates, revises intervals and queues as PLCs do."""

from itertools import groupby

import pytest

from brakewatch.access.certificates import own_identity
from brakewatch.access.trust import Peer, TrustStore
from brakewatch.config.opcua_source import OpcUaSignal
from brakewatch_models.signals import Signal
from tests.sources.opcua.slow_plant import node_server


@pytest.fixture
async def node_plc(rig, tmp_path):
    async with node_server("node_plc.js", tmp_path) as (rig.cable.port, send):
        yield send
        await rig.stop_source()


async def test_mutual_trust_a_password_and_a_pulse(rig, node_plc, tmp_path):
    signals = {Signal.COMMAND: OpcUaSignal(node='nsu=urn:plc;s="Hoist"."Cmd"')}
    keys = {"security": "sign_and_encrypt", "username": "edge", "password": "grüne Wiese"}
    rig.start_source([rig.tap(signals=signals)], **keys)
    await rig.complains("brakewatch does not trust")
    store = TrustStore(rig.data_dir, Peer.PLC)
    store.accept(store.entries()[0].certificate)
    await rig.complains("The PLC must trust")
    (tmp_path / "ours.der").write_bytes(own_identity(rig.data_dir).certificate_der)
    node_plc(f"trust {tmp_path / 'ours.der'}")
    await rig.sees(command=False)
    errors = rig.source.status().errors
    node_plc("pulse")
    await rig.until(lambda: any(sample.command for sample in rig.samples["b1"]))
    await rig.sees(command=False)
    assert [on for on, _ in groupby(s.command for s in rig.samples["b1"])] == [False, True, False]
    await rig.until(lambda: not rig.source.status().problem)
    assert rig.source.status().errors == errors
