"""The daemon cancels its outputs when it stops, also those that are still starting."""

from functools import partial
from pkgutil import resolve_name

import pytest

from brakewatch.config.registry import OUTPUT_KINDS
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.feed import Feed
from tests.outputs.web.sites import snapshot
from tests.support.cancelling import leaks_when_cancelled


@pytest.mark.parametrize("name", OUTPUT_KINDS)
def test_an_output_leaves_no_socket_open_wherever_it_is_cancelled(tmp_path, name):
    kind, endpoints = OUTPUT_KINDS[name], []
    context = OutputContext(tmp_path, Feed(snapshot()), None, endpoints.append)
    serve = partial(resolve_name(kind.serve), kind.table(listen="127.0.0.1:0"), context)
    assert leaks_when_cancelled(serve, lambda: endpoints) == []
