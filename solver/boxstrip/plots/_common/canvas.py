"""What every figure shares: its axes, safe labels, fonts for Japanese, and saving."""

import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure, SubFigure
from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.text import Text
from matplotlib.ticker import ScalarFormatter

from boxstrip.errors import InputError
from boxstrip.io.atomic import check_writable, replacing

_SUFFIXES = (".png", ".svg", ".pdf")
_DPI = 150
# Parts of the names of fonts for Linux, Windows and macOS. Japanese letter forms come first.
_CJK_FONTS = (
    *("Sans CJK JP", "Sans JP", "Source Han Sans", "IPAexGothic", "IPAPGothic", "IPAGothic", "Takao"),
    *("VL Gothic", "Yu Gothic", "Meiryo", "MS Gothic", "Hiragino", "CJK", "Microsoft YaHei", "Malgun Gothic"),
    *("PingFang", "WenQuanYi", "Arial Unicode", "Droid Sans Fallback"),
)


class _Figure(Figure):
    """Finds its fonts whenever it is drawn, so that a window or a notebook shows Japanese too."""

    has_fonts = False  # true while it is being saved, when they have just been found

    def draw(self, renderer: RendererBase) -> None:
        """Add any font that the labels need, and draw."""
        if not self.has_fonts:
            _add_fallback_font(self)
        super().draw(renderer)


def new_figure(size: tuple[float, float] = (8.0, 4.5), layout: Any = "constrained") -> Figure:
    """An empty figure, `size` in inches. `layout` is matplotlib's.

    It belongs to pyplot only where the caller already uses pyplot or a notebook, so that it can be shown.
    A command therefore needs no display.
    """
    if "matplotlib.pyplot" in sys.modules or "ipykernel" in sys.modules:
        from matplotlib import pyplot

        return pyplot.figure(figsize=size, layout=layout, FigureClass=_Figure)
    return _Figure(figsize=size, layout=layout)


def axes(ax: Axes | None = None) -> Axes:
    """`ax`, or the axes of a new figure."""
    return new_figure().add_subplot() if ax is None else ax


def plain(text: str) -> str:
    """A user's text as a label that shows as typed: never mathematics, never hidden from a legend."""
    text = re.sub(r"[\x00-\x09\x0b-\x1f\x7f]", " ", text).replace("$", r"\$")
    return "\u200b" + text if text.startswith("_") else text


def check_figure_path(path: str | PathLike[str]) -> None:
    """Refuse, before any work, a path that `save_figure` would refuse."""
    if Path(path).suffix.lower() not in _SUFFIXES:
        raise InputError("is not the name of a picture; end it in .png, .svg or .pdf", file=str(path))
    check_writable(path)


def save_figure(figure: Figure | SubFigure, path: str | PathLike[str]) -> None:
    """Write a picture, atomically. A figure that boxstrip made is then released from pyplot.

    Parameters
    ----------
    figure : Figure or SubFigure
        Such as `ax.figure`. Of a subfigure, the whole figure is written.
    path : path
        Its suffix chooses the format: .png, .svg or .pdf.

    Raises
    ------
    InputError
        If the suffix is another, or the file cannot be written.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> case = bs.read_case("cantilever_4.toml")
    >>> plots.save_figure(plots.plot_section(case).figure, "section.svg")
    """
    with _saving(figure.figure) as whole:
        check_figure_path(path)
        with replacing(path) as temporary:
            whole.savefig(temporary, dpi=_DPI)


def as_svg(figure: Figure) -> bytes:
    """What `save_figure` would write to an .svg file."""
    with _saving(figure):
        figure.savefig(stream := BytesIO(), format="svg", dpi=_DPI)
    return stream.getvalue()


@contextmanager
def without_glyph_warnings() -> Iterator[None]:
    """matplotlib warns of each character that a font lacks; saving warns once, if no font has it."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


@contextmanager
def _saving(figure: Figure) -> Iterator[Figure]:
    try:
        if missing := _add_fallback_font(figure):
            hint = "install one, such as Noto Sans CJK JP, and delete matplotlib's font cache"
            warnings.warn(f"no installed font has '{missing[:12]}', drawn as boxes; {hint}", stacklevel=4)
        if isinstance(figure, _Figure):
            figure.has_fonts = True
        with without_glyph_warnings():
            yield figure
    finally:
        if isinstance(figure, _Figure):
            figure.has_fonts = False
            if figure.canvas.manager is not None:
                sys.modules["matplotlib.pyplot"].close(figure)


def _add_fallback_font(figure: Figure) -> str:
    """Give the labels a second font if theirs lacks characters. Returns the characters still lacking."""
    for axis in (axis for ax in figure.axes if ax.axison for axis in (ax.xaxis, ax.yaxis)):
        if not isinstance(axis.get_major_formatter(), ScalarFormatter):
            axis.get_ticklabels()  # ticks may be words, and have no text until they are asked for
    labels = [label for label in figure.findobj(Text) if not label.get_text().isascii()]
    missing = "".join(dict.fromkeys("".join(map(_undrawn, labels))))
    if not missing:
        return ""
    installed = sorted({font.name for font in fontManager.ttflist})
    for family in (name for part in _CJK_FONTS for name in installed if part in name):
        if (rest := _lacking(missing, family)) != missing:
            for label in labels:
                label.set_fontfamily([*label.get_fontfamily(), family])
            if not (missing := rest):
                break
    return missing


def _undrawn(label: Text) -> str:
    characters = "".join(c for c in label.get_text() if c.isprintable() and not c.isascii())
    for family in label.get_fontfamily():
        characters = _lacking(characters, family)
    return characters


def _lacking(characters: str, family: str) -> str:
    font = get_font(findfont(FontProperties(family=[family])))
    return "".join(character for character in characters if not font.get_char_index(ord(character)))
