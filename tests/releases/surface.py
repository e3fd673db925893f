"""Describe the public surface. To record a release: `python -m tests.releases.surface`."""

import inspect
import json
from importlib import import_module

import click

from aux3ecc.cli import cli

MODULES = ("aux3ecc", "aux3ecc.harness", "aux3ecc.harness.strategies")
ORACLES = ("oracles.panel:judge", "oracles.verdict:Answer", "oracles.certificate:flaw")


def parameters(function):
    """Each as [name, kind, default]; a required one has no default."""
    return [
        [p.name, p.kind.name, *([] if p.default is p.empty else [repr(p.default)])]
        for p in inspect.signature(function).parameters.values()
    ]


def described(thing):
    if inspect.ismodule(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return {}
    kinds = reversed(thing.__mro__) if inspect.isclass(thing) else ()
    ours = [kind for kind in kinds if kind.__module__.startswith(("aux3ecc", "oracles"))]
    own = {name: member for kind in ours for name, member in vars(kind).items()}
    members = {
        name: parameters(member) if inspect.isfunction(member) else []
        for name, member in own.items()
        if not name.startswith("_")
    }
    return {"()": parameters(thing), **members}


def flags(command):
    return {
        flag: list(getattr(parameter.type, "choices", ()))
        for parameter in command.params
        for flag in parameter.opts + parameter.secondary_opts
    }


def surface():
    paths = [f"{home}:{name}" for home in MODULES for name in import_module(home).__all__]
    homes = {path: path.split(":") for path in [*paths, *ORACLES]}
    context = click.Context(cli)
    return {
        "names": {p: described(getattr(import_module(m), n)) for p, (m, n) in homes.items()},
        "commands": {c: flags(cli.get_command(context, c)) for c in cli.list_commands(context)},
    }


if __name__ == "__main__":
    sections = (
        f'"{title}": {{\n' + ",\n".join(f' "{k}": {json.dumps(v)}' for k, v in rows.items()) + "}"
        for title, rows in surface().items()
    )
    print("{" + ",\n".join(sections) + "}")
