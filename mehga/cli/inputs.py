"""The instance that a command's arguments name, and the files that it writes."""

import argparse
import json
import os
import sys
from pathlib import Path

from mehga.cli.flags.input_files import reading_options
from mehga.cli.layout import printable
from mehga.environment.paths import EXAMPLES as EXAMPLES_FOLDER
from mehga.formats.assembling import Assembly
from mehga.formats.claims import claims_of
from mehga.formats.loading import instance_of, read_files
from mehga.formats.options import Options
from mehga.formats.saved_reading import saved_reading
from mehga.formats.source import Source
from mehga.instances import school_trip
from mehga.instances.examples import EXAMPLES
from mehga.model.errors import InputError, quote
from mehga.model.instance import Instance


def instance_from(arguments: argparse.Namespace) -> Instance:
    options = reading_options(arguments)
    if arguments.instance is None and not (arguments.values and (arguments.graph or options.all_friends)):
        raise InputError("Give an instance file or a survey, or both --graph FILE and --values FILE.")
    return instance_of(assembly_from(arguments, options))


def assembly_from(arguments: argparse.Namespace, options: Options) -> Assembly:
    """Reads whichever parts are named, says what was understood, and saves the reading if asked to."""
    path = arguments.instance
    if path in EXAMPLES and not os.path.lexists(path):
        path = EXAMPLES_FOLDER / f"{path}.json"
    elif path == school_trip.SLUG and not os.path.lexists(path):
        path = Source(path, json.dumps(school_trip.school_trip().to_dict()).encode())
    parts = {"graph": arguments.graph, "values": arguments.values, "houses": arguments.houses}
    outcome = read_files(options, path, **parts)
    if arguments.save_reading:
        save(saved_reading(options, outcome), "reading", arguments.save_reading, arguments)
    for claim in claims_of(outcome) if not outcome.questions else ():
        print(printable(claim.text), file=sys.stderr)
    return outcome


def save(content: bytes, what: str, name: str, arguments: argparse.Namespace) -> None:
    """Writes a file, unless it is one of the command's inputs."""
    target = Path(name)
    inputs = (getattr(arguments, flag, None) for flag in ("instance", "graph", "values", "houses", "current"))
    try:
        if target.exists() and any(Path(file).exists() and target.samefile(file) for file in inputs if file):
            raise InputError(f"Saving the {what} to {quote(target, 200)} would replace that input file.")
        target.write_bytes(content)
    except OSError as error:
        raise InputError(f"The {what} cannot be saved to {quote(target, 200)}: {error.strerror}.") from None
