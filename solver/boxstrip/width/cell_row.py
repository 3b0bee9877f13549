"""A section read as the papers see it: a row of webs between two level flanges.

The row is found from the geometry, whatever the nodes are called. Every wall is scaled by its modular ratio.
"""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.formulas.cell import Flange, Plate, Ribs, Transverse, stiffening
from boxstrip.formulas.nakai import Deck
from boxstrip.formulas.validity import note
from boxstrip.model.planar import pieces
from boxstrip.section.outline import Outline, Plates
from boxstrip.section.panels import Panel, panel_name, panels

FLANGES: tuple[Flange, Flange] = ("top", "bottom")
LEVEL = 1e-3  # of the depth: how far a node may lie off a flange's level or a web's line


class Sheet(NamedTuple):
    """One flange panel."""

    name: str
    nodes: tuple[str, ...]  # from left to right
    x: Array  # of those nodes
    plate: Plate
    modular: float

    @property
    def width(self) -> float:
        return float(self.x[-1] - self.x[0])

    @property
    def rib_share(self) -> float:
        return float(self.plate.ribs.area / (self.plate.ribs.spacing * self.plate.t))


@dataclass(frozen=True)
class Row:
    """Webs and the panels between them, from the left. A bay without a bottom plate has None there."""

    h: float
    nu: float
    transverse: Transverse
    x: Array  # (flange, webs)
    t_w: Array  # (webs,) of an upright web with the same area
    lumps: Array  # (flange, webs) booms, and the bottom flanges of I-girders
    top: list[Sheet]
    bottom: list[Sheet | None]
    overhangs: dict[int, Sheet]  # by side: 0 is the left, -1 the right

    def area(self, sheet: Sheet) -> float:
        return sheet.width * float(sheet.plate.moments(stiffening(self.nu, self.transverse))[0])

    @property
    def upright(self) -> Array:
        return abs(self.x[0] - self.x[1]) <= LEVEL * self.h

    @property
    def F_1(self) -> Array:
        """The area at the top of each web, with the overhangs lumped whole."""
        areas = self.lumps[0].copy()
        for side, sheet in self.overhangs.items():
            areas[side] += self.area(sheet)
        return areas

    def cells(self, flange: Flange) -> list[Sheet]:
        """One flange of a row that the I-girder method covers."""
        floor = [sheet for sheet in self.bottom if sheet]
        if not floor or len(floor) < len(self.top):
            where = f"the bay under {self.top[self.bottom.index(None)].name}" if self.top else "the section"
            raise _refusal(f"{where} is open, and the I-girder method needs a row of closed cells")
        if not self.upright.all():
            web = self.upright.argmin() + 1
            raise _refusal(f"web {web} from the left slopes, and the I-girder method needs rectangular cells")
        sheets = self.top if flange == "top" else floor
        if len({sheet.modular for sheet in sheets}) > 1:
            raise _refusal(
                f"the {flange} flange is of more than one material, and the I-girder method's is of one"
            )
        return sheets

    def deck(self) -> Deck:
        top, bottom = ([sheet.plate for sheet in self.cells(flange)] for flange in FLANGES)
        widths = np.diff(self.x[0])
        return Deck(widths, self.h, self.t_w, top, bottom, self.F_1, self.lumps[1], self.nu, self.transverse)


