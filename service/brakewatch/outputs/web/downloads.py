"""Serve the export form, and the ledger's sheets as CSV files."""

import codecs
import io
import re
from collections.abc import AsyncIterator
from functools import partial
from tempfile import SpooledTemporaryFile
from typing import IO

from aiohttp import web

from brakewatch.errors import require_known
from brakewatch.ledger.export import Sheet, write_headings, write_rows
from brakewatch.ledger.history import History
from brakewatch.outputs.context import OutputContext
from brakewatch.outputs.web import queries, rendering
from brakewatch.outputs.web.page_values import page_values
from brakewatch.outputs.web.sessions import Requester
from brakewatch.outputs.web.worker import Worker
from brakewatch_models.errors import InputError

_KEYS = ("sheet", "area", "brake", "from", "to", "decimal")
_MOST_BYTES_IN_MEMORY = 8 * 2**20
_CHUNK_CHARACTERS = 2**16


class Downloads:
    """These handlers export on a thread of their own, so that open pages stay current."""

    def __init__(self, context: OutputContext, exporter: Worker) -> None:
        self._context = context
        self._exporter = exporter

    async def form(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with the form that chooses a sheet, brakes and a period."""
        snapshot = self._context.feed.snapshot
        link = queries.PageLink("/export", request.query, _KEYS)
        values = page_values(request, requester, snapshot)
        return rendering.page(
            "export.html", link=link, here=link(), choices=queries.choices(snapshot), **values
        )

    async def sheet(self, request: web.Request, requester: Requester) -> web.Response:
        """Answer with a CSV file. Raises InputError for a bad query."""
        query = queries.PageLink("", request.query, _KEYS).query
        name = query["sheet"] or Sheet.STOPS
        require_known("sheet", name, tuple(Sheet))
        if query["decimal"] not in ("", "point", "comma"):
            raise InputError("decimal: write point or comma.")
        sheet, period_s, comma = Sheet(name), queries.period_s(query), query["decimal"] == "comma"
        areas = queries.areas_by_brake(self._context.feed.snapshot)
        # Brakes that have left the configuration are exported too, as on the command line.
        areas = dict.fromkeys(await self._exporter.run(self._stored_names), "") | areas
        brakes = queries.alarm_filter(query).brakes(areas)

        def write(file: IO[str], brake: str) -> None:
            with History(self._context.data_dir) as history:
                write_rows(file, sheet, history, brake, period_s, decimal_comma=comma)
            file.seek(0)

        # Each brake's rows are read whole, so that a slow download never holds the ledger open.
        async def body() -> AsyncIterator[bytes]:
            write_headings(headings := io.StringIO(), sheet, decimal_comma=comma)
            yield codecs.BOM_UTF8 + headings.getvalue().encode()
            for brake in brakes:
                with SpooledTemporaryFile(
                    _MOST_BYTES_IN_MEMORY, "w+", encoding="utf-8", errors="replace", newline=""
                ) as file:
                    await self._exporter.run(partial(write, file, brake))
                    while text := file.read(_CHUNK_CHARACTERS):
                        yield text.encode()

        parts = (query["brake"] or query["area"], sheet, query["from"], query["to"])
        file_name = re.sub(r"[^A-Za-z0-9-]+", "_", "_".join(filter(None, parts))).strip("_")
        headers = {"Content-Disposition": f'attachment; filename="{file_name}.csv"'}
        return web.Response(body=body(), content_type="text/csv", charset="utf-8", headers=headers)

    def _stored_names(self) -> list[str]:
        with History(self._context.data_dir) as history:
            return history.names()
