"""How long a run takes to record, how much the browser is sent, and how long a step takes to show.

python -m benchmarks.steps

Times are processor time. A step's is all that Chromium's main thread does from the key press until
the next frame is painted.
"""

import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from mehga.explain.export import steps_html
from mehga.explain.recording import record
from mehga.instances.examples import EXAMPLES, example
from mehga.instances.generator import generate
from mehga.model.errors import NotApplicable
from mehga.model.instance import Instance
from tests.browser.conftest import launch_chromium

# Algorithm, then the family, agents, house types and model of values.
LARGE = (
    ("treewidth", "ladder", 100, 2, "mostly-agreeing"),
    ("treewidth", "path", 18, 18, "mostly-agreeing"),
    ("tree", "tree", 200, 2, "mostly-agreeing"),
    ("tree-transform", "tree", 10, 10, "mostly-agreeing"),
    ("components", "stars-and-cliques", 60, 3, "mostly-agreeing"),
    ("components-transform", "stars-and-cliques", 12, 12, "mostly-agreeing"),
    ("vertex-cover", "hubs", 200, 4, "mostly-agreeing"),
    ("clique-modulator", "near-clique", 60, 4, "mostly-agreeing"),
    ("complete-bipartite", "complete-bipartite", 60, 4, "mostly-agreeing"),
    ("binary-pairs", "pairs", 2000, 50, "binary"),
    ("identical", "random", 22, 22, "identical"),
    ("identical", "clique", 300, 300, "identical"),
    ("local-search", "small-world", 2000, 20, "mostly-agreeing"),
)
_MOST_STEPS_TIMED = 40


def runs() -> Iterator[tuple[str, str, Instance]]:
    for slug in EXAMPLES:
        yield slug, example(slug).extra["algorithm"], example(slug)
    for algorithm, family, agents, types, model in LARGE:
        yield f"{family}-{agents}", algorithm, generate(family, agents, types, model, 1)


def time_steps(page: Page) -> list[float]:
    """Milliseconds for steps spread evenly over the run."""
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def busy() -> float:
        page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
        metrics = session.send("Performance.getMetrics")["metrics"]
        return 1000 * float(next(each["value"] for each in metrics if each["name"] == "TaskDuration"))

    steps, times = int(page.get_by_role("slider").get_attribute("max") or 1), []
    for step in range(1, steps, -(-steps // _MOST_STEPS_TIMED)):
        page.evaluate("(step) => (location.hash = step)", step)
        busy()
        # The motion of that jump is no part of the step.
        page.evaluate("document.getAnimations().forEach((motion) => motion.finish())")
        before = busy()
        page.keyboard.press("ArrowRight")
        times.append(busy() - before)
    return times


def main() -> None:
    print("| Instance | Algorithm | Recording, s | Sent, MB | Median step, ms | Slowest, ms |")
    print("| --- | --- | --- | --- | --- | --- |")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        page = launch_chromium(playwright).new_page(viewport={"width": 1366, "height": 768})
        for name, algorithm, instance in runs():
            began = time.process_time()
            try:
                recording = record(instance, algorithm)
            except NotApplicable as refusal:
                print(f"| {name} | {algorithm} | {refusal} |", flush=True)
                continue
            seconds, megabytes = time.process_time() - began, len(recording.packed.encode()) / 1e6
            file = Path(folder) / f"{name}-{algorithm}.html"
            file.write_text(steps_html(recording, name), encoding="utf-8")
            page.goto(file.as_uri())
            times = time_steps(page)
            figures = f"{statistics.median(times):.0f} | {max(times):.0f}"
            print(f"| {name} | {algorithm} | {seconds:.1f} | {megabytes:.2f} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
