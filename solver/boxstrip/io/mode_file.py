"""A girder's modes of vibration or buckling as an HDF5 file."""

import json
from os import PathLike

import h5py
import numpy as np

from boxstrip import progress
from boxstrip.analyses.mode_records import GirderBuckling, GirderModes, Shapes, Vibration, restored, values_of
from boxstrip.errors import InputError
from boxstrip.girder.stations import geometry_of
from boxstrip.io import hdf5
from boxstrip.io.true_shape import write_shape
from boxstrip.model.case import Case

_MEANINGS = {
    "frequency": "the natural frequency, in cycles per unit of time",
    "factor": "the multiple of the loads at which the girder buckles elastically",
}
_DISPLACEMENTS = ("ux", "uy", "uz")


def save_modes(modes: GirderModes, path: str | PathLike[str]) -> None:
    """What `save` does with modes."""
    case, summary, shapes = modes.case, modes.summary, modes.shapes
    geometry = geometry_of(case)
    with progress.task("writing the modes"), hdf5.creating(path, "modes") as file:
        analysis = "vibration" if isinstance(modes, Vibration) else "buckling"
        file.attrs.update(title=case.title.replace("\0", ""), analysis=analysis)
        hdf5.write(file, "input", json.dumps(case.to_dict()), [], "the case, as JSON")
        hdf5.write(file, "summary", json.dumps(summary), [], "what the command prints with --json")
        _write_values(file, modes)
        _write_shapes(file, shapes)
        for name, values in zip("xy", np.moveaxis(geometry.outline.across(shapes.s), -1, 0), strict=True):
            hdf5.write(file, name, values, ["wall", "s"], f"{name} in the section as given")
        if not case.is_prismatic:
            write_shape(hdf5.add_group(file, "shape"), geometry, shapes.s, shapes.z)


def load_modes(path: str | PathLike[str]) -> Vibration | GirderBuckling:
    """Read the modes that `save`, `boxstrip vibrate -o` or `boxstrip buckle --under-loads -o` wrote.

    Parameters
    ----------
    path : path-like

    Returns
    -------
    Vibration or GirderBuckling
        With the stored values, summary and shapes. Nothing is solved.

    Raises
    ------
    InputError
        If the file cannot be read, is damaged, holds no modes, or has the format of a later release.

    Examples
    --------
    >>> import boxstrip as bs
    >>> case = bs.read_case("cantilever_4.toml").replace(material={"E": 2e8, "nu": 0.3, "density": 7.85})
    >>> bs.save(bs.vibrate(case, 2, order=4), "modes.h5")
    >>> len(bs.load_modes("modes.h5").frequencies)
    2
    """
    with hdf5.opening(path, "modes") as file:
        case, summary = Case(**hdf5.read_json(file["input"])), hdf5.read_json(file["summary"])
        shapes = Shapes(**{name: hdf5.read(file[name]) for name in Shapes._fields})
        grid = len(summary["modes"]), len(case.section.plates), len(shapes.s), len(shapes.z)
        if any(getattr(shapes, name).shape != grid for name in _DISPLACEMENTS):
            raise InputError("is damaged: the shapes do not fit its summary and its input; write it again")
        return restored(case, summary, shapes)


def _write_values(file: h5py.File, modes: GirderModes) -> None:
    (name, values), each = values_of(modes), modes.summary["modes"]
    hdf5.write(file, "mode", np.arange(1, len(each) + 1), ["mode"], "each mode's number, from the lowest")
    hdf5.write(file, name, values, ["mode"], _MEANINGS[name])
    hdf5.write(file, f"{name}_error", modes.errors, ["mode"], "its error estimate, in the same unit")
    hdf5.write(file, "kind", modes.kinds, ["mode"], "what moves most")
    hdf5.write(file, "description", [mode["description"] for mode in each], ["mode"], "the mode in words")
    if isinstance(modes, Vibration):
        hdf5.write(file, "axis", list("xyz"), ["axis"], "axis of the section at z = 0")
        masses = modes.effective_mass.reshape(-1, 3)
        hdf5.write(file, "effective_mass", masses, ["mode", "axis"], "the effective mass along each axis")
        hdf5.write(file, "mass", modes.summary["mass"], [], "the whole mass")


def _write_shapes(file: h5py.File, shapes: Shapes) -> None:
    hdf5.write(file, "wall", list(shapes.wall), ["wall"], "each wall, from its first node to its second")
    hdf5.write(file, "s", shapes.s, ["s"], "the place across a wall, from 0 to 1")
    hdf5.write(file, "z", shapes.z, ["z"], "the distance along the girder")
    for name in _DISPLACEMENTS:
        meaning = f"the displacement along the section's own {name[1]}; a mode's greatest is 1 long"
        hdf5.write(file, name, getattr(shapes, name), ["mode", "wall", "s", "z"], meaning)
