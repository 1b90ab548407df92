import sqlite3
from contextlib import closing

from brakewatch.ledger.database import ledger_in
from brakewatch.simulator.machine import Truth
from brakewatch_models.events import Totals
from tests.benchmarks.soak import run_soak
from tests.benchmarks.soak_audit import Audit


def test_kills_lose_nothing_that_was_shown_and_book_nothing_twice(tmp_path):
    soak, truths = run_soak(tmp_path, kills=5, seed=1)
    audit = soak.audit
    assert not audit.breaches
    assert soak.entries
    assert all(truth.stops for truth in truths.values())
    assert any(totals.estimated_stops for totals in audit.shown.values())

    with closing(sqlite3.connect(ledger_in(tmp_path / "data"))) as ledger, ledger:
        ledger.execute("DELETE FROM bookings WHERE id = (SELECT max(id) FROM bookings)")
    audit.inspect_ledger(tmp_path / "data")
    assert [kind for _, kind in audit.breaches] == ["journal"]


def test_the_audit_sees_a_fall_a_double_booking_wrong_wear_and_a_missed_stop():
    audit, truths = Audit(), {"b": Truth(3, 3, 900.0)}
    for totals in (Totals(2, 2, 0, 600.0), Totals(2, 2, 0, 599.9), Totals(4, 4, 0, 1200.0)):
        lifetime = {f"lifetime_{key}": value for key, value in totals._asdict().items()}
        audit.look({"b": lifetime | {"energy_j": min(totals.energy_j, 1000.0)}}, truths)
    audit.require_complete(["b"], truths)
    assert [kind for _, kind in audit.breaches] == ["fall", "twice", "wear", "count"]
