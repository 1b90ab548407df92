"""One entry in the registry is all that a source or an output needs."""

import asyncio
import sys
import time
from dataclasses import replace
from pkgutil import resolve_name

import pytest

from brakewatch.cli import connect_report
from brakewatch.cli.connect_report import check_sources
from brakewatch.config import registry
from brakewatch.config.load import load
from brakewatch.config.registry import OUTPUT_KINDS, SOURCE_KINDS, SourceKind
from brakewatch.config.source_table import SourceConfig, Wire
from brakewatch.snapshot import SourceStatus
from brakewatch.sources.report import SourceReport
from brakewatch_models.errors import InputError
from brakewatch_models.signals import Sample
from tests.support.daemon import running_daemon
from tests.support.site import write_config
from tests.support.waiting import eventually

BRAKE = """
[brakes.hoist]
model = "BXL-12-10"
inertia_kgm2 = 0.028
speed_rpm = 1800
signals.command = { %s }
"""


class ConstantConfig(SourceConfig):
    pass


class ConstantWire(Wire):
    level: bool

    @property
    def place(self):
        return "constant"


class ConstantSource:
    def __init__(self, _name, config):
        self._config = config

    def set_taps(self, taps):
        self._taps = taps

    async def run(self):
        while True:
            for tap in self._taps:
                tap.deliver(Sample(time.monotonic(), command=tap.signals["command"].level))
            await asyncio.sleep(self._config.poll_ms / 1000)

    def status(self):
        return SourceStatus(up=True)


async def probe(name, config, wiring, _brakes, _seconds):
    return SourceReport(name, config.url, config.poll_ms, notes=tuple(wiring))


@pytest.fixture
def constant_kind(monkeypatch):
    monkeypatch.setitem(sys.modules, "constant", sys.modules[__name__])
    kind = SourceKind(
        schemes=("constant",),
        table=ConstantConfig,
        wire=ConstantWire,
        wire_key="level",
        wire_key_in_words="a level",
        source="constant:ConstantSource",
        probe="constant:probe",
    )
    registry.SOURCE_KINDS.append(kind)
    yield
    registry.SOURCE_KINDS.remove(kind)


def test_every_entry_names_code_that_exists():
    names = [name for kind in SOURCE_KINDS for name in (kind.source, kind.probe)]
    for name in (*names, *(kind.serve for kind in OUTPUT_KINDS.values())):
        assert callable(resolve_name(name))


@pytest.mark.usefixtures("constant_kind")
async def test_a_new_kind_of_source_is_loaded_probed_and_run(tmp_path, capsys):
    with pytest.raises(InputError, match="takes a level"):
        load(write_config(tmp_path, BRAKE % 'address = "coil:0"', url="constant://"))
    path = write_config(tmp_path, BRAKE % "level = true", url="constant://")
    assert await asyncio.to_thread(check_sources, load(path), 0.5)
    assert "Note: hoist" in capsys.readouterr().out
    async with running_daemon(path) as daemon:
        await eventually(lambda: daemon.feed.snapshot.brakes["hoist"].state == "released")


@pytest.mark.usefixtures("constant_kind")
def test_no_link_is_probed_while_the_code_for_another_is_imported(tmp_path, monkeypatch):
    steps = []

    async def noted(*arguments):
        steps.append("late_kind" in sys.modules)
        return await probe(*arguments)

    (tmp_path / "late_kind.py").write_text("from constant import probe", encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys.modules["constant"], "noted", noted, raising=False)
    first = replace(SOURCE_KINDS[-1], probe="constant:noted")
    kinds = {"constant://": first, "constant://late": replace(first, probe="late_kind:probe")}
    monkeypatch.setattr(connect_report, "kind_of", lambda source: kinds[source.url])
    late = '\n[sources.late]\nurl = "constant://late"'
    brake = BRAKE % "level = true"
    path = write_config(tmp_path, brake + 'source = "plc"', late, url="constant://")
    try:
        assert check_sources(load(path), 0.1)
    finally:
        sys.modules.pop("late_kind", None)
    assert steps == [True]
