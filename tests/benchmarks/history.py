"""Times the start and the page on a ledger with ten years of made-up history.

python -m tests.benchmarks.history [BRAKES]
"""

import sys
import tempfile
import time
from pathlib import Path

from brakewatch.config.ledger import LedgerConfig
from tests.benchmarks.plant import ON_DISK
from tests.support.daemon import daemon_process
from tests.support.site import brake_table, query, write_config

DAYS = 3653
STOPS = LedgerConfig().keep_stops  # as many as a roll-up leaves
_COUNT = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < {})"


def fill(folder, brakes):
    """The brakes' bookings lie mixed, as a plant leaves them."""
    now_s = time.time()
    query(
        folder,
        f"{_COUNT.format(DAYS)} INSERT INTO days (brake_id, day, operations, stops,"
        " estimated_stops, energy_j, margin_below_j, margin_above_j, torque_sum_nm, torques,"
        " engage_sum_s, engage_times, release_sum_s, release_times, remaining_ratio)"
        f" SELECT id, {now_s // 86400 - DAYS - 30} + i, 20, 20, 0, 1e4, 600, 800, 320, 20,"
        " 0.8, 20, 1.6, 20, 1 - i / 9e3 FROM brakes CROSS JOIN n",
    )
    query(
        folder,
        f"{_COUNT.format(STOPS * brakes)} INSERT INTO bookings (id, brake_id, unix_s, method,"
        " energy_j, operations, stops, estimated, speed_rpm, torque_nm, braking_time_s, angle_deg,"
        " engage_time_s, release_time_s, resolution_s, remaining_ratio, energy_low_j,"
        f" energy_high_j) SELECT 1e6 + i, i % {brakes} + 1,"
        f" {now_s} - 86400 * 30 * (1 - i / {STOPS * brakes}.0), 'measured', 500, 1, 1, 0,"
        " 1800, 16, 0.3, 1700, 0.04, 0.08, 0.02, 0.6, 470, 540 FROM n",
    )


def main(brakes=500):
    with tempfile.TemporaryDirectory(dir=ON_DISK if ON_DISK.is_dir() else None) as name:
        folder = Path(name)
        config = write_config(folder, *(brake_table(f"b{at}", at) for at in range(brakes)))
        for history in ("No history", "Ten years"):
            start_s = time.monotonic()
            with daemon_process(config) as daemon:
                times_s = [time.monotonic() - start_s]
                for path in ("/", "/brakes/b0", f"/brakes/b{brakes - 1}"):
                    start_s = time.monotonic()
                    daemon.get(path)
                    times_s.append(time.monotonic() - start_s)
            size_mb = (folder / "data" / "ledger.sqlite").stat().st_size / 1e6
            print(
                f"{history}, {brakes} brakes, {size_mb:.0f} MB: ready in {times_s[0]:.1f} s,"
                f" overview {times_s[1]:.2f} s, a brake's page {max(times_s[2:]):.2f} s"
            )
            if history == "No history":
                fill(folder, brakes)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:2]))
