"""Define the [brakes.NAME] and [models.NAME] tables."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field, create_model

from brakewatch.config.table import Table
from brakewatch_models.brake import Load, SpeedFrom, Switching, Teeth
from brakewatch_models.device import Actuation, EnergyEnd, InsulationClass, Kind, Use
from brakewatch_models.thresholds import THRESHOLD_RANGES

Parameter = Annotated[float | None, Field(ge=1e-9, le=1e13)]
Rpm = Annotated[float | None, Field(gt=0, le=200_000)]
Seconds = Annotated[float | None, Field(gt=0, le=10)]
Lag = Annotated[float | None, Field(ge=0, le=3)]
Millimetres = Annotated[float | None, Field(gt=0, le=500)]
Volts = Annotated[float | None, Field(gt=0, le=1000)]
Text = Annotated[str | None, Field(max_length=200)]

_threshold_fields: dict[str, Any] = {
    name: (float | None, Field(None, ge=low, le=high))
    for name, (low, high) in THRESHOLD_RANGES.items()
}
ThresholdsTable: type[Table] = create_model("ThresholdsTable", __base__=Table, **_threshold_fields)


def _one_line(text: str) -> str:
    if not text.isprintable():
        raise ValueError("must be one line of printable text")
    return text.strip()


GroupName = Annotated[str, Field(max_length=64), AfterValidator(_one_line)]


class ModelTable(Table):
    """This is a [models.NAME] table: the values of a data sheet."""

    maker: Text = None
    kind: Kind | None = None
    actuation: Actuation | None = None
    use: Use | None = None
    torque_nm: Parameter = None
    max_rpm: Rpm = None
    rotor_inertia_kgm2: float | None = Field(None, ge=0, le=1e6)
    allowable_energy_j: Parameter = None
    allowable_power_w: Parameter = None
    transition_per_h: Parameter = None
    total_energy_j: Parameter = None
    total_energy_ends: EnergyEnd | None = None
    pull_in_s: Seconds = None
    drop_out_s: Seconds = None
    drop_out_ac_s: Seconds = None
    torque_rise_s: Seconds = None
    torque_rise_ac_s: Seconds = None
    max_energized_share: float | None = Field(None, gt=0, le=1)
    insulation_class: InsulationClass | None = None
    air_gap_mm: Millimetres = None
    air_gap_max_mm: Millimetres = None
    rotor_new_mm: Millimetres = None
    rotor_min_mm: Millimetres = None
    notch_nm: Parameter = None
    micro_switch: bool | None = None
    engage_rpm_nf: Rpm = None
    engage_rpm_ns: Rpm = None
    engage_rpm_saw: Rpm = None
    standstill_only: bool | None = None
    hand_lever: bool | None = None

    voltage_v: Volts = None
    power_w: Parameter = None
    current_a: Parameter = None
    resistance_ohm: Parameter = None
    boost_s: Seconds = None
    hold_voltage_v: Volts = None
    hold_current_a: Parameter = None


class BrakeTable(ModelTable):
    """This is a [brakes.NAME] table. It may override any value of its model."""

    model: Text = None
    description: str = Field("", max_length=200)
    area: GroupName = ""
    part_of: GroupName = ""
    renamed_from: Text = None
    slot: int | None = Field(None, ge=0)

    inertia_kgm2: float | None = Field(None, ge=0, le=1e6)
    speed_rpm: Rpm = None
    load_torque_nm: float = Field(0.0, ge=0)
    load: Load = "friction"
    stops_at_speed: bool | None = None
    cooldown_s: float | None = Field(None, gt=0, le=86400)
    notches: int = Field(0, ge=0, le=100)
    switching: Switching = "dc"
    teeth: Teeth | None = None
    shaft_mounted: bool = False
    speed_from: SpeedFrom = "shaft"
    brakes_on_shaft: int = Field(1, ge=1, le=8)
    speed_filter_s: Lag = None
    speed_delay_s: Lag = None
    current_filter_s: Lag = None

    source: str | None = None
    unit: int | None = Field(None, ge=0, le=255)
    signals: dict[str, Any] = Field(default_factory=dict)
    columns: dict[str, Any] = Field(default_factory=dict)
    thresholds: dict[str, Any] = Field(default_factory=dict)
