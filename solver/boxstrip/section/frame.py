"""The frame of a section: its main folds, and how every node would move if the panels followed those.

A panel is what lies between main folds or beyond the last, with its stiffeners. Such motion is the girder's
own. What is left of any motion is local.
"""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.section.outline import Outline
from boxstrip.section.panels import panels

LEAST_FOLD = 0.15  # radians: a crown or a change of crossfall holds no panel


def main_folds(outline: Outline) -> Array:
    """The nodes at which walls that are no stiffeners meet at an angle. With fewer than two, all nodes."""
    stiffeners = {wall for panel in panels(outline) for wall in panel.stiffeners}
    found = []
    for node, walls in enumerate(outline.walls_at):
        normals = outline.normals[[wall for wall, _ in walls if wall not in stiffeners]]
        if (abs(normals @ normals.T) < np.cos(LEAST_FOLD)).any():
            found.append(node)
    return np.array(found) if len(found) > 1 else np.arange(len(outline.xy))


def following(outline: Outline, folds: Array, xy: Array) -> Array:
    """(sections, nodes, 3, folds, 3): each node's (ux, uy, uz) under a unit one of each fold.
    `xy` (sections, nodes, 2) are the nodes' places. They follow the rigid motion that fits the folds best,
    and what that leaves of the folds' motion runs linearly along the walls."""
    shares = _shares(outline, folds)
    arms = xy - xy[:, folds].mean(axis=1, keepdims=True)
    swings = np.stack([-arms[..., 1], arms[..., 0], 0 * arms[..., 0]], axis=-1)  # in a unit turn about z
    turn = swings[:, folds] / (swings[:, folds] ** 2).sum(axis=(1, 2), keepdims=True)
    beyond_linear = swings - shares @ swings[:, folds]
    return np.asarray(
        np.einsum("nf,ij->nifj", shares, np.eye(3)) + np.einsum("zni,zfj->znifj", beyond_linear, turn)
    )


def _shares(outline: Outline, folds: Array) -> Array:
    """(nodes, folds): the interpolation that is linear along every wall, as in a net of springs."""
    incidence = np.zeros((len(outline.ends), len(outline.xy)))
    np.put_along_axis(incidence, outline.end_nodes, [[-1.0, 1.0]], axis=1)
    net = incidence.T @ (incidence / outline.widths[:, None])
    net[folds] = np.eye(len(net))[folds]
    return np.linalg.inv(net)[:, folds]
