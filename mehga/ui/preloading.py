"""Loads what a class will need while the server is idle. In a crowd, each first use holds up everyone."""

import gc
import time

from mehga.solvers.core.compiling import start_in_background

# The first visitor's first page goes before this.
_PAUSE_SECONDS = 4


def preload(workers: int) -> None:
    start_in_background().wait()
    time.sleep(_PAUSE_SECONDS)

    from mehga.instances.examples import EXAMPLES, example
    from mehga.picture.layout import positions
    from mehga.structure.badges import badges
    from mehga.ui.jobs import keep_ready
    from mehga.workers.preparing import prepare

    keep_ready(workers, prepare)
    prepare()
    for slug in EXAMPLES:
        badges(example(slug))
        positions(example(slug))
    # None of this will be garbage, and looking through it stops the server for a third of a second.
    gc.freeze()