def row_of(outline: Outline, transverse: Transverse = "restrained") -> Row:
    """The row that a section forms, or an InputError that says why it forms none."""
    x, y = outline.xy.T
    h, ends = float(np.ptp(y)), np.array(outline.ends)
    level = np.select([y.max() - y <= LEVEL * h, y - y.min() <= LEVEL * h], [0, 1], -1)
    flat = (level[ends[:, 0]] == level[ends[:, 1]]) & (level[ends[:, 0]] >= 0)
    if flat.all():
        raise _refusal("the section has no web")
    piece = np.array(pieces(len(x), ends[~flat]))[ends[:, 0]]
    chains = [np.flatnonzero(~flat & (piece == root)) for root in np.unique(piece[~flat])]
    webs = sorted(
        ((_web_ends(outline, walls, level), walls) for walls in chains), key=lambda web: x[web[0][0]]
    )
    corners = np.array([nodes for nodes, _ in webs]).T  # (flange, webs)

    found = {(panel.nodes[0], panel.nodes[-1]): panel for panel in panels(outline)}
    sheets = {nodes: _sheet(outline, panel, level[nodes[0]]) for nodes, panel in found.items()}
    top, bottom = ([sheets.pop(pair, None) for pair in pairwise(nodes)] for nodes in corners.tolist())
    outer = {0: corners[0, 0], -1: corners[0, -1]}
    overhangs = {side: sheets.pop(pair) for side in outer for pair in found if pair[side + 1] == outer[side]}
    if None in top or not (top or overhangs):
        raise _refusal("the top flange does not run across every web, as the papers' deck does")

    t, E, nu, ribs = outline.plates.t, outline.plates.E, outline.plates.nu, outline.plates.rib_area
    deck_nu = float(next(nu[panel.walls[0]] for (left, _), panel in found.items() if level[left] == 0))
    note(
        nu != deck_nu,
        f"the walls differ in Poisson's ratio; the papers' formulas take the deck's, {deck_nu:g}",
    )
    k = stiffening(deck_nu, transverse)
    areas = E / outline.E * (k * t + ribs) * outline.widths
    lumps = outline.booms[corners]
    for pair in sheets:  # what is left stands out from the foot of a web
        lumps[1, np.isin(corners[1], pair)] += areas[list(found[pair].walls)].sum()
    if stray := set(np.flatnonzero(outline.booms)) - set(corners.ravel()):
        name = outline.names[min(stray)]
        raise _refusal(f"the boom at {name} is not where a web meets a flange; smear it as ribs")
    t_w = np.array([areas[walls].sum() / (k * h) for _, walls in webs])
    return Row(h, deck_nu, transverse, x[corners], t_w, lumps, [s for s in top if s], bottom, overhangs)


def scaled(plate: Plate, factor: float) -> Plate:
    """The plate with every area times `factor`."""
    r = plate.ribs
    return Plate(factor * plate.t, Ribs(factor * r.area, r.spacing, r.eccentricity, factor * r.inertia))


def _web_ends(outline: Outline, walls: Array, level: Array) -> tuple[int, int]:
    """The top and the bottom node of connected walls that lie in neither flange."""
    nodes = np.unique(np.array(outline.ends)[walls])
    nodes = nodes[outline.xy[nodes, 1].argsort()]
    run = outline.xy[nodes[-1]] - outline.xy[nodes[0]]
    straight = outline.widths[walls].sum() <= (1 + LEVEL**2) * np.hypot(*run)
    if not (straight and level[nodes[-1]] == 0 and level[nodes[0]] == 1):
        flattest = walls[abs(outline.normals[walls, 1]).argmax()]
        raise _refusal(
            f"wall {outline.wall_name(flattest)} is neither in a level flange nor in a straight web of the "
            "full depth; the papers have no crossfall, and their stiffeners are smeared as ribs"
        )
    plates = outline.plates
    in_plane = np.column_stack([plates.t, plates.E, plates.nu, plates.rib_area])
    _check_uniform(outline, walls.tolist(), in_plane[walls])
    return int(nodes[-1]), int(nodes[0])


def _sheet(outline: Outline, panel: Panel, level: int) -> Sheet:
    walls = list(panel.walls)
    inward = np.sign(outline.normals[:, 1]) * (1 if level else -1)
    plates = outline.plates._replace(rib_offset=outline.plates.rib_offset * inward)
    _check_uniform(outline, walls, np.column_stack(plates)[walls])
    first = Plates(*(column[walls[0]].item() for column in plates))
    E = float(first.E)
    ribs = Ribs(first.rib_area, 1.0, first.rib_offset, first.rib_inertia)
    plate = scaled(Plate(first.t, ribs), E / outline.E)
    names = tuple(outline.names[node] for node in panel.nodes)
    return Sheet(panel_name(outline, panel), names, outline.xy[list(panel.nodes), 0], plate, E / outline.E)


def _check_uniform(outline: Outline, walls: list[int], plates: Array) -> None:
    differs = ~np.isclose(plates, plates[0], atol=0).all(axis=1)
    if differs.any():
        first, other = (outline.wall_name(walls[i]) for i in (0, int(differs.argmax())))
        raise _refusal(
            f"walls {first} and {other} differ, and the papers give a web or a panel one thickness, one "
            "material and one kind of rib"
        )


def _refusal(problem: str) -> InputError:
    return InputError(problem, "section")
