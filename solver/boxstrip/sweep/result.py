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
    """Made by `run_sweep` and `load_sweep`. Each array has one row a case, and is read when it is indexed:
    `parameters[path]`, `probes[name][quantity]`, `peak["uy"]`, `measures[name]`, `fields[quantity]`, and
    `check["error"]`, whose rows are `check["row"]`.

    `summary` is what `boxstrip sweep --json` prints. `reused` counts the rows that an earlier run solved.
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

    def __len__(self) -> int:
        return self.summary["rows"]

    @property
    def base(self) -> Case:
        """The base case, with the theory and the order of the sweep."""
        with self._opened() as file:
            return Case(**json.loads(hdf5.read(file["input"])))

    @property
    def status(self) -> Array:
        """0 solved, 1 refused as bad input, 2 crashed."""
        with self._opened() as file:
            return file["status"][()]

    @property
    def messages(self) -> dict[int, str]:
        """Why each failed row failed."""
        failed = np.flatnonzero(self.status)
        with self._opened() as file:
            texts = file["message"].asstr()[()][failed] if len(failed) else []
        return dict(zip(failed.tolist(), texts, strict=True))

    def to_csv(self, path: str | PathLike[str]) -> None:
        """One line a case, with all but the fields."""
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
            return item.asstr()[()] if h5py.check_string_dtype(item.dtype) else item[()]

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
                given(name): name for name in group if self._path != "measures" or not group[name].is_scale
            }


def load_sweep(path: str | PathLike[str]) -> Sweep:
    """Open a sweep's file."""
    return Sweep(path)
