"""Decide which events a client wants, and which of their fields (Part 4, 7.7 and 7.22.3)."""

import fnmatch
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime
from typing import Any

from asyncua import ua
from asyncua.ua import AttributeIds, FilterOperator, StatusCodes

from brakewatch.outputs.opcua import limits
from brakewatch.outputs.opcua.encoding import (
    GOOD,
    NO_DIAGNOSTICS,
    NULL_VARIANT,
    STATUS_CODE,
    StatusCodeError,
    array,
    extension_object,
    uint32,
)
from brakewatch.outputs.opcua.model.events import CONDITION_ID, EVENT_KINDS, Event, Field
from brakewatch.outputs.opcua.space.declarations import supertypes
from brakewatch.outputs.opcua.space.event_fields import is_event_field

_MAX_TEXT_CHARACTERS = 256
_LIKE_TOKENS = re.compile(r"\\(.)|\[(\^?)([^]]+)\]|(.)", re.DOTALL)
FIELD_PATHS = {path: path for kind in EVENT_KINDS for path in kind.fields}
_TOO_LARGE = STATUS_CODE.encode(StatusCodes.BadEncodingLimitsExceeded)
Operand = Callable[[Event, list[Any]], Any]  # from the event and the later elements' results


class EventFilter:
    """An event filter holds a client's select and where clauses, checked and ready to apply.

    A field is found by its path alone, so that a select on any type also fits the marker events.
    """

    def __init__(self, asked: object, on_unknown: Callable[[str], None] = lambda _: None) -> None:
        """Check a filter, and call `on_unknown` with each field that no event type has.

        Such a field is null if it is selected. In the where clause it would hide events, so there
        it raises StatusCodeError, as other faults do.
        """
        if not isinstance(asked, ua.EventFilter) or not asked.SelectClauses:
            raise StatusCodeError(StatusCodes.BadEventFilterInvalid)
        elements = asked.WhereClause.Elements
        if (
            len(asked.SelectClauses) > limits.MAX_SELECT_CLAUSES
            or sum(len(each.FilterOperands or ()) for each in elements) > limits.MAX_WHERE_OPERANDS
        ):
            raise StatusCodeError(StatusCodes.BadTooManyOperations)
        self._are_known = [_is_known(clause, on_unknown) for clause in asked.SelectClauses]
        for operand in (each for element in elements for each in element.FilterOperands or ()):
            is_field = isinstance(operand, ua.SimpleAttributeOperand)
            if is_field and not _is_known(operand, on_unknown):
                raise StatusCodeError(StatusCodes.BadFilterOperandInvalid)
        self._paths = [_path(clause) for clause in asked.SelectClauses]
        self._elements = [
            _element(element, index, len(elements)) for index, element in enumerate(elements)
        ]

    def passes(self, event: Event) -> bool:
        """Return whether the event satisfies the where clause.

        Elements refer only to later ones, so one pass from the end works out each just once.
        """
        results: list[Any] = [None] * len(self._elements)
        for index in reversed(range(len(results))):
            function, operands = self._elements[index]
            try:
                results[index] = function(*[operand(event, results) for operand in operands])
            except (TypeError, AttributeError):  # a null, or values that cannot be compared
                results[index] = None
        return not results or results[0] is True

    def selected(self, event: Event, max_bytes: int = limits.MAX_RESPONSE_BYTES) -> bytes:
        """Encode the selected fields of an event, with null for any that it lacks.

        If they exceed `max_bytes`, the longest are replaced by a Bad status code.
        """
        fields: Mapping[Any, Field] = event.kind.fields
        encoded = [
            _encode(field, event) if field else NULL_VARIANT
            for field in map(fields.get, self._paths)
        ]
        if len(whole := array(encoded)) <= max_bytes:
            return whole
        share_bytes = max_bytes // (len(encoded) + 1)
        return array([_TOO_LARGE if len(each) > share_bytes else each for each in encoded])

    def result(self) -> bytes | None:
        """Return the EventFilterResult that marks each unknown selected field, or None if none."""
        if all(self._are_known):
            return None
        codes = [GOOD if known else StatusCodes.BadNodeIdUnknown for known in self._are_known]
        where_result = array([]) + NO_DIAGNOSTICS
        body = array(list(map(uint32, codes))) + NO_DIAGNOSTICS + where_result
        return extension_object(ua.ObjectIds.EventFilterResult_Encoding_DefaultBinary, body)


def _is_known(clause: ua.SimpleAttributeOperand, on_unknown: Callable[[str], None]) -> bool:
    names = [name.Name or "" for name in clause.BrowsePath or ()]
    if _path(clause) is not None or is_event_field(names):
        return True
    on_unknown(".".join(names)[:_MAX_TEXT_CHARACTERS])
    return False


def _encode(field: Field, event: Event) -> bytes:
    if (value := field.read(event)) is None:
        return NULL_VARIANT
    return field.data_type.encode(value)


