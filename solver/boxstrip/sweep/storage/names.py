"""Users' names as the names of HDF5 groups and variables."""

import re
from urllib.parse import unquote

# What HDF5 reads as a path, what cannot be stored, a name that xarray would take for the shared dimension,
# and a percent sign that would read as an escape.
_AWKWARD = re.compile(r"[/\x00-\x1f]|^\.(?=\.?\Z)|^c(?=ase\Z)|%(?=[0-9A-Fa-f]{2})")


def stored(name: str) -> str:
    """Awkward characters are escaped as in a URL: "L/2" is stored as "L%2F2"."""
    return _AWKWARD.sub(lambda match: f"%{ord(match[0]):02X}", name)


def given(name: str) -> str:
    """The user's name that `stored` escaped."""
    return unquote(name)
