"""Whatever changes in Numba's private parts, the kernels compile and give the same results."""

import pytest

from tests.native.test_cache import RUN_A_KERNEL, cache_files, run_compiled
from tests.support import ROOT

pytestmark = pytest.mark.slow

# Code that imitates each way in which a new release could break compiler.py.
CHANGES = {
    "a name is missing": "from aux3ecc.native import intrinsics; intrinsics.cgutils = None",
    "an option is refused": "from aux3ecc.native import compiler; compiler.OPTIONS['_gone'] = 1",
    "llvmlite has changed": "from aux3ecc.native import object_code; object_code.emit = None",
    "the layout of arrays has changed": """
from aux3ecc.native import intrinsics
array_maker = intrinsics.array_maker
def with_wrong_strides(array_type):
    return array_maker(array_type._replace(row_shape=(1,) * len(array_type.row_shape)))
intrinsics.array_maker = with_wrong_strides
""",
    "the calling convention has changed": """
from numba.core import callconv
get = callconv.CPUCallConv.get_function_type
def with_more_parameters(self, restype, argtypes):
    kind = get(self, restype, argtypes)
    return type(kind)(kind.return_type, [*kind.args, kind.args[0]])
from aux3ecc.native import compiler
compile_kernel = compiler.compile_kernel
def compiled_that_way(*args):
    callconv.CPUCallConv.get_function_type = with_more_parameters
    try:
        return compile_kernel(*args)
    finally:
        callconv.CPUCallConv.get_function_type = get
compiler.compile_kernel = compiled_that_way
""",
}


def used_the_fallback(outcome):
    return "falling back" in outcome.stderr and "slow Python" not in outcome.stderr


@pytest.mark.parametrize("change", CHANGES)
def test_a_change_in_numba_is_noticed_and_survived(change):
    assert used_the_fallback(run_compiled(CHANGES[change] + RUN_A_KERNEL))
    assert not cache_files()


def test_every_kernel_compiles_through_the_public_interface():
    code = """
import os, sys
sys.modules["aux3ecc.native.compiler"] = None
import aux3ecc
from aux3ecc.formats import writers
from aux3ecc.formats.tables import cells
from aux3ecc.formats.writers import rendering
from aux3ecc.native import calling
from tests.support import as_in, planted_for_four
from tests.trust.test_seeded_faults import KERNELS

def everything(n, edges):
    open("g.in", "w").write(as_in(n, edges))
    open("g.gfa", "w").write("S\\ta\\t*\\nS\\tb\\t*\\nL\\ta\\t+\\tb\\t+\\t*\\n")
    open("g.csv", "w").write("from,to\\na,b\\nb,c\\n")
    graph = aux3ecc.read("g.in")
    result = aux3ecc.components(graph, 4)
    open("claim", "wb").write(b"".join(writers.partition_text(result)))
    arrays = {**result.decomposition.arrays, **result.arrays}
    return (
        {name: array.tolist() for name, array in arrays.items()},
        aux3ecc.verify(graph, "claim", k=3),
        aux3ecc.read("g.gfa").edges.tolist(),
        aux3ecc.read("g.csv").edges.tolist(),
        aux3ecc.cuts(graph).largest(3),
        cells.table_of([(1, ["2.5"])]).numbers(0).tolist(),
        aux3ecc.subgraphs(graph, 3).components(),
    )

rendering.KERNEL_THRESHOLD = 1
for graph in planted_for_four(5, 200):
    os.environ["AUX3ECC_ENGINE"] = "interpreted"
    plain = everything(*graph)
    os.environ["AUX3ECC_ENGINE"] = "compiled"
    assert everything(*graph) == plain
assert {kernel for (kernel, *_), code in calling._found.items() if code} == {*KERNELS.values()}
"""
    assert used_the_fallback(run_compiled(code, PYTHONPATH=str(ROOT)))
