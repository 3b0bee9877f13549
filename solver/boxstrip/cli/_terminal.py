"""Users' text reaches the terminal as text: it cannot steer the terminal, or fail in its encoding."""

import io
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

_CONTROLS = re.compile(
    "[\x00-\x08\x0b-\x1f\x7f-\x9f"  # C0 but for tab and newline, DEL and C1
    "\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069"  # those that reorder a line, and the numbers in it
    "\u2028\u2029]"  # line and paragraph separators
)


def printable(text: str, stream: TextIO) -> str:
    r"""With control characters, and any that the stream's encoding lacks, written as \x1b or \u03c3."""
    encoding = getattr(stream, "encoding", None) or "utf-8"
    text = _CONTROLS.sub(lambda control: ascii(control[0]).strip("'"), text)
    return text.encode(encoding, "backslashreplace").decode(encoding)


@contextmanager
def printable_output() -> Iterator[None]:
    """Pass all that is written to standard output and standard error through `printable`."""
    usual = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = (stream and _Printable(stream) for stream in usual)
    try:
        yield
    finally:
        sys.stdout, sys.stderr = usual


def unfiltered(stream: TextIO) -> TextIO:
    """The stream itself, for a progress bar, which has to move the cursor."""
    return stream.rich_proxied_file if isinstance(stream, _Printable) else stream


class _Printable(io.TextIOBase):
    """A text stream in front of another. It has no `buffer`, by which click would write around it."""

    def __init__(self, stream: TextIO) -> None:
        # rich looks for this name, and draws its bars and tables on the stream itself.
        self.rich_proxied_file = stream

    @property
    def encoding(self) -> str:  # type: ignore[override]
        return self.rich_proxied_file.encoding

    def write(self, text: str) -> int:
        stream = self.rich_proxied_file
        # While rich shows a bar it stands in front of this stream, and what comes through is its drawing.
        is_a_bar = getattr(sys.stderr, "rich_proxied_file", None) is self
        stream.write(text if is_a_bar else printable(text, stream))
        return len(text)

    def flush(self) -> None:
        self.rich_proxied_file.flush()

    def close(self) -> None:
        """The stream behind it outlives it."""

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self.rich_proxied_file.isatty()

    def fileno(self) -> int:
        return self.rich_proxied_file.fileno()
