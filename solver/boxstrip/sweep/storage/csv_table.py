"""A sweep's file as CSV, a block of rows at a time."""

import codecs
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from boxstrip.errors import InputError
from boxstrip.io import hdf5
from boxstrip.io.atomic import replacing
from boxstrip.io.csv_table import write_table
from boxstrip.sweep.solving.rows import PROBED
from boxstrip.sweep.storage.names import given

CELLS = 400_000  # in a block


def export_csv(sweep: str | PathLike[str], path: str | PathLike[str]) -> None:
    """One line a case: its number, parameters, probes, peak deflection, measures, status and message."""
    if Path(path).exists() and Path(sweep).exists() and Path(path).samefile(sweep):
        raise InputError("is the sweep itself; choose another name for the table", file=str(path))
    with hdf5.opening(sweep, "sweep") as file, replacing(path) as temporary, temporary.open("wb") as out:
        variables = list(_variables(file))
        header = [name for title, variable in variables for name in _titles(title, variable.shape[1:])]
        count, step = len(file["case"]), max(1, CELLS // len(header))
        blocks = [slice(start, start + step) for start in range(0, count, step)]
        texts = [variable for _, variable in variables if variable.dtype == object]
        plain = all(b"".join(text[rows]).isascii() for text in texts for rows in blocks)

        # write_table holds its table whole, so each block goes through it to a scrap file.
        scrap = temporary.with_suffix(".block")

        def table(rows: Any) -> bytes:
            try:
                write_table(scrap, header, rows)
                return scrap.read_bytes().removeprefix(codecs.BOM_UTF8)
            except InputError as error:
                raise InputError(error.problem, file=str(path)) from None
            finally:
                scrap.unlink(missing_ok=True)

        head = table([])
        out.write(head if plain and head.isascii() else codecs.BOM_UTF8 + head)
        for rows in blocks:
            columns = [column for _, variable in variables for column in _columns(variable, rows)]
            out.write(table(zip(*columns, strict=True))[len(head) :])


def _variables(file: h5py.File) -> Iterator[tuple[str, h5py.Dataset]]:
    yield "case", file["case"]
    yield from ((given(name), variable) for name, variable in file["parameters"].items())
    for name, probe in file["probes"].items():
        yield from ((f"{given(name)}/{quantity}", probe[quantity]) for quantity in PROBED)
    yield from (("peak_uy", file["peak/uy"]), ("peak_z", file["peak/z"]))
    for name, variable in file.get("measures", {}).items():
        if not variable.is_scale:
            yield f"measures/{given(name)}", variable
    yield from (("status", file["status"]), ("message", file["message"]))


def _titles(title: str, shape: tuple[int, ...]) -> list[str]:
    return [title + "".join(f"[{i}]" for i in index) for index in np.ndindex(shape)]


def _columns(variable: h5py.Dataset, rows: slice) -> list[list[Any]]:
    values = variable.asstr()[rows] if variable.dtype == object else variable[rows]
    return values.reshape(len(values), values[:1].size).T.tolist()
