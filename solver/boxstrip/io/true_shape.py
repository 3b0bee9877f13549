"""The shape of a curved or haunched girder, as the HDF5 files hold it."""

import h5py
import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.geometry import Geometry
from boxstrip.io import hdf5


def write_shape(group: h5py.Group, geometry: Geometry, s: Array, z: Array) -> None:
    """Where the places of a grid on every wall truly are."""
    wall, across = np.arange(len(geometry.outline.ends))[:, None, None], s[:, None]
    axes = ["wall", "s", "z"]
    for name, values in zip("xy", np.moveaxis(geometry.in_section(wall, across, z), -1, 0), strict=True):
        hdf5.write(group, f"section_{name}", values, axes, f"{name} in the section at z")
    for name, values in zip("xyz", np.moveaxis(geometry.points(wall, across, z), -1, 0), strict=True):
        hdf5.write(group, f"fixed_{name}", values, axes, f"{name} in the axes of the section at z = 0")
    thickness = np.moveaxis(geometry.sections(z).thickness(s), 0, -1)
    hdf5.write(group, "thickness", thickness, axes, "the wall's thickness")
    hdf5.write(group, "heading", geometry.alignment.heading(z), ["z"], "the turn toward +x, in radians")
