"""Commands that list what a campaign can name."""

import typer

import twoheads
from twoheads.cli.options import Plugins, TableOrJson

app = typer.Typer()


@app.command()
def algorithms(plugins: Plugins = None, style: TableOrJson = "table") -> None:
    """List every algorithm with its parameters and defaults.

    \b
    Example:
      twoheads algorithms --plugin my_algorithm.py
    """
    from twoheads_dashboards.text.listings import describe_algorithms
    from twoheads_dashboards.text.table_formats import to_json

    found = twoheads.algorithms(plugins or ())
    print(to_json(found) if style == "json" else describe_algorithms(found))


@app.command()
def problems(plugins: Plugins = None, style: TableOrJson = "table") -> None:
    """List every benchmark with its parameters and defaults.

    \b
    Example:
      twoheads problems --plugin my_problem.py
    """
    from twoheads_dashboards.text.listings import describe_entries
    from twoheads_dashboards.text.table_formats import to_json

    found = twoheads.problems(plugins or ())
    print(to_json(found) if style == "json" else describe_entries(found))
