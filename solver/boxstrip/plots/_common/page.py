"""A figure that grows by rows of axes.

Its margins are fixed. matplotlib's own layout measures every label several times over, which takes longer
than drawing the figure.
"""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.transforms import ScaledTranslation

from boxstrip.plots._common.canvas import new_figure, without_glyph_warnings
from boxstrip.plots._common.labels import wrapped
from boxstrip.plots._common.style import INK, ONE_LEGEND, shared_legend

WIDTH, LINE = 8.0, 0.19  # of the page, and of a line of text; in inches, like every length here
LEFT, RIGHT, BELOW = 0.95, 0.2, 0.48  # beside a graph, for its ticks and labels
EDGE, COLOUR_BAR = 0.12, 1.2
NOTE_LINE = 0.15


class _Row(NamedTuple):
    axes: list[Axes]
    height: float | None
    heading: str
    tallest: float

    def is_graph(self) -> bool:
        """Whether its vertical axis holds values, whose ticks are longer than those of a length."""
        return self.height is not None and not self.axes[0].child_axes

    def margins(self) -> tuple[float, float]:
        """On the left and on the right of each axes."""
        first = self.axes[0]
        left = LEFT if self.is_graph() or len(self.axes) == 1 else LEFT - 0.15
        return left if first.axison else EDGE, COLOUR_BAR if first.child_axes else RIGHT

    def width(self) -> float:
        """That of each axes."""
        return WIDTH / len(self.axes) - sum(self.margins())

    def inner(self) -> float:
        """The height of the axes alone. That of a picture to scale follows from what it holds."""
        if self.height is not None:
            return self.height
        width = self.width()
        drawn = [ax for ax in self.axes if ax.has_data()]
        wide, high = np.transpose([ax.dataLim.size for ax in drawn])
        return float(np.clip(width * (high / np.maximum(wide, 0.1 * high)).max(), 1.2, self.tallest * width))

    def above(self) -> float:
        """The room for the title."""
        return EDGE + LINE * max(len(ax.get_title("left").splitlines()) for ax in self.axes)

    def below(self) -> float:
        """The room for the ticks, the label and any legend."""
        return BELOW * self.axes[0].axison + _height_of(self.axes[0].get_legend())


class Page:
    """A figure of fixed width. Add rows, draw on their axes, and call `done`."""

    def __init__(self, *, one_legend: bool = True) -> None:
        self.figure = new_figure((WIDTH, 4.5), layout="none")
        self.figure.set_gid(ONE_LEGEND if one_legend else "")
        self._rows: list[_Row] = []
        self._notes: list[tuple[tuple[str, ...], str]] = []

    def row(
        self, height: float | None = None, count: int = 1, heading: str = "", tallest: float = 0.55
    ) -> list[Axes]:
        """One axes or two side by side, under those before. `heading` goes over the first one's title.
        Without a `height` it follows from the picture, up to `tallest` times the width."""
        found = [self.figure.add_axes((0, 0, 0.85 / count, 1)) for _ in range(count)]
        if found:
            self._rows.append(_Row(found, height, heading, tallest))
        return found

    def note(self, *columns: str, colour: str = INK) -> None:
        """Small text under the last row, in up to three columns."""
        self._notes.append((columns, colour))

    def done(self) -> Figure:
        """Lay the page out from its foot upward, and give the figure the height that it needs."""
        figure = self.figure
        if figure.get_gid() == ONE_LEGEND:
            shared_legend(figure)
        level = 0.06 + sum(map(_height_of, figure.legends))
        for columns, colour in reversed(self._notes):
            level += 0.06 + NOTE_LINE * len(columns[0].splitlines())
            for i, text in enumerate(columns):
                x = LEFT + i * (WIDTH - LEFT - RIGHT) / 3
                look: dict[str, Any] = {"size": 7.5, "color": colour, "va": "top", "linespacing": 1.35}
                figure.text(x, level - 0.03, text, transform=figure.dpi_scale_trans, **look)

        boxes = {}
        for row in reversed(self._rows):
            first = row.axes[0]
            if row.heading:
                first.set_title(f"{row.heading}\n{first.get_title('left')}", loc="left", fontsize="medium")
            level += row.below()
            for i, ax in enumerate(row.axes):
                boxes[ax] = i * WIDTH / len(row.axes) + row.margins()[0], level, row.width(), row.inner()
                _fix_labels(ax, aligned=row.is_graph())
            level += row.inner() + row.above()
        figure.set_figheight(level)
        for ax, box in boxes.items():
            ax.set_position(tuple(np.divide(box, (WIDTH, level, WIDTH, level))))
        return figure


def _height_of(legend: Legend | None) -> float:
    if legend is None:
        return 0.0
    with without_glyph_warnings():
        return legend.get_window_extent().height / legend.figure.dpi + EDGE


def _fix_labels(ax: Axes, *, aligned: bool) -> None:
    """Put the title and the labels in the margins, so that matplotlib does not search for their places."""
    inches = ax.figure.dpi_scale_trans
    ax.set_title(ax.get_title("left"), loc="left", fontsize="medium", y=1)
    ax.xaxis.set_label_coords(0.5, 0, ax.transAxes + ScaledTranslation(0, -0.27, inches))
    if aligned:
        ax.yaxis.set_label_coords(0, 0.5, ax.transAxes + ScaledTranslation(0.24 - LEFT, 0, inches))
    ax.yaxis.get_offset_text().set(ha="right", x=-0.01, size="small")  # clear of the title


def entitle(figure: Figure, title: str) -> Figure:
    """Put a user's title over a figure, and make room for it."""
    if not (text := wrapped(title, 92)):
        return figure
    before = figure.get_figheight()
    after = before + 0.1 + LINE * len(text.splitlines())
    figure.set_figheight(after)
    heading = figure.suptitle(text, x=0.01, ha="left", weight="bold", size="medium")
    if figure.get_layout_engine() is None:
        heading.set_y(1 - 0.1 / after)
        for ax in figure.axes:
            left, foot, width, height = ax.get_position(original=True).bounds
            ax.set_position((left, foot * before / after, width, height * before / after))
    return figure
