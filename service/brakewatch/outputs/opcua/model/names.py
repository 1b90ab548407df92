"""Build node ids. Those of types and fixed objects hold a slash, which no brake's name can."""

from asyncua import ua

from brakewatch.snapshot import SERVICE
from brakewatch_models.alarms import Alarm

NAMESPACE_URI = "urn:brakewatch"
NAMESPACE_INDEX = 2  # after the core's and the application's own
SERVICE_NAME = "BrakeService"
SERVICE_ID = f"Objects/{SERVICE_NAME}"


def own_id(identifier: str) -> ua.NodeId:
    """Return the node id with this string identifier in brakewatch's namespace."""
    return ua.NodeId(identifier, NAMESPACE_INDEX)


def core_id(name: str) -> ua.NodeId:
    """Return the id of a node in the core namespace by its symbolic name, such as "Server"."""
    return ua.NodeId(getattr(ua.ObjectIds, name))


def instance_id(owner: str, path: str = "") -> ua.NodeId:
    """Return the id of the node at a dotted path below `owner`, a brake's name or SERVICE."""
    root = SERVICE_ID if owner == SERVICE else owner
    return own_id(f"{root}.{path}" if path else root)


def alarm_path(alarm: Alarm) -> str:
    """Return the path of an alarm's Boolean variable, from its brake or the service."""
    return f"Alarms.{alarm.key}"


def condition_path(alarm: Alarm) -> str:
    """Return the path of an alarm's condition object, from its brake or the service."""
    return f"{alarm_path(alarm)}.Condition"


SERVER = core_id("Server")
BRAKES = own_id("Objects/Brakes")
BRAKE_TYPE = own_id("Types/BrakeType")
SERVICE_TYPE = own_id("Types/BrakeServiceType")
ALARM_TYPE = own_id("Types/BrakeAlarmType")
STOP_EVENT_TYPE = own_id("Types/BrakeStopEventType")
