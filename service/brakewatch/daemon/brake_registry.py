"""Match the configuration's brakes to the ledger's, so that no wear is dropped or mixed up."""

from collections.abc import Mapping
from itertools import count
from typing import NamedTuple

from brakewatch.config.load import Config
from brakewatch.ledger.records import Identity, StoredBrake
from brakewatch.outputs.status_block.layout import MAX_SLOTS
from brakewatch_models.errors import InputError, suggest
from brakewatch_models.events import Work
from brakewatch_models.signals import Signal
from brakewatch_models.wear.service_record import standing_entries
from brakewatch_models.wear.settings import describe_changes, settings_of


class BrakeRegistry(NamedTuple):
    """This is the result of matching a configuration to the ledger, keyed by brake name."""

    brakes: dict[str, StoredBrake]  # the configured ones, with their identity brought up to date
    absent: dict[str, StoredBrake]  # in the ledger, but not in the file
    conflicts: dict[str, str]  # by brake: what the user must settle first, and how

    def require_settled(self) -> None:
        """Raise InputError with every conflict that the user must settle, if there is any."""
        if self.conflicts:
            raise InputError(*self.conflicts.values())


def match(config: Config, stored: Mapping[str, StoredBrake]) -> BrakeRegistry:
    """Find each configured brake's record in the ledger, and give it a status block slot.

    A brake with a conflict keeps its former identity.
    """
    conflicts: dict[str, str] = {}
    former = _former_names(config, stored, conflicts)
    absent = {name: brake for name, brake in stored.items() if name not in former.values()}
    known = {name: stored[old] for name, old in former.items()}
    new_ids = count(max((brake.identity.id for brake in stored.values()), default=0) + 1)
    slots = _slots(config, known, absent, conflicts)
    brakes = {}
    for name, brake in config.brakes.items():
        claim, before = config.claims[name], known.get(name)
        conflict = (
            _conflict_of_change(config, name, known)
            if before
            else _conflict_of_new(config, name, absent)
        )
        if conflict:
            conflicts.setdefault(name, conflict)
        saved = before.saved if before else None
        identity = Identity(
            before.identity.id if before else next(new_ids),
            name,
            brake.device.model,
            claim.signature or (before.identity.signature if before else ""),
            slots.get(name),
            claim.renamed_from,
            len(saved.service_record) if saved else 0,
        )
        brakes[name] = before if before and name in conflicts else StoredBrake(identity, saved)
    taken = set(slots.values())
    for name, (identity, saved) in absent.items():
        if identity.slot in taken:
            absent[name] = StoredBrake(identity._replace(slot=None), saved)
    worded = {
        name: f"{config.path}: brakes.{name}{conflict}" for name, conflict in conflicts.items()
    }
    return BrakeRegistry(brakes, absent, worded)


def signal_scales(config: Config, name: str) -> dict[Signal, float]:
    """Return the scale of each of a brake's signals."""
    return {signal: wire.scale for signal, wire in config.wiring[name].items()}


def unrecorded_changes(config: Config, registry: BrakeRegistry) -> dict[str, str]:
    """Return, by brake, the changes that its service record will get from this configuration."""
    changes = {
        name: describe_changes(
            saved.memory.settings, settings_of(config.brakes[name], signal_scales(config, name))
        )
        for name, (_, saved) in registry.brakes.items()
        if saved is not None
    }
    return {name: text for name, text in changes.items() if text}


