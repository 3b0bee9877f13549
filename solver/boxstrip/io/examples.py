"""The shipped cases: where they are, and copying an example out of the package."""

import json
from collections.abc import Iterator
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import Any

from boxstrip.errors import InputError, suggest
from boxstrip.io.atomic import replacing
from boxstrip.io.text import read_toml

SUFFIXES = (".toml", ".csv")


def cases_folder() -> Path:
    """The checkout's `cases/` in an editable install, whose packaged copy goes stale; else that copy."""
    root = Path(__file__).parents[2]
    if root.name == "solver" and (root.parent / "cases").is_dir():
        return root.parent / "cases"
    return Path(str(files("boxstrip_cases")))


def shipped_files() -> dict[str, Path]:
    """Every shipped input by its stem, which is unique."""
    return {path.stem: path for path in sorted(cases_folder().rglob("*")) if path.suffix in SUFFIXES}


def shipped(name: str) -> Path:
    """The path of the shipped input with this stem."""
    return shipped_files()[name]


def read_paper(name: str) -> dict[str, Any]:
    """The check values in `papers/NAME.json`."""
    return json.loads((cases_folder() / "papers" / f"{name}.json").read_text(encoding="utf-8"))


def examples() -> dict[str, str]:
    """Each example's name and title."""
    return {
        name: read_toml(path).get("title", f"{path.parent.name} input")
        if path.suffix == ".toml"
        else "CSV table"
        for name, path in shipped_files().items()
    }


def copy_example(name: str, folder: str | PathLike[str] = ".", *, force: bool = False) -> list[Path]:
    """Copy an example, with the files that it names. A file that differs is replaced only with `force`."""
    known = shipped_files()
    stem = Path(name).stem if name.endswith(SUFFIXES) else name
    if stem not in known:
        raise InputError(f"there is no example '{name}'; {suggest(stem, known, most=len(known))}")
    copies = {Path(folder, source.name): source.read_bytes() for source in _with_named(known[stem])}
    for target, content in copies.items():
        if not force and target.is_file() and target.read_bytes() != content:
            raise InputError("exists and differs from the example; move it, or add --force", file=str(target))
    for target, content in copies.items():
        with replacing(target, any_kind=force) as temporary:
            temporary.write_bytes(content)
    return list(copies)


def _with_named(path: Path) -> Iterator[Path]:
    yield path
    for text in _strings(read_toml(path)) if path.suffix == ".toml" else ():
        if text.endswith(SUFFIXES) and (path.parent / text).is_file():
            yield from _with_named(path.parent / text)


def _strings(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _strings(item)
