"""Show times in the browser's zone, which the page's script reports in a cookie."""

import re
from collections.abc import Awaitable, Callable
from datetime import timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from aiohttp import web

from brakewatch import wording

_COOKIE = "brakewatch-zone"
_NAME_AND_OFFSET = re.compile(r"([A-Za-z0-9/_+-]{0,64}):(-?[0-9]{1,3})")  # minutes east of UTC


@web.middleware
async def in_browser_zone(
    request: web.Request, handler: Callable[[web.Request], Awaitable[web.StreamResponse]]
) -> web.StreamResponse:
    """Run the handler with `wording.ZONE` set to the browser's zone, or else to this PC's."""
    wording.ZONE.set(_zone(request.cookies.get(_COOKIE, "")))
    return await handler(request)


def _zone(cookie: str) -> tzinfo | None:
    if not (reported := _NAME_AND_OFFSET.fullmatch(cookie)):
        return None
    try:
        return ZoneInfo(reported[1])
    except (ZoneInfoNotFoundError, ValueError, OSError):
        # Browsers still report old names, such as Asia/Calcutta, that a PC may not know.
        return timezone(timedelta(minutes=int(reported[2])))
