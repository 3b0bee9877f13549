"""The options that several commands have, and the checks on the files that they name."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from boxstrip.errors import InputError
from boxstrip.io.atomic import check_kind, check_writable
from boxstrip.io.file_kinds import CSV

FILE = click.Path(path_type=Path)
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object and nothing else.")
theory_option = click.option(
    "--theory", metavar="NAME", help="shell, vlasov or hinged, in place of the case's."
)
order_option = click.option(
    "--order", type=int, help="Make each wall one strip of this order, instead of refining until converged."
)
load_case_option = click.option("--load-case", metavar="NAME", help="Only this load case or combination.")


def option_name(key: str) -> str:
    """The option for a Python argument: `--load-case` for `load_case`."""
    return "--" + key.replace("_", "-")


@contextmanager
def as_options(*keys: str) -> Iterator[None]:
    """Where an InputError names one of these Python arguments, name its option instead."""
    try:
        yield
    except InputError as error:
        key = option_name(error.key) if error.key in keys else error.key
        raise InputError(error.problem, key, error.file) from None


def check_output(output: Path | None, *inputs: Path, kind: str | None = None) -> None:
    """Refuse, before the work, an output that cannot be written, is an input, or is not of this `kind`."""
    if output is not None:
        check_writable(output)
        if any(output.exists() and path.exists() and output.samefile(path) for path in inputs):
            raise InputError("is also the input; choose another name for the output", file=str(output))
        if kind is not None:
            check_kind(output, kind)


def check_csv(output: Path | None, *inputs: Path) -> None:
    """As `check_output`, for an -o that writes CSV, so that `-o out.h5` does not pass for HDF5."""
    if output is not None and output.suffix.lower() != ".csv":
        raise InputError("is not the name of a CSV file; end it in .csv", file=str(output))
    check_output(output, *inputs, kind=CSV)


def check_plot(plot: Path | None) -> None:
    """The same for a picture. Without one, matplotlib is not imported."""
    if plot is not None:
        from boxstrip.plots._common.canvas import check_figure_path

        check_figure_path(plot)
