"""Flower, with our pages added and our rules of access in front."""

import asyncio
import os
import socket
from typing import Any

from flower.app import Flower
from flower.options import options
from flower.urls import settings
from tornado.httpserver import HTTPServer
from tornado.httputil import HTTPServerRequest

from twoheads_dashboards.flower.access import RefusalHandler, SameOriginOnly, find_refusal
from twoheads_dashboards.flower.handlers import BackgroundReader, TemplateLoader, routes
from twoheads_dashboards.flower.server import read_login
from twoheads_scheduler.celery_app import forget_celery_variables, make_app

_MOST_TASKS = 10_000


class _FlowerWithAccessCheck(Flower):  # type: ignore[misc]
    def find_handler(self, request: HTTPServerRequest, **kwargs: Any) -> Any:
        if refusal := find_refusal(request, self.settings["login"]):
            return self.get_handler_delegate(request, RefusalHandler, {"refusal": refusal})
        return super().find_handler(request, **kwargs)


def serve(broker: str, db: str, listener: socket.socket, *, read_ahead: bool) -> None:
    """Serve until an exception, such as KeyboardInterrupt, ends it.

    `read_ahead` reads the store at once, so that the first visitor does not wait for imports.
    """
    forget_celery_variables()
    options.read_only = True
    options.max_tasks = _MOST_TASKS
    options.enable_events = False  # our workers send them unasked
    options.tasks_columns = "args,state,result,received,runtime,worker"
    # Flower knows of no login, since access.py checks it first. Its API must not ask for one.
    os.environ["FLOWER_UNAUTHENTICATED_API"] = "true"
    loop = asyncio.new_event_loop()
    asyncio.set_event_loop(loop)
    flower = _FlowerWithAccessCheck(
        capp=make_app(broker),
        options=options,
        login=read_login(),
        template_loader=TemplateLoader(settings["template_path"]),
        **settings,
    )
    flower.add_transform(SameOriginOnly)
    reader = BackgroundReader(db)
    flower.add_handlers(".*", routes(reader))  # these are tried before Flower's own
    if read_ahead:
        loop.call_soon(reader.ask, lambda monitor: monitor.render_page())
    listener.setblocking(False)
    HTTPServer(flower).add_sockets([listener])
    flower.start()
