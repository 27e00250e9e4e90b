"""What every layout gives, and the words that they all use for what they show."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from twoheads_core.campaign_results import CaseInfo, Results
from twoheads_dashboards.analysis.measures import Quantity, Record, is_maximised, mean, quantity_of
from twoheads_dashboards.text.escaping import for_latex
from twoheads_dashboards.text.phrases import listing
from twoheads_dashboards.text.table_formats import Column, Table, render

_STYLES: Mapping[Quantity, str] = {"gain": ".3f", "error": ".3g"}
_LEAST_DIGITS = 6
_MOST_DIGITS = 12
"""The most digits of a mean. Means that agree in so many differ by little more than rounding."""


@dataclass(frozen=True)
class Layout:
    """A campaign's results, arranged in one of the ways that `summary` offers."""

    flat: Table
    """The one table that programs get, with every digit."""
    tables: Sequence[Table]
    """The tables that people get."""
    notes: Sequence[str] = ()
    flat_notes: Sequence[str] = ()
    """What the titles of the tables tell people, and the flat table does not."""
    latex: str | None = None
    """Where the layout has LaTeX of its own, which holds its notes. Caveats become comments."""


class Summary(list[Record]):
    """The records of a layout, which can also be printed as the command prints them.

    Attributes:
        notes: What a reader must know before trusting the numbers.
    """

    def __init__(
        self, layout: Layout, caveats: Sequence[str], shown: "Summary | None" = None
    ) -> None:
        """`shown` is the same summary under the names that people see, where those differ."""
        super().__init__(layout.flat.records())
        self.notes = [*layout.flat_notes, *layout.notes, *caveats]
        self._layout = layout
        self._caveats = caveats
        self._shown = shown

    def render(self, style: str = "table", *, notes: bool = True) -> str:
        """The text in the style table, markdown or latex, with any notes; or csv or json."""
        if style in ("csv", "json"):
            return render([self._layout.flat], style)
        if self._shown is not None:
            return self._shown.render(style, notes=notes)
        if not notes:
            return render(self._layout.tables, style)
        if style == "latex" and self._layout.latex:
            comments = [f"% {for_latex(caveat)}" for caveat in self._caveats]
            return "\n".join([*comments, self._layout.latex])
        return render(self._layout.tables, style, [*self._layout.notes, *self._caveats])


def table_of(columns: Mapping[str, Column], records: Iterable[Record], title: str = "") -> Table:
    """A row for each record, with the column that is given for each key."""
    rows = [[record[key] for key in columns] for record in records]
    return Table(list(columns.values()), rows, title)


def flat_table(keys: Iterable[str], records: Iterable[Record]) -> Table:
    """A table for programs, whose headings are the records' own keys."""
    return table_of({key: Column(key) for key in keys}, records)


def mean_format(results: Results, case: CaseInfo) -> str:
    """The format of the case's means. Values get as many digits as it takes to tell them apart."""
    if style := _STYLES.get(quantity_of(results, case)):
        return style
    means = {mean(cell.value) for cell in results.cells_of(case)} - {None}

    def distinct(digits: int) -> int:
        return len({f"{value:.{digits}g}" for value in means})

    digits = _LEAST_DIGITS
    while distinct(digits) < distinct(_MOST_DIGITS):
        digits += 1
    return f".{digits}g"


def runs_left_out(failed: int, infeasible: int = 0) -> str:
    """The mark of a mean that leaves out so many runs, as in (3 failed). Empty if none."""
    counts = {"failed": failed, "infeasible": infeasible}
    words = ", ".join(f"{runs:,} {mishap}" for mishap, runs in counts.items() if runs)
    return f"({words})" if words else ""


def quantity_name(case: CaseInfo, quantity: Quantity) -> str:
    """What people call the quantity that is shown of a case."""
    return "error" if quantity == "error" else case.value_name


def direction(case: CaseInfo, quantity: Quantity) -> str:
    """Which way a quantity is better, in words."""
    return "higher is better" if is_maximised(case, quantity) else "lower is better"


def names_of(cases: Iterable[CaseInfo]) -> str:
    """The cases' names as they stand in a sentence."""
    return listing(case.name for case in cases)


def grouped(cases: Iterable[CaseInfo], key: Callable[[CaseInfo], str]) -> dict[str, list[CaseInfo]]:
    """The cases by their keys, in the order in which those first occur."""
    groups: dict[str, list[CaseInfo]] = {}
    for case in cases:
        groups.setdefault(key(case), []).append(case)
    return groups
