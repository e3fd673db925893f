"""Turn a compiled function into bytes that can be saved, and such bytes back into a function.

Numba translates Python to *IR*, the assembly-like language of the compiler library LLVM. LLVM turns
IR into *object code*: machine code in the format of a `.o` file, which has yet to be given its
place in memory. This module needs only llvmlite, the Python binding to LLVM. It never imports
Numba, which would add about a second to each run that uses the cache.
"""

from functools import cache
from typing import TYPE_CHECKING

from aux3ecc.native.frame import Entry

if TYPE_CHECKING:
    from llvmlite.binding import ModuleRef, TargetMachine

ENTRY_NAME = "entry"  # what the function to call is named in all object code


def emit(module: "ModuleRef", function_name: str) -> bytes | None:
    """Return object code for a module of IR, in which the named function becomes the entry.

    Returns None if the module uses a function or variable that it does not define, such as one of
    Numba's. A later process would not have that, and LLVM would abort it on loading the code.
    """
    module.get_function(function_name).name = ENTRY_NAME
    symbols = [*module.functions, *module.global_variables]
    undefined = [symbol.name for symbol in symbols if symbol.is_declaration]
    if not all(name.startswith("llvm.") for name in undefined):  # those are built into LLVM
        return None
    return bytes(_target_machine().emit_object(module))


def load(code: bytes) -> Entry:
    """Put object code into executable memory, and return its entry. The code must be trusted."""
    from llvmlite import binding as llvm

    # LLVM's just-in-time compiler serves only as a linker here. It cannot be made without a module,
    # but that is taken out again, since compiling even an empty one takes a millisecond.
    empty = llvm.parse_assembly("")
    linker = llvm.create_mcjit_compiler(empty, _target_machine())
    linker.remove_module(empty)
    linker.add_object_file(llvm.ObjectFileRef.from_data(code))
    linker.finalize_object()
    address = int(linker.get_function_address(ENTRY_NAME))
    if not address:
        raise LookupError("the cached code has no entry")
    return Entry(address, owner=linker)


@cache
def processor() -> tuple[str, str]:
    """Return the name and the features of this processor. Object code may run on no other."""
    from llvmlite import binding as llvm

    return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()


def _target_machine() -> "TargetMachine":
    """Return LLVM's code generator for this processor, set to optimise fully."""
    from llvmlite import binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    name, features = processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(name, features, opt=3, codemodel="jitdefault", jit=True)
