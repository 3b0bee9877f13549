"""Attaching a dimension scale to very many variables.

HDF5 rewrites a scale's list of its variables each time that one is attached, and does not reuse the space.
Here the two attributes of its Dimension Scale Specification are written directly, each of them once.
"""

from collections.abc import Sequence

import h5py
import numpy as np

_REFERENCES = h5py.vlen_dtype(h5py.ref_dtype)
_USES = np.dtype([("dataset", h5py.ref_dtype), ("dimension", np.uint32)], align=True)


class Attachments:
    """Call `attach` for every variable that has any of these scales, and then `finish`."""

    def __init__(self) -> None:
        self._uses: dict[h5py.Dataset, list[tuple[h5py.Reference, int]]] = {}

    def attach(self, variable: h5py.Dataset, scales: Sequence[h5py.Dataset]) -> None:
        """Give a variable a scale for each of its dimensions."""
        references = np.empty(len(scales), object)
        for axis, scale in enumerate(scales):
            references[axis] = np.array([scale.ref], h5py.ref_dtype)
            self._uses.setdefault(scale, []).append((variable.ref, axis))
        variable.attrs.create("DIMENSION_LIST", references, dtype=_REFERENCES)

    def finish(self) -> None:
        """Give each scale the list of its variables."""
        for scale, uses in self._uses.items():
            scale.attrs.create("REFERENCE_LIST", np.array(uses, _USES))
