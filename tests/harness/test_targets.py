"""A target that is named or written wrongly gets a message that says what to do."""

import os

import pytest

from aux3ecc import InputError, harness


@pytest.mark.parametrize("stack", [None, "8M"])
def test_a_file_in_this_folder(file, stack):
    file("solver", "#!/bin/sh\n")
    with pytest.raises(InputError, match="put its interpreter before it"):
        harness.gate(["solver"], stack=stack)
    os.chmod("solver", 0o755)
    with pytest.raises(InputError, match=r"write \./solver$"):
        harness.gate(["solver"], stack=stack)
    with pytest.raises(InputError, match="a command goes in a list"):
        harness.gate("./solver", stack=stack)


def test_a_function_that_returns_nothing():
    [failure] = harness.gate(lambda n, edges: None, budget=0, max_edges=3).failures
    assert failure["kind"] == "malformed" and "it returned None" in failure["witness"]
