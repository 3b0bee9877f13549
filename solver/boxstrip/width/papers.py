"""The two papers' widths for each panel of a row, at one section."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from boxstrip.formulas import kondo
from boxstrip.formulas.cell import Cell, Flange
from boxstrip.formulas.nakai import Factors
from boxstrip.formulas.span import Point
from boxstrip.formulas.validity import note
from boxstrip.girder.stations import MERGED
from boxstrip.width.beam import Line
from boxstrip.width.cell_row import BOTTOM, FLANGES, TOP, Row, Sheet, scaled

Entry = tuple[str, str, float]  # panel, method, b_m/b
UNEQUAL = 0.01  # of their mean: webs that differ by more make a section unsymmetric


def by_kondo(row: Row, line: Line, z: float) -> Iterator[Entry]:
    """Kondo, Komatsu and Nakai: the theory, and the practical formula and design table where they apply."""
    if not row.top:
        for sheet in row.overhangs.values():
            tee = kondo.tee(sheet.width, row.h, row.t_w[0], sheet.plate, row.lumps[BOTTOM, 0], row.nu)
            tee = replace(tee, F_1=row.lumps[TOP, 0] / 2, transverse=row.transverse)
            yield from _of_a_cell(sheet, tee, "top", line, z)
        return
    for j, sheets in enumerate(zip(row.top, row.bottom, strict=True)):
        if _twin(row) and j == 1:
            boxes = (_cut(row, i, "top", with_gap=False) for i in (0, 2))
            gap = [kondo.between_boxes(box, sheets[0].width, sheets[0].plate, line, z) for box in boxes]
            yield sheets[0].name, "kondo", float(np.mean(gap))
            continue
        for flange, own in zip(FLANGES, sheets, strict=True):
            if own:
                cell = _cut(row, j, flange)
                if row.upright[j : j + 2].all():
                    yield from _of_a_cell(own, cell, flange, line, z)
                else:  # the paper's box has flanges of one width
                    yield from _of_a_cell(own, kondo.as_pi(cell, flange), "top", line, z)
    for side, sheet in row.overhangs.items():
        box = replace(_cut(row, side % len(row.top), "top"), F_1=row.lumps[TOP, side])
        yield sheet.name, "kondo", float(kondo.overhang(box, sheet.width, sheet.plate, line, z))


def by_nakai(row: Row, line: Line, z: float, factors: Factors) -> Iterator[Entry]:
    """Nakai, Taido and Hayashi: each cell alone, and times zeta if there are several."""
    C = row.deck().widths(line, z)
    methods = {"nakai_cell": C} | ({"nakai": factors.zeta(len(C)) * C} if len(C) > 1 else {})
    for flange in FLANGES:
        for method, ratios in methods.items():
            for sheet, ratio in zip(row.cells(flange), ratios.tolist(), strict=True):
                yield sheet.name, method, ratio


def _twin(row: Row) -> bool:
    return [sheet is not None for sheet in row.bottom] == [True, False, True]


def _cut(row: Row, j: int, flange: Flange, with_gap: bool = True) -> Cell:
    """Bay j, cut out through the middle of the inner webs and made symmetric, as wide as `flange`.
    One of twin boxes keeps both webs, and half the deck between the boxes."""
    both_webs = slice(j, j + 2)
    share = np.ones(len(row.t_w))  # of each web, that belongs to one bay
    F_1 = row.F_1
    if not _twin(row):
        share[1:-1] = 0.5
    elif with_gap:
        F_1[1:3] += row.area(row.top[1]) / 2

    webs = (share * row.t_w)[both_webs]
    t_w = webs.mean()
    F_1 = (share * F_1)[both_webs].mean()
    F_2 = (share * row.lumps[BOTTOM])[both_webs].mean()
    note(
        np.ptp(webs) > UNEQUAL * t_w and len(row.top) == 1,
        "the webs differ, and the formulas of Kondo et al. are for a symmetric section; they take the mean",
    )

    # Each flange keeps its area in the common width.
    deck, floor = row.top[j], row.bottom[j]
    width = floor.width if floor and flange == "bottom" else deck.width
    top = scaled(deck.plate, deck.width / width)
    bottom = scaled(floor.plate, floor.width / width) if floor else None
    return Cell(width / 2, row.h, t_w, top, bottom, F_1, F_2, row.nu, row.transverse)


def _of_a_cell(sheet: Sheet, cell: Cell, flange: Flange, line: Line, z: float) -> Iterator[Entry]:
    yield sheet.name, "kondo", float(cell.width(line, z, flange))
    if line.support != "simple":
        return
    l = float(line.beam.length)
    if abs(z / l - 0.5) <= MERGED:
        note(True, "the design table is for the Japanese L load, whatever the load here")
        yield sheet.name, "kondo_table", float(kondo.design_table(l / cell.b))
    # The practical formulas know a point load at the section, and a load on the whole span.
    P = [load.P for load in line.loads if isinstance(load, Point) and np.abs(load.at - z) <= MERGED * l]
    q = [load.q for load in line.loads if not isinstance(load, Point) and load.extent(l) == (0, l)]
    if len(P) + len(q) == len(line.loads):
        c = kondo.as_pi(cell, flange).constants()
        given = float(c.omega[0]), float(c.kappa[0]), l / cell.b
        if P:
            ratio = kondo.practical_width(*given, "combined", z / l, sum(q) * l / sum(P))
        else:
            ratio = kondo.practical_width(*given, "uniform", z / l)
        yield sheet.name, "kondo_practical", float(ratio)
