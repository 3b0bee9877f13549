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
from boxstrip.results.result import Result
from boxstrip.section.strips import strips

SLIGHT = 1e-3  # of the other part of a mode: less is not drawn


def plot_mode(result: Result, index: int | None = None, *, ax: Axes | None = None) -> Axes:
    """Row `index` of `result.modes`, by default the slowest that decays: its motion in the section's plane
    as a line, and its warping as ordinates. Each has its own scale; the title gives their ratio."""
    result.case.require_prismatic("a decay mode")
    modes, units = result.modes, result.case.units
    index = distinct_modes(result)[0] if index is None else index
    if not 0 <= index < len(modes.eigenvalues):
        raise InputError(f"is {index}, but there are {len(modes.eigenvalues)}; count them from 0", "mode")
    ax, outline, u = axes(ax), geometry_of(result.case).outlines[0], mode_shape(result, index)
    motion, warping, room = np.hypot(*u[..., :2].T).max(), abs(u[..., 2]).max(), diagram.longest(outline)
    draw_walls(ax, outline, colors=style.FAINT, linewidths=1, zorder=1)
    if warping > SLIGHT * motion:
        diagram.shade(ax, outline, u[..., 2], diagram.directions(outline, u[..., 2]) * 0.8 * room / warping)
    if motion > SLIGHT * warping:
        moved = outline.across(ACROSS) + u[..., :2] * 0.7 * room / motion
        ax.plot(style.strung(moved[..., 0]), style.strung(moved[..., 1]), color=style.INK, linewidth=1.4)
    style.key(ax, "motion in the plane", linewidth=1.4)
    for text, colour in (("warping toward +z", style.TENSION), ("toward \u2212z", style.COMPRESSION)):
        style.key(ax, text, color=colour, alpha=0.3, linewidth=7, solid_capstyle="butt")
    length = modes.decay_lengths[index]
    decay = f"decay length {amount(length, LENGTH, units, 3)}" if np.isfinite(length) else "no decay"
    ratio = f"warping / motion = {warping / motion:.2g}" if motion > 1e-9 * warping else "warping alone"
    ratio = ratio if warping > 1e-9 * motion else "no warping"
    style.section_frame(ax, units, f"Mode {index}: {decay}\n{ratio}")
    style.legend(ax)
    return ax


def distinct_modes(result: Result) -> list[int]:
    """The modes that decay, slowest first. Of a complex pair, which has one real shape, only the first."""
    squares = result.modes.eigenvalues
    twin = np.append(False, np.isclose(squares[1:], squares[:-1].conj(), 1e-9, 0) & (squares[1:].imag != 0))
    if not (found := np.flatnonzero(np.isfinite(result.modes.decay_lengths) & ~twin).tolist()):
        raise InputError("has no mode that decays at this order; raise the order", "section")
    return found


def mode_shape(result: Result, index: int) -> Array:
    """(walls, ACROSS, 3): ux, uy and uz, in the phase that makes the greatest of them real."""
    analysis, outline = result.case.analysis, geometry_of(result.case).outlines[0]
    section = strips(outline, analysis.theory, analysis.transverse == "restrained", result.order)
    state = np.concatenate([result.modes.U[index], result.modes.V[index], np.zeros(section.m + section.n)])
    shape = 2, len(outline.ends), len(ACROSS)
    part, wall, s = np.indices(shape).reshape(3, -1)
    points = np.column_stack([wall, s, part])
    real, imaginary = section.read(
        section.layout.shapes.at(ACROSS), np.array([state.real, state.imag]), points, UZ + 1
    )[:, UX:].reshape(*shape, 3)
    u = real + 1j * imaginary
    return (u / u.flat[abs(u).argmax()]).real
