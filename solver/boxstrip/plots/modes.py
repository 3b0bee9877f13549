"""The section's modes: the shapes in which a disturbance dies away along the girder."""

import numpy as np
from matplotlib.axes import Axes

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.response import UX, UZ
from boxstrip.girder.stations import geometry_of
from boxstrip.plots._common import diagram, style
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.diagram import ACROSS
from boxstrip.plots._common.labels import LENGTH, amount
from boxstrip.plots._common.walls import draw_walls
from boxstrip.results.grid import section_strips
from boxstrip.results.result import Result
from boxstrip.section.points import SectionPoints
from boxstrip.section.strips import Strips

SLIGHT = 1e-3  # of the other part of a mode: less is not drawn
NOTHING = 1e-9  # of the other part: less is rounding


def plot_mode(result: Result, index: int | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw a decay mode: its motion in the section's plane as a line, and its warping as ordinates.

    Each has its own scale. The title gives their ratio, and the decay length.

    Parameters
    ----------
    result : Result
        A solved girder.
    index : int, optional
        A row of `result.modes`, from 0. By default the slowest that decays.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If there is no such mode, or the girder is not prismatic.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> result = bs.solve(bs.read_case("cantilever_4.toml"), theory="hinged", order=4)
    >>> plots.plot_mode(result).get_title("left").startswith("Mode 4: decay length")
    True
    """
    result.case.require_prismatic("a decay mode")
    count = len(result.modes.eigenvalues)
    if index is None:
        index = distinct_modes(result)[0]
    if not 0 <= index < count:
        raise InputError(f"is {index}, but there are {count}; count them from 0", "mode")
    outline = geometry_of(result.case).outlines[0]
    u = mode_shape(result, index)
    in_plane, uz = u[..., :2], u[..., 2]
    motion = np.hypot(*in_plane.T).max()
    warping = abs(uz).max()
    room = diagram.longest(outline)

    ax = axes(ax)
    draw_walls(ax, outline, colors=style.FAINT, linewidths=1, zorder=1)
    if warping > SLIGHT * motion:
        diagram.shade(ax, outline, uz, diagram.directions(outline, uz) * 0.8 * room / warping)
    if motion > SLIGHT * warping:
        moved = outline.across(ACROSS) + in_plane * 0.7 * room / motion
        linewidth = 0.7 if diagram.bare(outline).any() else 1.4
        ax.plot(
            style.strung(moved[..., 0]), style.strung(moved[..., 1]), color=style.INK, linewidth=linewidth
        )
    style.key(ax, "motion in the plane", linewidth=1.4)
    for text, colour in (("warping toward +z", style.TENSION), ("toward \u2212z", style.COMPRESSION)):
        style.key(ax, text, color=colour, alpha=0.3, linewidth=7, solid_capstyle="butt")
    style.section_frame(ax, result.case.units, _title(result, index, warping, motion))
    style.legend(ax)
    return ax


def _title(result: Result, index: int, warping: float, motion: float) -> str:
    length = result.modes.decay_lengths[index]
    decay = "no decay"
    if np.isfinite(length):
        decay = f"decay length {amount(length, LENGTH, result.case.units, 3)}"
    if warping <= NOTHING * motion:
        ratio = "no warping"
    elif motion <= NOTHING * warping:
        ratio = "warping alone"
    else:
        ratio = f"warping / motion = {warping / motion:.2g}"
    return f"Mode {index}: {decay}\n{ratio}"


def distinct_modes(result: Result) -> list[int]:
    """The modes that decay, slowest first. Of a complex pair, which has one real shape, only the first."""
    squares = result.modes.eigenvalues
    twin = np.append(False, np.isclose(squares[1:], squares[:-1].conj(), 1e-9, 0) & (squares[1:].imag != 0))
    if not (found := np.flatnonzero(np.isfinite(result.modes.decay_lengths) & ~twin).tolist()):
        raise InputError("has no mode that decays at this order; raise the order", "section")
    return found


def mode_shape(result: Result, index: int) -> Array:
    """(walls, ACROSS, 3): ux, uy and uz, in the phase that makes the greatest of them real."""
    section = section_strips(result)
    if section.own_beta:  # the elements' strips have more coordinates than the modes
        section = Strips(section.outline, section.theory, section.restrained, section.mesh)
    outline = section.outline
    rates = np.zeros(section.m + section.n)  # displacements do not depend on U' and V'
    state = np.concatenate([result.modes.U[index], result.modes.V[index], rates])
    states = np.array([state.real, state.imag])

    shape = len(states), len(outline.ends), len(ACROSS)
    part, wall, s = np.indices(shape).reshape(3, -1)
    fields = section.read(SectionPoints(ACROSS, np.column_stack([wall, s, part])), states, UZ + 1)
    real, imaginary = fields[:, UX:].reshape(*shape, 3)
    u = real + 1j * imaginary
    greatest = u.flat[abs(u).argmax()]
    return (u / greatest).real