def _former_names(
    config: Config, stored: Mapping[str, StoredBrake], conflicts: dict[str, str]
) -> dict[str, str]:
    """Return each configured brake's name in the ledger. A renaming is done only once."""
    renamed: dict[str, str] = {}
    gone = [name for name in stored if name not in config.brakes]
    for name, claim in config.claims.items():
        old = claim.renamed_from
        if not old or (name in stored and stored[name].identity.renamed_from == old):
            continue
        if old in renamed.values():
            conflicts[name] = f".renamed_from: another brake claims {old} too. Keep the key on one."
        elif old in stored:
            renamed[name] = old
        elif gone and name not in stored:
            conflicts[name] = f".renamed_from: the ledger has no {old!r}. {suggest(old, gone)}"
    for name in [name for name in renamed if name in stored and name not in renamed.values()]:
        conflicts[name] = (
            f".renamed_from: {name} and {renamed.pop(name)} each have a record in the ledger, and"
            " two cannot be joined. Choose a name that was never used, or remove the key."
        )
    kept = [name for name in config.brakes if name in stored and name not in renamed.values()]
    return {name: name for name in kept} | renamed


def _conflict_of_new(config: Config, name: str, absent: Mapping[str, StoredBrake]) -> str | None:
    claim = config.claims[name]
    if claim.renamed_from is not None:
        return None
    for old, before in absent.items():
        identity = before.identity
        if claim.signature and identity.signature:
            alike = claim.signature == identity.signature
        else:
            alike = identity.model == config.brakes[name].device.model
        if alike and _has_wear(before):
            return (
                f": the ledger does not know it, but has wear for {old}, which looks the same and"
                f' is no longer in the file. If that was renamed, add renamed_from = "{old}". If'
                ' this is another brake, add renamed_from = "".'
            )
    return None


def _conflict_of_change(config: Config, name: str, known: Mapping[str, StoredBrake]) -> str | None:
    identity, saved = before = known[name]
    model, signature = config.brakes[name].device.model, config.claims[name].signature
    since = standing_entries(saved.service_record[identity.entries_seen :] if saved else ())
    settling = (Work.CONFIRMED, Work.REPLACED) if model != identity.model else (Work.CONFIRMED,)
    if not _has_wear(before) or any(
        entry.model == model and entry.work in settling for entry in since
    ):
        return None
    if model != identity.model:
        return (
            f".model: the ledger has its wear for a {identity.model}, not a {model}. If a new brake"
            f" was fitted, run `brakewatch maintain {name} replaced`. If only the file was wrong,"
            f" run `brakewatch maintain {name} confirmed`."
        )
    if signature and signature != identity.signature:
        for other, (other_identity, _) in known.items():
            if (other_identity.signature, config.claims[other].signature) == (
                signature,
                identity.signature,
            ):
                return (
                    f": it has swapped signals with {other}. If the two names were swapped, add"
                    f' renamed_from = "{other}". If the wiring was, run'
                    f" `brakewatch maintain {name} confirmed`."
                )
    return None


def _has_wear(brake: StoredBrake) -> bool:
    saved = brake.saved
    return saved is not None and (
        any(saved.lifetime) or any(it.work is not Work.RECONFIGURED for it in saved.service_record)
    )


def _slots(
    config: Config,
    known: Mapping[str, StoredBrake],
    absent: Mapping[str, StoredBrake],
    conflicts: dict[str, str],
) -> dict[str, int]:
    """Return each brake's slot. None is reused unasked: a PLC may read it as its old brake."""
    owners: dict[int, str] = {}
    for name, before in known.items():
        if config.claims[name].slot is None and before.identity.slot is not None:
            owners[before.identity.slot] = name
    for name, claim in config.claims.items():
        if claim.slot is not None and claim.slot >= MAX_SLOTS:
            conflicts[name] = f".slot: the highest is {MAX_SLOTS - 1}."
        elif claim.slot is not None and owners.setdefault(claim.slot, name) != name:
            conflicts[name] = f".slot: {owners[claim.slot]} has {claim.slot}. Choose another."
    used = {brake.identity.slot for brake in (*known.values(), *absent.values())} | set(owners)
    free = (slot for slot in range(MAX_SLOTS) if slot not in used)
    slots = {name: slot for slot, name in owners.items()}
    for name in config.brakes:
        if name not in slots and name not in conflicts:
            if (slot := next(free, None)) is None:
                conflicts[name] = ".slot: all have been used. Give it that of a brake that is gone."
            else:
                slots[name] = slot
    return slots
