"""The `boxstrip` command. Each public module here is one command, named after it.

A command imports the solver inside its function, so that `--help` stays instant.
"""

import atexit
import gc
import pkgutil
import sys
import traceback
from importlib import import_module
from typing import Any

import click

from boxstrip._version import __version__
from boxstrip.cli._terminal import printable, printable_output
from boxstrip.errors import InputError


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(m.name for m in pkgutil.iter_modules(__path__) if not m.name.startswith("_"))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        return getattr(import_module(f"{__name__}.{cmd_name}"), cmd_name)

    def invoke(self, ctx: click.Context) -> Any:
        with printable_output():
            try:
                return super().invoke(ctx)
            except InputError as error:
                click.echo(f"error: {error}", err=True)
                ctx.exit(2)
            except EOFError as error:  # click would take it for Ctrl-D, and print only "Aborted!"
                click.echo(f"error: {_ended_early(error)}", err=True)
                ctx.exit(1)
            except click.UsageError as error:  # click prints it later, and it may quote an argument
                raise click.UsageError(printable(error.format_message(), sys.stderr), error.ctx) from None


def _ended_early(error: EOFError) -> str:
    place = traceback.extract_tb(error.__traceback__)[-1]
    cause = f"{error!r} at line {place.lineno} of {place.filename}"
    return (
        f"a file or a connection ended too soon ({cause}); check that the files are whole, and run it again"
    )


def _print_traceback(*exception: Any) -> None:
    with printable_output():
        traceback.print_exception(*exception)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="boxstrip")
def main() -> None:
    """Box girders by finite strips and generalized coordinates."""


def run() -> None:
    """The command as a process of its own."""
    # Importing numba makes many objects and no garbage. Searching them costs a fifth of a short run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    sys.excepthook = _print_traceback
    main()
