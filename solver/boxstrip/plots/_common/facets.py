"""Tens of thousands of coloured facets, painted in one call."""

from matplotlib.artist import Artist, allow_rasterization
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase

from boxstrip.arrays import Array

_HALVES = [[0, 1, 2], [0, 2, 3]]  # the corners of a facet's two triangles


class Facets(Artist):
    """Quadrilaterals (facets, 4, 2) with a colour at each corner (facets, 4, 4), painted in the order given.

    A `PolyCollection` would make an object of each, which takes longer than painting it.
    """

    zorder = 1

    def __init__(self, ax: Axes, corners: Array, colours: Array) -> None:
        super().__init__()
        self._ax = ax
        self._triangles = corners[:, _HALVES].reshape(-1, 3, 2)
        self._colours = colours[:, _HALVES].reshape(-1, 3, 4)
        self.set_rasterized(True)
        self.set_in_layout(False)
        ax.add_artist(self)
        ax.update_datalim([corners.min(axis=(0, 1)), corners.max(axis=(0, 1))])

    @allow_rasterization
    def draw(self, renderer: RendererBase) -> None:
        """Paint the facets, inside the axes."""
        context = renderer.new_gc()
        context.set_clip_rectangle(self._ax.bbox)
        renderer.draw_gouraud_triangles(context, self._triangles, self._colours, self._ax.transData)
        context.restore()
