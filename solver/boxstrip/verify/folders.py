"""Finding benchmarks: each is a case NAME.toml beside its NAME.expected.json."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from boxstrip.errors import InputError, suggest
from boxstrip.io.text import read_toml

CASE, EXPECTED = ".toml", ".expected.json"


class Benchmark(NamedTuple):
    """Either file may be missing."""

    name: str
    case: Path
    expected: Path


def find_benchmarks(path: str | PathLike[str]) -> tuple[list[Benchmark], list[str]]:
    """Those in a folder, or the one that a file belongs to; and a warning for each thing passed over."""
    path = Path(path)
    try:
        single = path.is_file()
        folder = path.parent if single else path
        items = sorted(item for item in folder.iterdir() if not item.name.startswith("."))
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}); check the path", file=str(path)) from None
    cases, expected = _by_name(items, CASE), _by_name(items, EXPECTED)
    names, warnings = sorted(cases | expected), []
    if single:
        names = [
            name
            for name in names
            if path.name in (f.name for f in (cases.get(name), expected.get(name)) if f)
        ]
    else:
        others = [name for name in names if name not in expected and _is_other_input(cases[name])]
        names = [name for name in names if name not in others]
        warnings += [f"{cases[name]} is not a girder's case, and is passed over" for name in others]
        inner = [item for item in items if any(item.glob(f"*{EXPECTED}"))]
        warnings += [f"the folder {item} is not searched; verify it by itself" for item in inner]
    if not names:
        hint = "; ".join(["give a folder of NAME.toml and NAME.expected.json files", *warnings])
        raise InputError(f"holds no case; {hint}", file=str(path))
    return [
        Benchmark(
            name, cases.get(name, folder / (name + CASE)), expected.get(name, folder / (name + EXPECTED))
        )
        for name in names
    ], warnings


def chosen(names: Iterable[str], only: str | Iterable[str]) -> list[str]:
    """The names that contain any of the words, or all if there is none. Each word must match something."""
    names, words = list(names), [only] if isinstance(only, str) else list(only)
    for word in words:
        if not any(word.casefold() in name.casefold() for name in names):
            raise InputError(f"no name contains '{word}'; {suggest(word, names)}", "only")
    return [name for name in names if not words or any(w.casefold() in name.casefold() for w in words)]


def _by_name(items: list[Path], suffix: str) -> dict[str, Path]:
    return {item.name[: -len(suffix)]: item for item in items if item.name.lower().endswith(suffix)}


def _is_other_input(path: Path) -> bool:
    """A study or a panel may share the folder. A file that cannot be read may be a case, and must fail."""
    try:
        return not {key.strip().casefold() for key in read_toml(path)} & {"section", "material"}
    except InputError:
        return False
