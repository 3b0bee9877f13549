"""Which values of a stress diagram are written on it, and where."""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.plots._common import diagram
from boxstrip.plots._common.annotations import Tags
from boxstrip.plots._common.labels import number
from boxstrip.plots._common.walls import is_flange, main_nodes
from boxstrip.plots.cut import Cut


def tag_values(tags: Tags, cut: Cut, drawn: Array, unit: Array, colour: str, *, every: bool) -> None:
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
        toward = _side_of_tag(cut, wall, at, np.sign(value) * unit[wall])
        tags.add(number(value), drawn[wall, at], toward, optional=True, color=colour)


def _side_of_tag(cut: Cut, wall: int, at: int, ordinate: Array) -> Array:
    """Beyond the ordinate. At the end of a web it leans toward the web, or it would pass for the flange's."""
    if not ordinate.any():
        return np.array([0.0, -1.0])
    outline = cut.outline
    inward = {0.0: 1, 1.0: -1}.get(cut.s[at], 0) * (not is_flange(outline)[wall])
    return np.asarray(ordinate / np.hypot(*ordinate) + inward * outline.runs[wall] / outline.widths[wall])


def _places_to_tag(cut: Cut, every: bool) -> list[tuple[int, int]]:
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
            between = [cut.nearest(0.5)] if cut.singular[wall].any() else [values.argmax(), values.argmin()]
            ends = np.array([0, count - 1])[main[wall]]
            places |= {(wall, int(at)) for at in (*ends, *(between if main[wall].all() else ()))}
    priority = abs(cut.value) * np.where(is_flange(cut.outline), 1.1, 1)[:, None]
    return sorted(places, key=lambda place: (-priority[place], place))
