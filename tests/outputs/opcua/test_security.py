import asyncio
from dataclasses import replace

import pytest
from asyncua import ua
from asyncua.crypto import security_policies
from asyncua.ua import uaerrors
from structlog.testing import capture_logs

from brakewatch.access.throttle import MAX_FAILURES_PER_PAIR
from brakewatch.access.trust import Peer, TrustStore
from brakewatch.access.users import Role, UserStore
from brakewatch.outputs.opcua.services.authentication import ENCRYPTED_POLICIES
from tests.outputs.opcua.clients import (
    HUNG_UP,
    PASSWORD,
    Subscription,
    ask,
    call,
    core,
    item,
    new_client,
    open_channel,
    own,
    read,
)
from tests.outputs.opcua.plant import serving

# The server then takes itself to be on the network. Tests still reach it on loopback.
EVERYWHERE = "0.0.0.0:0"


@pytest.fixture
def trust(data_dir):
    return TrustStore(data_dir, Peer.CLIENT)


@pytest.fixture
def trusted(trust, scada_identity, server_identity):
    trust.accept(scada_identity.certificate)
    return {"identity": scada_identity, "server": server_identity}


async def state_of_hoist(client):
    async with client:
        return (await read(client, "hoist.State")).Value.Value


async def until_session_ends(client):
    async with asyncio.timeout(60):
        while True:
            try:
                await read(client, "hoist.State")
            except uaerrors.BadSessionIdInvalid:
                return
            await asyncio.sleep(0.05)


def take_token(client, other):
    client.uaclient.protocol.authentication_token = other.uaclient.protocol.authentication_token


@pytest.mark.parametrize("policy", ENCRYPTED_POLICIES)
async def test_a_trusted_client_signs_in_and_renews_its_channel(url, trusted, policy):
    async with new_client(url, "operator", policy=policy, **trusted) as client:
        await client.open_secure_channel(renew=True)
        assert (await read(client, "hoist.State")).Value.Value == "engaged"


@pytest.mark.parametrize(
    ("user", "password"),
    [("operator", "wrong horse"), ("admin", "anything"), ("Admin", PASSWORD), ("operator", "")],
)
async def test_a_wrong_password_or_an_unknown_user_is_refused(url, trusted, user, password):
    for security in ({}, trusted):
        refusal = uaerrors.BadUserAccessDenied, uaerrors.BadIdentityTokenInvalid
        with capture_logs() as logs, pytest.raises(refusal[0] if password else refusal):
            await state_of_hoist(new_client(url, user, password, **security))
        assert not password or password not in repr(logs)


async def test_guessing_is_cut_short(url):
    for password in ["a guess"] * MAX_FAILURES_PER_PAIR + [PASSWORD]:
        with pytest.raises(uaerrors.BadUserAccessDenied):
            await state_of_hoist(new_client(url, "operator", password))
    assert await state_of_hoist(new_client(url, "viewer")) == "engaged"


async def test_a_password_in_clear_or_replayed_is_refused(url):
    async with open_channel(new_client(url, "operator")) as client:
        session = await client.create_session()
        asked = ua.ActivateSessionParameters(UserIdentityToken=ua.UserNameIdentityToken())
        client._add_user_auth(asked, "operator", PASSWORD)
        assert asked.UserIdentityToken.EncryptionAlgorithm
        clear = ua.UserNameIdentityToken("username_0", "operator", PASSWORD.encode())
        with pytest.raises(uaerrors.BadIdentityTokenInvalid):
            await client.uaclient.activate_session(replace(asked, UserIdentityToken=clear))
        assert (await client.uaclient.activate_session(asked)).ServerNonce != session.ServerNonce
        with pytest.raises(uaerrors.BadIdentityTokenInvalid):
            await client.uaclient.activate_session(asked)


async def test_an_untrusted_certificate_is_refused_until_it_is_accepted(
    url, trust, scada_identity, server_identity
):
    security = {"identity": scada_identity, "server": server_identity}
    with capture_logs() as logs, pytest.raises(uaerrors.BadCertificateUntrusted):
        await state_of_hoist(new_client(url, "operator", **security))
    assert logs[0]["fix"].startswith("brakewatch trust accept ")
    (entry,) = trust.entries()
    assert (entry.trusted, entry.certificate) == (False, scada_identity.certificate)
    trust.accept(entry.certificate)
    assert await state_of_hoist(new_client(url, "operator", **security)) == "engaged"


async def test_naming_a_trusted_certificate_is_not_enough(url, trusted, server_identity):
    stranger = new_client(url, identity=server_identity, server=server_identity)
    async with open_channel(stranger):
        borrowed = trusted["identity"].certificate_der
        with pytest.raises(uaerrors.BadCertificateUntrusted):
            await ask(stranger, "CreateSession", ClientCertificate=borrowed, ClientNonce=bytes(32))


async def test_a_trusted_certificate_without_its_key_opens_no_channel(
    url, trusted, server_identity
):
    keyless = replace(trusted["identity"], private_key=server_identity.private_key)
    with capture_logs() as logs, pytest.raises(HUNG_UP):
        await state_of_hoist(new_client(url, identity=keyless, server=server_identity))
    assert logs[0]["reason"] == "BadSecurityChecksFailed"


