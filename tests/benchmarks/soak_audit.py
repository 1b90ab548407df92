"""What the soak holds the daemon to. Each breach is kept as a sentence."""

import math
import shutil
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from brakewatch.ledger.database import ledger_in
from brakewatch_models.events import Totals

_JOURNAL_SUMS = """
SELECT total(operations), total(stops), total(estimated_stops), total(energy_j),
    total(below_j), total(above_j) FROM (
    SELECT operations, stops, estimated * stops AS estimated_stops, energy_j,
        energy_j - energy_low_j AS below_j, energy_high_j - energy_j AS above_j
    FROM bookings WHERE brake_id = ?1
    UNION ALL
    SELECT operations, stops, estimated_stops, energy_j, margin_below_j, margin_above_j
    FROM days WHERE brake_id = ?1)
"""
_TOTALS = """
SELECT id, name, operations, stops, estimated_stops, energy_j, margin_below_j, margin_above_j
FROM brakes JOIN totals ON brake_id = id
"""


class Audit:
    def __init__(self):
        self.shown = {}  # the latest Totals of each brake
        self.removed_j = {}  # by the corrections that were confirmed, and not undone
        self.looks = 0
        self.breaches = {}  # by brake and kind, so that one that lasts is listed once

    def look(self, brakes, truths):
        """`truths` must have been taken after `brakes` was."""
        self.looks += 1
        for name, brake in brakes.items():
            totals, truth = (
                Totals(*(brake[f"lifetime_{key}"] for key in Totals._fields)),
                truths[name],
            )
            self._require_no_fall(name, totals, "the daemon shows")
            if totals.operations > truth.operations or totals.stops > truth.stops:
                self._breach(name, "twice", f"booked {totals}, more than its {truth}")
            self.shown[name] = totals
            wear_j = totals.energy_j - self.removed_j.get(name, 0.0)
            if not math.isclose(brake["energy_j"], wear_j, abs_tol=1e-6 * totals.energy_j):
                self._breach(name, "wear", f"shows {brake['energy_j']} J of wear, not {wear_j} J")

    def require_complete(self, names, truths):
        for name in names:
            if self.shown[name].operations != truths[name].operations:
                self._breach(name, "count", f"ends at {self.shown[name]}, not at {truths[name]}")

    def inspect_ledger(self, data_dir):
        """Opens a copy, so that recovering from a kill is still left to the daemon."""
        with tempfile.TemporaryDirectory() as folder:
            original = ledger_in(data_dir)
            for path in data_dir.glob(f"{original.name}*"):
                shutil.copy(path, folder)
            with closing(sqlite3.connect(ledger_in(Path(folder)))) as ledger:
                self._inspect(ledger)

    def _inspect(self, ledger):
        if (verdict := ledger.execute("PRAGMA integrity_check").fetchall()) != [("ok",)]:
            self._breach("the ledger", "integrity", f"fails its integrity check: {verdict}")
        unseen = set(self.shown)
        for brake_id, name, *figures in ledger.execute(_TOTALS).fetchall():
            unseen.discard(name)
            totals = Totals(*figures[: len(Totals._fields)])
            self._require_no_fall(name, totals, "the disk holds")
            journal = ledger.execute(_JOURNAL_SUMS, (brake_id,)).fetchone()
            if not all(map(math.isclose, journal, figures)):
                self._breach(name, "journal", f"has {figures}, but its journal sums to {journal}")
        for name in unseen:
            self._breach(name, "absent", "was shown, but is not on the disk")

    def _require_no_fall(self, name, totals, where):
        before = self.shown.get(name, Totals())
        if min(totals.since(before)) < 0:
            self._breach(name, "fall", f"showed {before}, and now {where} {totals}")

    def _breach(self, name, kind, text):
        self.breaches.setdefault((name, kind), f"{name} {text}")
