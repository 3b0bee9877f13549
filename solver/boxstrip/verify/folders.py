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
    names = sorted(cases | expected)
    warnings = []
    if single:
        names = [name for name in names if path in (cases.get(name), expected.get(name))]
    else:
        others = [name for name in names if name not in expected and _is_other_input(cases[name])]
        names = [name for name in names if name not in others]
        warnings += [f"{cases[name]} is not a girder's case, and is passed over" for name in others]
        inner = [item for item in items if any(item.glob(f"*{EXPECTED}"))]
        warnings += [f"the folder {item} is not searched; verify it by itself" for item in inner]
    if not names:
        hint = "; ".join(["give a folder of NAME.toml and NAME.expected.json files", *warnings])
        raise InputError(f"holds no case; {hint}", file=str(path))
    benchmarks = []
    for name in names:
        case_file = cases.get(name, folder / (name + CASE))
        expected_file = expected.get(name, folder / (name + EXPECTED))
        benchmarks.append(Benchmark(name, case_file, expected_file))
    return benchmarks, warnings


def chosen(names: Iterable[str], only: str | Iterable[str]) -> list[str]:
    """The names that contain any of the words, or all if there is none. Each word must match something."""
    names = list(names)
    words = [only] if isinstance(only, str) else list(only)
    if not words:
        return names
    kept = set()
    for word in words:
        matches = [name for name in names if word.casefold() in name.casefold()]
        if not matches:
            raise InputError(f"no name contains '{word}'; {suggest(word, names, most=100)}", "only")
        kept.update(matches)
    return [name for name in names if name in kept]


def _by_name(items: list[Path], suffix: str) -> dict[str, Path]:
    return {item.name[: -len(suffix)]: item for item in items if item.name.lower().endswith(suffix)}


def _is_other_input(path: Path) -> bool:
    """A study or a panel may share the folder. A file that cannot be read may be a case, and must fail."""
    try:
        return not {key.strip().casefold() for key in read_toml(path)} & {"section", "material"}
    except InputError:
        return False
