"""The section displaced in its own plane."""

import math

import numpy as np
from matplotlib.axes import Axes

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.plots._common import style
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.labels import LENGTH, amount, number, round_below
from boxstrip.plots._common.overlay import Results, named, units_of
from boxstrip.plots._common.readings import in_sections, section_at, survey, with_patches
from boxstrip.plots._common.walls import draw_walls, is_stiffener, reach
from boxstrip.results.grid import Lines, Sample
from boxstrip.results.result import Result

NOTHING = 1e-7  # of the greatest displacement: less is rounding


def plot_distortion(
    results: Results,
    z: float | None = None,
    *,
    rigid: bool = False,
    magnify: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the section displaced in its own plane, seen from +z. Results share one magnification.

    Parameters
    ----------
    results : Result, or a list or dict of them
        A dict's keys go in the legend.
    z : float, optional
        By default where the first result distorts most.
    rigid : bool
        Keep the rigid motion. Otherwise that which best fits the nodes is taken out, as it would dwarf the
        distortion.
    magnify : float, optional
        What multiplies the displacements. By default a round factor that suits the picture.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If `z` is off the girder, or `ax` already holds a result and `magnify` is not given.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> result = bs.solve(bs.read_case("cantilever_4.toml"), theory="hinged", order=4)
    >>> ax = plots.plot_distortion(result, z=10)  # at a rigid diaphragm
    >>> ax.get_title("left")
    'Distortion at z = 10 m: none'
    """
    every = named(results)
    units = units_of(every)
    if z is None:
        z = most_distorted(every[0][1])
    samples = [Sample(result, with_patches(np.linspace(0, 1, 33), result), z) for _, result in every]
    outlines = [section_at(result, sample) for (_, result), sample in zip(every, samples, strict=True)]
    motions = [_motion(result, sample, rigid) for (_, result), sample in zip(every, samples, strict=True)]
    peak = max(float(np.hypot(*motion.T).max()) for motion in motions)
    if peak <= NOTHING * max(result.summary["scale"]["uy"] for _, result in every):
        peak = 0.0
    factor = magnification(0.7 * reach(outlines[0]), peak, magnify)

    ax = axes(ax)
    if magnify is None:
        style.check_unshared(ax)
    for (name, _), sample, outline, motion in zip(every, samples, outlines, motions, strict=True):
        draw_walls(ax, outline, colors=style.FAINT, linewidths=1, zorder=1)
        moved = outline.across(sample.s) + factor * motion
        x, y = style.strung(moved[..., 0]), style.strung(moved[..., 1])
        singular = style.strung(sample.singular("uy")[..., 0], False)
        look = style.next_style(ax, name, linewidth=1.0 if is_stiffener(sample.outline).any() else 1.5)
        style.curve(ax, x, y, np.zeros_like(singular), singular, look)
    style.key(ax, "unloaded", color=style.FAINT, linewidth=1)

    size = f"drawn \u00d7 {number(factor)}"
    if not any(sample.singular("uy").any() for sample in samples):
        size = f"greatest {amount(peak, LENGTH, units, 3)}, {size}" if peak else "none"
    what = "Displacement" if rigid else "Distortion"
    style.section_frame(ax, units, f"{what} at z = {amount(z, LENGTH, units)}: {size}")
    style.legend(ax)
    return ax


def _motion(result: Result, sample: Sample, rigid: bool) -> Array:
    """(walls, s, 2): ux and uy at the sample's one section."""
    in_plane = _in_plane(sample) if rigid else distortion(result, sample)
    return in_plane[:, :, 0]


def _in_plane(lines: Lines) -> Array:
    """(..., z, 2): ux and uy, in the axes of each section."""
    return np.stack([lines.value("ux"), lines.value("uy")], axis=-1)


def distortion(result: Result, lines: Lines) -> Array:
    """(..., z, 2): ux and uy, less the rigid motion nearest to those of the nodes, by least squares."""
    # As complex numbers x + i y, in which a small turn moves the place r by i turn r.
    u, r = (a[..., 0] + 1j * a[..., 1] for a in (_in_plane(lines), in_sections(result, lines)))
    walls, s = np.broadcast_arrays(lines.wall, lines.s)
    at_node = [(walls == wall) & (s == end) for (wall, end), *_ in lines.outline.walls_at]
    nodes = np.any(at_node, axis=0)
    u = u - u[nodes].mean(axis=0)
    r = r - r[nodes].mean(axis=0)

    moment = (r[nodes].conj() * u[nodes]).imag.sum(axis=0)  # the sum of r x u
    polar = (abs(r[nodes]) ** 2).sum(axis=0)
    turn = moment / polar
    left = u - 1j * turn * r
    return np.stack([left.real, left.imag], axis=-1)


def most_distorted(result: Result) -> float:
    """The z at which the `distortion` is greatest."""
    lines = survey(result)
    sizes = np.linalg.norm(distortion(result, lines), axis=-1)
    return float(lines.z[sizes.max(axis=0).argmax()])


def magnification(room: float, peak: float, given: float | None) -> float:
    """`given`, or else the round factor that draws `peak` at most `room` long."""
    if given is not None:
        if not 0 <= given < math.inf:
            raise InputError(f"is {given:g}; give a finite factor, 0 or more", "magnify")
        return given
    return round_below(room / peak) if peak else 1.0
