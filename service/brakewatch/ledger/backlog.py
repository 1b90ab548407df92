"""Keep what could not be written to the ledger, and bring it back after a restart."""

import json
import zlib
from dataclasses import fields, is_dataclass, replace
from enum import Enum
from functools import cache
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from brakewatch.errors import ServiceError
from brakewatch.ledger.batch import Batch
from brakewatch.ledger.format import SERVICE_ID
from brakewatch.ledger.ledger import LedgerContents
from brakewatch.ledger.records import StoredBrake
from brakewatch.ledger.reserve import Reserve
from brakewatch_models.events import AlarmEvent, Booking

_EVENTS_KEPT_WHEN_SHORT_OF_ROOM = 100
_OUR_MODULES = ("brakewatch.ledger.", "brakewatch_models.")


class KeptBacklog:
    """This is the copy of the backlog in the data folder's reserved space."""

    def __init__(self, data_dir: Path) -> None:
        self._data_dir = data_dir
        self._reserve = Reserve(data_dir)

    def reserve_space(self) -> None:
        """Hold disk space back for a later backlog. Raises OSError if that is not possible."""
        self._reserve.allocate()

    def read(self) -> Batch:
        """Return the backlog that was kept, which is empty if there is none."""
        record = self._reserve.read()
        try:
            return unpack(record) if record else Batch()
        except (ValueError, TypeError, KeyError, AttributeError, ImportError):
            raise ServiceError(
                f"{self._data_dir}: ledger.reserve-0 and -1 hold a backlog that this version cannot"
                " read. Run the version that wrote it once. To give it up, delete both files."
            ) from None

    def write(self, backlog: Batch) -> None:
        """Keep the backlog, with daily totals for single bookings if it does not fit otherwise.

        Raises OSError if that fails too.
        """
        try:
            self._reserve.write(pack(backlog))
        except OSError:
            if len(backlog.entries) <= _EVENTS_KEPT_WHEN_SHORT_OF_ROOM:
                raise
            (shorter := Batch()).append(backlog, max_events=_EVENTS_KEPT_WHEN_SHORT_OF_ROOM)
            self._reserve.write(pack(shorter))

    def discard(self) -> None:
        """Forget the backlog that was last read or written. Raises OSError if that fails."""
        self._reserve.clear()


def unwritten(backlog: Batch, contents: LedgerContents) -> Batch:
    """Return the backlog, or an empty one if the ledger with these contents has it already."""
    events = (entry for entry in backlog.entries if isinstance(entry.event, Booking | AlarmEvent))
    if any(entry.id <= contents.last_event_id for entry in events):
        return Batch()
    for identity, stored in contents.brakes.values():
        kept = backlog.saved.get(identity.id)
        if (kept and stored) and (
            stored.lifetime.operations > kept.lifetime.operations
            or len(stored.service_record) > len(kept.service_record)
        ):
            return Batch()
    return backlog


def after(backlog: Batch, contents: LedgerContents) -> LedgerContents:
    """Return what a ledger with these contents holds once the backlog is written to it."""
    identities = {it.identity.id: it.identity for it in contents.brakes.values()}
    saved = {it.identity.id: it.saved for it in contents.brakes.values()} | backlog.saved
    return contents._replace(
        brakes={
            identity.name: StoredBrake(identity, saved.get(identity.id))
            for identity in (identities | backlog.identities).values()
        },
        service=saved.get(SERVICE_ID, contents.service),
        last_event_id=max([contents.last_event_id, *(entry.id for entry in backlog.entries)]),
    )


def pack(backlog: Batch) -> bytes:
    """Return a backlog as compressed lines of JSON that name each type and field."""
    # A line for each entry, since one long call of the JSON encoder would hold up the polls.
    parts = (replace(backlog, entries=[]), *backlog.entries)
    return zlib.compress("\n".join(json.dumps(_plain(part)) for part in parts).encode())


def unpack(record: bytes) -> Batch:
    """Return the backlog that `pack` made this record from."""
    head, *entries = (_rebuilt(json.loads(line)) for line in zlib.decompress(record).splitlines())
    backlog: Batch = replace(head, entries=entries)
    return backlog


def _plain(value: Any) -> Any:
    kind = type(value)
    if value is None or kind in (bool, int, float, str):
        return value
    if isinstance(value, Enum):
        content: Any = value.name
    elif is_dataclass(value):
        content = {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    elif hasattr(value, "_asdict"):
        content = {name: _plain(item) for name, item in value._asdict().items()}
    elif kind in (dict, list, tuple):
        items = value.items() if kind is dict else value
        return [kind.__name__, [_plain(item) for item in items]]
    else:
        return value.item()  # one of NumPy's numbers
    return [f"{kind.__module__}:{kind.__qualname__}", content]


def _rebuilt(plain: Any) -> Any:
    if not isinstance(plain, list):
        return plain
    name, content = plain
    if isinstance(content, list):
        return {"dict": dict, "list": list, "tuple": tuple}[name](map(_rebuilt, content))
    if isinstance(content, str):
        return _record_type(name)[content]
    return _record_type(name)(**{field: _rebuilt(item) for field, item in content.items()})


@cache
def _record_type(name: str) -> Any:
    """Return one of our own record types. A file must not be able to name any other code."""
    kind = resolve_name(name) if name.startswith(_OUR_MODULES) else None
    if isinstance(kind, type) and (issubclass(kind, Enum | tuple) or is_dataclass(kind)):
        return kind
    raise ValueError(f"{name} is no record")
