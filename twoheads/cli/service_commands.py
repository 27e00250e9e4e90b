"""Commands that keep a service running. Each ends cleanly on Ctrl-C or SIGTERM."""

from typing import Annotated, Literal

import typer
from typer import Option

from twoheads.api.locations import database_url, given_broker
from twoheads.cli.options import Broker, Db, Listen, Plugins, WithFlower, Workers

app = typer.Typer()


@app.command()
def up(
    workers: Workers = None,
    flower: WithFlower = True,
    plugins: Plugins = None,
    listen: Listen = None,
    db: Db = None,
    broker: Broker = None,
) -> None:
    """Keep a broker, scheduler, workers and Flower running here.

    \b
    Example:
      twoheads up              # and in another terminal, in the same folder:
      twoheads submit campaign.toml
    """
    from twoheads.stack.up import keep_up

    keep_up(
        database_url(db), given_broker(broker), workers, plugins or [], flower=flower, listen=listen
    )


@app.command()
def scheduler(db: Db = None, broker: Broker = None) -> None:
    """Feed the queue from the store, record what workers report, and requeue what gets lost.

    \b
    Example:
      twoheads scheduler --db postgresql://lab@db.example/runs --broker redis://queue.example
    """
    from twoheads.api.services import run_scheduler

    run_scheduler(db=db, broker=broker)


@app.command()
def worker(
    workers: Annotated[
        int | None,
        Option(
            "--workers",
            "--concurrency",
            metavar="N",
            min=1,
            max=4_096,
            help="Worker processes. Default: one for each core that we may use.",
        ),
    ] = None,
    plugins: Plugins = None,
    name: Annotated[
        str | None, Option(help="In Flower and `status`. Default: worker-PID@HOST.")
    ] = None,
    log_level: Annotated[
        Literal["debug", "info", "warning"], Option(help="info logs each task.")
    ] = "info",
    exit_when_idle: Annotated[
        float | None, Option(metavar="SECONDS", help="Exit with 0 after this long with no task.")
    ] = None,
    exit_when_orphaned: Annotated[
        float | None,
        Option(metavar="SECONDS", help="Exit with 0 after this long with no scheduler."),
    ] = None,
    db: Annotated[
        str | None,
        Option(
            metavar="URL",
            help="Which store to serve, if the broker has several. It needs no password. "
            "Default: $TWOHEADS_DB.",
        ),
    ] = None,
    broker: Broker = None,
) -> None:
    """Compute runs. Workers need only the broker, and may join and leave at any time.

    \b
    Example:
      twoheads worker --workers 8 --plugin my_algorithm.py
    """
    from twoheads.api.services import run_worker

    run_worker(
        db=db,
        broker=broker,
        processes=workers,
        plugins=plugins or [],
        name=name,
        log_level=log_level,
        idle_seconds=exit_when_idle,
        orphan_seconds=exit_when_orphaned,
    )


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

    from twoheads.api.services import run_flower
    from twoheads_dashboards.flower.server import listen

    # --socket hands over one that already listens. We no longer use it, but it was released.
    on_its_own = descriptor is None
    with listen(address, port) if on_its_own else socket.socket(fileno=descriptor) as listener:
        run_flower(listener, db=db, broker=broker, read_ahead=on_its_own)


@app.command()
def health(
    service: Annotated[Literal["scheduler", "worker"], typer.Argument(metavar="scheduler|worker")],
    db: Db = None,
    broker: Broker = None,
) -> None:
    """Exit with 0 if this host's scheduler or worker is alive and can reach Redis, else 1.

    \b
    Example:
      twoheads health worker
    """
    from twoheads.api.services import check_health
    from twoheads_dashboards.text.escaping import for_terminal

    found = check_health(service, db=db, broker=broker)
    print(for_terminal(found.message))
    raise typer.Exit(0 if found.well else 1)
