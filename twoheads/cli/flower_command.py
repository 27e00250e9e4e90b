"""The command that serves Flower."""

from typing import Annotated

import typer
from typer import Option

from twoheads.api.locations import database_url, existing_broker
from twoheads.cli.options import Broker, Db
from twoheads.cli.terminal import say

app = typer.Typer()


@app.command()
def flower(
    address: Annotated[
        str, Option(help="Beyond loopback, set TWOHEADS_FLOWER_LOGIN=USER:PASSWORD.")
    ] = "127.0.0.1",
    port: Annotated[
        int | None, Option(min=0, max=65_535, help="Default: 5555, or a free one.")
    ] = None,
    db: Db = None,
    broker: Broker = None,
    descriptor: Annotated[int | None, Option("--socket", hidden=True)] = None,
) -> None:
    """Show campaigns, workers and tasks in a browser, read-only.

    \b
    Example:
      twoheads flower --port 5555
    """
    import socket

    from twoheads_dashboards.flower.application import serve
    from twoheads_dashboards.flower.server import listen, url_of
    from twoheads_scheduler.starting import wait_for_servers

    # `run` and `up` hand over a socket that already listens, so that they know its port.
    on_its_own = descriptor is None
    with listen(address, port) if on_its_own else socket.socket(fileno=descriptor) as listener:
        broker_url = existing_broker(broker)
        wait_for_servers(None, broker_url)  # the page itself says when the store is out of reach
        say(f"Flower: {url_of(listener)}")
        say(f"Campaigns: {url_of(listener)}/campaigns")
        serve(broker_url, database_url(db), listener, read_ahead=on_its_own)
