"""Putting stiffeners on their walls: as smeared ribs, or as walls of their own."""

import math
from collections.abc import Collection
from itertools import count as counting
from itertools import pairwise

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.model.drawing import Drawing, Point, WholeWall, distances_along
from boxstrip.model.loops import cells, sides
from boxstrip.model.stiffeners import Stiffeners
from boxstrip.model.troughs import effective_torsion
from boxstrip.model.walls import Plate, Ribs

MOST_AS_WALLS = 500  # stiffeners in a section


def stiffened(bare: Drawing, names_in_use: Collection[str]) -> Drawing:
    """The drawing with its stiffeners. Their nodes and walls come after all the others."""
    points, walls = dict(bare.points), list(bare.walls)
    prefix, placed = _free_prefix(names_in_use), 0
    size = float(np.ptp(list(points.values()), axis=0).max())
    in_cells = _sides_in_cells(bare)
    for i, wall in enumerate(bare.walls):
        row = wall.stiffeners
        if row is None or row.count == 0:
            continue
        # Rounded, so that mirrored walls get the very same ribs.
        width = float(f"{distances_along(points, wall.chain)[-1]:.13g}")
        _check(wall, row, width, placed, size)
        side = _side(bare, wall, row, in_cells)
        if not row.as_walls:
            walls[i] = wall._replace(plate=wall.plate._replace(ribs=_ribs(row, wall.plate.t, width, side)))
            continue
        names = [f"{prefix}{placed + k}" for k in range(row.number_on(width))]
        walls[i], legs = _as_walls(points, wall, row, side, names)
        walls += [WholeWall(leg, _stiffeners_key(wall), host=i) for leg in legs]
        placed += len(names)
    return Drawing(points, walls, bare.booms)


def _stiffeners_key(wall: WholeWall) -> str:
    """Where a wall's stiffeners were given."""
    short_form = {"top": "top_stiffeners", "bottom": "bottom_stiffeners", "webs": "web_stiffeners"}
    return short_form.get(wall.key, f"{wall.key}.stiffeners")


def _check(wall: WholeWall, row: Stiffeners, width: float, placed: int, size: float) -> None:
    key = _stiffeners_key(wall)
    if row.depth > size:
        problem = f"exceeds the whole section ({size:.10g} across)"
        raise InputError(f"{problem}; give every length in the same unit", f"{key}.depth")
    if wall.plate.ribs is not None:
        raise InputError("takes the place of ribs, and the wall has both; remove one", key)
    try:
        row.check_fit(width, f"{wall.plate.a}-{wall.plate.b}")
    except InputError as error:
        raise InputError(error.problem, f"{key}.{error.key}") from None
    if row.as_walls and placed + row.number_on(width) > MOST_AS_WALLS:
        problem = f"makes walls of more than {MOST_AS_WALLS} stiffeners"
        raise InputError(f"{problem}; remove it, to smear them", f"{key}.as_walls")


def _free_prefix(names: Collection[str]) -> str:
    """S, unless a node is already named as S1a; then SS, and so on."""
    taken = {name[:-1].rstrip("0123456789") for name in names if name[-2:-1].isdigit() and name[-1] in "abcd"}
    return next("S" * n for n in counting(1) if "S" * n not in taken)


def _ribs(row: Stiffeners, plate_t: float, width: float, side: int) -> Ribs:
    """The row spread over the whole wall, which so has the area that it would with real stiffeners."""
    area, centroid, inertia = row.profile.constants()
    torsion = effective_torsion(row, plate_t, row.spacing_on(width)) if row.shape == "trough" else None
    ribs = Ribs(
        area=area,
        spacing=width / row.number_on(width),
        eccentricity=side * centroid,
        inertia=inertia,
        torsion=None if np.ndim(plate_t) else torsion,
        tip=side * row.tip,
    )
    return ribs.model_copy(update={"torsion": torsion}) if np.ndim(plate_t) else ribs  # a batch's column


