"""What our HDF5 files share: a mark, a version, and variables that netCDF readers understand."""

import errno
import json
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import fields
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import h5py
import numpy as np

from boxstrip._version import __version__
from boxstrip.errors import InputError, in_file
from boxstrip.io.atomic import replacing
from boxstrip.io.file_kinds import noun

# The versions that are written. Earlier ones are read too.
FORMAT_VERSIONS = {"result": 3, "sweep": 2, "calibration": 1, "modes": 1}
COMPRESS_ABOVE = 4096  # numbers in a variable
_HELD = (errno.EAGAIN, errno.EWOULDBLOCK, errno.EACCES, 0, None)  # a lock is taken; Windows gives no number
R = TypeVar("R")


@contextmanager
def creating(path: str | PathLike[str], kind: str) -> Iterator[h5py.File]:
    """A new file of one kind ("result", "sweep", ...), which takes its name only once it is whole."""
    with (
        replacing(path) as temporary,
        temporary.open("w+b") as stream,  # so that a full disk is an OSError and not a crash in the library
        h5py.File(stream, "w", track_order=True) as file,
    ):
        file.attrs.update(
            format=f"boxstrip {kind}", format_version=FORMAT_VERSIONS[kind], boxstrip_version=__version__
        )
        yield file


@contextmanager
def opening(path: str | PathLike[str], *kinds: str) -> Iterator[h5py.File]:
    """An existing file of one of these kinds, for reading."""
    with in_file(path), ExitStack() as opened:
        try:
            file = opened.enter_context(_open(path, opened))
        except OSError as error:
            raise InputError(_unreadable(Path(path), error)) from None
        try:
            _check_mark(file, kinds)
            yield file
        except (KeyError, OSError, RuntimeError) as error:
            raise InputError(f"is damaged or incomplete ({error}); write it again") from None


def add_group(parent: h5py.Group, name: str) -> h5py.Group:
    """A new group. netCDF will add to a file only if every group keeps the order of its members."""
    return parent.create_group(name, track_order=True)


def kind_of(file: h5py.File) -> str:
    """What a file holds: "result", "sweep", "calibration" or "modes"."""
    return str(file.attrs.get("format", "")).removeprefix("boxstrip ")


def write(
    group: h5py.Group, name: str, data: Any, dimensions: Sequence[str], description: str
) -> h5py.Dataset:
    """A variable. One named after its only dimension is that dimension's scale, and is written first;
    a dimension without one is numbered."""
    array = _storable(data)
    dataset = group.create_dataset(name, data=array, **_layout(array))
    describe(dataset, dimensions, description)
    return dataset


def write_bytes(group: h5py.Group, name: str, data: bytes, description: str) -> None:
    """A long variable of bytes. Its dimension is one that netCDF knows to be empty, and so takes no room."""
    dimension = group.create_dataset("byte", (len(data),), "u1")
    dimension.make_scale(f"This is a netCDF dimension but not a netCDF variable.{len(data):10d}")
    describe(group.create_dataset(name, data=np.frombuffer(data, np.uint8)), ["byte"], description)


def describe(dataset: h5py.Dataset, dimensions: Sequence[str], description: str) -> None:
    """Attach a description and dimension scales, found in the dataset's group or the nearest above it."""
    dataset.attrs["description"] = description
    if [dataset.name.rsplit("/", 1)[1]] == list(dimensions):
        dataset.make_scale(dimensions[0])
        return
    for axis, name in enumerate(dimensions):
        group = dataset.parent
        while name not in group and group.name != "/":
            group = group.parent
        if name not in group:
            group = dataset.parent
            write(group, name, np.arange(dataset.shape[axis]), [name], "index")
        dataset.dims[axis].attach_scale(group[name])


def read(dataset: h5py.Dataset) -> Any:
    """Numbers as an array; text as a string or a list of them."""
    if h5py.check_string_dtype(dataset.dtype):
        text = dataset.asstr()[()]
        return text if isinstance(text, str) else text.tolist()
    return dataset[()]


