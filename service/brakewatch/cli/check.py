"""Provide `brakewatch check`."""

import logging
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import Annotated

import typer

from brakewatch import wording
from brakewatch.cli.options import DEFAULT_CONFIG, AsJson, ConfigFile
from brakewatch.cli.printing import console, print_json
from brakewatch.errors import ServiceError, require_known
from brakewatch_models import coverage, duty
from brakewatch_models.brake import Brake
from brakewatch_models.errors import InputError
from brakewatch_models.estimation.nominal import expects_stops
from brakewatch_models.signals import Signal

_MOST_BRAKES_IN_FULL = 10
_MOST_NAMES = 3
_MOST_GROUPS = 20


def check(
    config: ConfigFile = DEFAULT_CONFIG,
    connect: Annotated[bool, typer.Option("--connect", help="Read the signals live.")] = False,
    seconds: Annotated[float, typer.Option(min=0.5, max=600, help="How long to read.")] = 5.0,
    as_json: AsJson = False,
    names: Annotated[
        list[str] | None,
        typer.Option("--brake", metavar="NAME", help="Describe this brake in full. Repeatable."),
    ] = None,
    in_full: Annotated[
        bool, typer.Option("--all", help="Describe each brake in full, however many there are.")
    ] = False,
) -> None:
    """Validate the configuration, and show which rules are on and why others are off."""
    from brakewatch.config.load import load
    from brakewatch.daemon.brake_registry import match, unrecorded_changes
    from brakewatch.ledger.history import History
    from brakewatch.notify.receivers import receivers_of

    if connect and as_json:
        raise InputError("--connect reports for people, and has no JSON. Leave out one of the two.")
    loaded = load(config, needs_sources=connect)
    in_detail = _in_detail(loaded.brakes, names or [], in_full=in_full)
    receivers = receivers_of(loaded)
    with History(loaded.data_dir) as history:
        registry = match(loaded, history.brakes())
    registry.require_settled()
    slots = {name: stored.identity.slot for name, stored in registry.brakes.items()}
    if as_json:
        brakes = {
            name: {
                "model": brake.device.model,
                "slot": slots[name],
                "rules_on": [rule.alarm.key for rule in coverage.rules(brake) if rule.on],
                "rules_off": {r.alarm.key: r.why_off for r in coverage.rules(brake) if not r.on},
            }
            for name, brake in loaded.brakes.items()
        }
        print_json({"brakes": brakes, "absent": list(registry.absent), "warnings": loaded.warnings})
        return

    out = console()
    if not in_detail:
        out.print("\n".join(_summary(list(loaded.brakes.values()))), soft_wrap=True)
    for name in in_detail:
        brake = loaded.brakes[name]
        out.print(f"{name}: {brake.device.model}", style="bold")
        slot = slots[name] if loaded.modbus_server else None
        for line in (*_facts(brake, slot, is_wired=bool(loaded.wiring[name])), *_rules(brake), ""):
            out.print(f"  {line}".rstrip(), soft_wrap=True)
    for name, (table, sender) in receivers.items():
        out.print(f"notify {name} ({sender.service_name}): {table.summary}", soft_wrap=True)
    for name in registry.absent:
        out.print(f"{name} is in the ledger but not in the file. Its wear is kept.")
    for name, changes in unrecorded_changes(loaded, registry).items():
        out.print(
            f"{name}: the file changes {changes}. The next `run` or `reload` records that, and says"
            " how to correct the wear booked so far.",
            soft_wrap=True,
        )
    for warning in loaded.warnings:
        out.print(f"warning: {warning}", soft_wrap=True)
    out.print(f"{config} is valid: {wording.count(len(loaded.brakes), 'brake')}.")
    if connect:
        from brakewatch import logs
        from brakewatch.cli.connect_report import check_sources

        logs.configure(logging.WARNING)
        if not check_sources(loaded, seconds):
            raise ServiceError("Not every signal could be read; see above.")


def _in_detail(brakes: Collection[str], asked: list[str], *, in_full: bool) -> list[str]:
    """Return the brakes to describe in full, or none where a summary serves better."""
    for name in asked:
        require_known("brake", name, brakes)
    return asked or (list(brakes) if in_full or len(brakes) <= _MOST_BRAKES_IN_FULL else [])


