"""Render one scrape in Prometheus's text format."""

import time

from prometheus_client import generate_latest

from brakewatch.outputs.metrics.brakes import current_text, nameplate_text
from brakewatch.outputs.metrics.service import ServiceCollector
from brakewatch.snapshot import Snapshot

# The client's newest version number is refused by scrapers that know only this one.
CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8"


def render(snapshot: Snapshot) -> bytes:
    """Return the body of a scrape.

    Of a stale snapshot, no brake's or source's values are served: a scraper would date them as new.
    """
    fresh = snapshot.is_fresh(time.monotonic())
    text = nameplate_text(snapshot) + (current_text(snapshot) if fresh else "")
    return generate_latest(ServiceCollector(snapshot, fresh)) + text.encode()
