"""One section of one girder, reduced as the paper reduces its gauges."""

from dataclasses import dataclass, field
from os import PathLike
from typing import Any

from boxstrip import progress
from boxstrip.calibration.convergence import LIMIT, settle, unconverged
from boxstrip.calibration.cross_section import Cut, FlangeReduction
from boxstrip.calibration.measured import read_gauges
from boxstrip.errors import InputError
from boxstrip.formulas.validity import note, range_notes
from boxstrip.model.case import Case


@dataclass(frozen=True)
class SectionReduction:
    """One section's factors, and what they rest on. Made by `reduce_section`.

    Attributes
    ----------
    top, bottom : FlangeReduction or None
        Each flange's T, C, zeta, lambda_1 and rho_1; None for a flange without gauges.
    z : float
        The section. A gauge that would run off the girder moves it inward.
    l_over_b : float
        The span over b_1, half the width of the left cell.
    notes : list of str
        What to beware of.
    gauge : float or None
        The length over which the stresses are averaged. This and the rest are None for measured stresses.
    theory, transverse : str or None
        The solver's theory, and whether its plates are "free" or "restrained" across their width.
    order : int or None
        The order of the strips.
    change : float or None
        The most that a factor moves when the order rises by two.
    """

    top: FlangeReduction | None
    bottom: FlangeReduction | None
    z: float
    l_over_b: float
    notes: list[str] = field(default_factory=list)
    gauge: float | None = None
    theory: str | None = None
    transverse: str | None = None
    order: int | None = None
    change: float | None = None

    def to_dict(self) -> dict[str, Any]:
        """What `boxstrip calibrate CASE.toml --json` prints."""
        flanges = {"top": self.top, "bottom": self.bottom}
        return vars(self) | {name: flange and flange.to_dict() for name, flange in flanges.items()}


@progress.task("finding the factors")
def reduce_section(
    case: Case,
    at: float | str,
    *,
    gauge: float | None = None,
    load_case: str | None = None,
    measured: str | PathLike[str] | None = None,
) -> SectionReduction:
    """Find zeta and rho_1 at one section, by equations 21 to 25 of Nakai, Taido and Hayashi (1983).

    Parameters
    ----------
    case : Case
        A row of closed rectangular cells under vertical loads.
    at : float or str
        A z, or a share of the length as "50%".
    gauge : float, optional
        The length along z over which the solver's stresses are averaged. By default a quarter of the widest
        panel at diaphragms, supports and point loads, and nothing elsewhere.
    load_case : str, optional
        One load case or combination. By default all the loads act at once.
    measured : path, optional
        A CSV file with the columns flange, x and sigma, and perhaps z. Its stresses replace the solver's.

    Returns
    -------
    SectionReduction

    Raises
    ------
    InputError
        If the I-girder method does not cover the girder, the section has no moment, or the factors have
        not converged.

    Examples
    --------
    These gauges were made up from the paper's own factors.

    >>> import boxstrip as bs
    >>> case = bs.read_case("four_cell_model.toml")
    >>> found = bs.reduce_section(case, "50%", measured="four_cell_gauges.csv")
    >>> found.top.zeta.round(2).tolist()
    [0.94, 0.97, 0.97, 0.94]
    """
    if measured is not None and gauge is not None:
        raise InputError("is for the solver's stresses, not for measured ones; leave it out", "gauge")
    basis: dict[str, Any] = {}
    with range_notes() as notes:
        cut = Cut(case, at, gauge if measured is None else 0.0, load_case)
        if measured is not None:
            profiles = read_gauges(measured, cut)
        else:
            settled = settle(case, [cut])
            if not settled.change < LIMIT:
                raise unconverged(case, settled.main.order, settled.change, "the factors have")
            profiles, basis = settled.main.profiles[0], basis_of(case)
            basis |= {"gauge": cut.gauge, "order": settled.main.order, "change": settled.change}
        flanges = cut.reduce(profiles)
    l_over_b = float(cut.line.span(cut.z) / cut.deck.b[0])
    return SectionReduction(flanges.get("top"), flanges.get("bottom"), cut.z, l_over_b, notes, **basis)


def basis_of(case: Case) -> dict[str, Any]:
    """The theory, and its plates' freedom across their width. C always takes them as restrained."""
    theory = case.analysis.theory
    note(
        theory != "shell"
        and any(p.ribs and (p.ribs.eccentricity or p.ribs.inertia) for p in case.section.plates),
        f"the {theory} theory puts ribs in the mid-surface, and the I-girder method does not; use shell",
    )
    return {"theory": theory, "transverse": "free" if theory == "shell" else case.analysis.transverse}
