"""Did it help? The design stress over each web, by four sets of widths, on girders left out of the fit."""

from collections.abc import Callable, Sequence

import numpy as np

from boxstrip.arrays import Array
from boxstrip.calibration.cross_section import Cut
from boxstrip.formulas.nakai import NO_FACTORS, PAPER, Factors, Load
from boxstrip.formulas.validity import range_notes
from boxstrip.width import codes
from boxstrip.width.cell_row import FLANGES, row_of

METHODS = ("none", "paper", "recalibrated", "en1993")
FOLDS = 10


def left_out_factors(count: int, fit: Callable[[Array], Factors]) -> Sequence[Factors]:
    """For each girder, factors fitted without it. The girders are dealt at random, with a fixed seed, into
    ten groups; `fit` takes the flags of those to use."""
    group = np.random.default_rng(0).permutation(count) % FOLDS
    fitted = [fit(group != k) for k in range(min(count, FOLDS))]
    return [fitted[k] for k in group]


def design_stresses(cut: Cut, load: Load, recalibrated: Factors) -> Array:
    """(METHODS, flange, web), by the I-girder method. The code's widths go with plates of modulus E."""
    with range_notes():  # how the factors fare outside their range is the very question
        papers = [
            [cut.deck.stress(cut.line, cut.z, load, factors, flange).webs for flange in FLANGES]
            for factors in (NO_FACTORS, PAPER, recalibrated)
        ]
        l = float(cut.line.beam.length)
        held = {0.0: True} if cut.line.support == "cantilever" else {0.0: False, l: False}
        beta = [
            [codes.en1993(held, l, cut.z, cell.width / 2, cell.rib_share) for cell in cut.row.cells(flange)]
            for flange in FLANGES
        ]
        deck, M = row_of(cut.outline, "free").deck(), cut.line.moment(cut.z)
        code = [
            deck.stress_with(M, beta[i], 1.0, flange, beta[1 - i]).webs for i, flange in enumerate(FLANGES)
        ]
    modular = np.array([[cut.row.cells(flange)[0].modular] for flange in FLANGES])
    return modular * np.array([*papers, code])
