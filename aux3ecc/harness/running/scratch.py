"""Temporary folders that are removed even if a process of the pool is ended in the midst of a task.

Such a process exits from a signal handler, so none of its `with` blocks is left in the usual way.
"""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

_in_use: set[str] = set()


@contextmanager
def scratch_folder() -> Iterator[str]:
    """Make a temporary folder for the block, or until `remove_scratch_folders` is called."""
    folder = tempfile.TemporaryDirectory(prefix="aux3ecc-")
    _in_use.add(folder.name)
    try:
        yield folder.name
    finally:
        folder.cleanup()
        _in_use.discard(folder.name)


def remove_scratch_folders() -> None:
    for name in list(_in_use):
        shutil.rmtree(name, ignore_errors=True)
