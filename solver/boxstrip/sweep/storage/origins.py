"""Where the code that a measure uses comes from, and how a change to its files is noticed."""

import sys
from contextlib import suppress
from enum import Enum
from importlib.util import find_spec
from pathlib import Path
from types import CodeType, ModuleType

_TRUSTED = ("boxstrip", "boxstrip_kernels", "numpy", "scipy")
_INSTALLED_IN = {"site-packages", "dist-packages"}


class Origin(Enum):
    """How closely a module's code is looked at."""

    TRUSTED = "Python's own library, boxstrip, NumPy or SciPy: known by name"
    INSTALLED = "any other installed package: known by the sizes and dates of its files"
    OWN = "the user's scripts, modules and notebooks: read through"


def origin(package: str) -> Origin:
    """Of a top-level module or package, which need not have been imported."""
    if package in _TRUSTED:
        return Origin.TRUSTED
    places = _places(package)
    if places and all(_INSTALLED_IN.intersection(place.parts) for place in places):
        return Origin.INSTALLED
    # A user's own code.py or statistics.py may hide Python's.
    pythons = Path(sys.base_prefix).resolve(), Path(sys.base_exec_prefix).resolve()
    hidden = any(not any(map(place.resolve().is_relative_to, pythons)) for place in places)
    return Origin.TRUSTED if package in sys.stdlib_module_names and not hidden else Origin.OWN


def installed_files(package: str) -> str:
    """A line for each file of a package, with its size and date."""
    lines = []
    for place in _places(package):
        for path in sorted(place.rglob("*")) if place.is_dir() else [place]:
            if "__pycache__" not in path.parts and path.is_file():
                status = path.stat()
                lines.append(f"{path.relative_to(place)} {status.st_size} {status.st_mtime_ns}")
    return "\n".join(lines)


def on_disk(module: ModuleType) -> CodeType | bytes | None:
    """A module's file as a new worker would import it: compiled, so that its comments do not count."""
    if module.__name__ == "__main__" or not isinstance(file := vars(module).get("__file__"), str):
        return None
    try:
        content = Path(file).read_bytes()
    except OSError:
        return None
    with suppress(SyntaxError, ValueError):  # a compiled extension
        return compile(content, file, "exec", dont_inherit=True)
    return content


def _places(package: str) -> list[Path]:
    """Its folders or its file. A script has none, nor has a module that is built in."""
    with suppress(ImportError, ValueError):
        if package != "__main__" and (spec := find_spec(package)):
            files = [spec.origin] if spec.has_location and spec.origin else []
            return [Path(place) for place in spec.submodule_search_locations or files]
    return []
