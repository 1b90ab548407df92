"""Work out from the ledger what an entry would do to a brake's energy, before it is made."""

from brakewatch import dates
from brakewatch.ledger.history import History
from brakewatch_models.commands import Maintain
from brakewatch_models.errors import InputError
from brakewatch_models.events import ServiceEntry, Tally, Work
from brakewatch_models.wear import entry_drafts
from brakewatch_models.wear.entry_checks import check_values, entry_to_undo


def energy_before_and_after_j(
    history: History, brake: str, command: Maintain
) -> tuple[float, float]:
    """Return the energy since fitting as it is, and after this correction or undo.

    Raises InputError if the entry would be refused.
    """
    check_values(command)
    brake_id = history.brake_id(brake)
    if (saved := history.saved(brake_id)) is None:
        raise InputError(f"The ledger has nothing of {brake} yet.")
    record, booked = saved.service_record, Tally(saved.lifetime, saved.margins)
    now_unix_s = dates.now().unix_s
    entry = ServiceEntry(
        len(record) + 1, now_unix_s, command.work, "", "", saved.lifetime, saved.memory.age_s, ""
    )
    if command.work is Work.UNDO:
        entry = entry._replace(undoes=entry_to_undo(record, command.entry).number)
    elif command.work is Work.CORRECTED:
        tallies = history.tallies(brake_id, command.dates_unix_s)
        period = entry_drafts.period_of(command, record, booked, tallies, now_unix_s)
        entry = entry._replace(factor=command.factor, period=period)
    return entry_drafts.energy_before_and_after_j(record, entry, booked)
