"""Fill the templates, and serve the few static files."""

import hashlib
import socket
from importlib.resources import files
from operator import itemgetter
from typing import Any
from urllib.parse import quote

from aiohttp import web
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from brakewatch import entry_wording, wording
from brakewatch.outputs.alarm_filter import CLASSES
from brakewatch.outputs.charts.figures import STYLESHEET
from brakewatch.outputs.values import signal_timings
from brakewatch.outputs.web.standing_alarms import by_cause, needs_acknowledgement, waits_for_reset
from brakewatch.outputs.web.work_fields import fields_of
from brakewatch_models.alarms import Alarm, Health
from brakewatch_models.commands import MAX_NOTE_CHARACTERS
from brakewatch_models.signals import SIGNAL_TABLE


def _static(*names: str) -> bytes:
    return b"\n".join(files(__package__).joinpath("static", name).read_bytes() for name in names)


_STATIC = {
    "page.css": (
        "text/css",
        STYLESHEET.encode()
        + _static("base.css", "overview.css", "brake.css", "lists.css", "print.css"),
    ),
    "page.js": ("text/javascript", _static("page.js")),
    "icon.svg": ("image/svg+xml", _static("icon.svg")),
}


def brake_url(name: str) -> str:
    """Return the path of a brake's page, with its name escaped."""
    return f"/brakes/{quote(name, safe='')}"


def _with_code(text: str) -> Markup:
    """Escape text, and mark up as code the keys and commands that it sets in backticks."""
    parts = text.split("`")
    if len(parts) % 2 == 0:
        return escape(text)
    return Markup().join(
        Markup("<code>{}</code>").format(part) if number % 2 else part
        for number, part in enumerate(parts)
    )


_TEMPLATES = Environment(
    loader=PackageLoader(__name__.rpartition(".")[0]),
    autoescape=True,
    auto_reload=False,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update(
    {
        text.__name__: text
        for text in (
            wording.count,
            wording.duration,
            wording.energy,
            wording.figure,
            wording.local_date,
            wording.local_time,
            wording.millimetres,
            wording.next_action,
            wording.percent,
            entry_wording.describe,
            entry_wording.effect,
            wording.time_zone,
            brake_url,
        )
    },
    with_code=_with_code,
)
_TEMPLATES.tests.update(waiting=needs_acknowledgement, waiting_for_reset=waits_for_reset)
_TEMPLATES.globals.update(
    wording=wording,
    signal_timings=signal_timings,
    Health=Health,
    ALARM_TITLES=sorted(((alarm.key, alarm.value.title) for alarm in Alarm), key=itemgetter(1)),
    CLASS_TITLES=[(letter, wording.HEALTH[health]) for letter, health in CLASSES.items()],
    zip=zip,
    fields_of=fields_of,
    by_cause=by_cause,
    SIGNAL_TABLE=SIGNAL_TABLE,
    MAX_NOTE_CHARACTERS=MAX_NOTE_CHARACTERS,
    computer=socket.gethostname(),
    # In the files' addresses, so that browsers can keep them and still see an upgrade.
    static_version=hashlib.sha256(b"".join(body for _, body in _STATIC.values())).hexdigest()[:12],
)


def render(template: str, /, **values: Any) -> Markup:
    """Return the HTML of the named template, filled with these values."""
    return Markup(_TEMPLATES.get_template(template).render(values))


def html(markup: Markup, status: int = 200) -> web.Response:
    """Return a response that carries this HTML in UTF-8."""
    body = markup.encode(errors="replace")
    return web.Response(body=body, status=status, content_type="text/html", charset="utf-8")


def page(template: str, http_status: int = 200, /, **values: Any) -> web.Response:
    """Return a response that carries the named template, filled with these values."""
    return html(render(template, **values), http_status)


async def static_file(request: web.Request) -> web.Response:
    """Answer with the stylesheet, the script or the icon. Raises HTTPNotFound for any other."""
    if request.match_info["file"] not in _STATIC:
        raise web.HTTPNotFound
    content_type, body = _STATIC[request.match_info["file"]]
    headers = {"Cache-Control": "max-age=86400"}
    return web.Response(body=body, content_type=content_type, charset="utf-8", headers=headers)
