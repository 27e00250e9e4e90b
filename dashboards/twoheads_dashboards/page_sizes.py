"""The room that journals give a table or a figure."""

from typing import Literal, NamedTuple

Width = Literal["column", "page", "springer"]
"""One or both of IEEE's two columns, or the one column of Springer's proceedings."""

POINTS_AN_INCH = 72.27


class Room(NamedTuple):
    """The width and the height of a page's text, in TeX's points."""

    width: float
    height: float


ROOMS: dict[Width, Room] = {
    "column": Room(252, 672),
    "page": Room(516, 672),
    "springer": Room(345, 549),  # llncs has 347, and LaTeX's own article class 345
}
