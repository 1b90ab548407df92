"""Make batches for a ledger with one brake, and add up what it holds."""

from random import Random

from brakewatch.ledger.batch import Batch, Entry
from brakewatch.ledger.records import Identity
from brakewatch_models.events import Booking, Margins, Method, Totals
from brakewatch_models.status import Forecast
from tests.models.rig import START_UNIX_S

HOIST = Identity(1, "hoist", "BXL-12-10", "plc/1/holding:0/0", 0, None, 0)


def batch_of(events, saved=None, first_id=1):
    entries = [Entry(id_, 1, event, Forecast()) for id_, event in enumerate(events, first_id)]
    return Batch({1: HOIST}, {1: saved} if saved else {}, entries)


def totals_of(parts):
    totals = Totals()
    for part in parts:
        totals = totals.plus(part.totals)
    return totals


def margins_of(parts):
    return Margins(*map(sum, zip(*(part.margins for part in parts), strict=True)))


def random_bookings(count, days):
    random = Random(count)
    return [
        Booking(
            START_UNIX_S + days * 86400 * index / count,
            Method.MEASURED,
            energy_j := random.uniform(0, 900),
            stops=1,
            estimated=random.random() < 0.1,
            torque_nm=random.choice([None, random.uniform(14, 18)]),
            energy_low_j=energy_j * random.uniform(0.8, 1),
            energy_high_j=energy_j * random.uniform(1, 1.3),
            load_torque_nm=random.choice([None, random.uniform(0, 8)]),
        )
        for index in range(count)
    ]
