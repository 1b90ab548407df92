import math
import re
import runpy
import sys
from types import ModuleType

import pytest

from tests.docs.released_api import LISTING, breach, describe
from tests.docs.tables import DOCS

PAGE = (DOCS / "python-api.md").read_text(encoding="utf-8")
RELEASED = LISTING.read_text(encoding="utf-8").splitlines()[1:]


def block(language):
    (text,) = re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)
    return text


def test_the_example_prints_what_the_page_says(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "hoist.toml").write_text(block("toml"), encoding="utf-8")
    (tmp_path / "example.py").write_text(block("python"), encoding="utf-8")
    names = runpy.run_path("example.py")
    assert capsys.readouterr().out == block("text")
    # With no load torque, the lining takes all the kinetic energy.
    kinetic_j = 0.5 * names["brake"].inertia_kgm2 * (1800 * math.tau / 60) ** 2
    assert names["restored"].status().lifetime.energy_j == pytest.approx(kinetic_j, rel=0.02)


def test_everything_released_is_still_there_and_takes_the_same_arguments():
    assert "function brakewatch.config.load:load (path, *, needs_sources=...)" in RELEASED
    assert {line: why for line in RELEASED if (why := breach(line))} == {}


def test_the_page_names_every_released_module():
    modules = {line.split()[1].partition(":")[0] for line in RELEASED}
    short = {name.removeprefix("brakewatch_models.").split("catalog.")[0] for name in modules}
    assert [name for name in short if name and f"`{name}`" not in PAGE] == []


FUNCTION = "def f(a, b=1, *, c=2): ..."
RECORD = "class R(NamedTuple):\n a: int\n b: int = 0"
PROPERTY = "class C:\n @property\n def p(self): ..."


@pytest.mark.parametrize(
    ("before", "after", "is_compatible"),
    [
        (FUNCTION, "def f(a=0, b=5, d=1, *, c=2, e=3): ...", True),
        (FUNCTION, "def f(a, b=1, c=2): ...", True),
        (FUNCTION, "def f(a, d=1, b=1, *, c=2): ...", False),
        (FUNCTION, "def f(a, b, *, c=2): ...", False),
        (FUNCTION, "def f(a, *, b=1, c=2): ...", False),
        (FUNCTION, "def f(a, /, b=1, *, c=2): ...", False),
        (FUNCTION, "def f(x, b=1, *, c=2): ...", False),
        (FUNCTION, "def f(a, b=1, *, c=2, d): ...", False),
        (FUNCTION, "def f(a, b=1): ...", False),
        (FUNCTION, "f = 1", False),
        ("def f(*a): ...", "def f(b=1, *a): ...", False),
        (RECORD, RECORD + "\n c: int = 0", True),
        (RECORD, "class R(NamedTuple):\n a: int\n c: int = 0\n b: int = 0", False),
        (PROPERTY, "class C:\n def p(self): ...", False),
        ("class C:\n def m(self, a): ...", "class C:\n def m(self): ...", False),
        ("class E(Enum):\n A = 1", "class E(Enum):\n A = 1\n B = 2", True),
        ("class E(Enum):\n A = 1", "class E(Enum):\n B = 1", False),
        ("LIMIT = 1", "OTHER = 1", False),
    ],
)
def test_only_compatible_changes_pass(tmp_path, monkeypatch, before, after, is_compatible):
    def install(name, source):
        path = tmp_path / f"{name}.py"
        path.write_text(f"from enum import Enum\nfrom typing import NamedTuple\n{source}\n")
        module = ModuleType("sample_api")
        vars(module).update(runpy.run_path(str(path)), __name__="sample_api")
        monkeypatch.setitem(sys.modules, "sample_api", module)
        return module

    lines = list(describe(install("before", before)))
    assert not any(map(breach, lines))
    install("after", after)
    assert any(map(breach, lines)) != is_compatible
