"""Measures the complete daemon on simulated plants of several sizes.

python -m tests.benchmarks.plant
python -m tests.benchmarks.plant --brakes 1000 --poll-ms 10 --seconds 120
python -m tests.benchmarks.plant --brakes 50 --source opcua
"""

import argparse
import asyncio
import json
import logging
import os
import platform
import sys
import tempfile
from pathlib import Path

from tests.benchmarks.playback import record
from tests.benchmarks.report import markdown_table
from tests.benchmarks.trial import Trial, run_trial

USUAL_SIZES = {"modbus": (5, 50, 500, 1000), "opcua": (50,)}
ON_DISK = Path("/var/tmp")  # /tmp is often held in memory


def _options():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--brakes", type=int, nargs="+", help="sizes; default 5 50 500 1000")
    parser.add_argument("--poll-ms", type=float, default=20)
    parser.add_argument("--seconds", type=float, default=40, help="measured, for each size")
    parser.add_argument("--working-every", type=int, default=1, help="the other brakes only hold")
    parser.add_argument("--source", choices=USUAL_SIZES, help="default: Modbus, and OPC UA at 50")
    parser.add_argument("--folder", type=Path, default=ON_DISK if ON_DISK.is_dir() else None)
    parser.add_argument("--json", action="store_true", help="print every figure as JSON")
    options = parser.parse_args()
    if min(options.poll_ms, options.seconds, options.working_every, *(options.brakes or ())) <= 0:
        parser.error("sizes and times must be above 0")
    return options


def main():
    options = _options()
    logging.disable(logging.WARNING)
    sources = [options.source or "modbus"] if options.source or options.brakes else USUAL_SIZES
    recording, results = record(), []
    for source in sources:
        for brakes in options.brakes or USUAL_SIZES[source]:
            print(f"{brakes} brakes over {source}...", file=sys.stderr)
            trial = Trial(brakes, options.poll_ms, options.seconds, source, options.working_every)
            with tempfile.TemporaryDirectory(dir=options.folder) as folder:
                results.append(asyncio.run(run_trial(trial, recording, Path(folder))))
    if options.json:
        print(json.dumps(results, indent=2))
    else:
        print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores\n")
        print(markdown_table(results))


if __name__ == "__main__":
    main()
