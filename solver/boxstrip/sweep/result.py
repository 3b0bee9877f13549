"""A finished sweep, read from its file as it is asked for."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError, suggest
from boxstrip.io import hdf5
from boxstrip.model.case import Case
from boxstrip.sweep.storage.csv_table import export_csv
from boxstrip.sweep.storage.names import given


class Sweep:
    """A finished sweep. Made by `run_sweep` and `load_sweep`; its `len` is the number of rows.

    Each array is read from the file when it is indexed. Units and signs are those of `Result`, and a row
    that failed holds NaN.

    Attributes
    ----------
    parameters : mapping
        `parameters[path]` is (rows,), of floats, integers or text. A list is JSON text.
    probes : mapping
        `probes[name][quantity]` is (rows,), for sigma_z, tau, ux, uy, uz, effective_width and shear_lag. A
        ratio is NaN at a pole, and an effective width off a flange too. `probes[name]["singular"]` is true
        where a quantity that the probe lists, or the effective width that goes with sigma_z, has no true
        value. A file of the first release has neither that nor shear_lag. A probe also has each stress at
        a face or a tip, or of von Mises, that it lists.
    singular : mapping
        "flags" is (rows, probes, 7), labelled by "probe" and "quantity": true for each singular value,
        whether or not the probe lists it. Empty without probes, and in a file of the first release.
    peak : mapping
        "uy" is the deflection of greatest magnitude, negative downward, and "z" its place. Each is (rows,).
    measures : mapping
        `measures[name]` is (rows, ...): what `measure` returned, padded with NaN to the largest.
    fields : mapping
        Empty unless the study asks for fields. Each quantity is (rows, walls, s, along), and so is
        "QUANTITY_singular", which is 1 where it has no true value. "x" and "y" are (rows, walls, s).
        "wall", "s" and "along" label the axes, the last with z as a share of the length.
    vibration, buckling : mapping
        Each is empty unless the study has that table. `vibration["frequencies"]` and `buckling["factors"]`
        are (rows, modes), lowest first, with NaN where a row has fewer. "kinds" says what moves most in
        each, as "vertical" or "local", and "mode" numbers them from 1.
    envelopes : mapping
        `envelopes[name]["Mx_least"]` is (rows,): the least over an envelope's sections, at the place
        "Mx_least_z"; and the like for "greatest" and for each force. Under "reactions" and "probes", each has
        such as "Fy_greatest" or "sigma_z_least". A probe's "singular" is 1 where it has no true value.
    braces : mapping
        `braces[name]["N_least"]` and "N_greatest" are (rows,): the extreme tensions in a row of braces.
    check : mapping
        Empty if no row was checked. "row" lists those solved again at the higher "order". "error" (the
        change there), "estimate" and "singular" are (checked rows, probes, 6), labelled by "probe" and
        "quantity". "peak_error" and "peak_estimate" are (checked rows,). Errors are shares of scale, but
        an effective width's is that of the ratio itself. "vibration" and "buckling" have an "error" and an
        "estimate" of their own, (checked rows, modes), as shares of each value.
    summary : dict
        What `boxstrip sweep --json` prints: counts, the order and how it came about, the check's worst errors
        and the warnings.
    reused : int
        How many rows an earlier run solved.
    path : Path
        The file.

    Examples
    --------
    >>> import boxstrip as bs
    >>> study = bs.Study(case="swept_cantilever.toml", vary={"section.depth": [2, 3, -1]}, check=0)
    >>> sweep = bs.run_sweep(study, "depths.h5", theory="hinged", workers=1)
    >>> len(sweep), sweep.status.tolist(), list(sweep.messages)
    (3, [0, 0, 1], [2])
    """

    def __init__(self, path: str | PathLike[str], reused: int | None = None) -> None:
        self.path = Path(path).absolute()
        with hdf5.opening(path, "sweep") as file:
            self._fingerprint = file.attrs["fingerprint"]
            self.summary: dict[str, Any] = json.loads(hdf5.read(file["summary"]))
        self.reused = len(self) if reused is None else reused
        self.parameters, self.probes, self.peak, self.measures, self.fields, self.check = (
            _Group(self, name) for name in ("parameters", "probes", "peak", "measures", "fields", "check")
        )
        self.singular = _Group(self, "singular")
        self.vibration, self.buckling = _Group(self, "vibration"), _Group(self, "buckling")
        self.envelopes, self.braces = _Group(self, "envelopes"), _Group(self, "braces")

    def __len__(self) -> int:
        return self.summary["rows"]

    @property
    def base(self) -> Case:
        """The base case, with the theory and the order of the sweep."""
        with self._opened() as file:
            return Case(**json.loads(hdf5.read(file["input"])))

    @property
    def status(self) -> Array:
        """(rows,): 0 solved, 1 refused as bad input, 2 crashed."""
        with self._opened() as file:
            return file["status"][()]

    @property
    def messages(self) -> dict[int, str]:
        """Why each failed row failed, by its number from 0."""
        failed = np.flatnonzero(self.status)
        with self._opened() as file:
            texts = file["message"].asstr()[()][failed] if len(failed) else []
        return dict(zip(failed.tolist(), texts, strict=True))

    def to_csv(self, path: str | PathLike[str]) -> None:
        """Write a line for each row: its parameters, probes, peak deflection, measures, status and message.

        Each probe's shear_lag and singular follow those, and then any modes, envelopes and braces.

        Parameters
        ----------
        path : path-like

        Raises
        ------
        InputError
            If it cannot be written, or is the sweep's own file.
        """
        with self._opened():
            export_csv(self.path, path)

    def __repr__(self) -> str:
        return f"<Sweep {self.path.name!r}: {len(self):,} rows, {self.summary['failed']:,} failed>"

    @contextmanager
    def _opened(self) -> Iterator[h5py.File]:
        with hdf5.opening(self.path, "sweep") as file:
            if file.attrs["fingerprint"] != self._fingerprint:
                raise InputError("now holds another study; load it again")
            yield file


class _Group(Mapping[str, Any]):
    """A group of the file, by the names that the user gave."""

    def __init__(self, sweep: Sweep, path: str) -> None:
        self._sweep, self._path = sweep, path

    def __getitem__(self, name: str) -> Any:
        names = self._names
        if name not in names:
            raise KeyError(f"{self._path} has no '{name}'; {suggest(str(name), names)}")
        with self._sweep._opened() as file:
            item = file[self._path][names[name]]
            if isinstance(item, h5py.Group):
                return _Group(self._sweep, item.name)
            if h5py.check_string_dtype(item.dtype):
                return item.asstr()[()]
            # netCDF has no booleans, and as integers the flags would pick the wrong rows of an array.
            is_flag = item.dtype == np.int8 and item.name.startswith(("/probes/", "/singular/"))
            return item[()] == 1 if is_flag else item[()]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __repr__(self) -> str:
        return f"<{self._path}: {', '.join(map(repr, self))}>"

    @cached_property
    def _names(self) -> dict[str, str]:
        with self._sweep._opened() as file:
            group = file.get(self._path, {})
            return {
                given(group, name): name
                for name in group
                if self._path != "measures" or not group[name].is_scale
            }


def load_sweep(path: str | PathLike[str]) -> Sweep:
    """Open the file that `run_sweep` or `boxstrip sweep` wrote.

    Parameters
    ----------
    path : path-like

    Returns
    -------
    Sweep
        It reads the file as it is asked, so the file must stay where it is.

    Raises
    ------
    InputError
        If the file cannot be read, is damaged, holds no sweep, or has the format of a later release.

    Examples
    --------
    >>> import boxstrip as bs
    >>> study = bs.Study(case="swept_cantilever.toml", vary={"section.depth": [2, 3]}, check=0)
    >>> _ = bs.run_sweep(study, "depths.h5", theory="hinged", workers=1)
    >>> bs.load_sweep("depths.h5").parameters["section.depth"].tolist()
    [2.0, 3.0]
    """
    return Sweep(path)
