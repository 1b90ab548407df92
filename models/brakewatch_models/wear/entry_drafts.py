"""Make a service entry from a person's command, and place it among the bookings."""

from collections.abc import Callable, Mapping, Sequence

from brakewatch_models.clock import DAY_S, Clock
from brakewatch_models.commands import Maintain
from brakewatch_models.device import Device
from brakewatch_models.errors import InputError
from brakewatch_models.events import Margins, Period, ServiceEntry, Tally, Totals, Work
from brakewatch_models.wear.entry_checks import check_entry, entry_to_undo
from brakewatch_models.wear.service_record import read_fitted_brake, standing_entries

Tallies = Mapping[float, Tally]  # what had been booked by each of a command's dates

# The other kinds change the record and not the brake, so they take effect when they are entered.
_ON_THE_BRAKE = (
    Work.MEASURED, Work.ADJUSTED, Work.REPLACED, Work.INSPECTED, Work.TESTED, Work.USED
)  # fmt: skip


def draft_entry(
    command: Maintain,
    user: str,
    device: Device,
    record: Sequence[ServiceEntry],
    clock: Clock,
    booked: Tally,
    tallies: Tallies,
) -> ServiceEntry:
    """Return the entry that the command asks for. Raises InputError for a bad one."""
    date_unix_s, age_s, at = command.date_unix_s, clock.age_s, booked
    # A date without a time means the end of that day, so today's lies a little ahead.
    if date_unix_s is not None and not 0 < date_unix_s <= clock.unix_s + DAY_S:
        raise InputError("The date of the work is in the future. Check it, and this PC's clock.")
    date_unix_s = _if_past(date_unix_s, clock.unix_s)
    if date_unix_s is not None and command.work in _ON_THE_BRAKE:
        # Entries of one date keep the order in which they were made.
        alike = (it for it in record if it.date_unix_s == date_unix_s and it.work in _ON_THE_BRAKE)
        age_s = next((it.age_s for it in alike), clock.age_before(clock.unix_s - date_unix_s))
        at = _between_entries(_tally_at(date_unix_s, booked, tallies), age_s, record)
    earlier = [entry for entry in standing_entries(record) if entry.age_s <= age_s]
    check_entry(command, device, read_fitted_brake(earlier))
    period = None
    if command.work is Work.CORRECTED:
        period = period_of(command, record, booked, tallies, clock.unix_s)
    return ServiceEntry(
        number=len(record) + 1,
        unix_s=clock.unix_s,
        work=command.work,
        user=user,
        note=command.note,
        lifetime=at.totals,
        age_s=age_s,
        model=command.model or device.model,
        gap_mm=command.gap_mm,
        rotor_mm=command.rotor_mm,
        energy_j=command.energy_j,
        undoes=entry_to_undo(record, command.entry).number if command.work is Work.UNDO else None,
        margins=at.margins,
        date_unix_s=date_unix_s,
        torque_nm=command.torque_nm,
        held_operations=command.operations,
        factor=command.factor,
        from_unix_s=command.from_unix_s,
        to_unix_s=_if_past(command.to_unix_s, clock.unix_s),
        period=period,
    )


def energy_before_and_after_j(
    record: Sequence[ServiceEntry], entry: ServiceEntry, booked: Tally
) -> tuple[float, float]:
    """Return the energy since fitting without this new entry, and with it."""
    booked_before = entry.tally if entry.work is Work.ACCEPTED else booked
    before = read_fitted_brake(record).since_fitting(booked_before)
    after = read_fitted_brake((*record, entry)).since_fitting(booked)
    return before.totals.energy_j, after.totals.energy_j


def period_of(
    command: Maintain,
    record: Sequence[ServiceEntry],
    booked: Tally,
    tallies: Tallies,
    now_unix_s: float,
) -> Period:
    """Return the bookings that a correction is about. Raises InputError if they hold no wear."""
    fitted = read_fitted_brake(record)
    start, end = fitted.fitted_at, booked
    if command.from_unix_s is not None:
        start = _tally_at(command.from_unix_s, booked, tallies)
    if (to_unix_s := _if_past(command.to_unix_s, now_unix_s)) is not None:
        end = _tally_at(to_unix_s, booked, tallies)
    first, last = fitted.corrections.tally(start), fitted.corrections.tally(end)
    if (
        last.totals.energy_j <= first.totals.energy_j
        and last.margins.above_j <= first.margins.above_j
    ):
        raise InputError(
            "That period has no wear to correct. Check its dates. To take back `used` or an"
            " earlier correction, use `undo`."
        )
    return Period(start, end)


def _if_past(unix_s: float | None, now_unix_s: float) -> float | None:
    return unix_s if unix_s is not None and unix_s < now_unix_s else None


def _tally_at(unix_s: float, booked: Tally, tallies: Tallies) -> Tally:
    if unix_s not in tallies:
        raise InputError(
            "A date needs the ledger, which is not up to date. Try again once the disk works."
        )
    return _each(min, tallies[unix_s], booked)


def _between_entries(tally: Tally, age_s: float, record: Sequence[ServiceEntry]) -> Tally:
    """Keep the entries' tallies in their order, even where bookings have wrong dates."""
    for entry in standing_entries(record):
        tally = _each(max if entry.age_s <= age_s else min, tally, entry.tally)
    return tally


def _each(choose: Callable[[float, float], float], tally: Tally, other: Tally) -> Tally:
    return tally._replace(
        totals=Totals._make(map(choose, tally.totals, other.totals)),
        margins=Margins._make(map(choose, tally.margins, other.margins)),
    )