def _path(clause: ua.SimpleAttributeOperand) -> str | None:
    """Return the dotted path of the field that a clause names, or None if no event has it."""
    if not clause.BrowsePath:
        return CONDITION_ID if clause.AttributeId == AttributeIds.NodeId else None
    if clause.AttributeId != AttributeIds.Value:
        return None
    return FIELD_PATHS.get(".".join(name.Name or "?" for name in clause.BrowsePath))


def _element(
    element: ua.ContentFilterElement, index: int, count: int
) -> tuple[Callable[..., Any], list[Operand]]:
    if element.FilterOperator not in _OPERATORS:
        raise StatusCodeError(StatusCodes.BadFilterOperatorUnsupported)
    function, arity = _OPERATORS[element.FilterOperator]
    asked: Sequence[Any] = element.FilterOperands or ()
    takes_more = element.FilterOperator == FilterOperator.InList
    if len(asked) < arity or (len(asked) > arity and not takes_more):
        raise StatusCodeError(StatusCodes.BadFilterOperandCountMismatch)
    operands = [_operand(each, range(index + 1, count)) for each in asked]
    if element.FilterOperator == FilterOperator.OfType:
        return function, [_is_of_type(asked[0])]
    return function, operands


def _operand(asked: object, later: range) -> Operand:
    if isinstance(asked, ua.ElementOperand) and asked.Index in later:
        index = asked.Index
        return lambda event, results: results[index]
    if isinstance(asked, ua.LiteralOperand):
        literal = _comparable(asked.Value.Value)
        return lambda event, results: literal
    if isinstance(asked, ua.SimpleAttributeOperand):
        path = _path(asked)
        return lambda event, results: None if path is None else event.value(path)
    raise StatusCodeError(StatusCodes.BadFilterOperandInvalid)


def _is_of_type(asked: object) -> Operand:
    if not isinstance(asked, ua.LiteralOperand) or not isinstance(asked.Value.Value, ua.NodeId):
        raise StatusCodeError(StatusCodes.BadFilterOperandInvalid)
    fitting = {
        kind.type_id for kind in EVENT_KINDS if asked.Value.Value in supertypes(kind.type_id)
    }
    return lambda event, results: event.kind.type_id in fitting


def _comparable(literal: Any) -> Any:
    """Return a literal in the form that event fields have, or raise StatusCodeError."""
    if isinstance(literal, datetime):
        return literal.timestamp()
    if isinstance(literal, ua.StatusCode):
        return literal.value
    value = literal.Text if isinstance(literal, ua.LocalizedText) else literal
    held = value.Identifier if isinstance(value, ua.NodeId) else value
    if isinstance(held, str | bytes) and len(held) > _MAX_TEXT_CHARACTERS:
        raise StatusCodeError(StatusCodes.BadFilterLiteralInvalid)
    if not isinstance(value, str | bytes | int | float | ua.NodeId | None):
        raise StatusCodeError(StatusCodes.BadFilterLiteralInvalid)
    return value


def _like(text: object, pattern: object) -> bool:
    """Match text to a Like pattern by fnmatch, whose expressions cannot backtrack without end."""
    if not isinstance(text, str) or not isinstance(pattern, str):
        return False
    return fnmatch.fnmatchcase(text, _LIKE_TOKENS.sub(_as_glob, pattern[:_MAX_TEXT_CHARACTERS]))


def _as_glob(token: re.Match[str]) -> str:
    escaped, negated, members, plain = token.groups()
    if members:
        return f"[{'!' if negated else ''}{members}]"
    if plain in ("%", "_"):
        return "*" if plain == "%" else "?"
    letter: str = escaped or plain
    return f"[{letter}]" if letter in "*?[" else letter


def _equals(left: object, right: object) -> bool | None:
    return None if left is None or right is None else left == right


def _and(left: object, right: object) -> bool | None:
    if left is False or right is False:
        return False
    return True if left is True and right is True else None


def _or(left: object, right: object) -> bool | None:
    if left is True or right is True:
        return True
    return False if left is False and right is False else None


_OPERATORS: dict[FilterOperator, tuple[Callable[..., Any], int]] = {
    FilterOperator.Equals: (_equals, 2),
    FilterOperator.IsNull: (lambda value: value is None, 1),
    FilterOperator.GreaterThan: (operator.gt, 2),
    FilterOperator.LessThan: (operator.lt, 2),
    FilterOperator.GreaterThanOrEqual: (operator.ge, 2),
    FilterOperator.LessThanOrEqual: (operator.le, 2),
    FilterOperator.Like: (_like, 2),
    FilterOperator.Not: (lambda value: not value if isinstance(value, bool) else None, 1),
    FilterOperator.Between: (lambda value, low, high: low <= value <= high, 3),
    FilterOperator.InList: (lambda value, *listed: value is not None and value in listed, 2),
    FilterOperator.And: (_and, 2),
    FilterOperator.Or: (_or, 2),
    FilterOperator.OfType: (bool, 1),
    FilterOperator.BitwiseAnd: (operator.and_, 2),
    FilterOperator.BitwiseOr: (operator.or_, 2),
}
