"""Edits of the configuration against the wear that the ledger holds."""

import pytest

from brakewatch.config.load import load
from brakewatch.daemon import command_client
from brakewatch_models.commands import Maintain
from brakewatch_models.errors import InputError
from brakewatch_models.events import Work
from tests.support.site import brake_table, write_config


@pytest.fixture
def edit(tmp_path):
    """The ledger knows a, half worn, and b, a tenth worn."""

    def edit(*tables):
        return load(write_config(tmp_path, *tables))

    config = edit(brake_table("a"), brake_table("b", 1))
    for name, energy_j in (("a", 45e6), ("b", 9e6)):
        command_client.execute(config, name, Maintain(Work.USED, energy_j=energy_j), "tester")
    return edit


def left(config):
    brakes = command_client.status(config)["brakes"]
    return {name: round(brake["remaining_ratio"], 3) for name, brake in brakes.items()}


def record(config, name, work):
    command = Maintain(Work(work), model=config.brakes[name].device.model)
    command_client.execute(config, name, command, "tester")


def test_a_removed_brake_is_named_and_comes_back_whole(edit):
    without = edit(brake_table("b", 1))
    record(without, "b", "confirmed")
    assert command_client.status(without)["absent"] == ["a"]
    assert left(edit(brake_table("b", 1), brake_table("a"))) == {"a": 0.5, "b": 0.9}


def test_a_new_name_on_an_old_brakes_signals_must_be_explained(edit):
    with pytest.raises(InputError, match='renamed_from = "a"'):
        left(edit(brake_table("c")))
    assert left(edit(brake_table("c", keys='renamed_from = ""'))) == {"c": 1}
    assert left(edit(brake_table("c", keys='renamed_from = "a"'))) == {"c": 0.5}


def test_a_renaming_is_done_once_and_frees_the_old_name(edit):
    renamed = brake_table("c", keys='renamed_from = "a"')
    record(edit(renamed), "c", "confirmed")
    config = edit(renamed, brake_table("a", 2))
    record(config, "a", "confirmed")
    assert left(config) == {"c": 0.5, "a": 1}


def test_a_replacement_does_not_vouch_for_a_swap(edit):
    for name in "ab":
        record(edit(brake_table("a"), brake_table("b", 1)), name, "replaced")
    with pytest.raises(InputError, match=r"(?s)brakes\.b: it has swapped.*brakes\.a: it has"):
        left(edit(brake_table("b"), brake_table("a", 1)))


def test_swapped_names_must_be_explained(edit):
    with pytest.raises(InputError, match="swapped"):
        left(edit(brake_table("b"), brake_table("a", 1)))
    config = edit(
        brake_table("b", keys='renamed_from = "a"'), brake_table("a", 1, keys='renamed_from = "b"')
    )
    record(config, "a", "confirmed")
    assert left(config) == {"b": 0.5, "a": 0.9}


@pytest.mark.parametrize(
    ("tables", "reason"),
    [
        ([brake_table("b", 1, keys='renamed_from = "a"')], "cannot be joined"),
        ([brake_table("c", keys='renamed_from = "aa"')], "Did you mean a"),
        ([brake_table("a"), brake_table("c", 2, keys="slot = 0")], "a has 0"),
        ([brake_table("a", keys="slot = 99999")], "the highest"),
    ],
)
def test_claims_that_cannot_hold(edit, tables, reason):
    with pytest.raises(InputError, match=reason):
        left(edit(*tables))


def test_changed_models_are_settled_one_by_one(edit):
    config = edit(brake_table("a", model="BXL-16-10"), brake_table("b", 1, model="BXL-16-10"))
    with pytest.raises(InputError, match="maintain a replaced"):
        command_client.execute(config, "a", Maintain(Work.USED, energy_j=1), "tester")
    record(config, "a", "replaced")
    with pytest.raises(InputError, match="maintain b confirmed"):
        left(config)
    record(config, "b", "confirmed")
    assert left(config) == {"a": 1, "b": round(1 - 9 / 114, 3)}
    with pytest.raises(InputError, match="changed the model from BXL-12-10"):
        record(config, "a", "undo")


def test_another_spelling_of_the_model_or_another_address_is_no_change(edit):
    assert left(edit(brake_table("a", 5, model="BXL-12-12S1 24V"))) == {"a": 0.5}