def read_json(dataset: h5py.Dataset) -> Any:
    """What a variable of JSON text holds."""
    try:
        return json.loads(read(dataset))
    except (TypeError, ValueError):
        raise InputError(f"is damaged: {dataset.name} is not JSON; write it again") from None


def write_record(group: h5py.Group, record: Any) -> None:
    """A dataclass whose fields carry `dimensions` and `description`. netCDF has no complex numbers,
    so an imaginary part stands beside the real one as NAME_imag."""
    group.attrs["description"] = " ".join((record.__doc__ or "").split())
    for field in fields(record):
        value = getattr(record, field.name)
        dimensions, description = field.metadata.values()
        if np.iscomplexobj(value):
            write(group, f"{field.name}_imag", value.imag, dimensions, f"imaginary part of {field.name}")
            value = value.real
        write(group, field.name, value, dimensions, description)


def read_record(group: h5py.Group, record: type[R]) -> R:
    """The dataclass that `write_record` wrote."""
    values = {field.name: read(group[field.name]) for field in fields(record)}  # type: ignore[arg-type]
    parts = {
        name: value + 1j * read(group[f"{name}_imag"])
        for name, value in values.items()
        if f"{name}_imag" in group
    }
    return record(**values | parts)


def _layout(array: Any) -> dict[str, Any]:
    if array.size == 0:  # to netCDF a dimension of no length is unlimited, which needs chunks
        return {"chunks": True, "maxshape": tuple(length or None for length in array.shape)}
    if array.size > COMPRESS_ABOVE and array.dtype != object:
        return {"compression": "gzip", "compression_opts": 1}
    return {}


def _storable(data: Any) -> Any:
    if isinstance(data, str) or (isinstance(data, list) and all(isinstance(item, str) for item in data)):
        # HDF5 text cannot hold a NUL.
        text = (
            data.replace("\0", "\ufffd")
            if isinstance(data, str)
            else [t.replace("\0", "\ufffd") for t in data]
        )
        return np.array(text, h5py.string_dtype())
    array = np.asarray(data)
    return array.astype(np.int8) if array.dtype == bool else array


def _open(path: str | PathLike[str], opened: ExitStack) -> h5py.File:
    try:
        return h5py.File(path, "r")
    except OSError as error:
        if not _about_a_lock(error) or error.errno in _HELD:
            raise
    # The disk has no locks, as on some NFS mounts. Through a stream, HDF5 asks for none.
    return h5py.File(opened.enter_context(Path(path).open("rb")), "r")


def _about_a_lock(error: OSError) -> bool:
    return "unable to lock" in str(error).lower()


def _check_mark(file: h5py.File, kinds: Sequence[str]) -> None:
    version = file.attrs.get("format_version")
    if not str(file.attrs.get("format", "")).startswith("boxstrip ") or not isinstance(version, np.integer):
        raise InputError("is an HDF5 file, but not one of boxstrip's; give a file written with -o")
    if kind_of(file) not in kinds:
        hint = f"give a {' or '.join(kinds)} file"
        if kind_of(file) == "modes":
            hint += ", or read this one with boxstrip.load_modes"
        raise InputError(f"holds a {noun(kind_of(file))}; {hint}")
    if version > (latest := FORMAT_VERSIONS[kind_of(file)]):
        problem = f"has format version {version}, and boxstrip {__version__} reads up to {latest}"
        raise InputError(f"{problem}; upgrade boxstrip")


def _unreadable(path: Path, error: OSError) -> str:
    if error.errno in (errno.EAGAIN, errno.EWOULDBLOCK) or _about_a_lock(error):
        return "is locked by another program; close it there"
    try:
        path.open("rb").close()
    except OSError as cause:
        return f"cannot be read ({cause.strerror}); check the path"
    if h5py.is_hdf5(path):
        return "is truncated or damaged; copy it again, or write it again"
    return "is not an HDF5 file; give a file written with -o"
