"""Generalized forces and displacements along the girder."""

import numpy as np
from matplotlib.axes import Axes

from boxstrip.analyses.distortion import distortional_forces, distortional_shapes
from boxstrip.errors import InputError
from boxstrip.plots._common import diagram, style
from boxstrip.plots._common.annotations import Tags
from boxstrip.plots._common.canvas import axes, plain
from boxstrip.plots._common.labels import FORCE, LENGTH, MOMENT, captioned, label, number
from boxstrip.plots._common.overlay import Results, named, one_of, units_of
from boxstrip.plots._common.readings import places
from boxstrip.plots._common.walls import draw_walls, outline_of, outward, segments
from boxstrip.plots.along import finish
from boxstrip.results.result import Result


def plot_generalized(results: Results, name: str, coordinate: str, *, ax: Axes | None = None) -> Axes:
    """Graph one of Vlasov's generalized displacements or forces along the girder.

    Parameters
    ----------
    results : Result, or a list or dict of them
        A dict's keys go in the legend.
    name : {"U", "V", "M", "Q"}
        As in `Result.generalized`.
    coordinate : str
        One of `result.matrices.u` for U and M, such as "u T1", or of `result.matrices.v` for V and Q.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the name or the coordinate is unknown, or a girder is not prismatic.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> result = bs.solve(bs.read_case("cantilever_4.toml"), theory="hinged", order=4)
    >>> ax = plots.plot_generalized(result, "M", "u T1")
    >>> ax.get_title("left")
    'Generalized force on u T1'
    """
    every, name, ax = named(results), one_of(name, list("UVMQ"), "generalized quantity"), axes(ax)
    for text, result in every:
        result.case.require_prismatic("a generalized force")
        known = result.matrices.u if name in "UM" else result.matrices.v
        z, coordinate = places(result), one_of(coordinate, known, f"coordinate of {name}")
        values = getattr(result.generalized(z), name)[:, known.index(coordinate)]
        ax.plot(z, values, **style.next_style(ax, text))
    turns = coordinate.startswith(("theta", "beta"))
    if name in "MQ":
        what, pattern = "force", MOMENT if turns else FORCE
    else:
        what, pattern = "displacement", "rad" if turns else LENGTH
    if coordinate.startswith("beta slope"):
        pattern = ""
    ylabel = captioned(name, pattern, units_of(every))
    finish(ax, every, ylabel, plain(f"Generalized {what} on {coordinate}"))
    return ax


def plot_distortional_force(results: Results, shape: int | None = None, *, ax: Axes | None = None) -> Axes:
    """Graph one of the `distortional_forces`, M_d = int sigma_z phi dA, along the girder.

    Parameters
    ----------
    results : Result, or a list or dict of them
        A dict's keys go in the legend.
    shape : int, optional
        The warping shape phi, counted from 0. By default the one that carries most.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the section has no such shape, the results' walls differ, or a girder is not prismatic.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> result = bs.solve(bs.read_case("cantilever_4.toml"), theory="hinged", order=4)
    >>> ax = plots.plot_distortional_force(result)
    >>> ax.get_title("left")
    'Distortional generalized force, on shape 1'
    """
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
    """Draw a warping shape of distortion on the walls, red where positive.

    It is a length, scaled so that int E phi^2 dA = int E y^2 dA about the centroid.

    Parameters
    ----------
    result : Result
        A solved girder.
    shape : int, optional
        The warping shape phi, counted from 0. By default the one that carries most.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the section has no such shape, or the girder is not prismatic.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> result = bs.solve(bs.read_case("cantilever_4.toml"), theory="hinged", order=4)
    >>> ax = plots.plot_distortional_shape(result, 0)
    >>> ax.get_title("left")
    'Warping shape 0, φ (m)'
    """
    ax = axes(ax)
    outline = outline_of(result.case)
    shape = chosen_shape([result], shape)
    phi = distortional_shapes(outline)[shape]
    values = phi[outline.end_nodes] @ [1 - diagram.ACROSS, diagram.ACROSS]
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
    units = result.case.units
    style.section_frame(ax, units, captioned(f"Warping shape {shape}, φ", LENGTH, units))
    return ax


def chosen_shape(results: list[Result], shape: int | None) -> int:
    """`shape`, once checked; by default the one on which the force is greatest."""
    for result in results:
        result.case.require_prismatic("a distortional force")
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
