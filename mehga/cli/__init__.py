"""The command line. `arguments.py` lists its commands."""

import importlib
import io
import os
import sys
from collections.abc import Sequence

from mehga.cli.arguments import parser
from mehga.environment.resources import collect_garbage_rarely
from mehga.model.errors import InputError, NotApplicable

_BAD_INPUT = 2
_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A name the terminal cannot show must not cost the answer.
            stream.reconfigure(errors="backslashreplace")
    arguments = parser().parse_args(argv)
    collect_garbage_rarely()
    try:
        # Each command imports only what it needs, which keeps the others quick.
        status: int = importlib.import_module(f"mehga.cli.{arguments.command}").run(arguments)
        sys.stdout.flush()
    except (InputError, NotApplicable) as error:
        from mehga.cli.layout import printable

        print("mehga:", *map(printable, str(error).splitlines()), file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    return status
