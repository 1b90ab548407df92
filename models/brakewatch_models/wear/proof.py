"""The last brake test, whether it was seen in the signals or recorded by a person."""

from collections.abc import Sequence

from brakewatch_models.events import ServiceEntry, Work
from brakewatch_models.saved import SavedTest
from brakewatch_models.status import Proof, ProofSource
from brakewatch_models.wear.service_record import standing_entries


def last_proof(record: Sequence[ServiceEntry], seen: SavedTest | None) -> Proof:
    """Return the newest test since the brake was fitted."""
    proofs = [
        (entry.age_s, Proof(entry.work_unix_s, entry.torque_nm, ProofSource.SERVICE_RECORD))
        if entry.work is Work.TESTED
        else (entry.age_s, Proof())
        for entry in standing_entries(record)
        if entry.work in (Work.TESTED, Work.REPLACED)
    ][-1:]
    if seen is not None:
        proofs.append((seen.age_s, Proof(seen.unix_s, seen.torque_nm, ProofSource.MOTOR_TORQUE)))
    return max(proofs, key=lambda proof: proof[0])[1] if proofs else Proof()
