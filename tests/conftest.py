import gc

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.support.stalls"]

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

_NEVER, _MOST_YOUNG_COLLECTIONS = 10**9, 50


def pytest_collection_finish():
    gc.freeze()


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup():
    """A full collection takes over a second here, so it must not fall into a real-time test."""
    gc.set_threshold(*gc.get_threshold()[:2], _NEVER)
    if gc.get_count()[2] > _MOST_YOUNG_COLLECTIONS:
        gc.collect()
