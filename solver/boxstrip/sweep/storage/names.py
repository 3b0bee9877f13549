"""Users' names as the names of HDF5 groups and variables."""

import hashlib
import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote

import h5py

LONGEST = 255  # bytes; one longer name makes a whole file unreadable to netCDF
KEPT = 200  # bytes of a name that is cut short
_CUT = re.compile(r"~[0-9a-f]{16}\Z")

# What HDF5 reads as a path, what cannot be stored, a name that xarray would take for the shared dimension,
# and a percent sign that would read as an escape.
_AWKWARD = re.compile(r"[/\x00-\x1f]|^\.(?=\.?\Z)|^c(?=ase\Z)|%(?=[0-9A-Fa-f]{2})")


def stored(name: str, suffix: str = "") -> str:
    """Awkward characters are escaped as in a URL: "L/2" is stored as "L%2F2".
    A name that is too long is cut short, and ends in a hash of the whole. Its item needs `keep_name`."""
    whole = (_escaped(name) + suffix).encode()
    if len(whole) <= LONGEST:
        return whole.decode()
    return f"{whole[:KEPT].decode(errors='ignore')}~{hashlib.sha256(whole).hexdigest()[:16]}"


def keep_name(item: h5py.HLObject, name: str) -> None:
    """If the item's name was cut short, keep the whole of it."""
    if stored(name) != _escaped(name):
        item.attrs["escaped_name"] = _escaped(name)


def given(group: h5py.Group, name: str) -> str:
    """The user's name for the item that a group stores under this one."""
    return unquote(group[name].attrs.get("escaped_name", name) if _CUT.search(name) else name)


def by_given_name(group: h5py.Group) -> Iterator[tuple[str, Any]]:
    """A group's items, each with the user's name for it."""
    return ((given(group, name), item) for name, item in group.items())


def _escaped(name: str) -> str:
    return _AWKWARD.sub(lambda match: f"%{ord(match[0]):02X}", name)
