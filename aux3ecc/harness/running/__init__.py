"""Run the target, which is the program under test, on a graph, and judge its output.

Nothing here chooses the graphs. From the outside in:

- `settings` holds what one run of the gate tests, and `pools` spreads its work over processes.
- `examiner` runs the target, and returns a `Failure` unless its answers are right.
- `runner` hands graphs to a command or a Python function, and collects the output.
- `targets` describes that command or function, and `protocol` the text that it reads and prints.
- `stack`, `heap` and `memory` set the size of its stack, fill its heap, and limit its memory.
- `process` keeps a child process within limits of time, output and memory.
- `worker` is the child process in which a Python function is called.
"""