def _summary(brakes: Sequence[Brake]) -> Iterator[str]:
    """Describe many brakes by what they have in common."""
    yield from _groups("Models", brakes, lambda brake: [brake.device.model])
    if any(brake.area for brake in brakes):
        yield from _groups("Areas", brakes, lambda brake: [brake.area or "no area"])
    yield from _groups("Signals", brakes, lambda brake: [", ".join(sorted(brake.signals))])
    yield from _groups("Rules that are off", brakes, _rules_off)
    yield "For the details of a brake, add --brake NAME. For all of them, add --all."


def _groups(
    heading: str, brakes: Sequence[Brake], facts_of: Callable[[Brake], Iterable[str]]
) -> Iterator[str]:
    names_by_fact = defaultdict(list)
    for brake in sorted(brakes, key=lambda brake: wording.natural_order(brake.name)):
        for fact in facts_of(brake):
            names_by_fact[fact].append(brake.name)
    yield f"{heading}:"
    for fact, names in sorted(names_by_fact.items(), key=lambda it: -len(it[1]))[:_MOST_GROUPS]:
        who = "all brakes" if len(names) == len(brakes) else wording.some_names(names, _MOST_NAMES)
        yield f"  {fact} ({who})"
    if len(names_by_fact) > _MOST_GROUPS:
        yield f"  and {len(names_by_fact) - _MOST_GROUPS} more"
    yield ""


def _facts(brake: Brake, slot: int | None, *, is_wired: bool) -> Iterator[str]:
    from brakewatch.outputs.status_block.layout import first_register

    if is_wired:
        signals = ", ".join(sorted(brake.signals))
        yield f"signals: {signals}; position by {brake.position_signal}"
    else:
        yield "signals: none, so it serves `replay` but not `run`"
    yield from _instruments(brake)
    if brake.brakes_on_shaft > 1:
        yield f"{brake.brakes_on_shaft} like brakes are on the shaft, and each takes an equal share"
    if brake.device.kind != "tooth_clutch":
        allowed = duty.allowed_per_minute(brake.device, brake.nominal_energy_j)
        rate = "" if allowed is None else f"; the limit is {wording.figure(allowed)} a minute"
        yield (
            f"a stop from {brake.speed_rpm:g} rpm with {brake.torque_nm:g} N·m takes"
            f" {wording.energy(brake.nominal_energy_j)}{rate}"
        )
        if brake.signals.isdisjoint({Signal.SPEED, Signal.MOVING}):
            which = "every engagement" if expects_stops(brake) else "only an uncommanded engagement"
            yield f"without a speed, {which} is booked as such a stop; stops_at_speed changes that"
        if brake.device.rotor_inertia_kgm2 is None:
            yield "its own inertia is not published, and is left out; rotor_inertia_kgm2 adds it"
    if slot is not None:
        yield f"status block: slot {slot}, from register {first_register(slot)}"


def _instruments(brake: Brake) -> Iterator[str]:
    if brake.speed_from == "drive":
        yield "speed is a drive's output frequency, which shows neither slip nor a stop's course"
    elif Signal.SPEED in brake.signals:
        yield 'speed is measured at the shaft; without an encoder, set speed_from = "drive"'
    lags_s = {
        "speed filter": brake.speed_filter_s,
        "speed delay": brake.speed_delay_s,
        "current filter": brake.current_filter_s,
    }
    if given := [f"{lag} {wording.duration(s)}" for lag, s in lags_s.items() if s is not None]:
        yield f"given, and so not learned: {', '.join(given)}"


def _rules(brake: Brake) -> Iterator[str]:
    yield f"on: {', '.join(rule.alarm.key for rule in coverage.rules(brake) if rule.on)}"
    yield from (f"off: {line}" for line in _rules_off(brake))


def _rules_off(brake: Brake) -> list[str]:
    by_reason = defaultdict(list)
    for rule in coverage.rules(brake):
        if not rule.on:
            by_reason[rule.why_off].append(rule.alarm.key)
    return [f"{', '.join(alarms)}: {reason}" for reason, alarms in by_reason.items()]
