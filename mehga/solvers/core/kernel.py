"""How inner loops are compiled, and run as plain Python while that is quicker than compiling them.

Kernels take writable, C-ordered arrays, allocate nothing and avoid NumPy calls: each new
argument type is another compilation, each NumPy function adds to its time, and without
allocation Numba's reference counting can be left out. They must give the same results uncompiled.
"""

import builtins
import dis
import inspect
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache, update_wrapper
from typing import Any, ClassVar, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import intrinsic, overload, register_jitable, typeof_impl

from mehga.solvers.core.clock import COMPILER_WATCHERS, COMPILING, PREPARING, Periods
from mehga.solvers.core.kernel_cache import KernelCache, digest

Function = TypeVar("Function", bound=Callable[..., Any])

# A C wrapper is never called, and would hold another copy of the function to optimise.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True, "no_rewrites": True}
# Plain Python is some 200 times slower, and compiling a kernel takes a second or two. So it is tried only
# on so many numbers, and for so many seconds in a process: in all, and after that for each kernel.
_PLAIN_NUMBERS, _PLAIN_SECONDS, _PLAIN_SECONDS_EACH = 60_000, 2.0, 0.1


class Kernel:
    """A function that Python calls. Compiled, it is kept on disk and releases the GIL."""

    ALL: ClassVar[list["Kernel"]] = []
    may_run_plain: ClassVar[bool] = True

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.compiled = numba.njit(nogil=True, **_OPTIONS)(function)
        self._plain, self._plain_seconds = _uncompiled(function), 0.0
        self._last_arguments: tuple[Any, ...] = ()
        self._cache: KernelCache | None = None
        with suppress(RuntimeError):  # No folder can be written: each process compiles afresh.
            self.compiled._cache = self._cache = KernelCache(
                function, digest(_fingerprint(function), _OPTIONS)
            )
        Kernel.ALL.append(self)

    @property
    def is_compiled(self) -> bool:
        return bool(self.compiled.overloads or (self._cache and self._cache.has_any))

    def __call__(self, *arguments: Any) -> Any:
        if self.is_compiled or not self._is_worth_running_plain(arguments):
            return self.compiled(*arguments)
        self._last_arguments, began = arguments, time.thread_time()
        with PREPARING, COMPILING:
            # NumPy's integers overflow as the compiled ones do.
            result = self._plain(*(np.int64(each) if type(each) is int else each for each in arguments))
        self._plain_seconds += time.thread_time() - began
        return _unboxed(result)

    def _is_worth_running_plain(self, arguments: tuple[Any, ...]) -> bool:
        in_all = sum(each._plain_seconds for each in Kernel.ALL)
        has_time = in_all < _PLAIN_SECONDS or self._plain_seconds < _PLAIN_SECONDS_EACH
        return Kernel.may_run_plain and has_time and _numbers_in(arguments) <= _PLAIN_NUMBERS

    @classmethod
    def compile_the_slowest(cls) -> None:
        """For when plain Python has used up a time limit, which it would otherwise do in every run."""
        slowest = max(cls.ALL, key=lambda each: (bool(each._last_arguments), each._plain_seconds))
        if slowest._last_arguments and not slowest.is_compiled:
            signature = tuple(map(numba.typeof, slowest._last_arguments))
            # Not a daemon: Python must not shut down around a thread that is still compiling.
            threading.Thread(target=slowest.compiled.compile, args=(signature,), daemon=False).start()


# This lets one kernel call another.
typeof_impl.register(Kernel)(lambda called, _: numba.typeof(called.compiled))


def kernel(function: Function) -> Function:
    return _uncompiled(function) if numba.config.DISABLE_JIT else cast(Function, Kernel(function))


def helper(function: Function) -> Function:
    """Lets kernels call a function, which stays plain Python for other callers."""
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


def _uncompiled(function: Function) -> Function:
    """Hashes and random numbers overflow on purpose."""
    return np.errstate(all="ignore")(function)


def _numbers_in(argument: Any) -> int:
    return sum(map(_numbers_in, argument)) if isinstance(argument, tuple) else int(np.size(argument))


def _unboxed(result: Any) -> Any:
    """Python's own numbers, which is what compiled code returns."""
    if isinstance(result, tuple):
        return tuple(map(_unboxed, result))
    return result.item() if isinstance(result, np.generic) else result


@cache
def _fingerprint(function: Callable[..., Any]) -> str:
    """Changes with the function's code, and with every helper and constant that is compiled into it."""
    code = function.__code__
    parts: list[object] = [code.co_code, code.co_consts, code.co_names]
    for instruction in dis.get_instructions(code):
        if instruction.opname == "LOAD_GLOBAL" and not hasattr(builtins, instruction.argval):
            # This is why helpers and constants must be defined before the kernels that use them.
            used = inspect.unwrap(function.__globals__[instruction.argval])
            if not inspect.ismodule(used):
                parts.append(_fingerprint(used) if inspect.isfunction(used) else used)
    return digest(parts)


def bit_count(bits: int) -> int:
    """Of a number that is not negative. In a kernel it is one instruction, which Numba does not offer."""
    return int(bits).bit_count()


@intrinsic  # type: ignore[untyped-decorator]
def _population_count(_: Any, bits: Any) -> Any:
    return bits(bits), lambda context, builder, signature, arguments: builder.ctpop(*arguments)


overload(bit_count, strict=False, jit_options={"forceinline": True, **_OPTIONS})(
    lambda bits: lambda bits: _population_count(bits)
)


class _Timer(event.Listener):  # type: ignore[misc]
    def __init__(self, periods: Periods, watchers: list[Callable[[], None]]) -> None:
        self._periods, self._watchers = periods, watchers

    def on_start(self, _: object) -> None:
        for watcher in self._watchers:
            watcher()
        self._periods.__enter__()

    def on_end(self, _: object) -> None:
        self._periods.__exit__()


event.register("numba:compiler_lock", _Timer(PREPARING, []))
event.register("numba:compile", _Timer(COMPILING, COMPILER_WATCHERS))
