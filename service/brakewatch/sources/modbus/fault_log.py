"""Log a fault when it begins, and with its count once it has ended."""

from dataclasses import dataclass
from time import monotonic

from structlog.typing import FilteringBoundLogger

MAX_FAULTS = 50


@dataclass(slots=True)
class _Fault:
    count: int = 0
    last_s: float = 0.0


class FaultLog:
    """Keep a fault that recurs at every poll from filling the log."""

    def __init__(self, log: FilteringBoundLogger, ended_after_s: float) -> None:
        self._log = log
        self._ended_after_s = ended_after_s
        self._faults: dict[str, _Fault] = {}

    def note(self, problem: str) -> None:
        """Count one occurrence of a fault, and log it if it is new."""
        if problem not in self._faults and len(self._faults) >= MAX_FAULTS:
            problem = "more faults than are logged; `brakewatch check --connect` lists them"
        if problem not in self._faults:
            self._log.warning("modbus fault", problem=problem)
        fault = self._faults.setdefault(problem, _Fault())
        fault.count += 1
        fault.last_s = monotonic()

    def sweep(self, standing: list[str]) -> None:
        """Log the end of each fault that is not in `standing` and has not recurred of late."""
        before_s = monotonic() - self._ended_after_s
        for problem, fault in list(self._faults.items()):
            if fault.last_s <= before_s and problem not in standing:
                self._log.info("modbus fault ended", problem=problem, count=fault.count)
                del self._faults[problem]
