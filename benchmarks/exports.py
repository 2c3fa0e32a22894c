"""Processor time for the slowest downloads: `python -m benchmarks.exports`."""

import time
from functools import partial

from mehga.compare.rules import at_random
from mehga.formats.writers import instance_xlsx
from mehga.instances.generator import generate
from mehga.picture.exports import write_png, write_svg
from mehga.picture.layout import positions


def main() -> None:
    print("| Agents, and houses | Ties | SVG | PNG | Workbook |\n| --- | --- | --- | --- | --- |")
    for family, size in (("small-world", 1_000), ("random", 1_000), ("small-world", 2_000)):
        instance = generate(family, size, size, "mostly-agreeing", 1)
        positions(instance)  # the page has laid it out before anyone can export it
        drawn, times = (instance, at_random(instance)), []
        for write in (
            partial(write_svg, *drawn),
            partial(write_png, *drawn),
            partial(instance_xlsx, instance),
        ):
            started = time.process_time()
            write()
            times.append(f"{time.process_time() - started:.1f} s")
        print(f"| {size:,} | {len(instance.edges):,} | {' | '.join(times)} |")


if __name__ == "__main__":
    main()
