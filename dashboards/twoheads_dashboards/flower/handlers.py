"""Our addresses in Flower. Whatever reads the store does so away from Tornado's loop."""

import asyncio
import json
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property
from http import HTTPStatus
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from flower.views import BaseHandler
from flower.views.monitor import Metrics
from tornado.routing import URLSpec
from tornado.template import Loader, Template
from tornado.web import StaticFileHandler

if TYPE_CHECKING:
    from twoheads_dashboards.flower.monitor import Monitor

_HERE = Path(__file__).parent
_NAVIGATION = '<ul class="app-nav navbar-nav">'
"""Where the tabs begin in Flower's navbar.html, which has no block to extend."""

T = TypeVar("T")


class BackgroundReader:
    """The one thread that uses the monitor, so that visitors share its snapshots with no lock."""

    def __init__(self, db: str) -> None:
        self.db = db
        self._thread = ThreadPoolExecutor(1, "store")

    @cached_property
    def _monitor(self) -> "Monitor":
        # The store takes half a second to import, and `run` waits for Flower to start.
        from twoheads_dashboards.flower.monitor import Monitor

        return Monitor(self.db)

    def ask(self, question: Callable[["Monitor"], T]) -> asyncio.Future[T]:
        """Put a question to the monitor in its own thread."""
        return asyncio.wrap_future(self._thread.submit(lambda: question(self._monitor)))


class TemplateLoader(Loader):
    """Flower's templates with our tab among theirs, and the frame of our page."""

    def _create_template(self, name: str) -> Template:
        folder = _HERE / "tornado" if name == "campaigns.html" else Path(self.root)
        source = (folder / name).read_text(encoding="utf-8")
        if name == "navbar.html":
            tab = (_HERE / "tornado" / "tab.html").read_text(encoding="utf-8")
            source = source.replace(_NAVIGATION, _NAVIGATION + tab)
        return Template(source, name=name, loader=self)


class _Campaigns(BaseHandler):  # type: ignore[misc]
    """The Campaigns page; or, for its script, only the part that changes."""

    def initialize(self, reader: BackgroundReader, whole: bool) -> None:
        self._reader = reader
        self._whole = whole

    async def get(self) -> None:
        name = self.get_query_argument("name", None, strip=False)
        content = await self._reader.ask(lambda monitor: monitor.render_page(name))
        self.set_header("Cache-Control", "no-cache")
        if self._whole:
            self.render("campaigns.html", content=content)
        else:
            self.write(content)


class _Metrics(Metrics):  # type: ignore[misc]
    def initialize(self, reader: BackgroundReader) -> None:
        self._reader = reader

    async def get(self) -> None:
        ours = await self._reader.ask(lambda monitor: monitor.render_metrics())
        await super().get()
        self.write(ours)
        self.set_header("Content-Type", "text/plain; version=0.0.4; charset=utf-8")


class _Report(BaseHandler):  # type: ignore[misc]
    """A report, made in a child process: a thread would starve the loop, and keep its memory."""

    def initialize(self, db: str, one_at_a_time: asyncio.Lock) -> None:
        self._db = db
        self._one_at_a_time = one_at_a_time

    async def get(self) -> None:
        request = {"db": self._db, "name": self.get_query_argument("name", strip=False)}
        self._making = asyncio.ensure_future(self._make(request))
        with suppress(asyncio.CancelledError):
            code, page, complaint = await self._making
            if code:
                self.set_status(
                    HTTPStatus.NOT_FOUND if code == 2 else HTTPStatus.SERVICE_UNAVAILABLE
                )
                self.set_header("Content-Type", "text/plain; charset=UTF-8")
                page = b"There is no report: " + complaint.strip().rpartition(b"\n")[2]
            self.write(page)

    def on_connection_close(self) -> None:
        if hasattr(self, "_making"):
            self._making.cancel()

    async def _make(self, request: dict[str, str]) -> tuple[int, bytes, bytes]:
        async with self._one_at_a_time:
            process = await asyncio.create_subprocess_exec(
                *(sys.executable, "-P", "-m", "twoheads_dashboards.flower.report"),
                stdin=subprocess.PIPE,  # the store's password must not show among the arguments
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
            )
            try:
                page, complaint = await process.communicate(json.dumps(request).encode())
            except asyncio.CancelledError:
                with suppress(ProcessLookupError):
                    process.kill()
                raise
            return await process.wait(), page, complaint


def routes(reader: BackgroundReader) -> list[Any]:
    """Our addresses, each with its handler."""
    return [
        URLSpec("/campaigns/?", _Campaigns, {"reader": reader, "whole": True}),
        URLSpec("/campaigns/content", _Campaigns, {"reader": reader, "whole": False}),
        URLSpec("/campaigns/report", _Report, {"db": reader.db, "one_at_a_time": asyncio.Lock()}),
        URLSpec("/campaigns/static/(.*)", StaticFileHandler, {"path": str(_HERE / "static")}),
        URLSpec("/metrics", _Metrics, {"reader": reader}),
    ]
