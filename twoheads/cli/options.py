"""The arguments that several commands share."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Option

Name = Annotated[str, Argument(metavar="NAME", help="The campaign's name.", show_default=False)]
CampaignFile = Annotated[
    Path, Argument(metavar="FILE", help="A campaign file.", show_default=False)
]
Db = Annotated[
    str | None,
    Option(
        "--db", metavar="URL", help="The store. Default: $TWOHEADS_DB, else .twoheads/results.db."
    ),
]
Broker = Annotated[
    str | None,
    Option(
        "--broker",
        metavar="URL",
        help="Redis. Default: $TWOHEADS_BROKER, else a private one on loopback.",
    ),
]
Listen = Annotated[
    str | None,
    Option(
        "--listen",
        metavar="ADDRESS",
        help="Let other hosts reach the private broker here, by the URL in .twoheads/cluster.env.",
    ),
]
Workers = Annotated[
    int | None,
    Option(
        "--workers", metavar="N", min=0, max=4_096, help="Worker processes. Default: one a core."
    ),
]
WithFlower = Annotated[bool, Option("--flower/--no-flower", help="Start Flower too.")]
Plugins = Annotated[
    list[str] | None,
    Option(
        "--plugin",
        metavar="FILE.py",
        help="A plug-in: FILE.py or MODULE, and perhaps :FUNCTION. Repeatable.",
    ),
]
TableOrJson = Annotated[Literal["table", "json"], Option("--format", help="How to print.")]
RowFormat = Annotated[Literal["table", "csv", "json"], Option("--format", help="How to print.")]
