from asyncua import ua
from hypothesis import given
from hypothesis import strategies as st

from brakewatch.outputs.opcua.encoding import StatusCodeError
from brakewatch.outputs.opcua.model.events import EVENT_KINDS, alarm_event, stop_event
from brakewatch.outputs.opcua.services.decoding import Body
from brakewatch.outputs.opcua.services.event_filter import EventFilter
from brakewatch_models.alarms import Alarm
from brakewatch_models.events import AlarmState, Booking, Method
from tests.outputs.opcua.clients import core, element, event_filter, field, own

PATHS = sorted({path.replace(".", "/") for kind in EVENT_KINDS for path in kind.fields if path})
EVENTS = (
    alarm_event("hoist", AlarmState(Alarm.DRAGGING, True, False, raised_unix_s=1e9, note="[^")),
    stop_event("hoist", Booking(1e9, Method.MEASURED, 437.0, stops=1)),
)
OPERANDS = st.one_of(
    st.sampled_from(PATHS).map(field),
    st.sampled_from([own("hoist"), core("Server"), None, True, 0, 1.5, b"", ua.get_win_epoch()]),
    st.text("%_[]^\\-a*", max_size=6),
)


@given(st.lists(OPERANDS, min_size=3, max_size=3))
def test_an_accepted_filter_evaluates_any_event(operands):
    for operator in ua.FilterOperator:
        for count in (1, 2, 3):
            try:
                accepted = EventFilter(event_filter(element(operator.name, *operands[:count])))
            except StatusCodeError:
                continue
            assert {accepted.passes(event) for event in EVENTS} <= {True, False}


def test_every_field_of_every_event_decodes():
    everything = EventFilter(event_filter(fields=PATHS))
    for event in EVENTS:
        body = Body(bytes(4) + everything.selected(event))
        variants = dict(zip(PATHS, body.take(ua.EventFieldList).EventFields, strict=True))
        assert (variants["SourceName"].Value, len(body)) == ("hoist", 0)


def test_an_event_too_large_for_the_client_loses_only_its_longest_fields():
    event = alarm_event("hoist", AlarmState(Alarm.DRAGGING, True, False, note="x" * 2000))
    encoded = EventFilter(event_filter(fields=["SourceName", "Comment"])).selected(event, 1000)
    source, comment = Body(bytes(4) + encoded).take(ua.EventFieldList).EventFields
    assert (source.Value, comment.Value.name) == ("hoist", "BadEncodingLimitsExceeded")
