"""A first job for a worker, after which no visitor's job waits for an import or a kernel."""

from importlib import import_module


def prepare(*, report: object, cancel: object) -> None:
    from mehga.solvers.warmup import compile_everything

    import_module("mehga.explain.recording")
    compile_everything()
