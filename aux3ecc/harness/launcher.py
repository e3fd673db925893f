"""Run a command, and write its peak memory to a file: `launcher.py FILE COMMAND ARG...`.

The system records the peak of every process, however briefly it lasted. But a new process starts
with the peak of the one that made it, and the gate is large. So this small process stands between
them. It imports as little as it can, and ends in the same way as the command did.
"""

import os
import signal
import sys

CANNOT_RUN = 127  # the exit code that a shell would give


def _main() -> None:
    peak_file, *command = sys.argv[1:]
    ignored_by_python = (signal.SIGPIPE, signal.SIGXFSZ)
    try:
        pid = os.posix_spawnp(command[0], command, os.environ, setsigdef=ignored_by_python)
    except OSError as error:
        print(f"cannot run {command[0]}: {error.strerror}", file=sys.stderr)
        sys.exit(CANNOT_RUN)
    _, status, usage = os.wait4(pid, 0)
    with open(peak_file, "w") as file:
        file.write(str(usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)))

    code = os.waitstatus_to_exitcode(status)
    if code < 0:
        if -code != signal.SIGKILL:
            signal.signal(-code, signal.SIG_DFL)
        os.kill(os.getpid(), -code)
    sys.exit(code)


if __name__ == "__main__":
    _main()
