"""What a file holds, in words for a message. A file is replaced only by another of its kind."""

import codecs
import re
from pathlib import Path

CSV = "a CSV table"
HDF5_SIGNATURE = b"\x89HDF"
_HEAD = 65_536  # bytes that are looked at

_BY_SUFFIX = {
    ".csv": CSV,
    ".html": "an HTML page",
    ".htm": "an HTML page",
    ".pdf": "a PDF document",
    ".png": "a PNG picture",
    ".svg": "an SVG picture",
    ".toml": "a TOML file",
    ".vtu": "a VTU mesh",
}
_BY_START = {
    rb"\x89PNG": _BY_SUFFIX[".png"],
    rb"%PDF": _BY_SUFFIX[".pdf"],
    rb"(?i)\s*<(!doctype )?html": _BY_SUFFIX[".html"],
    rb"(<\?xml[^>]*>)?\s*<(!DOCTYPE )?svg": _BY_SUFFIX[".svg"],
    rb"(<\?xml[^>]*>)?\s*<VTKFile": _BY_SUFFIX[".vtu"],
    rb'(?s)\s*\{.*"\$schema"': "a JSON Schema",
    rb'\s*\{\s*"': "JSON data",
    rb"\w+,\S": CSV,  # a header, as boxstrip writes one under any suffix
}


def noun(kind: str) -> str:
    """What to call the content of an HDF5 file of ours, after "a"."""
    return "set of modes" if kind == "modes" else kind


def stored(kind: str) -> str:
    """The words for an HDF5 file of ours: a "result", a "sweep", a "calibration" or "modes"."""
    return f"a boxstrip {noun(kind)}"


def kind_in(path: Path) -> str:
    """What a file holds, by how it starts. Text that does not show its kind goes by its suffix."""
    with path.open("rb") as file:
        head = file.read(_HEAD).removeprefix(codecs.BOM_UTF8)
    if head.startswith(HDF5_SIGNATURE):
        return _hdf5_kind(path, head)
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        head = head.decode("utf-16", "ignore").encode()
    for start, kind in _BY_START.items():
        if re.match(start, head):
            return kind
    if b"\0" in head:
        return "binary data"
    return _BY_SUFFIX.get(path.suffix.lower(), "text")


def _hdf5_kind(path: Path, head: bytes) -> str:
    import h5py

    try:
        # Through a stream it takes no lock, so a file that is open in a viewer can be told too.
        with path.open("rb") as stream, h5py.File(stream, "r") as file:
            mark = str(file.attrs.get("format"))
    except (OSError, KeyError, RuntimeError):
        mark = head.decode("latin-1")  # a truncated file still has its mark, and may be written again
    ours = re.search("boxstrip (result|sweep|calibration|modes)", mark)
    return stored(ours[1]) if ours else "another program's HDF5 data"
