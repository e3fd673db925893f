"""How arguments get into a kernel's machine code, and results out of it.

Numba's own way to pass an array needs Numba to be loaded. So here, every kernel is called with one
pointer to a *frame*: a block of 64-bit words. Each argument has two words, and the results follow.
For `kernel(array, number) -> tuple[int, int]` the frame is:

    word    0          1         2         3         4          5
            address    length    number    unused    result 0   result 1

Anything else about an array is fixed when the kernel is compiled, and is in its *signature*.

`python_caller` fills the frame and reads the results. compiler.py generates the other side, which
reads the arguments and writes the results. Both take the layout from this module.
"""

import ctypes
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from aux3ecc.native import Kernel

Arguments = Sequence[NDArray[Any] | int]
Results = tuple[int, ...] | int | None
CompiledKernel = Callable[[Arguments], Results]  # takes the kernel's arguments as one sequence

WORDS_PER_ARGUMENT = 2

# Numba gives each function that it compiles two more parameters, in front of its own, and has it
# return a status. So ours have this type in C, where a status of 0 means that nothing was raised:
#     int32_t entry(void *return_value, void *exception, int64_t *frame)
ENTRY_PARAMETERS = 3
_ENTRY_TYPE = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p)
_WORD_BYTES = ctypes.sizeof(ctypes.c_int64)


class ArrayType(NamedTuple):
    """What machine code assumes about an array. Only its address and its length may vary."""

    dtype: str
    row_shape: tuple[int, ...]  # its shape after the first axis
    # A kernel that writes to a read-only array does not compile. That protects the input graph,
    # which the checker has yet to see.
    writable: bool


Signature = tuple[ArrayType | None, ...]  # one entry for each argument; None is an integer


class Entry(NamedTuple):
    """Machine code in memory, which runs a kernel on a frame."""

    address: int
    owner: object  # the code is freed when this object is


def can_pass(args: Arguments) -> bool:
    """Whether every array is laid out in memory as machine code expects."""
    for arg in args:
        if isinstance(arg, np.ndarray):
            flags = arg.flags
            if not (flags.c_contiguous and flags.aligned and arg.dtype.isnative):
                return False
    return True


def signature_of(args: Arguments) -> Signature:
    types: list[ArrayType | None] = []
    for arg in args:
        if isinstance(arg, np.ndarray):
            types.append(ArrayType(arg.dtype.str, arg.shape[1:], arg.flags.writeable))
        else:
            types.append(None)
    return tuple(types)


def argument_words(signature: Signature) -> range:
    """Return the position in the frame of each argument's first word."""
    return range(0, WORDS_PER_ARGUMENT * len(signature), WORDS_PER_ARGUMENT)


def result_words(kernel: Kernel, signature: Signature) -> range:
    """Return the position in the frame of each result."""
    start = WORDS_PER_ARGUMENT * len(signature)
    return range(start, start + _result_count(kernel))


def _result_count(kernel: Kernel) -> int:
    """Return how many integers the kernel returns, according to its annotation."""
    annotation = kernel.__annotations__["return"]
    if annotation is None:
        return 0
    tuple_members = get_args(annotation)
    return len(tuple_members) if tuple_members else 1


def python_caller(entry: Entry, kernel: Kernel, signature: Signature) -> CompiledKernel:
    """Return a Python function that calls the machine code, and returns what the kernel would.

    It does not check its arguments. They must have this signature, and satisfy `can_pass`.
    """
    # Take a reference that is never given back. Python would drop an ordinary one on its way out,
    # and so free the code while a daemon thread may still be running it.
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(entry.owner))
    machine_code = _ENTRY_TYPE(entry.address)
    arguments_at, results_at = argument_words(signature), result_words(kernel, signature)
    # Numba's first two parameters must each point to a word that it can write to. Nothing reads
    # them, and the cheapest place for them is after the results.
    frame_type = ctypes.c_int64 * (results_at.stop + 2)

    def call(args: Arguments) -> Results:
        frame = frame_type()  # a new one each time, since several threads may be calling
        for word, arg in zip(arguments_at, args, strict=True):
            if isinstance(arg, np.ndarray):
                frame[word], frame[word + 1] = arg.ctypes.data, len(arg)
            else:
                frame[word] = arg

        return_value = ctypes.addressof(frame) + _WORD_BYTES * results_at.stop
        exception = return_value + _WORD_BYTES
        if machine_code(return_value, exception, frame) != 0:
            # Kernels raise nothing themselves, so this is a check that NUMBA_BOUNDSCHECK added.
            raise IndexError("a kernel left its arrays")

        results = frame[results_at.start : results_at.stop]
        if len(results) > 1:
            return tuple(results)
        return results[0] if results else None

    return call
