"""Provide the values with which the core's Server object describes this server."""

import time
from collections.abc import Callable
from importlib.metadata import version

from asyncua import ua
from asyncua.ua import VariantType

from brakewatch.dates import utc
from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.model.names import NAMESPACE_URI, core_id

PRODUCT_NAME = "brakewatch"
# The standard facets for data changes and events need SetTriggering and Cast, which we lack.
_PROFILES = (
    "Server/MicroEmbeddedDevice2017",
    "Server/Core2017Facet",
    "Server/EmbeddedDataChangeSubscription",
    "Server/Methods",
    "Transport/uatcp-uasc-uabinary",
)
_CAPABILITIES = {
    "MaxSessions": limits.MAX_SESSIONS,
    "MaxSubscriptions": limits.MAX_SUBSCRIPTIONS,
    "MaxSubscriptionsPerSession": limits.MAX_SUBSCRIPTIONS_PER_SESSION,
    "MaxMonitoredItems": limits.MAX_MONITORED_ITEMS,
    "MaxMonitoredItemsPerSubscription": limits.MAX_MONITORED_ITEMS,
    "MaxMonitoredItemsQueueSize": limits.MAX_VALUE_QUEUE,
    "MaxSelectClauseParameters": limits.MAX_SELECT_CLAUSES,
    "MaxWhereClauseParameters": limits.MAX_WHERE_OPERANDS,
    "MaxArrayLength": limits.MAX_OPERATIONS,
    "MaxStringLength": limits.MAX_REQUEST_BYTES,
    "MaxByteStringLength": limits.MAX_REQUEST_BYTES,
    "OperationLimits_MaxNodesPerMethodCall": limits.MAX_CALLS,
    "OperationLimits_MaxNodesPerRead": limits.MAX_OPERATIONS,
    "OperationLimits_MaxNodesPerWrite": limits.MAX_OPERATIONS,
    "OperationLimits_MaxNodesPerBrowse": limits.MAX_OPERATIONS,
    "OperationLimits_MaxNodesPerRegisterNodes": limits.MAX_OPERATIONS,
    "OperationLimits_MaxNodesPerTranslateBrowsePathsToNodeIds": limits.MAX_OPERATIONS,
    "OperationLimits_MaxMonitoredItemsPerCall": limits.MAX_OPERATIONS,
}


def server_values(
    application_uri: str, is_fresh: Callable[[], bool]
) -> dict[ua.NodeId, Callable[[], ua.Variant]]:
    """Return a function that reads each of the Server object's variables, by its node id."""
    started = utc(time.time())
    build = {
        "ProductUri": NAMESPACE_URI,
        "ManufacturerName": PRODUCT_NAME,
        "ProductName": PRODUCT_NAME,
        "SoftwareVersion": version("brakewatch"),
        "BuildNumber": version("brakewatch"),
        "BuildDate": ua.get_win_epoch(),  # OPC UA's null date
    }
    status = {
        "StartTime": started,
        "State": ua.ServerState.Running,
        "BuildInfo": ua.BuildInfo(**build),
        "SecondsTillShutdown": ua.UInt32(0),
        "ShutdownReason": ua.LocalizedText(),
    }
    capabilities = {
        **{name: ua.Variant(cap, VariantType.UInt32) for name, cap in _CAPABILITIES.items()},
        "MaxBrowseContinuationPoints": ua.UInt16(limits.MAX_CONTINUATION_POINTS),
        "MaxQueryContinuationPoints": ua.UInt16(0),
        "MaxHistoryContinuationPoints": ua.UInt16(0),
        "MinSupportedSampleRate": 0.0,
        "LocaleIdArray": ["en"],
        "ServerProfileArray": [f"http://opcfoundation.org/UA-Profile/{name}" for name in _PROFILES],
        "SoftwareCertificates": ua.Variant([], VariantType.ExtensionObject),
    }
    constants = {
        "NamespaceArray": ["http://opcfoundation.org/UA/", application_uri, NAMESPACE_URI],
        "ServerArray": [application_uri],
        "Auditing": False,
        "ServerDiagnostics_EnabledFlag": False,
        "ServerRedundancy_RedundancySupport": ua.RedundancySupport.None_,
        **{f"ServerStatus_{name}": value for name, value in status.items()},
        **{f"ServerStatus_BuildInfo_{name}": value for name, value in build.items()},
        **{f"ServerCapabilities_{name}": value for name, value in capabilities.items()},
    }

    def server_status() -> ua.Variant:
        return ua.Variant(ua.ServerStatusDataType(CurrentTime=utc(time.time()), **status))

    values = {
        "ServerStatus": server_status,
        "ServerStatus_CurrentTime": lambda: ua.Variant(utc(time.time())),
        # Part 4, 6.6.2.4: 1 stands for "no data".
        "ServiceLevel": lambda: ua.Variant(255 if is_fresh() else 1, VariantType.Byte),
        **{name: _always(value) for name, value in constants.items()},
    }
    no_history = {
        core_id(f"HistoryServerCapabilities_AccessHistory{kind}Capability"): _always(False)
        for kind in ("Data", "Events")
    }
    return no_history | {core_id(f"Server_{name}"): value for name, value in values.items()}


def _always(value: object) -> Callable[[], ua.Variant]:
    variant = value if isinstance(value, ua.Variant) else ua.Variant(value)
    return lambda: variant
