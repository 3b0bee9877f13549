"""Where in the section a force acts."""

from collections.abc import Iterator
from typing import Any, NamedTuple, assert_never

from boxstrip.model.loads import ForceLoad, NodeLoad, WallLoad, WeightLoad
from boxstrip.model.section import Section
from boxstrip.section.booms import weighed_with
from boxstrip.section.outline import Ends, Outline


class Share(NamedTuple):
    """A load's force times `amount`, on one wall: at one s, or spread between two."""

    wall: int
    s: tuple[float, float]
    amount: Any
    offset: Any = 0.0  # to the left of the mid-surface

    def nodes(self, ends: Ends) -> tuple[int, ...]:
        """The nodes that it bears on."""
        start, end = self.s
        return ends[self.wall] if start < end else (ends[self.wall][int(start)],)


def shares(section: Section, load: ForceLoad, outline: Outline) -> Iterator[Share]:
    """The parts of a load. The outline's numbers may have a leading axis of cases."""
    if isinstance(load, NodeLoad):
        return (on_node(outline, node, 1.0) for node in section.nodes_like(load.node))
    if isinstance(load, WallLoad):
        return _on_walls(section, load, outline)
    if isinstance(load, WeightLoad):
        return _by_volume(section, load, outline)
    assert_never(load)


def on_node(outline: Outline, node: int, amount: Any) -> Share:
    """The share that acts on a node."""
    wall, end = outline.walls_at[node][0]
    return Share(wall, (end, end), amount)


def _on_walls(section: Section, load: WallLoad, outline: Outline) -> Iterator[Share]:
    for wall, (start, end) in section.stretches(load.wall, load.s):
        yield Share(wall, (start, end), (end - start) * outline.widths[..., wall])


def _by_volume(section: Section, load: WeightLoad, outline: Outline) -> Iterator[Share]:
    walls, plates = section.walls_with_stiffeners(load.walls), outline.plates
    areas, offsets = plates.volume * outline.widths, plates.centroid_offset
    for wall in walls:
        if section.plates[wall].lacing:  # its bars hang from their two chords
            yield from (Share(wall, (end, end), areas[..., wall] / 2) for end in (0, 1))
        else:
            yield Share(wall, (0.0, 1.0), areas[..., wall], offsets[..., wall])
    for node in dict.fromkeys(node for node, _ in section.placed_booms):
        fellows = weighed_with(outline, node)
        weighed = fellows[..., walls].sum(axis=-1) / fellows.sum(axis=-1)
        yield on_node(outline, node, outline.booms[..., node] * weighed)
