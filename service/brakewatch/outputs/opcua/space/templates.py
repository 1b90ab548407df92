"""Lay out the nodes below a brake and below the service once, from their types."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any, NamedTuple

from asyncua import ua
from asyncua.ua import AttributeIds

from brakewatch.outputs.opcua.encoding import GOOD, RANGE, VARIANT, DataType, Reading
from brakewatch.outputs.opcua.model import methods, names, variables
from brakewatch.outputs.opcua.model.events import ALARM, alarm_event
from brakewatch.outputs.opcua.model.methods import MethodDeclaration
from brakewatch.outputs.opcua.model.names import core_id
from brakewatch.outputs.opcua.model.variables import ServiceStatus, Span, Variable
from brakewatch.outputs.opcua.space.declarations import (
    TO_CHILDREN,
    InstanceDeclaration,
    declarations,
    supertypes,
)
from brakewatch.snapshot import SERVICE
from brakewatch_models.alarms import BRAKE_ALARMS, Alarm
from brakewatch_models.brake import Brake
from brakewatch_models.events import AlarmState
from brakewatch_models.status import BrakeStatus


class MemberReference(NamedTuple):
    """This reference links two members of one template, by the target's path."""

    type_id: ua.NodeId
    forward: bool
    path: str


@dataclass(slots=True)
class Member:
    """A member is one node of a template, with what reads its value or handles its call."""

    path: str  # empty for the object itself
    declaration: InstanceDeclaration
    links: list[MemberReference] = field(default_factory=list)
    data_type: DataType = VARIANT
    sample: Callable[[Any], Reading] | None = None  # or else the declaration has the value
    basis: Callable[[Any], object] | None = None
    method: MethodDeclaration | None = None
    alarm: Alarm | None = None  # if this is a condition


Template = Mapping[str, Member]


@cache
def brake_template() -> Template:
    """Return the nodes that every brake has, by their dotted path from the brake."""
    return _template(
        names.BRAKE_TYPE, variables.BRAKE_VARIABLES, methods.BRAKE_METHODS, BRAKE_ALARMS
    )


@cache
def service_template() -> Template:
    """Return the nodes of the service's object, by their dotted path from it."""
    return _template(
        names.SERVICE_TYPE,
        variables.SERVICE_VARIABLES,
        methods.SERVICE_METHODS,
        variables.SERVICE_ALARMS,
    )


def _template(
    type_id: ua.NodeId,
    own_variables: Iterable[Variable],
    own_methods: Iterable[MethodDeclaration],
    alarms: Iterable[Alarm],
) -> Template:
    declared = declarations()[type_id]
    root = Member("", _object(type_id, "", declared.attributes[AttributeIds.Description].Value, 1))
    members = {"": root}
    for parent, reference_type, path, declaration in _descendants([declared], ""):
        _attach(members, parent, reference_type, Member(path, declaration))
    for variable in own_variables:
        member = members[variable.path]
        member.data_type, member.sample = variable.data_type, variable.sample
        member.basis = variable.basis
        if variable.span:
            member = members[f"{variable.path}.EURange"]
            member.data_type, member.sample = RANGE, _span_sampler(variable.span)
    for method in own_methods:
        members[method.path].method = method
    for alarm in alarms:
        _add_condition(members, alarm)
    return members


def _add_condition(members: dict[str, Member], alarm: Alarm) -> None:
    """Add an alarm's condition object and its children to a template.

    HasCondition is not hierarchical, so a SCADA that imports tags skips these nodes.
    """
    base = names.condition_path(alarm)
    declaration = _object(names.ALARM_TYPE, alarm.key, ua.LocalizedText(alarm.value.cause), 0)
    _attach(members, "", core_id("HasCondition"), Member(base, declaration, alarm=alarm))
    for parent, reference_type, path, declaration in _condition_descendants():
        member = Member(f"{base}.{path}", declaration)
        if path in ALARM.fields:
            member.data_type = ALARM.fields[path].data_type
            member.sample = _field_sampler(alarm, path)
        _attach(members, f"{base}.{parent}" if parent else base, reference_type, member)
    for method in methods.CONDITION_METHODS:
        members[f"{base}.{method.path}"].method = method


@cache
def _condition_descendants() -> list[tuple[str, ua.NodeId, str, InstanceDeclaration]]:
    callable_paths = {method.path for method in methods.CONDITION_METHODS}
    wanted = {
        *ALARM.fields,
        "ShelvingState",
        *callable_paths,
        *(f"{path}.InputArguments" for path in callable_paths),
        *methods.REFUSED_CONDITION_METHODS,
    }
    types = [declarations()[type_id] for type_id in supertypes(names.ALARM_TYPE)]
    return [each for each in _descendants(types, "") if each[2] in wanted]


def _descendants(
    parents: list[InstanceDeclaration], parent_path: str
) -> Iterator[tuple[str, ua.NodeId, str, InstanceDeclaration]]:
    """Yield each descendant's parent path, reference type, own path and declaration.

    A subtype may declare a child again: its declaration comes first, and wins.
    """
    children: dict[str, tuple[ua.NodeId, list[InstanceDeclaration]]] = {}
    for parent in parents:
        for reference_type, forward, target in parent.references:
            if forward and reference_type in TO_CHILDREN:
                child = declarations()[target]
                children.setdefault(child.browse_name.Name, (reference_type, []))[1].append(child)
    for name, (reference_type, declared) in children.items():
        path = f"{parent_path}.{name}" if parent_path else name
        yield parent_path, reference_type, path, declared[0]
        if declared[0].node_class == ua.NodeClass.Object:  # it has its own type's children too
            declared.append(declarations()[declared[0].type_definition])
        yield from _descendants(declared, path)


def _attach(members: dict[str, Member], parent: str, type_id: ua.NodeId, member: Member) -> None:
    members[member.path] = member
    members[parent].links.append(MemberReference(type_id, True, member.path))
    member.links.append(MemberReference(type_id, False, parent))


def _object(
    type_id: ua.NodeId, name: str, description: ua.LocalizedText, event_notifier: int
) -> InstanceDeclaration:
    attributes = {
        **declarations()[names.BRAKES].attributes,
        AttributeIds.Description: ua.Variant(description),
        AttributeIds.EventNotifier: ua.Variant(event_notifier, ua.VariantType.Byte),
    }
    browse_name = ua.QualifiedName(name, names.NAMESPACE_INDEX)
    return InstanceDeclaration(ua.NodeClass.Object, browse_name, type_id, attributes, ())


def _span_sampler(span: Callable[[Brake], Span]) -> Callable[[BrakeStatus], Reading]:
    def sample(status: BrakeStatus) -> Reading:
        limits = span(status.brake)
        return variables.known(None if None in limits else limits, status.unix_s)

    return sample


def _field_sampler(alarm: Alarm, path: str) -> Callable[[BrakeStatus | ServiceStatus], Reading]:
    def sample(status: BrakeStatus | ServiceStatus) -> Reading:
        owner = status.brake.name if isinstance(status, BrakeStatus) else SERVICE
        state = variables.alarm_state(status, alarm)
        value = alarm_event(owner, state or AlarmState(alarm)).value(path)
        if value is None:
            return variables.known(None, status.unix_s)
        return Reading(GOOD, value, state.changed_unix_s if state else status.unix_s)

    return sample
