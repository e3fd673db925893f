"""Set the size of the stack for the program under test, which may recurse once for each vertex.

A size is kept as the text that `ulimit -s` takes: a number of kibibytes, or "unlimited". None
leaves the system's own size.
"""

from collections.abc import Sequence

from aux3ecc.errors import InputError
from aux3ecc.harness.running.process import require_program
from aux3ecc.harness.running.sizes import GIB, KIB, count_bytes

UNLIMITED = "unlimited"

ALLOWED_BYTES = range(64 * KIB, KIB**5)
UNLIMITED_THREAD_BYTES = GIB  # a thread's stack needs some size, so this stands for "unlimited"


def parse_stack_size(size: str | int | None) -> str | None:
    """Turn the user's size into the text for `ulimit -s`. A bare number counts bytes.

    "unlimited" means as much as the system allows. Any other size beyond that raises `InputError`.

    >>> parse_stack_size("2M"), parse_stack_size(1 << 20)
    ('2048', '1024')
    """
    if size is None:
        return None
    import resource  # Windows has no such module

    _, hard_limit = resource.getrlimit(resource.RLIMIT_STACK)
    is_limited = hard_limit != resource.RLIM_INFINITY
    if size == UNLIMITED:
        return str(hard_limit // KIB) if is_limited else UNLIMITED
    n_bytes = _count_bytes(size)
    if is_limited and n_bytes > hard_limit:
        raise InputError(f"the stack cannot be raised beyond {hard_limit // KIB}K here")
    return str(n_bytes // KIB)


def _count_bytes(size: str | int) -> int:
    n_bytes = count_bytes(size)
    if n_bytes is None or n_bytes not in ALLOWED_BYTES:
        raise InputError(
            f"the stack must be a size of 64K or more, such as 256M, or unlimited; not {size!r}"
        )
    return n_bytes


def command_with_stack(command: Sequence[str], stack: str | None) -> Sequence[str]:
    """Wrap a command in a shell that sets the size of its stack."""
    if not stack:
        return command
    require_program(command[0])
    return ["sh", "-c", f'ulimit -S -s {stack} && exec "$@"', "sh", *command]


def thread_stack_bytes(stack: str | None) -> int | None:
    """The same size in bytes, for `threading.stack_size`."""
    if not stack:
        return None
    return UNLIMITED_THREAD_BYTES if stack == UNLIMITED else int(stack) * KIB
