import pytest

from tests.daemon.conftest import site
from tests.notify.receivers import MailServer, Webhook

__all__ = ["site"]


@pytest.fixture
async def mail():
    await (server := MailServer()).start()
    yield server
    await server.stop()


@pytest.fixture
async def webhook():
    await (server := Webhook()).start()
    yield server
    await server.stop()
