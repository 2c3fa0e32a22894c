from types import SimpleNamespace

from mehga.instances.examples import EXAMPLES, example
from mehga.structure.analysis import structure_of
from mehga.ui import preloading


def test_preloading_waits_for_the_compiler_and_then_prepares_workers_server_and_examples(monkeypatch):
    done = []
    compiler = SimpleNamespace(wait=lambda: done.append("compiled"))
    monkeypatch.setattr(preloading, "start_in_background", lambda: compiler)
    monkeypatch.setattr(preloading, "_PAUSE_SECONDS", 0)
    monkeypatch.setattr("mehga.ui.jobs.keep_ready", lambda workers, job: done.append(f"{workers} workers"))
    monkeypatch.setattr("mehga.workers.preparing.prepare", lambda: done.append("server"))
    monkeypatch.setattr("gc.freeze", lambda: done.append("frozen"))
    preloading.preload(3)
    assert done == ["compiled", "3 workers", "server", "frozen"]
    assert all("components" in vars(structure_of(example(slug))) for slug in EXAMPLES)
