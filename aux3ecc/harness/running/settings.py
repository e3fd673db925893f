"""What a campaign tests, and how strictly."""

import math
from dataclasses import dataclass

from aux3ecc.errors import InputError
from aux3ecc.harness.graphs.rules import Rules
from aux3ecc.harness.running.examiner import Examiner
from aux3ecc.harness.running.runner import Runner
from aux3ecc.harness.running.targets import Target


@dataclass(frozen=True)
class Settings:
    """All that a worker needs to run a unit."""

    target: Target
    rules: Rules
    seed: int
    aux: bool
    timeout: float | None

    def __post_init__(self) -> None:
        if self.timeout is not None and not 0 < self.timeout < math.inf:
            raise InputError("the timeout must be a positive number of seconds")
        if self.aux and self.rules.k != 3:
            raise InputError("--aux is for k = 3; other answers have no edges")
        if self.aux and self.target.labels:
            raise InputError("--aux asks for edges, and an answer of --labels has none")

    def examiner(self) -> Examiner:
        return Examiner(Runner(self.target), self.aux, self.timeout, k=self.rules.k)
