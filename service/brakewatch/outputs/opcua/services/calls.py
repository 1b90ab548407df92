"""Serve the Call service, which refreshes the alarms and submits commands to the daemon."""

import asyncio
import math
from collections.abc import Awaitable, Callable, Sequence
from typing import Any

import structlog
from asyncua import ua
from asyncua.ua import StatusCodes, VariantType

from brakewatch.access.users import User
from brakewatch.errors import ForbiddenError, ServiceError
from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.conditions import Conditions
from brakewatch.outputs.opcua.encoding import (
    BYTE_STRING,
    GOOD,
    NO_DIAGNOSTICS,
    STRING,
    TEXT,
    UINT32,
    StatusCodeError,
    array,
    string,
    uint32,
)
from brakewatch.outputs.opcua.model.events import REFRESH_END, REFRESH_START, marker_event
from brakewatch.outputs.opcua.model.methods import Argument, MethodDeclaration
from brakewatch.outputs.opcua.model.names import core_id
from brakewatch.outputs.opcua.model.variables import alarm_state
from brakewatch.outputs.opcua.services.authentication import Authenticator
from brakewatch.outputs.opcua.services.monitored_items import EventItem
from brakewatch.outputs.opcua.services.request import Request, Results
from brakewatch.outputs.opcua.services.sessions import Session
from brakewatch.outputs.opcua.services.watchers import notifiers
from brakewatch.outputs.opcua.space.address_space import AddressSpace, Node
from brakewatch_models.commands import Command
from brakewatch_models.errors import InputError
from brakewatch_models.events import AlarmState

log = structlog.get_logger()

_SUBSCRIPTION_ID = Argument("SubscriptionId", UINT32)
_REFRESHES = {
    core_id("ConditionType_ConditionRefresh"): (_SUBSCRIPTION_ID,),
    core_id("ConditionType_ConditionRefresh2"): (_SUBSCRIPTION_ID, Argument("ItemId", UINT32)),
}
_CODES = {
    InputError: StatusCodes.BadInvalidArgument,
    ForbiddenError: StatusCodes.BadUserAccessDenied,
    ServiceError: StatusCodes.BadResourceUnavailable,
}
_WANTS_OPERATION_INFO = 0x80  # a bit of the request header's ReturnDiagnostics
_ONLY_ADDITIONAL_INFO = b"\x10"  # a DiagnosticInfo's mask


class _WrongArgumentsError(StatusCodeError):
    def __init__(self, codes: Sequence[int]) -> None:
        super().__init__(StatusCodes.BadInvalidArgument)
        self.codes = codes


def may_call(method: Node, user: User | None) -> bool:
    """Return whether the user may call this method. None is an anonymous user."""
    if method.node_id in _REFRESHES:
        return True
    declared = method.member.method if method.member else None
    return declared is not None and user is not None and user.role.covers(declared.role)


