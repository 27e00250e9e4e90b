"""What all figures have in common. No label is read as mathematics."""

import io
import math
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twoheads_core.errors import InputError
from twoheads_core.specs import split_spec
from twoheads_dashboards.page_sizes import POINTS_AN_INCH, ROOMS, Width
from twoheads_dashboards.report.plots import COLOURS
from twoheads_dashboards.text.escaping import for_terminal

BLUE, ORANGE, SKY = COLOURS[0], COLOURS[4], COLOURS[5]
GREY = "#D0D0D0"
INCHES_A_LETTER = 0.062
MOST_SHOWN = 60
"""The most cases, and the most algorithms, in one figure."""

MOST_SLANTED = 20
"""The most letters of a slanted label."""

_SLANTED_AN_INCH = 6
_HEIGHT_SHARE = 0.88
"""The share of a page's height that a figure may take, which leaves room for its caption."""

_STYLE: Any = {
    "text.parse_math": False,
    "font.size": 8,
    "axes.titlesize": 8,
    "figure.labelsize": 8,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "xtick.major.pad": 2,
    "ytick.major.pad": 2,
    "legend.fontsize": 7,
    "lines.linewidth": 1.1,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "twoheads",
    "pdf.fonttype": 42,
}
_UNDATED = {
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": {"CreationDate": None},
}


@dataclass(frozen=True)
class Canvas:
    """The widths that a figure may have, from the narrowest, and its greatest height, in inches."""

    widths: Sequence[float]
    height: float

    def width_for(self, needed: float) -> float:
        """The narrowest width that has room for so much, or else the widest."""
        return next((width for width in self.widths if width >= needed), self.widths[-1])

    def letters(self, share: float) -> int:
        """About how many letters fit in this share of the widest width."""
        return int(share * self.widths[-1] / INCHES_A_LETTER)


def canvas_of(width: Width | None) -> Canvas:
    """The canvas for figures of this width.

    With no width, a figure takes a column if that is enough, and else a page's width.
    """
    rooms = [ROOMS[width]] if width else [ROOMS["column"], ROOMS["page"]]
    # Rounded down, so that TeX never finds a figure a hair too wide.
    widths = [math.floor(100 * room.width / POINTS_AN_INCH) / 100 for room in rooms]
    return Canvas(widths, _HEIGHT_SHARE * rooms[-1].height / POINTS_AN_INCH)


@dataclass(frozen=True)
class Chart:
    """A figure, with the name of its files and the words that go with it."""

    name: str
    title: str
    caption: str
    figure: Figure
    on_page: bool = True
    """Whether it says enough, and legibly enough, to earn a place on the page."""

    def save(self, suffix: str) -> bytes:
        """The content of its file, as svg or pdf."""
        file = io.BytesIO()
        self.figure.savefig(file, format=suffix, metadata=_UNDATED[suffix], dpi=150)
        return file.getvalue()


def series(
    name: str, title: str, caption: str, figures: Sequence[Figure], on_page: bool = True
) -> list[Chart]:
    """The charts of a figure that may need several pages. Their files are NAME, NAME-2, …"""
    return [
        Chart(name, title, caption, figure, on_page)
        if number == 1
        else Chart(f"{name}-{number}", f"{title}, continued", caption, figure, on_page)
        for number, figure in enumerate(figures, 1)
    ]


@contextmanager
def styled() -> Iterator[None]:
    """A block in which figures get our style, whatever the user's own Matplotlib has."""
    with mpl.rc_context(), warnings.catch_warnings():
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE)
        # In an SVG, the reader's own fonts draw what ours lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def shortened(text: str, most: int = 40) -> str:
    """The text with its middle cut out if it is long. Names tend to differ at their ends."""
    text = for_terminal(text)
    return text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"


def short_names(cases: Sequence[str]) -> list[str]:
    """Cases that are all of one kind, named by just the parameters in which they differ."""
    try:
        specs = [spec for spec in map(split_spec, cases) if spec and not spec.words]
    except InputError:  # a name of the user's that only looks like a spec
        return list(cases)
    if len(specs) < max(2, len(cases)) or len({spec.name for spec in specs}) > 1:
        return list(cases)
    common = set.intersection(*(set(spec.arguments.items()) for spec in specs))
    names = []
    for spec in specs:
        own = [
            f"{key}={value}" for key, value in spec.arguments.items() if (key, value) not in common
        ]
        names.append(",".join(own) or spec.name)
    return names


def text_width(texts: Iterable[str]) -> float:
    """The rough width of the longest text, in inches."""
    return INCHES_A_LETTER * max(map(len, texts), default=0)


def slant_labels(ax: Axes, names: Sequence[str]) -> None:
    """Write the names along the horizontal axis, at 0, 1, 2, …; or as many as have room."""
    step = math.ceil(len(names) / (_SLANTED_AN_INCH * ax.figure.bbox.width / ax.figure.dpi))
    shown = [shortened(name, MOST_SLANTED) for name in names[::step]]
    ax.set_xticks(
        range(0, len(names), step), shown, rotation=55, rotation_mode="anchor", ha="right"
    )


def new_figure(canvas: Canvas, width: float, height: float) -> Figure:
    """An empty figure with room for about this size, in inches, as far as the canvas has it."""
    return Figure((canvas.width_for(width), min(height, canvas.height)), layout="constrained")


def cut_note(shown: int, total: int, things: str) -> str:
    """A sentence for a caption, if some things are not drawn. It begins with a space."""
    return f" Only the first {shown} of {total:,} {things} are drawn." if total > shown else ""
