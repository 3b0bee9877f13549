"""A figure that grows by rows of axes."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import GridSpec
from matplotlib.layout_engine import ConstrainedLayoutEngine

from boxstrip.plots._common.canvas import new_figure, without_glyph_warnings
from boxstrip.plots._common.labels import wrapped
from boxstrip.plots._common.style import gather_legends

WIDTH, LINE = 8.0, 0.19  # of the page, and of a line of text; in inches, like every length here


class _Row(NamedTuple):
    axes: list[Axes]
    height: float | None
    heading: str

    def inner(self) -> float:
        """The height of the axes alone. That of a picture to scale follows from what it holds."""
        if self.height is not None:
            return self.height
        width = WIDTH / len(self.axes) - 0.8
        drawn = [ax for ax in self.axes if ax.has_data()]
        wide, high = np.transpose([ax.dataLim.size for ax in drawn])
        return float(np.clip(width * (high / np.maximum(wide, 0.1 * high)).max(), 1.2, 0.55 * width))

    def outer(self) -> float:
        """The height with its title and its axis labels."""
        ax = self.axes[0]
        lines = len(ax.get_title("left").splitlines())
        return self.inner() + 0.12 + LINE * lines + 0.42 * ax.axison


class Page:
    """A figure of fixed width. Add rows, draw on their axes, and call `done`."""

    def __init__(self) -> None:
        self.figure = new_figure((WIDTH, 4.5))
        self.figure.set_layout_engine(ConstrainedLayoutEngine(w_pad=0.08, h_pad=0.06, hspace=0))
        self._rows: list[_Row] = []

    def row(self, height: float | None = None, count: int = 1, heading: str = "") -> list[Axes]:
        """One axes or two side by side, under those before. `heading` goes over the first one's title."""
        found = [self.figure.add_subplot(1, count, i + 1) for i in range(count)]
        if found:
            self._rows.append(_Row(found, height, heading))
        return found

    def done(self, *, one_legend: bool = True) -> Figure:
        """Lay the rows out, and give the figure the height that they need."""
        grid = GridSpec(len(self._rows), 2, self.figure, height_ratios=[row.inner() for row in self._rows])
        for i, (row, _, heading) in enumerate(self._rows):
            for j, ax in enumerate(row):
                ax.set_subplotspec(grid[i, :] if len(row) == 1 else grid[i, j])
            if heading:
                row[0].set_title(f"{heading}\n{row[0].get_title('left')}", loc="left", fontsize="medium")
        if one_legend:
            gather_legends(self.figure)
        legends = [*self.figure.legends, *filter(None, (ax.get_legend() for ax in self.figure.axes))]
        with without_glyph_warnings():
            keys = sum(legend.get_window_extent().height / self.figure.dpi + 0.12 for legend in legends)
        self.figure.set_figheight(sum(row.outer() for row in self._rows) + keys)
        return self.figure


def entitle(figure: Figure, title: str) -> Figure:
    """Put a user's title over a page, and make room for it."""
    if text := wrapped(title, 92):
        figure.suptitle(text, x=0.01, ha="left", weight="bold", size="medium")
        figure.set_figheight(figure.get_figheight() + 0.1 + LINE * len(text.splitlines()))
    return figure
