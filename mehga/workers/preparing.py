"""A first job for a process, after which no visitor waits there for an import or a kernel."""

from importlib import import_module

# Each is imported on first use, which takes up to a second.
_LATE_IMPORTS = ("mehga.explain.recording", "scipy.optimize", "pysat.solvers")


def prepare(*, report: object = None, cancel: object = None) -> None:
    from mehga.solvers.warmup import compile_everything

    compile_everything()
    for name in _LATE_IMPORTS:
        import_module(name)
