"""Builds a Brake from a [brakes.NAME] table and the catalogue, or reports why it cannot."""

from dataclasses import fields, replace
from typing import Any

from brakewatch.config.brake_table import BrakeTable, ThresholdsTable
from brakewatch.config.problems import Problems
from brakewatch_models import catalog
from brakewatch_models.brake import Brake
from brakewatch_models.device import Coil, Device
from brakewatch_models.errors import InputError
from brakewatch_models.thresholds import Thresholds

_REQUIRED = {
    "inertia_kgm2": "the load's inertia at the brake's shaft, without the brake's own",
    "speed_rpm": "the usual speed at the brake's shaft",
}
_ORDERED_THRESHOLDS = (
    ("coil_open_ratio", "coil_low_ratio"),
    ("dropped_out_ratio", "pulled_in_ratio"),
    ("torque_low_ratio", "drive_braking_ratio"),
    ("ambient_min_c", "ambient_max_c"),
)


class BrakeBuilder:
    """This builds one brake, and adds each fault that it finds to `problems`."""

    def __init__(self, name: str, table: BrakeTable, problems: Problems) -> None:
        self._name = name
        self._table = table
        self._problems = problems

    def build(self) -> Brake | None:
        """Return the brake, still without its signals, or None if its model is unknown.

        Do not use the result if any problem was reported.
        """
        table = self._table
        thresholds = self._thresholds()
        match = self._match()
        for key, meaning in _REQUIRED.items():
            is_tooth_clutch = (table.kind or (match and match.device.kind)) == "tooth_clutch"
            if getattr(table, key) is None and not (is_tooth_clutch and key == "inertia_kgm2"):
                self._fault(key, f"missing; give {meaning}")
        if match is None:
            return None
        device = self._device(match.device)
        coil = self._coil(device, table.voltage_v or match.voltage_v)
        inertia_kgm2 = (table.inertia_kgm2 or 0.0) + table.brakes_on_shaft * (
            device.rotor_inertia_kgm2 or 0.0
        )
        if inertia_kgm2 < 1e-12 and device.kind != "tooth_clutch":
            self._fault("inertia_kgm2", "must be above 0")
        brake = Brake(
            self._name,
            device,
            coil,
            self._torque_nm(device),
            inertia_kgm2,
            table.speed_rpm or 0.0,
            table.load_torque_nm,
            table.load,
            switching=table.switching,
            teeth=table.teeth,
            stops_at_speed=table.stops_at_speed,
            cooldown_s=table.cooldown_s,
            thresholds=thresholds,
            description=table.description,
            area=table.area,
            speed_from=table.speed_from,
            brakes_on_shaft=table.brakes_on_shaft,
            speed_filter_s=table.speed_filter_s,
            speed_delay_s=table.speed_delay_s,
            current_filter_s=table.current_filter_s,
        )
        if brake.torque_nm > 0 and brake.shaft_torque_nm + brake.helping_torque_nm(-1) <= 0:
            self._fault(
                "load_torque_nm",
                f"{brake.load_torque_nm:g} N·m is not below the {brake.shaft_torque_nm:g} N·m"
                f" of the {device.kind.replace('_', ' ')}, which could never master it. Give the"
                " torque at its own shaft, or choose a larger model",
            )
        return brake

    def _fault(self, key: str, problem: str) -> None:
        self._problems.add(f"brakes.{self._name}.{key}", problem)

    def _given(self, kind: type[Device | Coil]) -> dict[str, Any]:
        parameters = {column.name: getattr(self._table, column.name) for column in fields(kind)}
        parameters.pop("model", None)
        return {name: value for name, value in parameters.items() if value is not None}

    def _match(self) -> catalog.Match | None:
        table = self._table
        if table.model is not None:
            try:
                return catalog.find(table.model)
            except InputError as error:
                self._fault(
                    "model", f"{error} For another maker's, give its parameters and no model"
                )
                return None
        if table.torque_nm is None:
            self._fault("model", "missing; name one from `brakewatch catalog`, or give torque_nm")
            return None
        is_brake = table.kind in (None, "brake")
        blank = Device(
            actuation="spring" if is_brake else "power_on", use="braking" if is_brake else None
        )
        return catalog.Match(blank, None)

    def _device(self, listed: Device) -> Device:
        device = replace(listed, **self._given(Device))
        if device.total_energy_ends is None and device.kind != "tooth_clutch":
            device = replace(
                device, total_energy_ends="air_gap" if device.air_gap_max_mm else "life"
            )
        if device.air_gap_max_mm and (device.air_gap_mm or 1e9) >= device.air_gap_max_mm:
            self._fault("air_gap_max_mm", "needs an air_gap_mm, the nominal gap, that is smaller")
        if device.rotor_min_mm and (device.rotor_new_mm or 0) <= device.rotor_min_mm:
            self._fault("rotor_min_mm", "needs a rotor_new_mm that is larger")
        if self._table.teeth and device.kind != "tooth_clutch":
            self._fault("teeth", "is only for tooth clutches; remove this key")
        return device

    def _torque_nm(self, device: Device) -> float:
        notches = self._table.notches
        if device.torque_nm is None:
            self._fault("torque_nm", f"the catalogue has none for {device.model}; give its torque")
            return 0.0
        if notches and self._table.torque_nm is not None and self._table.model is not None:
            self._fault("notches", "torque_nm is the torque as set already; remove one of the two")
        elif notches and device.notch_nm is None:
            self._fault(
                "notches", f"{device.model} has no torque ring; remove it, or give notch_nm"
            )
        torque_nm = device.torque_nm - notches * (device.notch_nm or 0.0)
        if torque_nm <= 0:
            self._fault("notches", f"{notches} would leave no torque; count them again")
        return torque_nm

    def _coil(self, device: Device, voltage_v: float | None) -> Coil:
        given = self._given(Coil)
        rewound = not given.keys().isdisjoint({"power_w", "current_a", "resistance_ohm"})
        listed = catalog.coils().get(device.model, ())
        if voltage_v is None and len(listed) == 1:
            voltage_v = listed[0].voltage_v
        coil = next((coil for coil in listed if coil.voltage_v == voltage_v), None)
        if coil is None and listed and voltage_v is not None and not rewound:
            voltages = " or ".join(f"{coil.voltage_v:g}" for coil in listed)
            self._fault(
                "voltage_v",
                f"{device.model} has no {voltage_v:g} V coil. Choose {voltages}, or give the"
                " coil's current_a too",
            )
        coil = coil or Coil(voltage_v)
        if rewound:
            # The three parameters follow from each other, so the catalogue's would contradict.
            coil = replace(coil, power_w=None, current_a=None, resistance_ohm=None)
        if "hold_voltage_v" in given:
            coil = replace(coil, hold_current_a=None)
        coil = replace(coil, **given)
        if coil.boost_s is None and (coil.hold_voltage_v or coil.hold_current_a):
            self._fault("boost_s", "missing; give the time before the supply drops to holding")
        return coil

    def _thresholds(self) -> Thresholds:
        key = f"brakes.{self._name}.thresholds"
        table = self._problems.validate(ThresholdsTable, key, self._table.thresholds)
        thresholds = Thresholds(**table.model_dump(exclude_none=True)) if table else Thresholds()
        for lower, upper in _ORDERED_THRESHOLDS:
            low, high = getattr(thresholds, lower), getattr(thresholds, upper)
            if low is not None and low >= high:
                self._fault(f"thresholds.{lower}", f"must be below {upper}, which is {high:g}")
        return thresholds
