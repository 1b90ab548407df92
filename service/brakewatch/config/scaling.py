"""Turn a raw value into a signal, wherever it was read, or find that it is no reading."""

import math

from pydantic import Field, ValidationInfo, field_validator

from brakewatch.config.table import Table
from brakewatch_models.signals import BOOLEAN_SIGNALS, SIGNAL_TABLE, Signal

# What analogue inputs show on overflow, underflow or a broken wire. A signed word's 0xFFFF is -1,
# which is an ordinary reading.
FAULT_CODES = {
    0x7FFF: "0x7FFF",
    0x8000: "0x8000",
    -0x8000: "0x8000",
    0xFFFF: "0xFFFF",
    0x7FFF_FFFF: "0x7FFFFFFF",
    0x8000_0000: "0x80000000",
    -0x8000_0000: "0x80000000",
    0xFFFF_FFFF: "0xFFFFFFFF",
}
_LARGEST_FLOAT = 3.4e38  # a little under a 32-bit float's, which a file may have rounded
_NEAR_ZERO_STEPS = 4096


class Scaling(Table):
    """These are the keys that every signal takes, on a live source or in a recording."""

    bit: int | None = Field(None, ge=0, le=63)
    above: float | None = None  # a number counts as true above this, after scaling
    invert: bool = False
    scale: float = 1.0
    offset: float = 0.0
    valid_min: float | None = None
    valid_max: float | None = None

    @field_validator("scale")
    @classmethod
    def _keeps_the_signal(cls, scale: float) -> float:
        if scale == 0:
            raise ValueError("a scale of 0 erases the signal; 0.001 turns mA into A")
        return scale

    @field_validator("valid_max")
    @classmethod
    def _leaves_a_range(cls, high: float | None, info: ValidationInfo) -> float | None:
        low = info.data.get("valid_min")
        if low is not None and high is not None and high <= low:
            raise ValueError(f"must be above valid_min, which is {low:g}")
        return high

    def convert(self, signal: Signal, raw: float) -> float | bool | None:
        """Return the signal's reading, or None where the raw value is of bad quality."""
        value = self.scaled(signal, raw)
        return None if value is None or self.bad_quality(signal, raw) else value

    def scaled(self, signal: Signal, raw: float) -> float | bool | None:
        """Return the value whatever its quality, or None if it has no such meaning at all."""
        if not math.isfinite(raw):
            return None
        value = raw * self.scale + self.offset
        if not self._is_one_bit(signal):
            return value if math.isfinite(value) else None
        if self.above is not None:
            return (value > self.above) != self.invert
        if self.bit is None:
            return bool(raw) != self.invert
        return bool(int(raw) >> self.bit & 1) != self.invert if raw == int(raw) else None

    def bad_quality(self, signal: Signal, raw: float) -> str:
        """Return why this raw number is no reading, or an empty text if it is one."""
        value = raw * self.scale + self.offset
        is_analogue = SIGNAL_TABLE[signal].type == "analogue" or self.above is not None
        # A word whose zero lies at its middle passes these codes in ordinary use.
        if is_analogue and abs(value / self.scale) > _NEAR_ZERO_STEPS:
            if raw in FAULT_CODES:
                return f"it shows the fault code {FAULT_CODES[int(raw)]}"
            if abs(raw) >= _LARGEST_FLOAT:
                return "it shows the largest float, which is a fault code"
        if self.valid_min is not None and value < self.valid_min:
            return f"it reads {value:.6g}, below valid_min"
        if self.valid_max is not None and value > self.valid_max:
            return f"it reads {value:.6g}, above valid_max"
        return ""

    def misfits(self, signal: Signal) -> list[str]:
        """Return the keys that were set but do not suit this signal, each as 'key: fix'."""
        if not self._is_one_bit(signal):
            unsuited = {
                "bit": self.bit is not None,
                "above": self.above is not None,
                "invert": self.invert,
            }
            fix = f"{signal} is a number; remove this key, or use scale = -1 to turn its sign"
        elif self.above is not None:
            unsuited = {"bit": self.bit is not None}
            fix = "above compares the whole number; remove one of the two keys"
        else:
            unsuited = {
                "scale": self.scale != 1,
                "offset": self.offset != 0,
                "valid_min": self.valid_min is not None,
                "valid_max": self.valid_max is not None,
            }
            fix = f"{signal} is true or false; remove this key, or use bit, above or invert"
        return [f"{key}: {fix}" for key, is_set in unsuited.items() if is_set]

    def _is_one_bit(self, signal: Signal) -> bool:
        takes_either = SIGNAL_TABLE[signal].type == "any"
        return signal in BOOLEAN_SIGNALS or (
            takes_either and (self.bit, self.above) != (None, None)
        )
