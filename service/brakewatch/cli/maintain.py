"""Provide `brakewatch maintain`."""

from typing import Annotated, Any

import typer

from brakewatch import entry_wording, wording
from brakewatch.cli.options import DEFAULT_CONFIG, AsJson, ConfigFile, Note, local_user
from brakewatch.cli.plant_table import plant_table
from brakewatch.cli.printing import console, print_json
from brakewatch.errors import require_known
from brakewatch.typed_numbers import parse_work_values
from brakewatch_models.commands import Maintain, option_of
from brakewatch_models.errors import InputError
from brakewatch_models.events import Work


def _option(metavar: str, description: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=description)


def maintain(
    brake: str,
    work: Annotated[Work, typer.Argument(metavar="WORK", help="One of the above.")],
    gap_mm: Annotated[str | None, _option("MM", "The air gap.")] = None,
    rotor_mm: Annotated[str | None, _option("MM", "The rotor's thickness.")] = None,
    energy_j: Annotated[str | None, _option("J", "The energy used, such as 20MJ.")] = None,
    torque_nm: Annotated[str | None, _option("NM", "The torque that it held.")] = None,
    factor: Annotated[str | None, _option("F", "Multiplies the wear; 0 voids it.")] = None,
    start: Annotated[str | None, _option("TIME", "Default: since fitting.", "--from")] = None,
    end: Annotated[str | None, _option("TIME", "Default: until now.", "--to")] = None,
    entry: Annotated[str | None, _option("N", "The entry to undo. Default: the latest.")] = None,
    operations: Annotated[str | None, _option("N", "How many to accept. Default: all.")] = None,
    date: Annotated[str | None, _option("TIME", "When the work was done. Default: now.")] = None,
    note: Note = "",
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Only show what a correction or an undo would do.")
    ] = False,
    config: ConfigFile = DEFAULT_CONFIG,
    as_json: AsJson = False,
) -> None:
    """Add to a brake's service record, whether or not the daemon is running.

    - measured: a reading of the air gap or of the rotor.
    - adjusted: the air gap was set again.
    - replaced: a new brake or rotor was fitted.
    - inspected: it was inspected, and nothing was measured.
    - tested: it held a torque in a test.
    - used: adds wear from before the daemon watched.
    - corrected: multiplies or voids the wear that was booked in a period.
    - accepted: books the operations that counter_implausible holds back.
    - rejected: drops those operations.
    - confirmed: it is the same brake, though the file now describes it differently.
    - undo: takes back an entry.

    A TIME is local, such as 2026-03-31 or 2026-03-31T14:30.
    """
    from brakewatch.config.load import load
    from brakewatch.daemon import command_client
    from brakewatch.ledger.history import History
    from brakewatch.ledger.preview import energy_before_and_after_j

    typed = {
        "gap_mm": gap_mm,
        "rotor_mm": rotor_mm,
        "energy_j": energy_j,
        "torque_nm": torque_nm,
        "factor": factor,
        "from_unix_s": start,
        "to_unix_s": end,
        "entry": entry,
        "operations": operations,
        "date_unix_s": date,
    }
    # A script's unset variable must not turn into "since fitting" or "the latest entry".
    if empty := [name for name, text in typed.items() if text is not None and not text.strip()]:
        raise InputError(f"{option_of(empty[0])} is empty. Give it a value, or leave it out.")
    values = parse_work_values(typed, {name: option_of(name) for name in typed})
    loaded = load(config, needs_sources=False)
    model = loaded.brakes[brake].device.model if brake in loaded.brakes else None
    command = Maintain(work, note=note, model=model, **values)
    if dry_run:
        if work not in (Work.CORRECTED, Work.UNDO):
            raise InputError("--dry-run is only for `corrected` and `undo`.")
        require_known("brake", brake, loaded.brakes)
        with History(loaded.data_dir) as history:
            _show_dry_run(*energy_before_and_after_j(history, brake, command), as_json=as_json)
        return
    document = command_client.execute(loaded, brake, command, local_user())
    document["brakes"] = {brake: document["brakes"][brake]}
    if as_json:
        print_json(document)
        return
    for warning in document.get("warnings", ()) if work is not Work.CORRECTED else ():
        print(f"warning: {warning}")
    if "storage_failed" in document["service"]["alarms_active"]:
        print("Taken, but not in the ledger until that can be written again.")
    else:
        with History(loaded.data_dir) as history:
            record = history.service_record(brake)
        print(entry_wording.receipt(next(it for it in reversed(record) if it.work is work), record))
    console().print(plant_table(document))


def _show_dry_run(before_j: float, after_j: float, *, as_json: bool) -> None:
    if as_json:
        print_json({"energy_before_j": before_j, "energy_after_j": after_j})
    else:
        print(
            f"Friction energy since fitting: {wording.energy(before_j)} now,"
            f" {wording.energy(after_j)} after this entry. Nothing was recorded."
        )
