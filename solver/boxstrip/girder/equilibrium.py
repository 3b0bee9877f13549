"""The check, after every solve, that the reactions balance the loads."""

from collections.abc import Sequence

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError, ill_conditioned
from boxstrip.girder.loading import Action
from boxstrip.girder.rigid_motions import AXIAL, lever_arms
from boxstrip.girder.stations import SIMPLE, Stations

IMBALANCE = 1e-6  # of the loads: more is rounding at work
NET_PUSH = 1e-9  # of the loads: the most that may push a girder that nothing holds along z


def check_equilibrium(
    stations: Stations,
    motions: Array,
    loads: Sequence[Action],
    station_forces: Array,
    *,
    slides: bool,
    least_scale: float,
) -> None:
    """Sum the forces and moments in fixed axes, and refuse a result in which they do not vanish.

    `motions` are the `section_motions`. `loads` include the forces of bearings and springs.
    """
    geometry, size = stations.geometry, motions.shape[1]
    arms = lever_arms(geometry)
    supports = stations.restraint >= SIMPLE
    held = geometry.in_fixed_axes(station_forces[supports] @ motions.T, stations.z[supports]) / arms

    applied = np.zeros(6)
    scale = abs(held).sum() + least_scale
    reach = (abs(motions) / arms[:, None]).max(axis=0)
    for load in loads:
        z, amounts = load.quadrature(geometry)
        work = load.work(z)
        applied += amounts @ geometry.in_fixed_axes(work[:, :size] @ motions.T, z)
        # A temperature has no resultant, and counts by the forces that would prevent it.
        sizes = np.concatenate([reach * load.amount, reach * abs(load.first)])
        scale += (abs(work) @ sizes).max(initial=0)

    if slides and abs(applied[AXIAL]) > NET_PUSH * scale:
        problem = f"nothing holds the girder along z against a net load of {applied[AXIAL]:g}"
        raise InputError(f'{problem}; clamp a support, or add a bearing with fixed = "z"', "loads")
    residual = abs(applied / arms + held.sum(axis=0)).max()
    if not (residual <= IMBALANCE * scale and np.isfinite(station_forces).all()):
        raise ill_conditioned("the reactions do not balance the loads")
