"""Serve the sign-in form, and sign users out."""

import json
import re

from aiohttp import web

from brakewatch.outputs.web import rendering
from brakewatch.outputs.web.middleware import read_form, see_other
from brakewatch.outputs.web.refusals import REFUSALS, status_of
from brakewatch.outputs.web.sessions import Outcome, WebSessions

_OWN_PAGE = re.compile(r"/(brakes/[!-~]+|(alarms|alarms/history|export|export\.csv)?(\?[!-~]*)?)")


class SigningIn:
    """These handlers show the sign-in form, and start and end a browser's session."""

    def __init__(self, sessions: WebSessions) -> None:
        self._sessions = sessions

    async def ask(self, request: web.Request) -> web.Response:
        """Answer with the sign-in form, which leads on to the query's `next` page."""
        return await self._form(request, 200, dict(request.query, held=""))

    async def ask_and_hold(self, request: web.Request, typed: dict[str, str]) -> web.Response:
        """Answer a form whose session has ended with the sign-in form, keeping what was typed."""
        held = json.dumps([request.path, typed], ensure_ascii=False)
        problem = "Your sign-in has ended, so nothing was recorded. What you typed is kept."
        return await self._form(request, 401, {"next": request.raw_path, "held": held}, problem)

    async def sign_in(self, request: web.Request) -> web.Response:
        """Sign the user in and redirect, or show the form again with the reason for refusal."""
        form = await read_form(request)
        response = see_other(_next_page(form))
        name, password = form.get("name", "").strip(), form.get("password", "")
        try:
            session = await self._sessions.sign_in(request, response, name, password)
        except REFUSALS as error:
            return await self._form(request, status_of(error), form, str(error))
        session.outcome = _held_outcome(form.get("held", ""))
        return response

    async def sign_out(self, request: web.Request) -> web.Response:
        """End the session, and redirect to the overview."""
        response = see_other("/")
        self._sessions.sign_out(request, response)
        return response

    async def _form(
        self, request: web.Request, status: int, form: dict[str, str], problem: str = ""
    ) -> web.Response:
        return rendering.page(
            "sign_in.html",
            status,
            bare=True,
            problem=problem,
            why=self._sessions.why_sign_in(request),
            any_users=await self._sessions.any_users(),
            name=form.get("name", ""),
            held=form.get("held", ""),
            next=_next_page(form),
        )


def _next_page(form: dict[str, str]) -> str:
    """Return the page to show after signing in, which is never on another site."""
    wanted = form.get("next", "")
    return wanted if _OWN_PAGE.fullmatch(wanted) else "/"


def _held_outcome(held: str) -> Outcome | None:
    try:
        path, typed = json.loads(held)
        typed = {name: value.encode().decode() for name, value in typed.items()}
    except (ValueError, TypeError, AttributeError, RecursionError):
        return None
    return Outcome(path, "Nothing has been recorded yet. Send it again.", True, typed)
