"""A real SMTP server and a webhook on loopback, which a test can switch off and on."""

import asyncio
import email.policy
from typing import NamedTuple

from aiohttp import web
from aiosmtpd.smtp import SMTP

SECRET = "s3cr3t-t0ken"


class Received(NamedTuple):
    title: str
    body: str
    to: str = ""


class MailServer:
    """It knows every address but nobody@."""

    def __init__(self):
        self.messages = []
        self.content_types = set()
        self.port = 0
        self._server = None

    def url(self, to="fitter@plant.example"):
        return f"mailto://127.0.0.1:{self.port}?from=brakewatch@plant.example&to={to}"

    async def start(self):
        self._server = await asyncio.get_running_loop().create_server(
            lambda: SMTP(self, hostname="localhost"), "127.0.0.1", self.port
        )
        self.port = self._server.sockets[0].getsockname()[1]

    async def stop(self):
        self._server.close()

    async def handle_RCPT(self, _server, _session, envelope, address, _options):  # noqa: N802
        if address.startswith("nobody@"):
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server, _session, envelope):  # noqa: N802
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.content_types |= {part.get_content_type() for part in mail.walk()}
        body = mail.get_body(("plain",)).get_content()
        self.messages.append(Received(mail["subject"], body, *envelope.rcpt_tos))
        return "250 OK"


class Webhook:
    """It answers with `status`, once `answers` is set."""

    def __init__(self):
        self.documents = []
        self.requests = 0
        self.status = 200
        self.answers = asyncio.Event()
        self.answers.set()

    @property
    def messages(self):
        return [Received(each["title"], each["message"]) for each in self.documents]

    @property
    def address(self):
        return f"127.0.0.1:{self._runner.addresses[0][1]}"

    def url(self, scheme="json"):
        return f"{scheme}://hook:{SECRET}@{self.address}/{SECRET}"

    async def start(self):
        app = web.Application()
        app.router.add_post("/{path:.*}", self._handle)
        self._runner = web.AppRunner(app, access_log=None)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()

    async def stop(self):
        self.answers.set()
        await self._runner.cleanup()

    async def _handle(self, request):
        document, status = await request.json(), self.status
        self.requests += 1
        await self.answers.wait()
        if status == 200:
            self.documents.append(document)
        return web.Response(status=status, text=request.path)
