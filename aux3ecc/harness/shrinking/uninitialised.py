"""Find out whether a failure depends on the bytes with which the gate fills the heap.

If it does, the user could not repeat it outside the gate without being told. running/heap.py
explains the *fill*.
"""

from aux3ecc.harness.running import heap
from aux3ecc.harness.running.examiner import Examiner, Failure

HEAP_ROUNDS = 3  # with and without the fill; fewer would too often blame it for a flaky failure


def with_heap_advice(examiner: Examiner, failure: Failure) -> Failure:
    """If the failure happens only when the heap is filled, return it with advice that says so."""
    fill = failure.output.heap_fill
    if fill == heap.NONE or failure.kind == "flaky":
        return failure
    if failure.kind == "timeout" and not failure.hit_time_limit:
        return failure  # the check for quadratic time has left the heap unfilled already
    examiner.runner.heap_fill = fill
    # A hang is most likely one without the fill too, and need not be waited out again.
    is_hang = failure.hit_time_limit
    limit = examiner.short_time_limit(failure.graphs) if is_hang else examiner.time_limit
    for _ in range(HEAP_ROUNDS):
        with examiner.heap_left_unfilled():
            if examiner.examine_run(failure.graphs, limit):
                return failure
        if not examiner.examine_run(failure.graphs, limit):
            return failure
    variables = " ".join(heap.shell_assignments(fill))
    advice = (
        f"it fails here with {variables}, which overwrites new and freed memory, and passes "
        "without: suspect memory that is read before it is set, or after it is freed"
    )
    return failure._replace(help=advice, needs_heap_fill=True).with_advice(failure.help)
