"""Generalized forces and displacements along the girder."""

import numpy as np
from matplotlib.axes import Axes

from boxstrip.analyses.distortion import distortional_forces, distortional_shapes
from boxstrip.errors import InputError
from boxstrip.plots._common import diagram, style
from boxstrip.plots._common.annotations import Tags
from boxstrip.plots._common.canvas import axes, plain
from boxstrip.plots._common.labels import FORCE, LENGTH, MOMENT, label, number, unit
from boxstrip.plots._common.overlay import Results, named, one_of, units_of
from boxstrip.plots._common.walls import draw_walls, outline_of, outward, segments
from boxstrip.plots.along import finish, places
from boxstrip.results.result import Result


def plot_generalized(results: Results, name: str, coordinate: str, *, ax: Axes | None = None) -> Axes:
    """U, V, M or Q on one coordinate, such as "u T1"; `result.matrices.u` and `.v` list them."""
    every, name, ax = named(results), one_of(name, list("UVMQ"), "generalized quantity"), axes(ax)
    for text, result in every:
        known = result.matrices.u if name in "UM" else result.matrices.v
        z, coordinate = places(result), one_of(coordinate, known, f"coordinate of {name}")
        values = getattr(result.generalized(z), name)[:, known.index(coordinate)]
        ax.plot(z, values, **style.next_style(ax, text))
    units, turns = units_of(every), coordinate.startswith(("theta", "beta"))
    pattern = (MOMENT if turns else FORCE) if name in "MQ" else "rad" if turns else LENGTH
    suffix = "" if coordinate.startswith("beta slope") else unit(pattern, units)
    what = "force" if name in "MQ" else "displacement"
    finish(
        ax,
        every,
        plain(f"{name} ({suffix})" if suffix else name),
        plain(f"Generalized {what} on {coordinate}"),
    )
    return ax


def plot_distortional_force(results: Results, shape: int | None = None, *, ax: Axes | None = None) -> Axes:
    """M_d = int sigma_z phi dA along the girder, for one distortional warping shape phi, counted from 0.
    By default it is the shape that carries most."""
    every, ax = named(results), axes(ax)
    shape = chosen_shape([result for _, result in every], shape)
    for name, result in every:
        z = places(result)
        values = distortional_forces(result, z)[:, shape]
        case = result.case
        moment = result.summary["scale"]["sigma_z"] * case.section.size**2 * case.section.plates[0].t
        ax.plot(z, values * (abs(values).max() > 1e-8 * moment), **style.next_style(ax, name))
    finish(ax, every, label("Md", units_of(every)), f"Distortional generalized force, on shape {shape}")
    return ax


def plot_distortional_shape(result: Result, shape: int | None = None, *, ax: Axes | None = None) -> Axes:
    """The warping shape phi of `plot_distortional_force`, drawn on the walls."""
    ax, outline, shape = axes(ax), outline_of(result.case), chosen_shape([result], shape)
    phi = distortional_shapes(outline)[shape]
    values = phi[np.array(outline.ends)] @ [1 - diagram.ACROSS, diagram.ACROSS]
    length = diagram.directions(outline, values) * diagram.longest(outline) / abs(phi).max()
    tips, tags = diagram.tips(outline, values, length), Tags(ax)
    draw_walls(ax, outline)
    diagram.shade(ax, outline, values, length)
    ax.plot(style.strung(tips[..., 0]), style.strung(tips[..., 1]), color=style.INK, linewidth=0.6)
    tags.avoid(segments(outline))
    tags.avoid(tips)
    out = outward(outline)
    for value, xy, walls in zip(phi.round(9), outline.xy, outline.walls_at, strict=True):
        outside = [value * length[wall] for wall, _ in walls if value * length[wall] @ out[wall] > 0]
        toward = outside[0] if outside else sum(out[wall] for wall, _ in walls)
        tags.add(number(value), xy + (toward if outside else 0), toward, optional=len(phi) > 16)
    metres = unit(LENGTH, result.case.units)
    style.section_frame(
        ax, result.case.units, plain(f"Warping shape {shape}, φ{f' ({metres})' * bool(metres)}")
    )
    return ax


def chosen_shape(results: list[Result], shape: int | None) -> int:
    outlines = [outline_of(result.case) for result in results]
    if any(outline.ends != outlines[0].ends for outline in outlines):
        raise InputError(
            "the results' walls differ, so their shapes do not match; draw them apart", "section"
        )
    count = min(len(distortional_shapes(outline)) for outline in outlines)
    if shape is None:
        peaks = [abs(distortional_forces(result, places(result))).max(axis=0)[:count] for result in results]
        return int(np.max(peaks, axis=0).argmax())
    if not 0 <= shape < count:
        raise InputError(f"is {shape}, but the section has {count}; count them from 0", "shape")
    return shape
