"""`mehga generate`."""

import argparse
import sys

from mehga.cli.inputs import save
from mehga.cli.layout import printable
from mehga.formats.writers import instance_json
from mehga.instances.generator import FAMILIES, generate
from mehga.model.errors import InputError, quote

_USUAL_TYPES = 3


def run(arguments: argparse.Namespace) -> int:
    family, size, density = arguments.family, arguments.size, arguments.density
    types = min(_USUAL_TYPES, size) if arguments.types is None else arguments.types
    written = instance_json(generate(family, size, types, arguments.model, arguments.seed, density))
    if density is not None and FAMILIES[family].density is None:
        raise InputError(f"The {quote(family)} family has no density, so leave out --density.")
    if arguments.out is None:
        sys.stdout.write(written.decode())
    else:
        save(written, "instance", arguments.out, arguments)
        print(printable(f"Wrote the instance to {arguments.out}."))
    return 0