class Calls:
    """This class carries out the method calls of clients."""

    def __init__(
        self,
        space: AddressSpace,
        conditions: Conditions,
        authenticator: Authenticator,
        submit: Callable[[str, Command, User], Awaitable[None]],
    ) -> None:
        self._space = space
        self._conditions = conditions
        self._authenticator = authenticator
        self._submit = submit

    async def call(self, request: Request, session: Session) -> bytes:
        """Answer a Call request by running its methods in order, each with its own status."""
        # All are decoded first, so that a garbled request has no effect.
        calls = [each async for each in request.operations(ua.CallMethodRequest, limits.MAX_CALLS)]
        results = Results(request)
        reasons = []
        for asked in calls:
            code, reason = GOOD, ""
            argument_codes: Sequence[int] = ()
            try:
                await self._call(asked, session, request)
            except StatusCodeError as refusal:
                code, argument_codes = refusal.code, getattr(refusal, "codes", ())
            except (InputError, ForbiddenError, ServiceError) as error:
                code = next(code for kind, code in _CODES.items() if isinstance(error, kind))
                reason = str(error)
                log.warning("OPC UA call refused", problem=reason)
            per_argument = array([uint32(each) for each in argument_codes])
            results.add(uint32(code) + per_argument + NO_DIAGNOSTICS + array([]))
            reasons.append(reason)
            await request.pace.rest_if_due()
        if not any(reasons) or not request.header.ReturnDiagnostics & _WANTS_OPERATION_INFO:
            return results.encoded()
        return results.encoded([_ONLY_ADDITIONAL_INFO + string(reason) for reason in reasons])

    async def _call(self, asked: ua.CallMethodRequest, session: Session, request: Request) -> None:
        target = self._space.find(asked.ObjectId)
        given = asked.InputArguments or []
        if (expected := _REFRESHES.get(asked.MethodId)) is not None:
            self._refresh(session, *_arguments(expected, given))
            return
        user = session.user
        if user is None:
            raise StatusCodeError(StatusCodes.BadUserAccessDenied)
        if not await asyncio.to_thread(
            self._authenticator.still_admits, request.channel.certificate_der, user
        ):
            raise StatusCodeError(StatusCodes.BadUserAccessDenied)
        target, method = self._method(target, asked.MethodId)
        if not user.role.covers(method.role):
            raise StatusCodeError(StatusCodes.BadUserAccessDenied)
        values = _arguments(method.arguments, given)
        assert target.owner is not None
        assert target.member is not None
        if (alarm := target.member.alarm) is not None:
            status = self._space.status(target.owner)
            state = (status and alarm_state(status, alarm)) or AlarmState(alarm)
            values = [target.owner, state, *values]
        await self._submit(target.owner, method.command(*values), user)

    def _method(self, target: Node, method_id: ua.NodeId) -> tuple[Node, MethodDeclaration]:
        """Return the object and the method that a call means.

        Clients name a method by its own id or by its type's, so it is found by its name.
        """
        try:
            named = self._space.find(method_id)
        except StatusCodeError:
            raise StatusCodeError(StatusCodes.BadMethodInvalid) from None
        if named.declaration.node_class != ua.NodeClass.Method:
            raise StatusCodeError(StatusCodes.BadMethodInvalid)
        if named.owner not in (None, target.owner):
            raise StatusCodeError(StatusCodes.BadMethodInvalid)
        if target.member is not None and target.member.path.endswith(".ShelvingState"):
            target = next(self._space.edges(target, lambda _, forward: not forward)).target
        name = named.browse_name.Name
        found = self._space.relative(target, name) or self._space.relative(
            target, f"ShelvingState.{name}"
        )
        if found is None or found.member is None:
            on_server = target.owner is None and named.owner is None
            raise StatusCodeError(
                StatusCodes.BadNotSupported if on_server else StatusCodes.BadMethodInvalid
            )
        if found.member.method is None:
            raise StatusCodeError(StatusCodes.BadNotSupported)
        return target, found.member.method

    def _refresh(self, session: Session, subscription_id: int, item_id: int | None = None) -> None:
        """Send the retained alarms again, between two marker events and with no live one between.

        It changes nothing, so whoever may subscribe may call it.
        """
        subscription = session.publish_queue.subscription(subscription_id)
        chosen = subscription.items.values() if item_id is None else [subscription.item(item_id)]
        items: dict[ua.NodeId, list[EventItem]] = {}
        for item in chosen:
            if isinstance(item, EventItem):
                items.setdefault(item.node_id, []).append(item)
        if item_id is not None and not items:
            raise StatusCodeError(StatusCodes.BadMonitoredItemIdInvalid)
        quality = GOOD if self._space.is_fresh() else StatusCodes.BadOutOfService
        for event in (
            marker_event(REFRESH_START),
            *self._conditions.retained(quality),
            marker_event(REFRESH_END),
        ):
            for node_id in items if event.owner is None else notifiers(event.owner):
                for item in items.get(node_id, ()):
                    item.offer(event)


def _arguments(expected: Sequence[Argument], given: Sequence[ua.Variant]) -> list[Any]:
    if len(given) < len(expected):
        raise StatusCodeError(StatusCodes.BadArgumentsMissing)
    if len(given) > len(expected):
        raise StatusCodeError(StatusCodes.BadTooManyArguments)
    values = [_value(argument, variant) for argument, variant in zip(expected, given, strict=True)]
    if None in values:
        raise _WrongArgumentsError(
            [StatusCodes.BadTypeMismatch if value is None else GOOD for value in values]
        )
    return values


def _value(argument: Argument, variant: ua.Variant) -> Any:
    """Return the argument's value, or None if its type does not fit.

    Scripts seldom choose their number's type, so any will do.
    """
    value = variant.Value.Text if isinstance(variant.Value, ua.LocalizedText) else variant.Value
    if argument.data_type in (STRING, TEXT):
        return (value or "") if isinstance(value, str | None) else None
    if argument.data_type is BYTE_STRING:
        return (value or b"") if isinstance(value, bytes | None) else None
    if type(value) not in (int, float) or not math.isfinite(value):
        return None
    if argument.data_type is UINT32:
        return value if isinstance(value, int) else None
    # A Float's 0.8 is 0.800000012, which is past a limit of 0.8.
    return float(f"{value:.7g}") if variant.VariantType == VariantType.Float else float(value)
