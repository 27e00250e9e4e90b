"""The rows of a user's query."""

from collections.abc import Sequence
from typing import Any

from twoheads_dashboards.text.table_formats import Column, Table, render


class Rows(list[dict[str, Any]]):
    """The rows that a query gave, each as a dict.

    Attributes:
        columns: The names of the columns, which are known even where there is no row.
    """

    def __init__(self, columns: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
        super().__init__(dict(zip(columns, row, strict=True)) for row in rows)
        self.columns = list(columns)

    def render(self, style: str = "table") -> str:
        """The rows as text, in the style table, csv, json, markdown or latex."""
        rows = [[row[name] for name in self.columns] for row in self]
        return render([Table([Column(name) for name in self.columns], rows)], style)
