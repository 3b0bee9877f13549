"""Measured stresses from a CSV file: a row for each gauge, with its flange, its x and its sigma."""

from os import PathLike

import numpy as np

from boxstrip.arrays import Array
from boxstrip.calibration.cross_section import Cut, Profiles
from boxstrip.errors import InputError, in_file
from boxstrip.formulas.reduction import Profile, split
from boxstrip.formulas.validity import note, one_of
from boxstrip.io.csv_table import Table, read_table
from boxstrip.width.cell_row import FLANGES, TOP

ON_WEB = 0.01  # of half the web spacing


def read_gauges(path: str | PathLike[str], cut: Cut) -> Profiles:
    """The profiles of each flange that has gauges. If there is a column z, only this section's rows count."""
    table = read_table(path)
    with in_file(path):
        flanges = np.array([name.casefold() for name in table.text("flange")])
        for flange, line in zip(flanges.tolist(), table.lines, strict=True):
            one_of(f"line {line}, column flange", flange, FLANGES)
        name = next(filter(table.find, ("sigma", "sigma_z", "stress")), "sigma")
        x = table.numbers("x")
        sigma = table.numbers(name, np.nan)
        lines = np.array(table.lines)
        here = _at_section(table, cut)
        dead = ", ".join(map(str, lines[here & np.isnan(sigma)]))
        note(bool(dead), f"gauges without a reading are left out: line {dead}")
        used = here & ~np.isnan(sigma) & _on_cells(cut, x, flanges == "top", here, lines)
        if not used.any():
            raise InputError("has no reading between the outer webs; add some", name)
        chosen = {flange: used & (flanges == flange) for flange in FLANGES}
        return {
            flange: _split(cut, flange, x[rows], sigma[rows]) for flange, rows in chosen.items() if rows.any()
        }


def _at_section(table: Table, cut: Cut) -> Array:
    if not table.find("z"):
        return np.full(len(table), True)
    z = table.numbers("z")
    here = abs(z - cut.z) <= ON_WEB * cut.deck.b.min()
    if not here.any():
        known = ", ".join(f"{place:g}" for place in np.unique(z)[:12])
        raise InputError(f"no gauge is at z = {cut.z:g}; choose the section from {known}", "z")
    return here


def _on_cells(cut: Cut, x: Array, top: Array, here: Array, lines: Array) -> Array:
    """Which gauges are between the outer webs. The others must be on an overhang."""
    left_slack, right_slack = ON_WEB * cut.deck.b[[0, -1]]

    def between(low: float, high: float) -> Array:
        return (x >= low - left_slack) & (x <= high + right_slack)

    left, right = cut.row.x[TOP, [0, -1]]
    nodes_x = cut.outline.xy[:, 0]
    inside = between(left, right)
    on_deck = top & between(nodes_x.min(), nodes_x.max())
    stray = here & ~inside & ~on_deck
    if stray.any():
        first = stray.argmax()
        problem = f"{x[first]:g} is off the flange; use the case's own x, which has the outer webs at"
        raise InputError(f"{problem} {left:g} and {right:g}", f"line {lines[first]}, column x")
    note(here & ~inside, "gauges on an overhang are left out")
    return inside


def _split(cut: Cut, flange: str, x: Array, sigma: Array) -> list[Profile]:
    try:
        return split(cut.deck, x, sigma, ON_WEB, origin=cut.row.x[TOP, 0])
    except InputError as error:
        raise InputError(error.problem, f"{flange} flange") from None
