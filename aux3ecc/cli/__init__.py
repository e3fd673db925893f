"""The command line: a thin layer over the library, which turns every ending into an exit code."""

import gc
import logging
import os
import signal
import sys
import traceback
from importlib import import_module
from typing import NoReturn

import click

from aux3ecc.cli.terminal import BAD_INPUT, NO_VERDICT, Progress, secure_streams
from aux3ecc.errors import InputError, InternalError
from aux3ecc.support.files import STDOUT
from aux3ecc.support.text import as_flags

# Each command is a function of this name, in a module of this name.
COMMANDS = ("decompose", "components", "cuts", "augment", "verify", "draw", "gate", "merge")
GC_THRESHOLD = 100_000  # new objects between collections; imports make many, and no garbage


class _Commands(click.Group):
    """A group that imports only the command that is asked for, to keep start-up short."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        if name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"{__name__}.{name}"), name)
        return command


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="aux3ecc", message="aux3ecc %(version)s")
def cli() -> None:
    """Split a graph into its k-edge-connected components, for k from 1 to 4, and prove the answer.

    aux3ecc can also list the sets of up to three edges that split a graph, find the fewest new
    edges that prevent that, verify another program's answer, and test that program on many graphs.

    \b
    Exit codes:
      0  The work is done, and everything that was checked holds.
      1  The claim, or the program under test, is wrong.
      2  The command line or the input cannot be used.
      3  There is no verdict: aux3ecc failed, or could check nothing.
    """


def run(args: list[str]) -> int:
    """Run a command line, and return its exit code."""
    log, progress = logging.getLogger("aux3ecc"), Progress()
    log.setLevel(logging.INFO if sys.stderr.isatty() else logging.WARNING)
    log.addHandler(progress)
    try:
        # Not cli.main(): it exits with 1, which here means "wrong", on Ctrl-C or a closed pipe.
        with as_flags(), cli.make_context("aux3ecc", args) as context:
            return int(cli.invoke(context) or 0)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except BrokenPipeError:  # as after `| head`; whoever reads the output has seen no verdict
        return NO_VERDICT
    except InputError as error:
        log.error("aux3ecc: %s", error)
        return BAD_INPUT
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        log.error("aux3ecc: %s%s", where, error.strerror or error)
        return BAD_INPUT
    except MemoryError:
        log.error("aux3ecc: out of memory: the input is too large for the memory here")
        return BAD_INPUT
    except KeyboardInterrupt:
        log.error("aux3ecc: interrupted")
        return NO_VERDICT
    except InternalError as error:
        log.error("aux3ecc: internal error: %s", error)
        return NO_VERDICT
    except Exception:
        traceback.print_exc()
        log.error("aux3ecc: internal error; please report it with the lines above")
        return NO_VERDICT
    finally:
        progress.flush()
        log.removeHandler(progress)


def main() -> NoReturn:
    """The program `aux3ecc`: set up the process, run its command line, and exit."""
    # No linear algebra is done, and BLAS threads cost start-up time and address space.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    secure_streams()
    _treat_termination_as_interrupt()
    gc.set_threshold(GC_THRESHOLD)
    code = run(sys.argv[1:])
    gc.freeze()  # so that Python does not search every object for garbage on its way out
    try:
        sys.stdout.flush()
    except OSError:  # already reported; Python must not try again at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), STDOUT)
    sys.exit(code)


def _treat_termination_as_interrupt() -> None:
    """Have these signals raise KeyboardInterrupt, so that no draft or child process is left."""
    for name in ("SIGTERM", "SIGHUP", "SIGQUIT"):
        number = getattr(signal, name, None)  # Windows lacks some
        if number is not None and signal.getsignal(number) != signal.SIG_IGN:  # nohup ignores one
            signal.signal(number, signal.default_int_handler)
