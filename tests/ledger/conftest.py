from contextlib import closing

import pytest

from brakewatch.ledger.ledger import Ledger


@pytest.fixture
def ledger(tmp_path):
    with closing(Ledger(tmp_path)) as ledger:
        ledger.open()
        yield ledger
