"""Exit codes, and the two streams: results go to stdout, and notes and progress to stderr."""

import io
import logging
import os
import sys
import time
from typing import Any

from aux3ecc.support.files import STDERR, STDIN, STDOUT
from aux3ecc.support.text import printable

# The exit codes other than 0.
WRONG = 1  # the claim, or the implementation under test
BAD_INPUT = 2
NO_VERDICT = 3  # an internal error, or nothing could be checked

QUIET_SECONDS = 0.5  # a command that is done by then shows no progress
PROGRESS_WIDTH = 78  # a line that wrapped could not be erased
ERASE_LINE = "\r\x1b[K"


class Progress(logging.Handler):
    """Shows the log on stderr.

    A warning or an error gets a line of its own. Lesser records are progress: each replaces the
    one before it, on a single line.
    """

    def __init__(self) -> None:
        super().__init__()
        self.quiet_until = time.monotonic() + QUIET_SECONDS
        self.line_is_shown = False

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno > logging.INFO:
            self.flush()
            print(printable(record.getMessage()), file=sys.stderr, flush=True)
        elif time.monotonic() > self.quiet_until:
            line = record.getMessage()[:PROGRESS_WIDTH]
            print(ERASE_LINE + line, end="", file=sys.stderr, flush=True)
            self.line_is_shown = True

    def flush(self) -> None:
        """Erase the line of progress."""
        if self.line_is_shown:
            print(ERASE_LINE, end="", file=sys.stderr, flush=True)
            self.line_is_shown = False


def write(data: bytes) -> None:
    """Erase the line of progress, and then write all of `data` to stdout."""
    for handler in logging.getLogger("aux3ecc").handlers:
        handler.flush()
    unwritten = memoryview(data)
    try:
        while unwritten:  # an unbuffered stdout may take only a part
            unwritten = unwritten[sys.stdout.buffer.write(unwritten) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        error.filename = "stdout"
        raise


class _IgnoringWriteErrors(io.FileIO):
    """A stderr that never fails, since a note that is lost must not change the exit code."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data) or len(data)
        except OSError:
            return len(data)


def secure_streams() -> None:
    """Make it safe to run with a standard stream that is closed or broken.

    The descriptor of a closed stream would go to the next file that is opened, and output would
    land in that file. So /dev/null takes its place. For stdout that is opened read-only, so that
    writing a result fails and says so.
    """
    for descriptor, mode in ((STDIN, os.O_RDONLY), (STDOUT, os.O_RDONLY), (STDERR, os.O_WRONLY)):
        try:
            os.fstat(descriptor)
        except OSError:  # `os.open` takes the lowest free descriptor, which is this one
            os.set_inheritable(os.open(os.devnull, mode), True)
    sys.stdout = sys.stdout or io.TextIOWrapper(io.FileIO(STDOUT, "w", closefd=False))
    sys.stderr = io.TextIOWrapper(
        _IgnoringWriteErrors(STDERR, "w", closefd=False),
        errors="backslashreplace",
        write_through=True,
    )
