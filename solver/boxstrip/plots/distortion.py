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
from boxstrip.plots._common.walls import draw_walls, reach
from boxstrip.results.grid import Sample, sections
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
    """The distorted section at `z`, by default where it distorts most. Unless `rigid`, the rigid motion that
    best fits the nodes is taken out, as it would dwarf the distortion. Results share one magnification."""
    every = named(results)
    z, units = most_distorted(every[0][1]) if z is None else z, units_of(every)
    samples = [Sample(result, np.linspace(0, 1, 33), z) for _, result in every]
    motions = [
        (sample.displacements[..., :2] if rigid else distortion(sample))[:, :, 0] for sample in samples
    ]
    peak = max(float(np.hypot(*motion.T).max()) for motion in motions)
    peak *= peak > NOTHING * max(result.summary["scale"]["uy"] for _, result in every)
    factor = magnification(0.7 * reach(samples[0].outline), peak, magnify)

    ax = axes(ax)
    if magnify is None:
        style.check_unshared(ax)
    for (name, _), sample, motion in zip(every, samples, motions, strict=True):
        draw_walls(ax, sample.outline, colors=style.FAINT, linewidths=1, zorder=1)
        x, y = (style.strung(a) for a in np.moveaxis(sample.points[:, :, 0, :2] + factor * motion, -1, 0))
        singular = style.strung(sample["uy"].singular[..., 0], False)
        style.curve(ax, x, y, np.zeros_like(singular), singular, style.next_style(ax, name))
    style.key(ax, "unloaded", color=style.FAINT, linewidth=1)
    size = f"greatest {amount(peak, LENGTH, units, 3)}, drawn \u00d7 {number(factor)}" if peak else "none"
    if any(sample["uy"].singular.any() for sample in samples):
        size = f"drawn \u00d7 {number(factor)}"
    what = "Displacement" if rigid else "Distortion"
    style.section_frame(ax, units, f"{what} at z = {amount(z, LENGTH, units)}: {size}")
    style.legend(ax)
    return ax


def distortion(sample: Sample) -> Array:
    """(walls, s, z, 2): ux and uy, less the rigid motion nearest to those of the nodes, by least squares."""
    u, r = (a[..., 0] + 1j * a[..., 1] for a in (sample.displacements, sample.points))
    wall, end = np.transpose([walls[0] for walls in sample.outline.walls_at])
    nodes = wall, -end
    u, r = u - u[nodes].mean(axis=0), r - r[nodes].mean(axis=0)
    turn = (r[nodes].conj() * u[nodes]).imag.sum(axis=0) / (abs(r[nodes]) ** 2).sum(axis=0)
    left = u - 1j * turn * r
    return np.stack([left.real, left.imag], axis=-1)


def most_distorted(result: Result) -> float:
    sample = Sample(result, np.linspace(0, 1, 5), sections(result, 60))
    return float(sample.z[np.linalg.norm(distortion(sample), axis=-1).max(axis=(0, 1)).argmax()])


def magnification(room: float, peak: float, given: float | None) -> float:
    """`given`, or else the round factor that draws `peak` at most `room` long."""
    if given is not None:
        if not 0 <= given < math.inf:
            raise InputError(f"is {given:g}; give a finite factor, 0 or more", "magnify")
        return given
    return round_below(room / peak) if peak else 1.0