@pytest.mark.parametrize(
    "weak",
    [{"mode": ua.MessageSecurityMode.Sign}, {"policy": security_policies.SecurityPolicyBasic256}],
)
async def test_a_channel_that_only_signs_or_is_deprecated_is_refused(url, trusted, weak):
    with capture_logs() as logs, pytest.raises(HUNG_UP):
        await state_of_hoist(new_client(url, **trusted, **weak))
    assert logs[0]["event"] == "OPC UA connection refused"


async def test_on_the_network_only_encrypted_sessions_exist(plant, data_dir, trusted):
    async with serving(plant, data_dir, listen=EVERYWHERE) as url:
        endpoints = await new_client(url).connect_and_get_server_endpoints()
        assert {each.SecurityMode.name for each in endpoints} == {"SignAndEncrypt"}
        assert {each.EndpointUrl for each in endpoints} == {url}
        async with open_channel(new_client(url)) as plain, new_client(url, **trusted) as secure:
            borrowed = trusted["identity"].certificate_der
            with pytest.raises(uaerrors.BadSecurityPolicyRejected):
                await ask(plain, "CreateSession", ClientCertificate=borrowed, ClientNonce=bytes(32))
            with pytest.raises(uaerrors.BadSessionIdInvalid):
                await read(plain, "hoist.State")
            take_token(plain, secure)
            with pytest.raises(uaerrors.BadSecureChannelIdInvalid):
                await ask(plain, "ActivateSession")
            assert (await read(secure, "hoist.State")).Value.Value == "engaged"
            replaced = await call(secure, own("hoist"), own("hoist.RecordReplaced"), "")
            assert replaced == "BadUserAccessDenied"


async def test_allow_insecure_lets_anyone_read(plant, data_dir):
    async with serving(plant, data_dir, listen=EVERYWHERE, allow_insecure=True) as url:
        assert await state_of_hoist(new_client(url)) == "engaged"


async def test_a_session_serves_only_once_activated_and_only_its_own_channel(url, operator):
    async with open_channel(new_client(url)) as other:
        await other.create_session()
        with pytest.raises(uaerrors.BadSessionNotActivated):
            await read(other, "hoist.State")
        take_token(other, operator)
        with pytest.raises(uaerrors.BadSecureChannelIdInvalid):
            await read(other, "hoist.State")
        with pytest.raises(uaerrors.BadIdentityChangeNotSupported):
            await ask(other, "ActivateSession")


async def test_another_sessions_subscription_is_out_of_reach(client, operator):
    theirs = await Subscription.create(operator)
    deleted = await ask(client, "DeleteSubscriptions", [theirs.id])
    moved = await ask(client, "TransferSubscriptions", [theirs.id])
    assert deleted.Results[0].name == "BadSubscriptionIdInvalid"
    assert moved.Parameters.Results[0].StatusCode.name == "BadSubscriptionIdInvalid"
    await theirs.monitor(item(own("hoist.Stops")))
    assert (await theirs.next_value()).Value.Value == 0


async def test_a_changed_user_and_a_removed_certificate_lose_their_sessions(
    plant, url, data_dir, trust, trusted, operator
):
    plant.jam("hoist")
    async with new_client(url, **trusted) as scada:
        UserStore(data_dir).add("operator", Role.VIEWER, PASSWORD)
        trust.remove(trusted["identity"].certificate)
        try:
            method = own("hoist.AcknowledgeAlarm")
            code = await call(operator, own("hoist"), method, "fails_to_release", "")
        except uaerrors.BadSessionIdInvalid as closed_already:
            code = type(closed_already).__name__
        assert code in ("BadUserAccessDenied", "BadSessionIdInvalid")
        await until_session_ends(operator)
        await until_session_ends(scada)
    assert plant.commands == []


@pytest.mark.parametrize("user", [None, "maintenance"])
async def test_nobody_writes_or_changes_the_address_space(url, user):
    async with new_client(url, user) as client:
        energy, hoist = client.get_node(own("hoist.FrictionEnergy")), client.get_node(own("hoist"))
        for node in (energy, client.get_node(core("Server_ServerDiagnostics_EnabledFlag"))):
            assert await node.get_user_access_level() == {ua.AccessLevel.CurrentRead}
            with pytest.raises(uaerrors.BadNotWritable):
                await node.write_value(1.0)
        with pytest.raises(uaerrors.BadNotWritable):
            await hoist.write_attribute(
                ua.AttributeIds.DisplayName, ua.DataValue(ua.LocalizedText("x"))
            )
        for change in (
            lambda: hoist.add_variable(2, "Extra", 1.0),
            lambda: client.delete_nodes([energy]),
            lambda: hoist.add_reference(client.nodes.server, ua.ObjectIds.Organizes),
            lambda: hoist.delete_reference(energy, ua.ObjectIds.HasComponent),
        ):
            with pytest.raises(uaerrors.BadServiceUnsupported):
                await change()
        assert await (await hoist.get_child("2:FrictionEnergy")).read_value() == 0.0


async def test_a_client_whose_uri_is_not_its_certificates_is_refused_with_the_fix(url, trusted):
    client = new_client(url, **trusted)
    client.application_uri = "urn:scada.example:other"
    with capture_logs() as logs, pytest.raises(uaerrors.BadCertificateUriInvalid):
        await state_of_hoist(client)
    assert "urn:scada.example:other" in logs[0]["application_uri"]
    assert f"URI to '{trusted['identity'].application_uri}'" in logs[0]["fix"]
