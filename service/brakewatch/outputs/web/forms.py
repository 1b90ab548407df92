"""Handle the forms that change something. Each ends in a redirect, so a reload sends nothing."""

from aiohttp import web

from brakewatch import entry_wording, wording
from brakewatch.access.rights import require_right
from brakewatch.ledger.history import History
from brakewatch.ledger.preview import energy_before_and_after_j
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.web import rendering
from brakewatch.outputs.web.alarm_list import ShownAlarms
from brakewatch.outputs.web.command_handlers import (
    CommandHandlers,
    alarm_command,
    bulk_fields,
    find_work,
    maintain_command,
)
from brakewatch.outputs.web.middleware import is_own_form, read_form, see_other
from brakewatch.outputs.web.refusals import REFUSALS, HttpError, find_brake
from brakewatch.outputs.web.sessions import Outcome, Requester, WebSession
from brakewatch.outputs.web.signing_in import SigningIn
from brakewatch.outputs.web.work_fields import FIELDS, fields_of
from brakewatch.outputs.web.worker import Worker
from brakewatch.snapshot import SERVICE
from brakewatch_models.commands import (
    Acknowledge,
    AlarmCommand,
    Command,
    Comment,
    Maintain,
    Shelve,
)
from brakewatch_models.errors import InputError
from brakewatch_models.events import ServiceEntry, Work
from brakewatch_models.wear.entry_checks import entry_to_undo

# At least one of these must be typed. The core checks that too, but names command-line options.
_NEEDED = {
    Work.MEASURED: ("gap_mm", "rotor_mm"),
    Work.USED: ("energy_j",),
    Work.TESTED: ("torque_nm",),
    Work.CORRECTED: ("factor",),
}
_CONFIRMED_WORK = (Work.REPLACED, Work.CORRECTED, Work.UNDO)


class Forms:
    """This class handles the page's forms for alarms and maintenance."""

    def __init__(
        self,
        context: OutputContext,
        commands: CommandHandlers,
        reader: Worker,
        signing_in: SigningIn,
        shown: ShownAlarms,
    ) -> None:
        self._context = context
        self._commands = commands
        self._reader = reader
        self._signing_in = signing_in
        self._shown = shown

    async def submit(self, request: web.Request, requester: Requester) -> web.Response:
        """Carry out a posted form, and redirect to the page that shows its outcome.

        It first asks for a sign-in or a confirmation, where one is needed.
        """
        form, session = await read_form(request), requester.session
        typed = {name: text for name, text in form.items() if name not in ("token", "once")}
        if session is None:
            return await self._signing_in.ask_and_hold(request, typed)
        name = request.match_info.get("name", SERVICE)
        if name != SERVICE:
            find_brake(self._context.feed.snapshot, name)
        try:
            if not is_own_form(form, session):
                raise HttpError(403, "This form is from an earlier sign-in. Send it again.")
            if "shown" in form:
                done = await self._acknowledge_shown(form, session)
            else:
                command, once = _command(form), form.get("once", "")
                require_right(session.user, command)
                if not self._commands.was_submitted(name, command, session.user, once) and (
                    question := await self._confirmation(name, command, form, session)
                ):
                    return question
                await self._commands.submit(name, command, session.user, once)
                done = await self._done(name, command, session.user.name)
            session.outcome = Outcome(request.path, done, False, typed)
        except REFUSALS as error:
            session.outcome = Outcome(request.path, str(error), True, typed)
        anchor = "" if name == SERVICE else "#record" if "work" in form else "#alarms"
        return see_other(request.rel_url.raw_path_qs + anchor)

    async def _acknowledge_shown(self, form: dict[str, str], session: WebSession) -> str:
        listed = self._shown.still_waiting(form["shown"], self._context.feed.snapshot)
        note = bulk_fields({"note": form.get("note")})["note"]
        number = await self._commands.acknowledge_all(listed, note, session.user)
        if not number:
            return "None of these alarms was still waiting."
        return f"Acknowledged {wording.count(number, 'alarm')}."

    async def _confirmation(
        self, name: str, command: Command, form: dict[str, str], session: WebSession
    ) -> web.Response | None:
        """Return a page that asks to confirm work that resets or rewrites the wear, or None."""
        if not isinstance(command, Maintain) or command.work not in _CONFIRMED_WORK:
            return None
        status = find_brake(self._context.feed.snapshot, name)
        record = await self._reader.run(lambda: self._service_record(name))
        # The answer holds only for the record that was shown: a colleague may have added to it.
        if form.get("confirmed") == str(len(record)):
            return None
        return rendering.page(
            "confirm.html",
            bare=True,
            status=status,
            command=command,
            undone=entry_to_undo(record, command.entry) if command.work is Work.UNDO else None,
            energies_j=await self._reader.run(lambda: self._energies_j(name, command)),
            changed="confirmed" in form,
            form=form | {"confirmed": str(len(record))},
        )

    async def _done(self, name: str, command: Command, user: str) -> str:
        """Return the sentence that tells the user what was done."""
        if not isinstance(command, Maintain):
            return _alarm_handled(command)
        if any(state.active for state in self._context.feed.snapshot.service_alarms):
            return "Recorded, but not on disk until the ledger can be written again."
        record = await self._reader.run(lambda: self._service_record(name))
        for entry in reversed(record):
            if (entry.work, entry.user) == (command.work, user):
                return entry_wording.receipt(entry, record)
        return "Recorded."

    def _energies_j(self, name: str, command: Maintain) -> tuple[float, float] | None:
        if command.work is Work.REPLACED:
            return None
        with History(self._context.data_dir) as history:
            return energy_before_and_after_j(history, name, command)

    def _service_record(self, name: str) -> list[ServiceEntry]:
        with History(self._context.data_dir) as history:
            return history.service_record(name)


def _command(form: dict[str, str]) -> Command:
    if "alarm" in form:
        action = form.get("action", "")
        keys = ["note", *(["duration_s"] if action == "shelve" else [])]
        return alarm_command(form["alarm"], action, {key: form.get(key) for key in keys})
    work = find_work(form.get("work", ""))
    # A browser also sends what was typed for another kind of work, and is now hidden.
    typed = {key: form.get(key, "").strip() for key in ("work", "note", *fields_of(work))}
    if (needed := _NEEDED.get(work)) and not any(typed[key] for key in needed):
        raise InputError(f"{FIELDS[needed[0]][1]}: type the value.")
    if work is Work.CORRECTED and not typed["note"]:
        raise InputError("Note: give the reason for the correction.")
    return maintain_command(typed, from_form=True)


def _alarm_handled(command: AlarmCommand) -> str:
    title = command.alarm.value.title
    if isinstance(command, Shelve):
        return f"Shelved for {wording.duration(command.duration_s)}: {title}."
    done = {Acknowledge: "Acknowledged", Comment: "Note added"}.get(type(command), "Unshelved")
    return f"{done}: {title}."
