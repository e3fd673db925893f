"""The options of the gate, checked and in one form, whether they came as flags or as keywords.

`aux3ecc.harness.gate` says what each one means.
"""

import math
import os
import re
import secrets
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from aux3ecc.errors import InputError
from aux3ecc.harness import corpus
from aux3ecc.harness.graphs.rules import LIBRARY_CHECKER_LIMIT, Rules
from aux3ecc.harness.limits import memory_limit, size_text, stack_size
from aux3ecc.harness.protocol import Protocol
from aux3ecc.harness.targets import Target
from aux3ecc.support.files import StrPath
from aux3ecc.support.text import option
from aux3ecc.support.threads import chosen_count

DEFAULT_TIMEOUT = 10.0  # seconds for one run
MAX_JOBS = 1024
RANDOM_SEEDS = 10**9  # a seed that the gate picks is below this
SHARDED_SEED = 0  # shards must agree on the seed, so theirs cannot be random

# Where GitHub, GitLab, CircleCI, Azure, Buildkite and Jenkins name the commit that they test.
COMMIT_VARIABLES = (
    "GITHUB_SHA",
    "CI_COMMIT_SHA",
    "CIRCLE_SHA1",
    "BUILD_SOURCEVERSION",
    "BUILDKITE_COMMIT",
    "GIT_COMMIT",
)


class Shard(NamedTuple):
    """One of `total` shares of the work, which run separately. `number` counts from 1."""

    number: int = 1
    total: int = 1


WHOLE = Shard()


@dataclass(frozen=True)
class Options:
    """`options_of` makes these from what a user gave."""

    target: Target
    seed: int

    # How the target is spoken to.
    k: int = 3
    aux: bool = False
    labels: bool = False
    bridges: bool = False
    one_based: bool = False
    batch: bool = False

    # What it is sent, and how it is judged.
    assume: frozenset[str] = frozenset()
    max_edges: int = LIBRARY_CHECKER_LIMIT
    timeout: float | None = None  # seconds
    stack: int | str | None = None  # bytes, or "unlimited"
    memory: int | None = None  # bytes
    oracles: bool = False

    # How much is done, and where.
    budget: float = 20.0  # seconds
    shrink: float = 60.0  # seconds
    keep_going: bool = False
    replay: Sequence[StrPath] = ()
    jobs: int = 1
    shard: Shard = WHOLE
    scheduler: str | None = None
    build: str | None = None

    # What is written.
    save: StrPath = "aux3ecc-cases"
    draw: bool = False
    report: StrPath | None = None
    junit: StrPath | None = None

    def __post_init__(self) -> None:
        """Raise InputError for a value out of range or options that conflict, before any run."""
        for keyword, seconds in (("budget", self.budget), ("shrink", self.shrink)):
            if not seconds >= 0:  # written this way to refuse NaN too
                raise InputError(f"{option(keyword)} must be zero or more seconds, not {seconds:g}")
        if self.timeout is not None and not 0 < self.timeout < math.inf:
            raise InputError(f"{option('timeout')} must be a positive number of seconds")
        if not 1 <= self.jobs <= MAX_JOBS:
            raise InputError(f"{option('jobs')} must be from 1 to {MAX_JOBS}, not {self.jobs}")
        if self.scheduler and self.jobs > 1:
            raise InputError(f"{option('jobs')} and {option('scheduler')} cannot be used together")
        if self.scheduler and not self.target.can_be_named:
            raise InputError(f"{option('scheduler')} needs a function that a worker can import")
        _ = self.rules  # which refuses options that conflict
        chosen_count()  # raises for a bad setting, which would later be blamed on the target

    @cached_property
    def protocol(self) -> Protocol:
        is_batch = self.batch and not self.target.function  # a call always has one graph
        return Protocol(self.labels, self.bridges, self.one_based, is_batch)

    @cached_property
    def rules(self) -> Rules:
        return Rules(self.assume, self.max_edges, self.protocol.k_to_test(self.k, self.aux))

    @property
    def time_limit(self) -> float:
        return self.timeout or DEFAULT_TIMEOUT

    def target_arguments(self) -> list[str]:
        """The arguments of `aux3ecc gate` that name the target and say how to run it.

        >>> from aux3ecc.harness.targets import target_of
        >>> options_of(target_of(["./three_ecc"]), labels=True, stack="2048K").target_arguments()
        ['--labels', '--stack', '2M', '--', './three_ecc']
        """
        flags = [name for name, is_set in self.protocol._asdict().items() if is_set]
        arguments = [f"--{name.replace('_', '-')}" for name in flags]
        for flag, size in (("--memory", self.memory), ("--stack", self.stack)):
            if size:
                arguments += [flag, size_text(size)]
        if self.target.command:
            return [*arguments, "--", *self.target.command]
        return [*arguments, "--python", self.target.function]


def options_of(target: Target, **keywords: Any) -> Options:
    """The options for the keywords of `aux3ecc.harness.gate`. None stands for a default."""
    given = {keyword: value for keyword, value in keywords.items() if value is not None}
    for keyword in given.keys() & _PARSERS.keys():
        given[keyword] = _PARSERS[keyword](given[keyword])
    given.setdefault("seed", SHARDED_SEED if "shard" in given else random_seed())
    if given.get("replay") and "k" not in given and not given.get("bridges"):
        given["k"] = corpus.read_case(given["replay"][0]).k
    if not given.get("build"):
        given["build"] = next(filter(None, map(os.environ.get, COMMIT_VARIABLES)), None)
    return Options(target, **given)


def random_seed() -> int:
    return secrets.randbelow(RANDOM_SEEDS)


def _assumptions(assume: str | Iterable[str]) -> frozenset[str]:
    text = assume if isinstance(assume, str) else ",".join(assume)
    return frozenset(text.replace(",", " ").split())


def _shard(shard: str | Sequence[int]) -> Shard:
    text = shard if isinstance(shard, str) else "/".join(map(str, shard))
    match = re.fullmatch(r"([0-9]{1,6})/([0-9]{1,6})", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise InputError(f"{option('shard')} must be I/N with I from 1 to N, not {text!r}")
    return Shard(int(match[1]), int(match[2]))


def _paths(paths: StrPath | Iterable[StrPath]) -> list[StrPath]:
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


_PARSERS: dict[str, Callable[[Any], object]] = {
    "assume": _assumptions,
    "stack": stack_size,
    "memory": memory_limit,
    "shard": _shard,
    "replay": _paths,
}
