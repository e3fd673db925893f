"""Exit codes, and the two streams: results on stdout, notes and progress on stderr."""

import logging
import sys
import time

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
            print(printable(record.getMessage()), file=sys.stderr, flush=True)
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
    while view:  # an unbuffered stdout may take only a part
        view = view[sys.stdout.buffer.write(view) :]
    sys.stdout.buffer.flush()
