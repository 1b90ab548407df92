from hypothesis import given
from hypothesis import strategies as st

from brakewatch.sources.modbus.plan import Span, plan_requests
from brakewatch.sources.modbus.poll_timer import PollTimer
from brakewatch.sources.modbus.units import Unit


def holding(start, length=1, unit=1):
    return Span(unit, "holding", start, start + length)


def requests(*args):
    return list(dict.fromkeys(plan_requests(*args).values()))


def test_neighbours_merge_but_not_across_a_wide_gap_a_table_or_a_unit():
    other_table, other_unit = Span(1, "input", 1, 2), holding(1, unit=2)
    wanted = [holding(0), holding(11, 2), holding(24), other_table, other_unit]
    assert requests(wanted, 125, 10) == [holding(0, 13), holding(24), other_table, other_unit]


def test_a_request_keeps_to_the_protocols_limits_and_never_cuts_a_value():
    doubles = [holding(2 * index, 2) for index in range(63)]
    assert requests(doubles, 125, 0) == [holding(0, 124), holding(124, 2)]
    coils = [Span(1, "coil", start, start + 1) for start in range(2001)]
    assert [request.length for request in requests(coils, 125, 0)] == [2000, 1]


@given(
    wanted=st.sets(st.builds(holding, st.integers(0, 200), st.sampled_from([1, 2, 4]))),
    holes=st.sets(st.integers(0, 200), max_size=8),
    limit=st.sampled_from([4, 32, 125]),
)
def test_refusals_lead_to_a_plan_that_reads_all_that_can_be_read(wanted, holes, limit):
    def is_refused(read):
        return read.length > limit or not holes.isdisjoint(range(read.start, read.end))

    unit = Unit()
    for _ in range(30):
        plan = plan_requests(wanted, 125, 32, unit.refused)
        for read in filter(is_refused, set(plan.values())):
            unit.refuse(read, "", 0.0)
    assert not any(map(is_refused, plan.values()))
    assert plan.keys() == {span for span in wanted if not is_refused(span)}
    assert all(request.covers(span) for span, request in plan.items())


def test_one_hole_costs_one_more_request():
    wanted, unit = [holding(start) for start in range(120)], Unit()
    for _ in range(30):
        planned = requests(wanted, 125, 32, unit.refused)
        for read in planned:
            if read.covers(holding(17)):
                unit.refuse(read, "", 0.0)
    assert planned == [holding(0, 17), holding(18, 102)]


def test_the_poll_timer_neither_drifts_nor_catches_up():
    timer = PollTimer(0.25)
    for now_s, next_s in [(0.0, 0.25), (0.2625, 0.5), (1.3, 1.5), (1.499, 1.75)]:
        timer.count(timer.begin(now_s))
        assert timer.due_s == next_s
    assert (timer.scans, timer.skipped, timer.worst_lateness_s) == (4, 3, 0.8)
    assert {ms: n for ms, n in enumerate(timer.lateness_counts) if n} == {0: 2, 12: 1, 100: 1}


def test_a_full_request_does_not_part_the_signals_of_one_brake():
    owners = {Span(1, "holding", at, at + 1): at // 3 for at in range(300)}
    plan = plan_requests(owners, 125, 32, owners=owners)
    assert [request.length for request in dict.fromkeys(plan.values())] == [123, 123, 54]
