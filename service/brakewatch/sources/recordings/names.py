"""Compare column names without regard to case and punctuation, and find the units in them."""

import math
import re

from brakewatch.sources.recordings.options import TimeUnit
from brakewatch.sources.recordings.spelling import clean
from brakewatch_models.signals import Signal


def _spellings(table: dict[str, tuple[float, float]]) -> dict[str, tuple[float, float]]:
    return {unit: scaling for units, scaling in table.items() for unit in units.split()}


_TORQUE_UNITS = {
    f"{prefix}n{times}m": (scale, 0.0)
    for prefix, scale in (("", 1.0), ("k", 1e3))
    for times in ("", "·", "⋅", "*", ".", "-", " ")
}
# The scale and offset that turn each unit into the signal's own.
SIGNAL_UNITS = {
    Signal.COIL_CURRENT: _spellings({"a amp amps ampere amperes adc": (1, 0), "ma": (1e-3, 0)}),
    Signal.COIL_VOLTAGE: _spellings({"v volt volts vdc": (1, 0), "mv": (1e-3, 0), "kv": (1e3, 0)}),
    Signal.SPEED: _spellings({
        "rpm 1/min u/min r/min rev/min tr/min min-1 min−1 min^-1 upm": (1, 0),
        "rps 1/s u/s rev/s": (60, 0),
        "rad/s": (30 / math.pi, 0),
        "°/s deg/s": (1 / 6, 0),
    }),
    Signal.MOTOR_TORQUE: _TORQUE_UNITS,
    Signal.LOAD_TORQUE: _TORQUE_UNITS,
    Signal.AIR_GAP: _spellings({"mm": (1, 0), "μm um": (1e-3, 0), "inch": (25.4, 0)}),
    Signal.AMBIENT: _spellings(
        {"°c c degc": (1, 0), "°f f degf": (5 / 9, -160 / 9), "k": (1, -273.15)}
    ),
}  # fmt: skip
TIME_UNITS = {
    spelt: unit
    for unit, spellings in {
        TimeUnit.S: "s sec secs second seconds sek sekunden",
        TimeUnit.MS: "ms msec millis millisecond milliseconds millisekunden",
        TimeUnit.US: "us μs usec micros microseconds",
        TimeUnit.NS: "ns nanos nanoseconds",
        TimeUnit.MIN: "min minutes",
        TimeUnit.H: "h hours",
        TimeUnit.DAYS: "days",
    }.items()
    for spelt in spellings.split()
}
KNOWN_UNITS = frozenset(
    ("%", "pct", "percent", "hz", "m/s", "mm/s", "m/min", "inc/s", "raw", "counts", "digits")
).union(("kg", "kn"), TIME_UNITS, *SIGNAL_UNITS.values())
_BRACKETED = re.compile(r"(.+?)\s*(?:\[([^\]]*)\]|\(([^)]*)\))")
_SUFFIXED = re.compile(r"(.+?)(?:\s+in\s+|\s*/\s*|[\s_,.]+)(\S+)")
_CAMEL_CASE = re.compile(r"(.*[a-z])(Ms|Us|Ns|Sec|Seconds|Rpm|RPM|MA|Nm|KNm|Pct|Percent|Hz)")


def fold(name: str) -> str:
    """Return only the name's letters and digits, in lower case, for comparing it with others."""
    return "".join(filter(str.isalnum, clean(name).casefold()))


def split_unit(name: str) -> tuple[str, str]:
    """Return a name and its unit, which is empty if the name has none.

    'Speed [rpm]', 'speed/rpm' and 'speed_rpm' all give ('speed', 'rpm').
    """
    text = clean(name)[:200]
    if bracketed := _BRACKETED.fullmatch(text):
        unit = (bracketed[2] or bracketed[3] or "").strip()
        return (text, "") if unit.isdigit() else (bracketed[1], unit)  # an array's index
    for start in range(len(text)):
        suffixed = text[start + 1 : start + 2] in " _,./" and _SUFFIXED.fullmatch(text, start)
        if suffixed and suffixed[2] in KNOWN_UNITS:
            return text[: suffixed.end(1)], suffixed[2]
    if camel_case := _CAMEL_CASE.fullmatch(name.strip()[:200]):
        return clean(camel_case[1]), camel_case[2].lower()
    return text, ""


def stem(name: str) -> str:
    """Return the folded name without its unit."""
    return fold(split_unit(name)[0])
