"""Listen for HTTP, and route each request."""

import asyncio
import logging
from contextlib import closing

import structlog
from aiohttp import web
from aiohttp.http import HttpProcessingError

from brakewatch.access.users import UserStore
from brakewatch.config.http import HttpConfig
from brakewatch.config.table import Endpoint
from brakewatch.errors import ServiceError
from brakewatch.listening import start_listening
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.web import rendering
from brakewatch.outputs.web.alarm_list import ShownAlarms
from brakewatch.outputs.web.alarm_pages import AlarmPages
from brakewatch.outputs.web.api import Api
from brakewatch.outputs.web.browser_zone import in_browser_zone
from brakewatch.outputs.web.command_handlers import CommandHandlers
from brakewatch.outputs.web.downloads import Downloads
from brakewatch.outputs.web.forms import Forms
from brakewatch.outputs.web.history_view import HistoryView
from brakewatch.outputs.web.middleware import MAX_BODY_BYTES, Middleware, answer_safely
from brakewatch.outputs.web.pages import Pages
from brakewatch.outputs.web.sessions import WebSessions
from brakewatch.outputs.web.signing_in import SigningIn
from brakewatch.outputs.web.tls import tls_context
from brakewatch.outputs.web.worker import Worker

MAX_CONNECTIONS = 200  # the PLCs' links and the ledger draw on the same file descriptors

_BRAKE = "/brakes/{name:[^/]+}"  # aiohttp's own pattern would leave out names with braces
_ALARM = "/alarms/{alarm}/{action}"

log = structlog.get_logger()


async def serve(config: HttpConfig, context: OutputContext) -> None:
    """Serve HTTP until cancelled. Raises ServiceError if the port or the TLS files are unusable."""
    with (
        closing(Worker("http-users")) as user_worker,
        closing(Worker("http-ledger")) as reader,
        closing(Worker("http-export")) as exporter,
    ):
        middlewares = [in_browser_zone, answer_safely]
        app = web.Application(middlewares=middlewares, client_max_size=MAX_BODY_BYTES)
        app.add_routes(_routes(config, context, user_worker, reader, exporter))
        logger = logging.getLogger(__name__)
        logger.addFilter(_is_our_fault)
        runner = web.AppRunner(
            app,
            logger=logger,
            access_log=None,
            auto_decompress=False,
            keepalive_timeout=75,
            shutdown_timeout=1,
        )
        await runner.setup()
        try:
            assert runner.server is not None
            with closing(await _listen(config, runner.server)) as listener:
                port = listener.sockets[0].getsockname()[1]
                context.listening(Endpoint(config.listen.host, port))
                await asyncio.Event().wait()
        finally:
            await runner.cleanup()


def _routes(
    config: HttpConfig,
    context: OutputContext,
    user_worker: Worker,
    reader: Worker,
    exporter: Worker,
) -> list[web.RouteDef]:
    sessions = WebSessions(config, UserStore(context.data_dir), user_worker)
    middleware, commands, signing_in = (
        Middleware(config, sessions),
        CommandHandlers(context),
        SigningIn(sessions),
    )
    history, shown = HistoryView(context.data_dir), ShownAlarms()
    api, pages = Api(context, commands, reader), Pages(context, reader, history, shown)
    alarms, downloads = AlarmPages(context, reader, history, shown), Downloads(context, exporter)
    forms = Forms(context, commands, reader, signing_in, shown)
    return [
        web.get("/healthz", api.health),
        web.get("/metrics", middleware.scrapers(api.scrape)),
        web.get("/api/v1/brakes", middleware.readers(api.plant)),
        web.get(f"/api/v1{_BRAKE}", middleware.readers(api.brake)),
        web.get(f"/api/v1{_BRAKE}/stops", middleware.readers(api.stops)),
        web.get(f"/api/v1{_BRAKE}/maintenance", middleware.readers(api.service_record)),
        web.post(f"/api/v1{_BRAKE}/maintenance", middleware.anyone(api.maintain)),
        web.post(f"/api/v1{_BRAKE}{_ALARM}", middleware.anyone(api.act_on_alarm)),
        web.post(f"/api/v1/service{_ALARM}", middleware.anyone(api.act_on_alarm)),
        web.get("/api/v1/alarms", middleware.readers(api.alarms)),
        web.get("/api/v1/alarms/history", middleware.readers(api.alarm_history)),
        web.post("/api/v1/alarms/acknowledge", middleware.anyone(api.acknowledge_all)),
        web.get("/", middleware.readers(pages.overview)),
        web.post("/", middleware.anyone(forms.submit)),
        web.get(_BRAKE, middleware.readers(pages.brake)),
        web.post(_BRAKE, middleware.anyone(forms.submit)),
        web.get(f"{_BRAKE}/stops", middleware.readers(pages.stops)),
        web.get("/alarms", middleware.readers(alarms.standing)),
        web.post("/alarms", middleware.anyone(forms.submit)),
        web.get("/alarms/history", middleware.readers(alarms.history)),
        web.get("/export", middleware.readers(downloads.form)),
        web.get("/export.csv", middleware.readers(downloads.sheet)),
        web.get("/sign-in", signing_in.ask),
        web.post("/sign-in", signing_in.sign_in),
        web.post("/sign-out", signing_in.sign_out),
        web.get("/static/{file}", rendering.static_file),
    ]


async def _listen(config: HttpConfig, server: web.Server) -> asyncio.Server:
    def connection() -> web.RequestHandler:
        # The oldest give way, so that idle connections can never lock a newcomer out.
        for oldest in server.connections[: 1 - MAX_CONNECTIONS]:
            oldest.force_close()
        return server()

    tls = None
    if config.tls_certificate and config.tls_key:
        tls = tls_context(config.tls_certificate, config.tls_key)
    elif not config.listen.is_loopback:
        log.warning(
            "passwords would cross the network unencrypted",
            fix="set tls_certificate and tls_key under [http]",
        )
    try:
        listener = await asyncio.get_running_loop().create_server(
            connection,
            *config.listen,
            ssl=tls,
            ssl_handshake_timeout=10 if tls else None,
            start_serving=False,
        )
        return await start_listening(listener)
    except (OSError, UnicodeError) as error:
        raise ServiceError(
            f"http.listen: cannot listen on {config.listen} ({error}). Stop the program that has"
            " this port, or choose another port or one of this PC's addresses."
        ) from None


def _is_our_fault(record: logging.LogRecord) -> bool:
    """Return False for a log record of a malformed request or a lost connection.

    aiohttp logs a malformed request with a traceback and its bytes, which may be a password.
    """
    error = record.exc_info[1] if record.exc_info else None
    return not isinstance(error, HttpProcessingError | web.RequestPayloadError | ConnectionError)
