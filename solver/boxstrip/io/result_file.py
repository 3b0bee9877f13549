"""A result as an HDF5 file."""

import json
from collections.abc import Sequence
from os import PathLike
from typing import Any

import h5py
import numpy as np

from boxstrip.girder.route import Resolution
from boxstrip.io import hdf5
from boxstrip.model.case import Case
from boxstrip.results.records import Grid, Matrices, Modes, Redundants
from boxstrip.results.refinement import Refinement, Structures
from boxstrip.results.result import Result, result_from_file
from boxstrip_kernels.fields import QUANTITIES

_RECORDS: dict[str, type[Any]] = {"matrices": Matrices, "modes": Modes, "redundants": Redundants}


def save(result: Result, path: str | PathLike[str]) -> None:
    """Write a result to an HDF5 file, which `load` and netCDF readers open.

    It holds the input, the summary, the fields on a grid, the section forces, the generalized coordinates
    and the diaphragms' forces. The stored matrices are those of the section at z = 0, and the stored modes
    are that section's decay modes: they are not modes of vibration or buckling.

    Parameters
    ----------
    result : Result
        If it is for all the loads at once, each load case and combination is solved and stored too.
    path : path-like
        An earlier result or an empty file is replaced, but only once the new one is whole.

    Raises
    ------
    InputError
        If the file cannot be written, or holds something other than a result.

    Examples
    --------
    >>> import boxstrip as bs
    >>> bs.save(bs.solve(bs.read_case("cantilever_4.toml"), order=3), "girder.h5")
    >>> bs.load("girder.h5").order
    3
    """
    with hdf5.creating(path, "result") as file:
        case = result.case
        file.attrs.update(title=case.title.replace("\0", ""), theory=case.analysis.theory, order=result.order)
        hdf5.write(file, "input", json.dumps(case.to_dict()), [], "the case, as JSON")
        hdf5.write(file, "load_case", json.dumps(result.name), [], "its load case as JSON; null is all loads")
        _write_loaded(file, result)
        for name in ("matrices", "modes"):
            hdf5.write_record(hdf5.add_group(file, name), getattr(result, name))
        for i, name in enumerate(case.load_cases if result.name is None else ()):
            group = hdf5.add_group(file, f"load_case_{i}")
            hdf5.write(group, "load_case", json.dumps(name), [], "its load case as JSON")
            _write_loaded(group, result.load_case(name))


def load(path: str | PathLike[str]) -> Result:
    """Read a result that `save` or `boxstrip solve -o` wrote.

    Parameters
    ----------
    path : path-like

    Returns
    -------
    Result
        Its summary, grid, matrices, modes and redundants are the stored ones. Any other value is solved
        again from the stored input, at the stored order.

    Raises
    ------
    InputError
        If the file cannot be read, is damaged, holds no result, or has the format of a later release.

    Examples
    --------
    >>> import boxstrip as bs
    >>> bs.save(bs.solve(bs.read_case("cantilever_4.toml"), order=3), "girder.h5")
    >>> round(bs.load("girder.h5").summary["reactions"]["root"]["force"][1])  # 10 kN/m on 30 m
    300
    """
    with hdf5.opening(path, "result") as file:
        structures = Structures(Case(**hdf5.read_json(file["input"])))
        groups = [group for name, group in file.items() if name.startswith("load_case_")]
        return _read_loaded(file, structures, [_read_loaded(group, structures) for group in groups])


def _write_loaded(group: h5py.Group, result: Result) -> None:
    """What depends on the loads."""
    hdf5.write(group, "summary", json.dumps(result.summary), [], "what `boxstrip solve --json` prints")
    hdf5.write_record(group, result.grid)
    z = result.grid.z
    hdf5.write_record(hdf5.add_group(group, "section_forces"), result.section_forces(z))
    hdf5.write_record(hdf5.add_group(group, "generalized"), result.generalized(z))
    hdf5.write_record(hdf5.add_group(group, "redundants"), result.redundants)
    _write_probes(hdf5.add_group(group, "probes"), result.summary["probes"])
    _write_reactions(hdf5.add_group(group, "reactions"), result.summary["reactions"])


def _write_probes(table: h5py.Group, probes: dict[str, Any]) -> None:
    hdf5.write(table, "probe", list(probes), ["probe"], "each probe's name")
    for name in (*QUANTITIES, "shear_lag", "effective_width"):
        values = np.array([probe.get(name) for probe in probes.values()], float)
        errors = np.array([probe["error"].get(name) for probe in probes.values()], float)
        hdf5.write(table, name, values, ["probe"], f"{name} at each probe")
        hdf5.write(table, f"{name}_error", errors, ["probe"], "its error estimate; NaN if it is singular")


def _write_reactions(table: h5py.Group, reactions: dict[str, Any]) -> None:
    hdf5.write(table, "support", list(reactions), ["support"], "each support, bearing and spring")
    hdf5.write(table, "axis", list("xyz"), ["axis"], "global axis")
    for name in ("force", "moment"):
        values = np.array([reaction[name] for reaction in reactions.values()])
        hdf5.write(table, name, values, ["support", "axis"], f"{name} that it puts on the girder")


def _read_loaded(group: h5py.Group, structures: Structures, load_cases: Sequence[Result] = ()) -> Result:
    summary = hdf5.read_json(group["summary"])
    records = {
        name: hdf5.read_record(group[name], record) for name, record in _RECORDS.items() if name in group
    }
    records |= {"summary": summary, "grid": hdf5.read_record(group, Grid)}
    refinement = Refinement(
        structures, hdf5.read_json(group["load_case"]), settled=Resolution(summary["order"])
    )
    return result_from_file(refinement, records, load_cases)
