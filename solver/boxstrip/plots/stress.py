"""The stress at one section, around it or across a flange, beside beam theory."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from boxstrip.arrays import Array
from boxstrip.model.case import Units
from boxstrip.plots._common import diagram, style
from boxstrip.plots._common.annotations import Tags
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.diagram import ACROSS
from boxstrip.plots._common.labels import LENGTH, amount, label, number
from boxstrip.plots._common.overlay import Results, named, one_of, units_of
from boxstrip.plots._common.readings import oriented, remembered, with_patches
from boxstrip.plots._common.style import BEAM, COMPRESSION, DOUBTFUL, GREY, INK, NOTHING, TENSION, key, strung
from boxstrip.plots._common.walls import draw_walls, flange_walls, is_flange, main_nodes, segments, senses
from boxstrip.plots.along import peak_of
from boxstrip.results.grid import Sample
from boxstrip.results.result import Result
from boxstrip.section.outline import Outline
from boxstrip_kernels.fields import QUANTITIES


class _Cut(NamedTuple):
    """One result at one section. The arrays are (walls, s)."""

    name: str
    outline: Outline
    s: Array
    x: Array
    value: Array
    doubtful: Array
    singular: Array
    beam: Array | None
    peak: float


def plot_stress(
    results: Results,
    z: float | None = None,
    quantity: str = "sigma_z",
    *,
    gauge: float = 0.0,
    ax: Axes | None = None,
) -> Axes:
    """Draw a field on the walls at one section, red where positive. sigma_z has beam theory's beside it.

    Results given together share one scale. A curve is dotted where it is in doubt, and ringed at singular
    places. Stiffeners that are too many for ordinates are coloured by sign, and their extremes are given.

    Parameters
    ----------
    results : Result, or a list or dict of them
        A dict's keys go in the legend.
    z : float, optional
        By default where the quantity peaks in the first result, clear of singular sections.
    quantity : str
        Any that `Result.field` takes. tau is positive toward +x in a flange and +y in a web, and plate
        moments with tension on top or on the left.
    gauge : float
        The length along z to average over.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the quantity is unknown, `z` is off the girder, or `ax` already holds a result.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> result = bs.solve(bs.read_case("cantilever_4.toml"), theory="hinged", order=4)
    >>> ax = plots.plot_stress(result, z=2)
    >>> "beam theory" in ax.get_legend_handles_labels()[1]
    True
    """
    cuts, quantity, units, place = _cuts(results, z, quantity, gauge)
    ax, first, single = axes(ax), cuts[0], len(cuts) == 1
    style.check_unshared(ax)
    tags, peak = Tags(ax), max(cut.peak for cut in cuts)
    scale = diagram.longest(first.outline) / peak if peak else 0.0
    for i, cut in enumerate(cuts):
        outline = cut.outline
        guide = first.value if outline.ends == first.outline.ends else cut.value
        unit = scale * diagram.directions(outline, guide)
        drawn = diagram.tips(outline, cut.value, unit, cut.s)
        full = ~diagram.bare(outline)
        draw_walls(ax, outline, linewidths=np.where(full, 1.5, 0.6))
        tags.avoid(outline.across(np.linspace(0, 1, 5))[~full])
        tags.avoid(segments(outline)[full])
        tags.avoid(drawn[full])
        if i == 0:
            diagram.shade(ax, outline, cut.value, unit, 0.25 if single else 0.1, cut.s)
        look = _style(ax, cut, single)
        look["linewidth"] = 1.1
        if single and peak and not full.all():
            _colour_stiffeners(ax, cut, ~full)
        marks = strung(cut.doubtful[full], False), strung(cut.singular[full], False)
        style.curve(ax, strung(drawn[full, :, 0]), strung(drawn[full, :, 1]), *marks, look)
        if cut.beam is not None:
            beam = diagram.tips(outline, cut.beam, unit, cut.s)[full]
            _draw_beam(ax, cuts, i, strung(beam[..., 0]), strung(beam[..., 1]), look["color"])
            tags.avoid(beam)
        _tag_values(tags, cut, drawn, unit, look["color"], every=single)
    if peak:
        diagram.scale_bar(ax, peak, scale)
        if quantity == "tau":
            _draw_flow(ax, first)
    positive, negative = _sign_words(quantity)
    key(ax, positive, color=TENSION, alpha=0.3, linewidth=7, solid_capstyle="butt")
    key(ax, negative, color=COMPRESSION, alpha=0.3, linewidth=7, solid_capstyle="butt")
    style.section_frame(ax, units, f"{label(quantity, units)} {place}{'' if peak else ': none'}")
    style.legend(ax)
    return ax


def plot_flange_stress(
    results: Results,
    z: float | None = None,
    quantity: str = "sigma_z",
    *,
    flange: str = "top",
    gauge: float = 0.0,
    ax: Axes | None = None,
) -> Axes:
    """Graph a field across a flange at one section, against x. sigma_z has beam theory's beside it.

    Parameters
    ----------
    results : Result, or a list or dict of them
        A dict's keys go in the legend.
    z : float, optional
        By default where the quantity peaks in the first result, clear of singular sections.
    quantity : str
        Any that `Result.field` takes, with the signs of `plot_stress`.
    flange : {"top", "bottom"}
        Which flange.
    gauge : float
        The length along z to average over.
    ax : Axes, optional
        By default those of a new figure.

    Returns
    -------
    Axes

    Raises
    ------
    InputError
        If the quantity is unknown, `z` is off the girder, or the section has no such flange.

    Examples
    --------
    >>> import boxstrip as bs
    >>> from boxstrip import plots
    >>> result = bs.solve(bs.read_case("cantilever_4.toml"), theory="hinged", order=4)
    >>> ax = plots.plot_flange_stress(result, z=0, gauge=1.0)
    >>> ax.get_title("left")
    'Top flange at z = 0 m, mean over 1 m'
    """
    cuts, quantity, units, place = _cuts(results, z, quantity, gauge)
    ax = axes(ax)
    for i, cut in enumerate(cuts):
        walls, look = flange_walls(cut.outline, flange), _style(ax, cut, len(cuts) == 1)
        x = strung(cut.x[walls])
        doubtful = strung(cut.doubtful[walls], False)
        singular = strung(cut.singular[walls], False)
        style.curve(ax, x, strung(cut.value[walls]), doubtful, singular, look)
        if cut.beam is not None:
            _draw_beam(ax, cuts, i, x, strung(cut.beam[walls]), look["color"])
    (left, low), (_, high) = ax.dataLim.get_points()
    least = 0.04 * max(cut.peak for cut in cuts)  # so that an even stress looks even
    ax.update_datalim([(left, (low + high) / 2 + side * least) for side in (-1, 1)])
    if low <= 0 <= high:
        ax.axhline(0, color=INK, linewidth=0.6)
    style.frame(ax, label("x", units), label(quantity, units), f"{flange.capitalize()} flange {place}")
    ax.margins(0.03, 0.08)
    ax.locator_params("x", nbins=6)
    style.grid(ax)
    style.legend(ax)
    return ax


def _cuts(
    results: Results, z: float | None, quantity: str, gauge: float
) -> tuple[list[_Cut], str, Units, str]:
    """Each result at the section; the quantity as it is spelt; the units; and the place in words."""
    every = named(results)
    quantity = one_of(quantity, QUANTITIES, "quantity")
    if z is None:
        z = peak_of(every[0][1], quantity)["z"]
    cuts = [_cut(result, name, z, quantity, gauge) for name, result in every]
    units = units_of(every)
    mean = f", mean over {amount(gauge, LENGTH, units)}" if gauge else ""
    return cuts, quantity, units, f"at z = {amount(z, LENGTH, units)}{mean}"


@remembered
def _cut(result: Result, name: str, z: float, quantity: str, gauge: float) -> _Cut:
    sample = Sample(result, with_patches(ACROSS, result), z, gauge=gauge)
    _, error, singular = (part[..., 0] for part in sample[quantity])
    value = oriented(sample, quantity)[..., 0]
    beam = sample.beam_stress[..., 0] if quantity == "sigma_z" else None
    size = abs(value)
    scale = result.summary["scale"][quantity]
    doubtful = error > DOUBTFUL * max(size[~singular].max(), 0.01 * scale)

    # The picture is scaled to what is sure, but a doubtful value may not run far beyond that.
    sure = size[~doubtful].max(initial=0)
    beam_peak = 0 if beam is None else abs(beam).max()
    peak = float(max(sure, 0.6 * size.max(), beam_peak))
    if peak <= NOTHING * scale:
        peak, value, beam = 0.0, 0 * value, None
    x = sample.points[..., 0, 0]
    return _Cut(name, sample.outline, sample.s, x, value, doubtful, singular, beam, peak)


def _style(ax: Axes, cut: _Cut, single: bool) -> dict[str, Any]:
    """A lone result is black, since red and blue stand for its sign."""
    return style.next_style(ax, cut.name, **({"color": INK} if single and not ax.lines else {}))


def _draw_beam(ax: Axes, cuts: list[_Cut], index: int, x: Array, y: Array, colour: str) -> None:
    """One grey line if beam theory is the same for all the results, or else one in each one's colour."""
    first = cuts[0]
    alike = all(
        np.array_equal(cut.outline.xy, first.outline.xy)
        and cut.outline.ends == first.outline.ends
        and cut.beam is not None
        and first.beam is not None
        and np.allclose(cut.beam, first.beam, rtol=0, atol=2e-3 * first.peak)
        for cut in cuts[1:]
    )
    if index == 0 or not alike:
        ax.plot(x, y, color=GREY if alike else colour, **BEAM)
        key(ax, "beam theory", color=GREY, **BEAM)


