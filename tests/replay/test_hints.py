import pytest

from brakewatch.replay.excerpts import Excerpts
from brakewatch_models.signals import Sample, Signal
from tests.replay.samples import HOIST
from tests.sources.trips import BRAKE, command, output_frequency, trips


@pytest.mark.parametrize(
    ("changes", "advice"),
    [
        ({}, []),
        ({"speed": output_frequency}, ['speed_from = "drive"']),
        ({"switch": lambda _: False}, ["as wear_switch"]),
    ],
)
def test_hints_are_among_the_notes(evaluated, tmp_path, changes, advice):
    readings = trips(2, **changes)
    rows = [
        ",".join(f"{float(each):g}" for each in (s, *(one[s] for one in readings.values())))
        for s in readings[Signal.COMMAND]
    ]
    (path := tmp_path / "run.csv").write_text("\n".join([",".join(["time_s", *readings]), *rows]))
    notes = " ".join(evaluated(path, HOIST)["notes"])
    assert [each for each in ('speed_from = "drive"', "as wear_switch") if each in notes] == advice


def test_excerpts_are_bounded_find_late_changes_and_pass_every_sample_on():
    samples = [
        Sample(s, command=s > 300 and command(s % 10), switch=s > 1500)
        for s in (step / 50 for step in range(100_000))
    ]
    excerpts = Excerpts(BRAKE)
    assert list(excerpts.watching(iter(samples))) == samples
    readings = excerpts.readings()
    assert len(readings[Signal.COMMAND]) < 10_000
    assert {299.5, 302.0, 304.5} <= readings[Signal.COMMAND].keys()
    assert set(readings[Signal.SWITCH].values()) == {False, True}