def _as_walls(
    points: dict[str, Point], wall: WholeWall, row: Stiffeners, side: int, names: list[str]
) -> tuple[WholeWall, list[Plate]]:
    """The wall split at the stiffeners' feet, and their own walls. Their nodes are added to `points`."""
    host, profile = wall.plate, row.profile
    distances = distances_along(points, wall.chain)
    x, y = np.array([points[name] for name in wall.chain]).T
    inner = dict(zip(wall.inner, distances[1:-1], strict=True))
    spacing = row.spacing_on(distances[-1])
    reach = max(row.t, *(along for along, out in profile.corners.values() if not out))

    def on_wall(distance: float) -> Array:
        return np.array([np.interp(distance, distances, x), np.interp(distance, distances, y)])

    legs = []
    for k, name in enumerate(names):
        middle = distances[-1] / 2 + (k - (len(names) - 1) / 2) * spacing
        # Over a crown, it stands square to the chord between its feet.
        before, after = on_wall(middle - reach), on_wall(middle + reach)
        kinked = any(abs(distance - middle) < reach for distance in distances[1:-1])
        piece = int(np.searchsorted(distances, middle)) - 1
        run = after - before if kinked else np.array([np.diff(x)[piece], np.diff(y)[piece]])
        tangent = run / math.hypot(*run)
        normal = side * np.array([-tangent[1], tangent[0]])
        base = (before + after) / 2 if row.shape == "trough" else on_wall(middle)

        nodes = {}
        for corner, (along, out) in profile.corners.items():
            # A foot that all but meets a node takes that node, and leaves no sliver of wall.
            near = [node for node in wall.inner if not out and abs(inner[node] - middle - along) < row.t / 2]
            nodes[corner] = near[0] if near else name + corner
            if near:
                continue
            xy = base + along * tangent + out * normal if out else on_wall(middle + along)
            points[name + corner] = float(xy[0]), float(xy[1])
            if not out:
                inner[name + corner] = middle + along
        for a, b, t in profile.legs:
            legs.append(
                Plate(nodes[a], nodes[b], t, E=host.E, nu=host.nu, alpha=host.alpha, density=host.density)
            )
    return wall._replace(inner=tuple(sorted(inner, key=inner.__getitem__))), legs


def _side(drawing: Drawing, wall: WholeWall, row: Stiffeners, in_cells: set[tuple[str, str]]) -> int:
    """1 for the left of the wall, and -1 for its right."""
    if row.side in ("left", "right"):
        return 1 if row.side == "left" else -1
    pieces = list(pairwise(wall.chain))
    more_on_left = sum(((a, b) in in_cells) - ((b, a) in in_cells) for a, b in pieces)
    inside = int(np.sign(more_on_left)) or _toward_the_middle(drawing, wall)
    return -inside if row.side == "outside" else inside


def _toward_the_middle(drawing: Drawing, wall: WholeWall) -> int:
    """The side of a wall that no cell decides: under a deck, above a bottom flange, and inward of a web."""

    def run_of(each: WholeWall) -> Array:
        return np.subtract(drawing.points[each.plate.b], drawing.points[each.plate.a])

    xy = np.array(list(drawing.points.values()))
    run = run_of(wall)
    from_middle = drawing.points[wall.plate.a] + run / 2 - (xy.min(axis=0) + xy.max(axis=0)) / 2
    rounding = 1e-9 * np.ptp(xy, axis=0).max()
    if abs(run[1]) > abs(run[0]):
        return int(np.sign(run[1])) * (1 if from_middle[0] > rounding else -1)
    has_webs = any(abs(dy) > abs(dx) for dx, dy in map(run_of, drawing.walls))
    return int(np.sign(run[0])) * (1 if has_webs and from_middle[1] < -rounding else -1)


def _sides_in_cells(drawing: Drawing) -> set[tuple[str, str]]:
    """The pairs of nodes that have a closed cell on their left."""
    names = list(drawing.points)
    ends = [(names.index(a), names.index(b)) for wall in drawing.walls for a, b in pairwise(wall.chain)]
    loops = cells(np.array(list(drawing.points.values())), ends)
    return {(names[a], names[b]) for loop in loops for a, b in sides(loop)}