def _colour_stiffeners(ax: Axes, cut: _Cut, walls: Array) -> None:
    """Red or blue by sign, and the deeper the greater the value."""
    at = [_index(cut, s) for s in np.linspace(0, 1, 5)]
    points, values = cut.outline.across(cut.s[at])[walls], cut.value[walls][:, at]
    pieces = np.stack([points[:, :-1], points[:, 1:]], axis=2).reshape(-1, 2, 2)
    means = (values[:, :-1] + values[:, 1:]).ravel() / 2
    colours = colormaps[style.SIGNED](0.5 + 0.45 * (means / cut.peak).clip(-1, 1))
    ax.add_collection(LineCollection(list(pieces), colors=colours, linewidths=2.6, zorder=2.9))
    key(ax, "stiffeners: by colour", linestyle="")


def _tag_values(tags: Tags, cut: _Cut, drawn: Array, unit: Array, colour: str, *, every: bool) -> None:
    """The greatest and least values, and with `every` those at the nodes and at the turns between them.
    None that is in doubt is given."""
    given: dict[int, list[float]] = {node: [] for node in range(len(cut.outline.xy))}  # beside each node
    for wall, at in _places_to_tag(cut, every):
        value = cut.value[wall, at]
        end = round(cut.s[at])  # the nearer one
        mid_wall = abs(cut.s[at] - 0.5) < 0.3
        ends = cut.outline.ends[wall]
        nodes = ends if mid_wall else [ends[end]]

        repeats = any(abs(value - other) < 0.12 * cut.peak for node in nodes for other in given[node])
        ringed = not mid_wall and cut.singular[wall, -end]  # it would pass for the ring's value
        slight = abs(value) <= (0.1 if mid_wall else 0.02) * cut.peak
        if repeats or ringed or slight or cut.doubtful[wall, at]:
            continue
        if not mid_wall:
            given[ends[end]].append(value)
        toward = np.sign(value) * unit[wall] if unit[wall].any() else (0, -1)
        tags.add(number(value), drawn[wall, at], toward, optional=True, color=colour)


