import pytest

from brakewatch.config.load import load
from brakewatch_models.errors import InputError

LOAD = "inertia_kgm2 = 0.028\nspeed_rpm = 1500\n"


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "plant.toml").write_text(text, encoding="utf-8")
        return load(tmp_path / "plant.toml", needs_sources=False)

    return read


def test_an_area(read):
    brake = f'[brakes.a]\nmodel = "SAB-20"\n{LOAD}'
    assert read(brake).brakes["a"].area == ""
    assert read(f'{brake}area = " Halle Süd "').brakes["a"].area == "Halle Süd"
    with pytest.raises(InputError, match=r"brakes\.a\.area: must be one line"):
        read(f'{brake}area = "two\\nlines"')
