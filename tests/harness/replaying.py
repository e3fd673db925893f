"""Paste a failure's `replay:` command into a shell, as a user would."""

import shlex
import subprocess

from tests.support import AUX3ECC


def replayed(failure):
    pasted = failure["replay"].replace("aux3ecc", shlex.join(AUX3ECC), 1)
    return subprocess.run(["bash", "-c", pasted], capture_output=True, text=True)
