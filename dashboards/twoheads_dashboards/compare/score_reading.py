"""A table of algorithms' scores on cases, from a paper, a spreadsheet or a data frame."""

import os
from pathlib import Path

from twoheads_dashboards.compare.long_scores import check_not_long, find_long_columns, read_long
from twoheads_dashboards.compare.row_labels import with_all_labels
from twoheads_dashboards.compare.score_files import find_table
from twoheads_dashboards.compare.score_frames import grid_of_frame
from twoheads_dashboards.compare.score_grid import grid_of_sheet
from twoheads_dashboards.compare.score_matrix import ScoreTable
from twoheads_dashboards.compare.table_choices import Choices
from twoheads_dashboards.compare.wide_scores import read_wide


def read_scores(table: object, choices: Choices) -> ScoreTable:
    """The scores in a file, or in a table in memory.

    Raises InputError if it can be read in two ways, or in none. The message gives the flag that
    settles it.
    """
    if isinstance(table, str | os.PathLike):
        sheet, choices = find_table(Path(table), choices)
        grid = grid_of_sheet(sheet, choices)
    else:
        grid = grid_of_frame(table)
    grid = with_all_labels(grid, choices)
    if columns := find_long_columns(grid, choices):
        return read_long(grid, columns, choices)
    check_not_long(grid, choices)
    return read_wide(grid, choices)