def _places_to_tag(cut: _Cut, every: bool) -> list[tuple[int, int]]:
    """(wall, index into s), the greatest value first. A flange goes before a web that nearly ties."""
    count = len(cut.s)
    outline, bare = cut.outline, diagram.bare(cut.outline)
    main = main_nodes(outline)[outline.end_nodes] | ~bare.any()  # (walls, 2)
    # The extremes of the walls that have ordinates, of the stiffeners, and of the plates between stiffeners.
    places = set()
    for walls in (~bare, bare, ~bare & ~main.all(axis=1)):
        if walls.any():
            values = np.where(walls[:, None], cut.value, np.nan)
            places |= {divmod(int(i), count) for i in (np.nanargmax(values), np.nanargmin(values))}
    if every:
        for wall, values in enumerate(cut.value):
            between = [_index(cut, 0.5)] if cut.singular[wall].any() else [values.argmax(), values.argmin()]
            ends = np.array([0, count - 1])[main[wall]]
            places |= {(wall, int(at)) for at in (*ends, *(between if main[wall].all() else ()))}
    priority = abs(cut.value) * np.where(is_flange(cut.outline), 1.1, 1)[:, None]
    return sorted(places, key=lambda place: (-priority[place], place))


def _index(cut: _Cut, s: float) -> int:
    return int(abs(cut.s - s).argmin())


def _draw_flow(ax: Axes, cut: _Cut) -> None:
    """Arrowheads on the walls, the way that the shear acts on the face whose normal is +z."""
    outline = cut.outline
    runs = outline.runs * senses(outline)[:, None]
    bare = diagram.bare(outline)
    walls = np.flatnonzero(~bare)
    if bare.any():  # of the narrow plates between stiffeners, only every fourth
        walls = walls[(outline.widths[walls] > 0.05 * outline.size) | (np.arange(len(walls)) % 4 == 0)]
    for wall, start in zip(walls, segments(outline)[walls, 0], strict=True):
        for s in (0.25, 0.75) if outline.widths[wall] > 0.12 * outline.size else (0.5,):
            at = _index(cut, s)
            if abs(value := cut.value[wall, at]) > 0.03 * cut.peak:
                angle = np.degrees(np.arctan2(*(value * runs[wall])[::-1]))
                head: Any = (3, 0, angle - 90)
                ax.plot(
                    *start + cut.s[at] * outline.runs[wall], marker=head, ms=7, mew=0, color=INK, zorder=4
                )


def _sign_words(quantity: str) -> tuple[str, str]:
    if quantity == "tau":
        return "toward +x or +y", "toward \u2212x or \u2212y"
    if quantity in ("m_z", "m_s"):
        return "tension on top or left", "tension below or right"
    return ("tension", "compression") if quantity.startswith("sigma") else ("positive", "negative")
