"""A finished calibration, and its HDF5 file."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Any

import h5py
import numpy as np

from boxstrip.calibration.fits import fit_factors
from boxstrip.calibration.records import Girders
from boxstrip.errors import InputError
from boxstrip.formulas.nakai import Factors
from boxstrip.io import hdf5
from boxstrip.model.case import Case


@dataclass(frozen=True, repr=False)
class Calibration:
    """zeta and rho_1 fitted to a family of girders. Made by `calibrate` and `load_calibration`.

    Attributes
    ----------
    summary : dict
        What `boxstrip calibrate --json` prints: the "fits", the "errors" of the design stress, and more.
    girders : Girders
        The arrays of what was found on each solved girder.
    parameters : dict
        For each varied path, its value in every row of the study, failed rows included.
    base : Case
        The study's base case.
    """

    summary: dict[str, Any]
    girders: Girders
    parameters: dict[str, list[Any]]
    base: Case

    def factors(self, support: str = "simple") -> Factors:
        """The factors fitted to every girder, for `Deck.stress` or `compare_widths`.

        Parameters
        ----------
        support : {"simple", "cantilever"}
            One of those that were calibrated.

        Returns
        -------
        Factors

        Raises
        ------
        InputError
            If that support was not calibrated.
        """
        g, s = self.girders, self.index(support)
        return fit_factors(g.cells, g.l_over_b, g.zeta[:, s], g.rho_1[:, s])

    def index(self, support: str) -> int:
        """The place of "simple" or "cantilever" on the support axis of the arrays in `girders`."""
        if support not in self.girders.support:
            fitted = " and ".join(f"'{name}'" for name in self.girders.support)
            raise InputError(
                f"has no factors for '{support}' supports, only for {fitted}; calibrate those too"
            )
        return self.girders.support.index(support)

    def save(self, path: str | PathLike[str]) -> None:
        """Write an HDF5 file at `path`, for `load_calibration`. It replaces only another calibration."""
        summary = self.summary
        with hdf5.creating(path, "calibration") as file:
            file.attrs.update(
                {key: summary[key].replace("\0", "") for key in ("title", "theory", "transverse")}
            )
            file.attrs.update(summary["settings"] | {"supports": " ".join(self.girders.support)})
            hdf5.write(file, "summary", json.dumps(summary), [], "what `boxstrip calibrate --json` prints")
            hdf5.write(file, "input", json.dumps(self.base.to_dict()), [], "the base case, as JSON")
            hdf5.write(
                file, "parameters", json.dumps(self.parameters), [], "each varied path's values, as JSON"
            )
            hdf5.write_record(file, self.girders)
            _write_tables(file, {key: summary[key] for key in ("fits", "errors")})

    def __repr__(self) -> str:
        return f"<Calibration {self.summary['title']!r}: {len(self.girders.girder)} girders>"


def load_calibration(path: str | PathLike[str]) -> Calibration:
    """Read a stored calibration.

    Parameters
    ----------
    path : path
        An HDF5 file from `calibrate` or `Calibration.save`.

    Returns
    -------
    Calibration

    Raises
    ------
    InputError
        If the file is missing, damaged or not a calibration.

    Examples
    --------
    >>> import boxstrip as bs
    >>> study = bs.Study(case=bs.read_case("four_cell_model.toml"), vary={"girder.length": [1000, 2000]})
    >>> fit = bs.calibrate(study, "fit.h5", theory="vlasov", workers=1, supports=["simple"], gauge=1)
    >>> bs.load_calibration("fit.h5").factors() == fit.factors()
    True
    """
    with hdf5.opening(path, "calibration") as file:
        try:
            summary, base, parameters = (
                json.loads(hdf5.read(file[k])) for k in ("summary", "input", "parameters")
            )
        except (TypeError, ValueError):
            raise InputError("is damaged: its summary or input is not JSON; write it again") from None
        return Calibration(summary, hdf5.read_record(file, Girders), parameters, Case(**base))


def _write_tables(group: h5py.Group, tables: Mapping[str, Any]) -> None:
    """Tables as groups, and their numbers as scalars."""
    for name, value in tables.items():
        if isinstance(value, Mapping):
            _write_tables(hdf5.add_group(group, name), value)
        else:
            group[name] = np.nan if value is None else value
