"""Find where a brake's keys contradict its order code. Such a file stays valid."""

from collections.abc import Iterator

from brakewatch.config.brake_table import BrakeTable
from brakewatch_models.catalog import Product
from brakewatch_models.device import Device
from brakewatch_models.signals import Signal


def model_warnings(
    table: BrakeTable, product: Product, device: Device
) -> Iterator[tuple[str, str]]:
    """Yield each key that contradicts the model, with what is done about it."""
    for key in ("voltage_v", "teeth"):
        in_code, in_key = getattr(product, key), getattr(table, key)
        if in_code and in_key and in_code != in_key:
            shown = f"{in_code:g} V" if key == "voltage_v" else in_code.upper()
            yield key, f"the order code says {shown}, but this key is used. Check the nameplate"
    if device.notch_nm is None and product.design == "N" and table.notches:
        yield "notches", "design N has no torque ring, so the full torque is used. Is it design P?"
    if device.notch_nm is None and product.design == "P":
        yield "model", f"design P has a torque ring, but {device.model} is not made with one"
    if product.is_unit and all(part.device.kind != device.kind for part in product.parts):
        yield "kind", f"{product.model} has {product.contents}, and no such part"
    if device.allows_no_stop and table.stops_at_speed:
        yield "stops_at_speed", f"{device.model} is rated for standstill only, and for no stop"
    if device.micro_switch is False:
        for where, signals in (("signals", table.signals), ("columns", table.columns)):
            for signal in (it for it in (Signal.SWITCH, Signal.WEAR_SWITCH) if it in signals):
                yield (
                    f"{where}.{signal}",
                    f"the maker offers no micro-switch for {device.model}. Check the model, or"
                    " set micro_switch = true if you have fitted one",
                )
