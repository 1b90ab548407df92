"""Build a Brake from a [brakes.NAME] table and the catalogue, or report why it cannot."""

from dataclasses import replace

from brakewatch.config.brake_table import BrakeTable, ThresholdsTable
from brakewatch.config.model_warnings import model_warnings
from brakewatch.config.own_models import OwnModels
from brakewatch.config.parameters import contradictions, given, usual_device
from brakewatch.config.problems import Problems
from brakewatch_models import catalog
from brakewatch_models.brake import Brake
from brakewatch_models.catalog import Part, Product
from brakewatch_models.device import Coil, Device
from brakewatch_models.errors import InputError
from brakewatch_models.thresholds import Thresholds

_REQUIRED = {
    "inertia_kgm2": "the load's inertia at the brake's shaft, without the brake's own",
    "speed_rpm": "the usual speed at the brake's shaft",
}
_HAND_LEVER_GAP_CHECK_DAYS = 90.0  # NIKA says only "often"
_ORDERED_THRESHOLDS = (
    ("coil_open_ratio", "coil_low_ratio"),
    ("dropped_out_ratio", "pulled_in_ratio"),
    ("torque_low_ratio", "drive_braking_ratio"),
    ("ambient_min_c", "ambient_max_c"),
)


class BrakeBuilder:
    """This builds one brake, and adds each fault that it finds to `problems`."""

    def __init__(
        self, name: str, table: BrakeTable, problems: Problems, own_models: OwnModels | None = None
    ) -> None:
        self._name = name
        self._table = table
        self._problems = problems
        self._own_models = own_models or {}

    def build(self) -> Brake | None:
        """Return the brake, still without its signals, or None if its model is unknown.

        Do not use the result if any problem was reported.
        """
        table = self._table
        thresholds = self._thresholds()
        product = self._product()
        is_tooth_clutch = (
            table.kind or (product and product.parts[0].device.kind)
        ) == "tooth_clutch"
        for key, meaning in _REQUIRED.items():
            if getattr(table, key) is None and not (is_tooth_clutch and key == "inertia_kgm2"):
                self._fault(key, f"missing; give {meaning}")
        if product is None:
            return None
        part = self._part(product)
        device = self._device(part)
        if device.hand_lever and "gap_check_days" not in table.thresholds:
            thresholds = replace(thresholds, gap_check_days=_HAND_LEVER_GAP_CHECK_DAYS)
        coil = self._coil(part, table.voltage_v or product.voltage_v)
        of_model = dict(contradictions(part.device, part.coils[0]))  # reported there already
        for key, fix in contradictions(device, coil):
            if key not in of_model:
                self._fault(key, fix)
        for key, warning in model_warnings(table, product, device):
            self._warn(key, warning)
        inertia_kgm2 = (table.inertia_kgm2 or 0.0) + table.brakes_on_shaft * (
            device.rotor_inertia_kgm2 or 0.0
        )
        if inertia_kgm2 < 1e-12 and device.kind != "tooth_clutch":
            self._fault("inertia_kgm2", "must be above 0")
        brake = Brake(
            self._name,
            device,
            coil,
            self._torque_nm(device, product.design),
            inertia_kgm2,
            table.speed_rpm or 0.0,
            table.load_torque_nm,
            table.load,
            switching=table.switching,
            teeth=table.teeth or product.teeth,
            stops_at_speed=table.stops_at_speed,
            cooldown_s=table.cooldown_s,
            thresholds=thresholds,
            description=table.description,
            area=table.area,
            part_of=table.part_of,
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
                f" of the {device.kind.replace('_', ' ')}, which could never overcome it. Give the"
                " torque at its own shaft, or choose a larger model",
            )
        return brake

    def _fault(self, key: str, problem: str) -> None:
        self._problems.add(f"brakes.{self._name}.{key}", problem)

    def _warn(self, key: str, warning: str) -> None:
        self._problems.warn(f"brakes.{self._name}.{key}", warning)

    def _product(self) -> Product | None:
        table = self._table
        if table.model is not None:
            try:
                return catalog.read(table.model, self._own_models)
            except InputError as error:
                self._fault("model", f"{error} For another maker's, add a [models.NAME] table")
                return None
        if table.torque_nm is None:
            self._fault("model", "missing; name one from `brakewatch catalog`, or give torque_nm")
            return None
        device = usual_device(table.kind)
        return Product(device.model, (Part(device, (Coil(),)),))

    def _part(self, product: Product) -> Part:
        table = self._table
        if table.kind is None and len({part.device.kind for part in product.parts}) > 1:
            self._fault(
                "kind",
                f"missing; {product.model} has {product.contents}. Give each part its own"
                ' [brakes.NAME] table, with kind = "clutch" or "brake" and the same part_of',
            )
        elif product.is_unit and not table.part_of:
            self._warn(
                "part_of",
                f"missing, so an overlap of the parts of {product.model} is not found. Give each"
                ' part the same name, such as part_of = "feeder"',
            )
        return product.part(table.kind)

    def _device(self, part: Part) -> Device:
        table = self._table
        device = replace(part.boosted if table.boost_s else part.device, **given(table, Device))
        if device.total_energy_ends is None and device.kind != "tooth_clutch":
            device = replace(
                device, total_energy_ends="air_gap" if device.air_gap_max_mm else "life"
            )
        if table.teeth and device.kind != "tooth_clutch":
            self._fault("teeth", "is only for tooth clutches; remove this key")
        if table.shaft_mounted and device.actuation != "power_on":
            self._fault("shaft_mounted", "is only for power-on types; remove this key")
        return device.mounted_on_shaft() if table.shaft_mounted else device

    def _torque_nm(self, device: Device, design: str | None) -> float:
        notches = self._table.notches
        if device.torque_nm is None:
            self._fault("torque_nm", f"the catalogue has none for {device.model}; give its torque")
            return 0.0
        if notches and self._table.torque_nm is not None and self._table.model is not None:
            self._fault("notches", "torque_nm is the torque as set already; remove one of the two")
        elif notches and device.notch_nm is None and design != "N":  # which is only a warning
            self._fault(
                "notches", f"{device.model} has no torque ring; remove it, or give notch_nm"
            )
        torque_nm = device.torque_nm - notches * (device.notch_nm or 0.0)
        if torque_nm <= 0:
            self._fault("notches", f"{notches} would leave no torque; count them again")
        return torque_nm

    def _coil(self, part: Part, voltage_v: float | None) -> Coil:
        keys, listed = given(self._table, Coil), part.coils
        rewound = not keys.keys().isdisjoint({"power_w", "current_a", "resistance_ohm"})
        if voltage_v is None and len(listed) == 1:
            voltage_v = listed[0].voltage_v
        # A user's model may leave the voltage to each brake.
        coil = next((coil for coil in listed if coil.voltage_v in (voltage_v, None)), None)
        if coil is None and voltage_v is not None and not rewound:
            voltages = " or ".join(f"{coil.voltage_v:g}" for coil in listed)
            self._fault(
                "voltage_v",
                f"{part.device.model} has no {voltage_v:g} V coil. Choose {voltages}, or give the"
                " coil's current_a too",
            )
        coil = coil or Coil(voltage_v)
        if rewound:
            # The three parameters follow from each other, so the catalogue's would contradict.
            coil = replace(coil, power_w=None, current_a=None, resistance_ohm=None)
        if "hold_voltage_v" in keys:
            coil = replace(coil, hold_current_a=None)
        return replace(coil, **keys)

    def _thresholds(self) -> Thresholds:
        key = f"brakes.{self._name}.thresholds"
        table = self._problems.validate(ThresholdsTable, key, self._table.thresholds)
        thresholds = Thresholds(**table.model_dump(exclude_none=True)) if table else Thresholds()
        for lower, upper in _ORDERED_THRESHOLDS:
            low, high = getattr(thresholds, lower), getattr(thresholds, upper)
            if low is not None and low >= high:
                self._fault(f"thresholds.{lower}", f"must be below {upper}, which is {high:g}")
        return thresholds
