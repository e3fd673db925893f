"""The options and steps that `decompose` and `components` share. Other commands use a few too."""

import logging
from collections.abc import Callable, Collection, Iterable
from pathlib import PurePath
from typing import Any

import click

from aux3ecc.cli.terminal import write
from aux3ecc.engine.cross_check import cross_check_result
from aux3ecc.results.base import Result
from aux3ecc.support.files import atomic_file, check_folders, check_paths
from aux3ecc.support.threads import MAX_DEFAULT_THREADS, MAX_THREADS, using_threads

log = logging.getLogger("aux3ecc")

Command = Callable[..., Any]

KIND_OF_EXTENSION = {kind: kind for kind in ("csv", "json", "graphml", "dot", "svg", "png")}
KIND_OF_EXTENSION["gv"] = "dot"
# These promise no summary either, but no kind of output is written for them.
OTHER_EXTENSIONS = ("tsv", "xlsx", "parquet", "jsonl", "gml", "in", "html", "pdf", "jpg", "gz")


def k_option(**settings: Any) -> Callable[[Command], Command]:
    settings.setdefault(
        "help", "Two vertices share a component if K edge-disjoint paths join them."
    )
    return click.option("-k", type=click.IntRange(1, 4), metavar="K", **settings)


oracles_option = click.option(
    "--oracles",
    is_flag=True,
    help="Also check the answer by other methods: max-flow, listing cuts, z3 and more.",
)


output_option = click.option(
    "-o", "--output", metavar="PATH", default="-", help="Write to PATH, and not to stdout."
)


def to_option(kinds: Iterable[str], **settings: Any) -> Callable[[Command], Command]:
    """The option --to. `kind_of_output` gives its default."""
    default = "what the extension of -o says, or else summary"
    return click.option("--to", type=click.Choice(list(kinds)), show_default=default, **settings)


def kind_of_output(to: str | None, output: str, kinds: Collection[str]) -> str:
    """Return `to` if it is given. Otherwise a file gets the content that its name promises."""
    extension = PurePath(output).suffix.lower().removeprefix(".")
    kind = to or KIND_OF_EXTENSION.get(extension, "summary")
    if kind not in kinds or (to is None and extension in OTHER_EXTENSIONS):
        raise click.UsageError(
            f"the output can only be {', '.join(kinds)}; choose one with --to, and name the file "
            "to match"
        )
    return kind


def _use_threads(context: click.Context, _option: click.Parameter, count: int | None) -> None:
    context.with_resource(using_threads(count))  # holds until the command ends


threads_option = click.option(
    "--threads",
    type=click.IntRange(1, MAX_THREADS),
    metavar="N",
    callback=_use_threads,
    expose_value=False,
    help="Work on a large graph with up to N threads; 1 starts none. "
    f"The default is AUX3ECC_THREADS, or else one for each core, up to {MAX_DEFAULT_THREADS}.",
)


def output_options(command: Command) -> Command:
    """Add -o, --no-certify, --certificate and --oracles to a command."""
    options = [
        output_option,
        click.option("--no-certify", is_flag=True, help="Skip the proof and its check."),
        click.option(
            "--certificate", metavar="PATH", help="Store the proof, for `verify` to check later."
        ),
        oracles_option,
    ]
    for add_option in reversed(options):  # decorators apply from the bottom up
        command = add_option(command)
    return command


def check_outputs(
    inputs: list[str],
    output: str,
    no_certify: bool,
    certificate: str | None,
    output_is_folder: bool = False,
) -> None:
    """Refuse output options that contradict each other, or that would overwrite an input."""
    if no_certify and certificate is not None:
        raise click.UsageError("--certificate and --no-certify exclude each other")
    if certificate in ("-", ""):
        raise click.UsageError("--certificate needs the name of a file")
    folder_flag = "-o" if output_is_folder else None
    check_paths(inputs, {"-o": output, "--certificate": certificate}, folder_flag)
    check_folders(output, certificate)


def report_oracles(result: Result, in_summary: bool) -> None:
    """Run the oracles. The summary shows their findings; with any other output, stderr does."""
    cross_check_result(result)
    if not in_summary:
        for finding in result.oracles:
            log.warning("%s", finding)


def write_output(chunks: Iterable[bytes], output: str) -> None:
    """Write to the file `output`, or to stdout if that is `-`."""
    log.info("writing")
    if output == "-":
        for chunk in chunks:
            write(chunk)
    else:
        with atomic_file(output) as file:
            file.writelines(chunks)
