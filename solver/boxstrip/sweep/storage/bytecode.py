"""What a function's compiled code reaches for outside itself."""

import dis
from collections.abc import Iterator, Mapping
from itertools import pairwise
from types import CodeType, ModuleType
from typing import Any

# Code that uses one of these names takes in what cannot be seen from here: files, settings, other code.
READERS = {
    *("read", "readline", "readlines", "read_text", "read_bytes", "loadtxt", "genfromtxt", "fromfile"),
    *("memmap", "loadmat", "File", "open_dataset", "open_datatree", "load_workbook", "ConfigParser"),
    *("read_csv", "read_table", "read_excel", "read_json", "read_parquet", "read_pickle", "read_hdf"),
    *("read_case", "read_study", "load_sweep", "load_calibration", "sqlite3", "urlopen", "subprocess"),
    *("environ", "getenv", "argv", "eval", "exec", "globals", "modules"),
    *("__import__", "import_module", "spec_from_file_location", "run_path", "run_module"),
}
_WRITING_MODES = ("w", "a", "x", "wb", "ab", "xb", "wt", "at")
_CALLING = ("PRECALL", "CALL", "CALL_KW")


def globals_read(code: CodeType) -> Iterator[str]:
    """The names that it looks up in its module."""
    for part in _nested(code):
        yield from (
            op.argval for op in dis.get_instructions(part) if op.opname in ("LOAD_GLOBAL", "LOAD_NAME")
        )


def imports(code: CodeType) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each module that it imports, with the dots of a relative import, and the names taken from it."""
    for part in _nested(code):
        ops = [op for op in dis.get_instructions(part) if op.opname != "EXTENDED_ARG"]
        for level, members, op in zip(ops, ops[1:], ops[2:], strict=False):
            if op.opname == "IMPORT_NAME":
                yield "." * level.argval + op.argval, members.argval or ()


def unseen_input(code: CodeType, space: Mapping[str, Any]) -> str | None:
    """The name of something by which it may read a file or a setting, or run code that it does not name.
    `space` holds its globals."""
    imported = any(imports(code))
    for part in _nested(code):
        if found := READERS.intersection(part.co_names):
            return min(found)
        ops = list(dis.get_instructions(part))
        if sum(op.argval == "open" and op.opcode in dis.hasname for op in ops) > _writing_modes(ops):
            return "open"
        for before, op in pairwise(ops):  # np.load reads a file, but self.load is a load
            of_a_module = imported or isinstance(space.get(str(before.argval)), ModuleType)
            if op.argval == "load" and op.opcode in dis.hasname and of_a_module:
                return "load"
    return None


def _writing_modes(ops: list[dis.Instruction]) -> int:
    """How many calls have a mode such as "w" among the constants that end their arguments."""
    count = 0
    pending = False
    for op in ops:
        if op.opname in ("LOAD_CONST", "KW_NAMES"):
            pending |= isinstance(op.argval, str) and op.argval in _WRITING_MODES
        else:
            count += pending and op.opname in _CALLING
            pending = False
    return count


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)
