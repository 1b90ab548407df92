"""The sign-in form, and signing out."""

import json
import re

from aiohttp import web

from brakewatch.outputs.web import rendering
from brakewatch.outputs.web.middleware import read_form, see_other
from brakewatch.outputs.web.refusals import REFUSALS, status_of
from brakewatch.outputs.web.sessions import Outcome, WebSessions

_OWN_PAGE = re.compile(r"/(brakes/[!-~]+|\?[!-~]*)?")


class SigningIn:
    def __init__(self, visitors: WebSessions) -> None:
        self._visitors = visitors

    async def ask(self, request: web.Request) -> web.Response:
        return await self._form(request, 200, dict(request.query, held=""))

    async def ask_and_hold(self, request: web.Request, typed: dict[str, str]) -> web.Response:
        """For a form whose sign-in has ended: what was typed comes back after the next one."""
        held = json.dumps([request.match_info.get("name", ""), typed], ensure_ascii=False)
        problem = "Your sign-in has ended, so nothing was recorded. What you typed is kept."
        return await self._form(request, 401, {"next": request.raw_path, "held": held}, problem)

    async def sign_in(self, request: web.Request) -> web.Response:
        form = await read_form(request)
        response = see_other(_next_page(form))
        name, password = form.get("name", "").strip(), form.get("password", "")
        try:
            session = await self._visitors.sign_in(request, response, name, password)
        except REFUSALS as error:
            return await self._form(request, status_of(error), form, str(error))
        session.outcome = _held_outcome(form.get("held", ""))
        return response

    async def sign_out(self, request: web.Request) -> web.Response:
        response = see_other("/")
        self._visitors.sign_out(request, response)
        return response

    async def _form(
        self, request: web.Request, status: int, form: dict[str, str], problem: str = ""
    ) -> web.Response:
        return rendering.page(
            "sign_in.html",
            status,
            bare=True,
            problem=problem,
            why=self._visitors.why_sign_in(request),
            any_users=await self._visitors.any_users(),
            name=form.get("name", ""),
            held=form.get("held", ""),
            next=_next_page(form),
        )


def _next_page(form: dict[str, str]) -> str:
    """Never another site, whatever a link says."""
    wanted = form.get("next", "")
    return wanted if _OWN_PAGE.fullmatch(wanted) else "/"


def _held_outcome(held: str) -> Outcome | None:
    try:
        brake, typed = json.loads(held)
        typed = {name: value.encode().decode() for name, value in typed.items()}
    except (ValueError, TypeError, AttributeError, RecursionError):
        return None
    return Outcome(brake, "Nothing has been recorded yet. Send it again.", True, typed)
