"""What a campaign, which is one run of the gate, tests and how strictly."""

import math
from dataclasses import dataclass

from aux3ecc.errors import InputError
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.examiner import Examiner
from aux3ecc.harness.running.runner import Runner
from aux3ecc.harness.running.targets import Target


@dataclass(frozen=True)
class Settings:
    """All that another process needs in order to do a share of the campaign's work."""

    target: Target  # the program under test
    rules: Rules  # which graphs it may be given, and for which k; see `Protocol.k_to_test`
    seed: int
    aux: bool  # whether an answer must have subgraph edges
    timeout: float | None  # the user's limit for one run, in seconds

    def __post_init__(self) -> None:
        if self.timeout is not None and not 0 < self.timeout < math.inf:
            raise InputError("the timeout must be a positive number of seconds")

    def examiner(self) -> Examiner:
        """A new examiner, to run the target and judge it. The caller must close its runner."""
        return Examiner(Runner(self.target), self.aux, self.timeout, self.rules.k)
