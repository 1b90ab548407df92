"""Print the results of `brakewatch size`."""

from collections import defaultdict

from rich.table import Table

from brakewatch import wording
from brakewatch.cli.printing import console, plain_table, print_json
from brakewatch_models.sizing import Job, Margin, Sizing, Stop


def print_one(result: Sizing, *, as_json: bool) -> None:
    """Print the verdict on one model, with its margins and its stops."""
    if as_json:
        print_json(_document(result))
        return
    out, model = console(), result.device.model
    purpose = f" for {result.purpose}" if result.device.kind == "brake" else ""
    if result.fits:
        out.print(f"{model} fits{purpose}.", style="bold")
    elif result.fails:
        reason = f": {result.objection}" if result.objection else ""
        out.print(f"{model} does not fit{purpose}{reason}.", style="bold")
    else:
        out.print(
            f"{model} is undecided. Not known: its {', '.join(result.missing)}.", style="bold"
        )
    margins = plain_table("Check", "Needed", "Available", "Margin", "")
    for margin in result.margins:
        needed, available = (
            wording.figure(value, margin.unit) for value in (margin.needed, margin.available)
        )
        margins.add_row(margin.name, needed, available, _margin_text(margin), margin.note)
    out.print(margins)
    if result.worse is not None:
        out.print(_stop_table(result.worse, result.lifting))
    if result.life_cycles is not None:
        out.print(f"That is {wording.count(result.life_cycles, 'cycle')} up and down.")
    if result.device.kind == "tooth_clutch" or result.device.allows_no_stop:
        out.print("Give the slip speed at which it closes with --engage-speed; 0 is standstill.")


def print_list(results: list[Sizing], job: Job, *, as_json: bool) -> None:
    """Print the models that fit, and name those that lack a value for a deciding check."""
    fitting = [result for result in results if result.fits]
    undecided = [result for result in results if not (result.fits or result.fails)]
    if as_json:
        print_json(
            {"models": list(map(_document, fitting)), "undecided": list(map(_document, undecided))}
        )
        return
    out = console()
    if fitting:
        out.print(_list_table(fitting))
        if any(result.device.use == "holding" for result in fitting):
            out.print("A holding brake is for emergency stops only; --purpose braking omits them.")
        if job.stop_within_s is None:
            out.print("Give --stop-within to size the torque for a braking time.")
    else:
        out.print("No model is known to fit. Check one with --model to see why.")
    by_missing = defaultdict(list)
    for result in undecided:
        by_missing[", ".join(result.missing)].append(result.device.model)
    for missing, models in by_missing.items():
        out.print(f"Undecided, with no known {missing}: {', '.join(models)}.")


def _verdict(result: Sizing) -> str:
    if result.fails:
        return "does_not_fit"
    return "fits" if result.fits else "undecided"


def _list_table(results: list[Sizing]) -> Table:
    checks = list(dict.fromkeys(margin.name for each in results for margin in each.margins))
    table = plain_table("Model", "For", "Torque", "Stop", *(f"Margin: {name}" for name in checks))
    for each in results:
        texts = {margin.name: _margin_text(margin) for margin in each.margins}
        table.add_row(
            each.device.model,
            each.purpose,
            wording.figure(each.device.torque_nm, "N·m"),
            wording.duration(each.worse.braking_time_s) if each.worse else "",
            *(texts.get(name, "") for name in checks),
        )
    return table


def _margin_text(margin: Margin) -> str:
    if margin.ratio is None:
        return "not checked" if margin.needed or margin.missing else "no demand"
    return f"{wording.figure(margin.ratio)} ×{'  TOO LOW' if margin.fails else ''}"


def _stop_table(worse: Stop, lifting: Stop | None) -> Table:
    table = plain_table("Stop", "Energy", "Braking", "In all", "Angle ±15%", "Allowed", "Life")
    for name, stop in (("lowering" if lifting else "each", worse), ("lifting", lifting)):
        if stop is not None:
            table.add_row(
                name,
                wording.energy(stop.energy_j),
                wording.duration(stop.braking_time_s),
                wording.duration(stop.total_time_s),
                wording.figure(stop.angle_deg, "°"),
                wording.figure(stop.allowed_per_minute, "a minute"),
                wording.count(stop.life_stops, "stop"),
            )
    return table


def _document(result: Sizing) -> dict[str, object]:
    return {
        "model": result.device.model,
        "purpose": result.purpose,
        "fits": result.fits,
        "verdict": _verdict(result),
        "missing": result.missing,
        "objection": result.objection or None,
        **(result.worse._asdict() if result.worse else dict.fromkeys(Stop._fields)),
        "lifting": result.lifting and result.lifting._asdict(),
        "life_cycles": result.life_cycles,
        "margins": [{**margin._asdict(), "ratio": margin.ratio} for margin in result.margins],
    }
