"""The stress at one section, around it or across a flange, beside beam theory."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from boxstrip.arrays import Array
from boxstrip.model.case import Units
from boxstrip.plots._common import diagram, style
from boxstrip.plots._common.annotations import Tags
from boxstrip.plots._common.canvas import axes
from boxstrip.plots._common.diagram import ACROSS
from boxstrip.plots._common.labels import LENGTH, amount, label, number
from boxstrip.plots._common.overlay import Results, named, one_of, units_of
from boxstrip.plots._common.style import BEAM, COMPRESSION, DOUBTFUL, GREY, INK, TENSION, key, strung
from boxstrip.plots._common.walls import draw_walls, flange_walls, is_flange, segments, senses
from boxstrip.plots.along import peak_of
from boxstrip.results.error_estimate import Estimate
from boxstrip.results.grid import Sample
from boxstrip.results.places import REVERSED
from boxstrip.results.result import Result
from boxstrip.section.outline import Outline
from boxstrip_kernels.fields import QUANTITIES

NOTHING = 1e-6  # of a quantity's scale: less is rounding, and is not magnified to fill the picture


class _Cut(NamedTuple):
    """One result at one section. The arrays are (walls, ACROSS)."""

    name: str
    outline: Outline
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
    places.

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
        drawn = diagram.tips(outline, cut.value, unit)
        draw_walls(ax, outline)
        tags.avoid(segments(outline))
        tags.avoid(drawn)
        if i == 0:
            diagram.shade(ax, outline, cut.value, unit, 0.25 if single else 0.1)
        look = _style(ax, cut, single)
        look["linewidth"] = 1.1
        marks = strung(cut.doubtful, False), strung(cut.singular, False)
        style.curve(ax, strung(drawn[..., 0]), strung(drawn[..., 1]), *marks, look)
        if cut.beam is not None:
            beam = diagram.tips(outline, cut.beam, unit)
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


def oriented(sample: Sample, quantity: str) -> Estimate:
    """A field as if every flange ran toward +x and every web toward +y, so that its sign never flips
    merely because a wall was typed backward."""
    value, error, singular = sample[quantity]
    if REVERSED[QUANTITIES.index(quantity)] < 0:
        value = value * senses(sample.outline)[sample.walls, None, None]
    return Estimate(value, error, singular)


def _cuts(
    results: Results, z: float | None, quantity: str, gauge: float
) -> tuple[list[_Cut], str, Units, str]:
    """Each result at the section; the quantity as it is spelt; the units; and the place in words."""
    every = named(results)
    quantity = one_of(quantity, QUANTITIES, "quantity")
    if z is None:
        z = peak_of(every[0][1], quantity)["z"]
    cuts = [_cut(name, result, z, quantity, gauge) for name, result in every]
    units = units_of(every)
    mean = f", mean over {amount(gauge, LENGTH, units)}" if gauge else ""
    return cuts, quantity, units, f"at z = {amount(z, LENGTH, units)}{mean}"


def _cut(name: str, result: Result, z: float, quantity: str, gauge: float) -> _Cut:
    sample = Sample(result, ACROSS, z, gauge=gauge)
    value, error, singular = (a[..., 0] for a in oriented(sample, quantity))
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
    return _Cut(name, sample.outline, x, value, doubtful, singular, beam, peak)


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


def _tag_values(tags: Tags, cut: _Cut, drawn: Array, unit: Array, colour: str, *, every: bool) -> None:
    """The greatest and least values, and with `every` those at the nodes and at the turns between them.
    None that is in doubt is given."""
    given: dict[int, list[float]] = {node: [] for node in range(len(cut.outline.xy))}  # beside each node
    for wall, at in _places_to_tag(cut, every):
        value = cut.value[wall, at]
        end = round(ACROSS[at])  # the nearer one
        mid_wall = abs(ACROSS[at] - 0.5) < 0.3
        ends = cut.outline.ends[wall]
        nodes = ends if mid_wall else [ends[end]]

        repeats = any(abs(value - other) < 0.12 * cut.peak for node in nodes for other in given[node])
        ringed = not mid_wall and cut.singular[wall, -end]  # it would pass for the ring's value
        slight = abs(value) <= (0.1 if mid_wall else 0.02) * cut.peak
        if repeats or ringed or slight or cut.doubtful[wall, at]:
            continue
        if not mid_wall:
            given[ends[end]].append(value)
        tags.add(number(value), drawn[wall, at], np.sign(value) * unit[wall], optional=True, color=colour)


def _places_to_tag(cut: _Cut, every: bool) -> list[tuple[int, int]]:
    """(wall, index into ACROSS), the greatest value first. A flange goes before a web that nearly ties."""
    count = len(ACROSS)
    places = {divmod(int(i), count) for i in (cut.value.argmax(), cut.value.argmin())}
    if every:
        for wall, values in enumerate(cut.value):
            between = [count // 2] if cut.singular[wall].any() else [values.argmax(), values.argmin()]
            places |= {(wall, int(at)) for at in (0, count - 1, *between)}
    priority = abs(cut.value) * np.where(is_flange(cut.outline), 1.1, 1)[:, None]
    return sorted(places, key=lambda place: (-priority[place], place))


def _draw_flow(ax: Axes, cut: _Cut) -> None:
    """Arrowheads on the walls, the way that the shear acts on the face whose normal is +z."""
    outline = cut.outline
    runs = outline.runs * senses(outline)[:, None]
    for wall, start in enumerate(segments(outline)[:, 0]):
        for at in (16, 32) if outline.widths[wall] > 0.12 * outline.size else (24,):
            if abs(value := cut.value[wall, at]) > 0.03 * cut.peak:
                angle = np.degrees(np.arctan2(*(value * runs[wall])[::-1]))
                head: Any = (3, 0, angle - 90)
                ax.plot(
                    *start + ACROSS[at] * outline.runs[wall], marker=head, ms=7, mew=0, color=INK, zorder=4
                )


def _sign_words(quantity: str) -> tuple[str, str]:
    if quantity == "tau":
        return "toward +x or +y", "toward \u2212x or \u2212y"
    if quantity in ("m_z", "m_s"):
        return "tension on top or left", "tension below or right"
    return ("tension", "compression") if quantity.startswith("sigma") else ("positive", "negative")
