"""Tell the gate's own arguments from those of the program that it runs."""

import re
from itertools import islice, pairwise

import click

from aux3ecc.cli.reporting import Reporting
from aux3ecc.support.text import shell_line


class GateCommand(Reporting):
    """Refuses an option of the gate that stands after the program, unless `--` comes before it.

    It would go to the program, and the gate would pass without the check that was asked for.
    """

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        rest = super().parse_args(ctx, list(args))  # it uses up the list that it is given
        start = self._program_start(ctx, args)
        before, command = args[:start], args[start:]
        for option, value in pairwise(before):  # as in `--save $UNSET --aux`
            if self._option_length(ctx, option) == 2 and self._option_length(ctx, value):
                swallowed = shell_line([value])
                raise click.UsageError(f"{option} needs a value, and {swallowed} is an option", ctx)
        misplaced, remaining = self._separate(ctx, command)
        if misplaced:
            as_ours = shell_line(["aux3ecc", "gate", *before, *misplaced, "--", *remaining])
            as_its = shell_line(["aux3ecc", "gate", *before, "--", *command])
            raise click.UsageError(
                f"{shell_line(misplaced[:1])} is an option of the gate, but it stands after the "
                f"command {shell_line(command[:1])}. To give it to the gate, run:\n  {as_ours}\n"
                f"To give it to the program, run:\n  {as_its}",
                ctx,
            )
        return rest

    def own_arguments(self, ctx: click.Context, args: list[str]) -> list[str]:
        return args if "--" in args else args[: self._program_start(ctx, args)]

    def _program_start(self, ctx: click.Context, args: list[str]) -> int:
        """The index of `--`, or of the program if that comes first."""
        at = 0
        while at < len(args) and args[at] != "--":
            length = self._option_length(ctx, args[at])
            if not length and args[at].startswith("-"):  # an unknown option, which may take a value
                return len(args)
            if not length:
                break
            at += length
        return at

    def _separate(self, ctx: click.Context, command: list[str]) -> tuple[list[str], list[str]]:
        """The gate's options before any `--`, with their values, and all other arguments."""
        ours: list[str] = []
        others: list[str] = []
        words = iter(command)
        for word in words:
            if word == "--":
                others += [word, *words]
            elif length := self._option_length(ctx, word):
                ours += [word, *islice(words, length - 1)]
            else:
                others.append(word)
        return ours, others

    def _option_length(self, ctx: click.Context, word: str) -> int:
        """How many arguments make up the gate's option that starts with `word`. 0 if none does."""
        # A value may be attached, as in --seed=1 and -k4.
        attached = re.match(r"(--[^=]+)=|(-\w)=?[0-9]+$", word)
        name = (attached[1] or attached[2]) if attached else word
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and name in option.opts:
                return 1 if option.is_flag or attached else 2
        return 0
