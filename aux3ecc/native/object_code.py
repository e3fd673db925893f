"""Turn a compiled function into bytes that can be saved, and such bytes back into a function.

Numba translates Python to *IR*, the assembly-like language of the compiler library LLVM. LLVM turns
IR into *object code*: machine code in the format of a `.o` file. A *linker* gives that its place in
memory, and fills in the addresses by which one part refers to another.

Most kernels become a single function that refers to nothing else, so there is nothing to fill in.
On x86-64 Linux only their instructions are saved, and loading those needs no LLVM, which takes
tens of milliseconds to start. All other code is saved as object code, and LLVM links it.

This module never imports Numba, which would add about a second to each run that uses the cache.
"""

import ctypes
import mmap
import platform
import sys
from typing import TYPE_CHECKING

from aux3ecc.native.frame import Entry

if TYPE_CHECKING:
    from llvmlite.binding import ModuleRef, TargetMachine

ENTRY_NAME = "entry"  # what the function to call is named in all object code

# Other systems have rules of their own for making memory executable, which are left to LLVM.
CAN_LOAD_INSTRUCTIONS = sys.platform == "linux" and platform.machine() == "x86_64"
INSTRUCTIONS_FOLLOW = b"instructions:"  # no object code starts like this

# The sections of object code that hold only names and notes, which running code does not use.
DESCRIPTIVE_SECTIONS = {b".strtab", b".symtab", b".note.GNU-stack"}


def emit(module: "ModuleRef", function_name: str) -> bytes | None:
    """Return the code to save for a module of IR, in which the named function becomes the entry.

    Returns None if the module uses a function or variable that it does not define, such as one of
    Numba's. A later process would not have that, and LLVM would abort it on loading the code.
    """
    module.get_function(function_name).name = ENTRY_NAME
    symbols = [*module.functions, *module.global_variables]
    undefined = [symbol.name for symbol in symbols if symbol.is_declaration]
    # LLVM turns its own functions into instructions, or into calls of the C library.
    if not all(name.startswith("llvm.") for name in undefined):
        return None
    code = bytes(_target_machine().emit_object(module))
    if CAN_LOAD_INSTRUCTIONS and (instructions := _self_contained_instructions(module, code)):
        return INSTRUCTIONS_FOLLOW + instructions
    return code


def _self_contained_instructions(module: "ModuleRef", code: bytes) -> bytes | None:
    """Return the entry's instructions, if the module's object code holds nothing else that counts.

    Constants would have a section of their own, and so would the list of addresses to fill in.
    Another function would share the entry's section, which then might not start with the entry.
    """
    from llvmlite import binding as llvm

    defined = [function.name for function in module.functions if not function.is_declaration]
    object_file = llvm.ObjectFileRef.from_data(code)
    sections = [
        (section.is_text(), section.data())
        for section in object_file.sections()
        if section.size() > 0 and section.name() not in DESCRIPTIVE_SECTIONS
    ]
    if defined != [ENTRY_NAME] or len(sections) != 1:
        return None
    [(holds_instructions, content)] = sections
    return bytes(content) if holds_instructions else None


def load(code: bytes) -> Entry:
    """Put what `emit` gave into executable memory, and return its entry. It must be trusted."""
    if code.startswith(INSTRUCTIONS_FOLLOW):
        return _load_instructions(code.removeprefix(INSTRUCTIONS_FOLLOW))
    return _link(code)


def _load_instructions(instructions: bytes) -> Entry:
    """Copy the instructions to pages of their own, and make those executable but not writable."""
    pages = mmap.mmap(-1, len(instructions), flags=mmap.MAP_PRIVATE)
    pages.write(instructions)
    address = ctypes.addressof(ctypes.c_char.from_buffer(pages))
    mprotect = ctypes.CDLL(None, use_errno=True).mprotect
    mprotect.argtypes = [ctypes.c_void_p, ctypes.c_size_t, ctypes.c_int]
    if mprotect(address, len(instructions), mmap.PROT_READ | mmap.PROT_EXEC) != 0:
        raise OSError(ctypes.get_errno(), "cannot make memory executable")
    return Entry(address, owner=pages)


def _link(code: bytes) -> Entry:
    """Have LLVM link the object code into this process."""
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


def _target_machine() -> "TargetMachine":
    """Return LLVM's code generator, set to optimise fully.

    It uses only the instructions that every processor of this architecture has. So a cache may be
    filled on one machine and used on another. The kernels measure no slower for it.
    """
    from llvmlite import binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    return target.create_target_machine(opt=3, codemodel="jitdefault", jit=True)
