"""What `plot`, `report` and `export` share: each takes a case file, or an HDF5 file that a command wrote."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from boxstrip import progress
from boxstrip.cli._options import option_name
from boxstrip.cli._output import print_json, warn
from boxstrip.errors import InputError, in_file
from boxstrip.io.file_kinds import HDF5_SIGNATURE

if TYPE_CHECKING:
    from boxstrip.analyses.mode_records import GirderModes
    from boxstrip.model.case import Case
    from boxstrip.results.result import Result


def kind_of(path: Path) -> str:
    """One of "case", "result", "sweep" and "modes"."""
    if path.suffix.lower() not in (".h5", ".hdf5", ".hdf", ".nc") and not _starts_as_hdf5(path):
        return "case"
    from boxstrip.io import hdf5

    with hdf5.opening(path, "result", "sweep", "modes") as file:
        return hdf5.kind_of(file)


def case_in(path: Path) -> "Case":
    """The case of a case file, a result or a set of modes, or the base case of a sweep."""
    import boxstrip as bs

    kind = kind_of(path)
    if kind == "case":
        return bs.read_case(path)
    if kind == "modes":
        return bs.load_modes(path).case
    return bs.load_sweep(path).base if kind == "sweep" else bs.load(path).case


def result_in(path: Path, theory: str | None, order: int | None, load_case: str | None = None) -> "Result":
    """A case, solved; or a stored result, which is solved again if a theory or an order is given."""
    import boxstrip as bs

    with in_file(path):
        if kind_of(path) == "case":
            result = bs.solve(bs.read_case(path), theory=theory, order=order)
        else:
            result = bs.load(path)
            if theory is not None or order is not None:
                load_case = load_case or result.name
                result = bs.solve(result.case, theory=theory, order=order)
        for note in result.case.section.gap_notes:
            warnings.warn(note, stacklevel=2)  # `writing` prints each once
        return result if load_case in (None, result.name) else result.load_case(load_case)


def modes_in(path: Path, **solving: object) -> "GirderModes":
    """Stored modes. They are never solved again, so any option for `solving` is refused."""
    import boxstrip as bs

    for name, value in solving.items():
        if value is not None:
            problem = "does not apply to stored modes, which are shown as they are; leave it out"
            raise InputError(problem, option_name(name), str(path))
    modes = bs.load_modes(path)
    if not modes.summary["converged"]:
        warn(f"{path.name}: the errors of these modes are not all within the tolerance")
    return modes


@contextmanager
def writing(output: Path, as_json: bool) -> Iterator[None]:
    """Pass on warnings in the commands' own form, and name the file once it is written."""
    with warnings.catch_warnings(record=True) as caught, progress.task("writing"):
        yield
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        warn(message)
    print_json({"output": str(output)}) if as_json else click.echo(output)


def warn_of_doubts(result: "Result", name: str) -> None:
    """Pass on the notes that a result has not converged or is beyond linear theory, under its name."""
    for note in result.summary["notes"]:
        if note.startswith("outside the tolerance") or "beyond linear theory" in note:
            warn(f"{name}: {note}")


def _starts_as_hdf5(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(4) == HDF5_SIGNATURE
    except (OSError, ValueError):
        return False  # read_case will say why
