"""Text and TOML files, however they were saved. Every command starts here, so the imports are light."""

import re
import tomllib
import unicodedata
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from boxstrip.errors import InputError, in_file
from boxstrip.io.encoding import decode

if TYPE_CHECKING:
    from boxstrip.model.base import Model


M = TypeVar("M", bound="Model")

MAX_BYTES = 32_000_000
MAX_DEPTH = 32  # of lists and tables within each other; no input needs ten

# What the character at a TOML error, and the text after it, say of the cause.
_SLIPS = {
    "[\u2018\u2019\u201c\u201d]": 'use straight quotes, "like these"',
    "[\xa0\u2000-\u200b\u202f\u3000]": "replace the full-width or no-break space with a plain one",
    "[\u2013\u2212\uff01-\uff5e]": "type signs and digits as plain ASCII characters",
    r",\d": "write a decimal point, and no comma between thousands",
    r"(?i)(true|false)\b": "write true and false in small letters",
    r"\.\d": "write a digit before the decimal point",
    r"[^\W\d]": 'put text, and names that are not ASCII, in "quotes"; give numbers without units',
}


def read_text(path: str | PathLike[str]) -> str:
    """A file's text in any of the encodings that `decode` knows, with each line ended by one newline."""
    with in_file(path):
        try:
            with Path(path).open("rb") as file:
                data = file.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            raise _unreadable(Path(path), error) from None
        if len(data) > MAX_BYTES:
            raise InputError(f"is larger than {MAX_BYTES // 10**6} MB, the limit for an input file; split it")
        text = decode(data).replace("\r\n", "\n").replace("\r", "\n")
        if not text.strip():
            raise InputError("is empty; check that it was saved")
    # macOS stores accents apart from their letters. Composing the whole text would also swap some kanji.
    return re.sub(".[\u0300-\u036f\u3099\u309a]+", lambda m: unicodedata.normalize("NFC", m[0]), text)


def read_toml(path: str | PathLike[str]) -> dict[str, Any]:
    """A TOML file's tables. A syntax error quotes its line."""
    text = read_text(path)
    try:
        tables = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid TOML: {_explained(error, text)}", file=str(path)) from None
    if _too_deep(tables):
        problem = f"has lists or tables nested more than {MAX_DEPTH} deep"
        raise InputError(f"{problem}; remove the extra brackets or dotted keys", file=str(path))
    return tables


def read_model(path: str | PathLike[str], model: type[M]) -> M:
    """A TOML file, validated as `model`."""
    with in_file(path):
        return model(**read_toml(path))


def _too_deep(tables: dict[str, Any]) -> bool:
    level: list[Any] = [tables]
    for _ in range(MAX_DEPTH):
        contents = (part.values() if isinstance(part, dict) else part for part in level)
        level = [value for values in contents for value in values if isinstance(value, dict | list)]
    return bool(level)


def _unreadable(path: Path, error: Exception) -> InputError:
    if isinstance(error, PermissionError | IsADirectoryError) and _is_folder(path):
        return InputError("is a folder; give the name of a file")
    locked = isinstance(error, PermissionError)
    hint = "check its permissions, and that no program holds it" if locked else "check the path"
    return InputError(f"cannot be read ({getattr(error, 'strerror', error)}); {hint}")


def _is_folder(path: Path) -> bool:
    try:
        return path.is_dir()
    except PermissionError:
        return False


def _explained(error: Exception, text: str) -> str:
    if not (place := re.search(r"at line (\d+), column (\d+)", str(error))):
        return f"{error}; check that every bracket and quote is closed, and every key has a value"
    line = text.split("\n")[int(place[1]) - 1]
    rest = line[int(place[2]) - 1 :]
    if re.search(r"Unescaped '\\'|hex value", str(error)):
        hint = "write a path with / or in 'single quotes'"
    elif "overwrite" in str(error) or "twice" in str(error) or "Duplicate" in str(error):
        hint = "give each key and table once"
    else:
        hint = next((advice for slip, advice in _SLIPS.items() if re.match(slip, rest)), "correct that line")
    return f"{error} in {line.strip()[:80]!r}; {hint}"
