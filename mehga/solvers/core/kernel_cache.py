"""Compiled kernels on disk. Whatever is wrong with the disk costs a compilation, and nothing else.

Numba's own cache raises on a damaged file or a failed write, and runs machine code without checking it.
This one takes its place, in the folder that Numba chooses. Files are compressed for the checksum, and
there is no index for two processes to overwrite.
"""

import hashlib
import pickle
import uuid
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import CompileResultCacheImpl, NullCache
from numba.core.serialize import dumps


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:10]


class KernelCache(NullCache):  # type: ignore[misc]
    """One function's files: one for each signature and processor.

    Raises `RuntimeError` if no folder can be written.
    """

    def __init__(self, function: Callable[..., Any], fingerprint: str) -> None:
        self._format = CompileResultCacheImpl(function)
        locator = self._format.locator
        edition = digest(fingerprint, locator.get_source_stamp(), numba.__version__)
        self._folder = Path(locator.get_cache_path(), f"{self._format.filename_base}.{edition}")

    @property
    def has_any(self) -> bool:
        with suppress(OSError):
            return any(file.suffix == ".nbc" for file in self._folder.iterdir())
        return False

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        try:
            stored = zlib.decompress(self._file(signature, context.codegen()).read_bytes())
        except (OSError, zlib.error):
            return None
        return self._format.rebuild(context, pickle.loads(stored))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not self._format.check_cachable(compiled):
            return
        partial = self._folder / uuid.uuid4().hex[:10]
        with suppress(OSError):
            try:
                self._folder.mkdir(parents=True, exist_ok=True)
                partial.write_bytes(zlib.compress(dumps(self._format.reduce(compiled))))
                partial.replace(self._file(signature, compiled.codegen))
            finally:
                partial.unlink(missing_ok=True)

    def _file(self, signature: Any, generator: Any) -> Path:
        return self._folder / f"{digest(signature, generator.magic_tuple())}.nbc"
