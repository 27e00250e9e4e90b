"""No table shows a zero with a minus sign."""

import pytest

from twoheads_dashboards.text.table_formats import Column, Table, render


@pytest.mark.parametrize("style", ["table", "markdown", "csv", "json"])
def test_a_zero_has_no_sign(style):
    columns = [Column("a"), Column("b", ",.0f"), Column("c", "+.1%")]
    assert "-0" not in render([Table(columns, [(-0.0, -0.0, -0.0)])], style)


def test_nor_has_a_number_that_rounds_to_zero():
    assert [Column("a", ".2f").show(x) for x in (-0.001, -0.01)] == ["0.00", "-0.01"]
