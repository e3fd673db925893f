"""Exit codes, and the two streams: results on stdout, notes and progress on stderr."""

import io
import logging
import os
import sys
import time
from typing import Any

from aux3ecc.support.text import printable

WRONG, BAD_INPUT, NO_VERDICT = 1, 2, 3


class Progress(logging.Handler):
    """Warnings are lines on stderr. Progress is one line on a terminal, once work takes long."""

    def __init__(self) -> None:
        super().__init__()
        self.due, self.showing = time.monotonic() + 0.5, False

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno > logging.INFO:
            self.flush()
            line = printable(record.getMessage())
            bold = (
                hasattr(record, "bold") and sys.stderr.isatty() and not os.environ.get("NO_COLOR")
            )
            print(f"\x1b[1;33m{line}\x1b[0m" if bold else line, file=sys.stderr, flush=True)
        elif time.monotonic() > self.due:
            print(f"\r\x1b[K{record.getMessage():.78}", end="", file=sys.stderr, flush=True)
            self.showing = True

    def flush(self) -> None:
        if self.showing:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            self.showing = False


def write(data: bytes) -> None:
    """Send results to stdout, clear of the progress line."""
    for handler in logging.getLogger("aux3ecc").handlers:
        handler.flush()
    view = memoryview(data)
    try:
        while view:  # an unbuffered stdout may take only a part
            view = view[sys.stdout.buffer.write(view) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        error.filename = "stdout"
        raise


class _Forgiving(io.FileIO):
    """A note that cannot be written must not change the exit code."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data) or len(data)
        except OSError:
            return len(data)


def secure_streams() -> None:
    """A closed stream's number would go to the next file that is opened, so plug it."""
    for number, mode in ((0, os.O_RDONLY), (1, os.O_RDONLY), (2, os.O_WRONLY)):
        try:
            os.fstat(number)
        except OSError:  # stdout gets a plug that cannot be written to, so that writing says so
            os.set_inheritable(os.open(os.devnull, mode), True)
    sys.stdout = sys.stdout or io.TextIOWrapper(io.FileIO(1, "w", closefd=False))
    sys.stderr = io.TextIOWrapper(
        _Forgiving(2, "w", closefd=False), errors="backslashreplace", write_through=True
    )
