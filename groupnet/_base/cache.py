"""Compiled kernels on disk. The cache only ever saves time: if it fails, Numba compiles again.

Numba's own cache is renewed when a kernel's file changes, but not when a helper's does. This one is
keyed on all of the package's sources.
"""

import contextlib
import functools
import hashlib
import pickle
from collections.abc import Callable
from pathlib import Path

from numba.core import caching, serialize

from .errors import Notice, notify

_WAIT = "compiling the inner loops, which takes some seconds; later runs reuse them"


@functools.cache
def _sources() -> bytes:
    """Return a digest of every module of the package."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.digest()


@functools.cache
def announce() -> None:
    """Say once why a first run is slow. That is no reason to fail where notices are errors."""
    with contextlib.suppress(Notice):
        notify(_WAIT)


def _seal(key: object, code: bytes) -> bytes:
    return hashlib.sha256(_sources() + repr(key).encode() + code).digest()


class _SealedFiles(caching.IndexDataCacheFile):
    """Machine code is used only under its own seal.

    Numba writes the index before the code, so after a failed write a new index can point to the
    code of an old release. The seal also exposes damaged bytes, which could crash the process.
    """

    def save(self, key: object, data: object) -> None:
        code = serialize.dumps(data)
        super().save(key, (_seal(key, code), code))

    def load(self, key: object) -> object:
        seal, code = super().load(key) or (b"", b"")
        return pickle.loads(code) if seal == _seal(key, code) else None


class KernelCache(caching.FunctionCache):
    """The cache of one kernel, in the folder that Numba chooses."""

    def __init__(self, function: Callable[..., object]) -> None:
        super().__init__(function)
        self._cache_file = _SealedFiles(self.cache_path, self._impl.filename_base, _sources())

    def load_overload(self, sig: object, target_context: object) -> object:
        found = None
        try:
            found = super().load_overload(sig, target_context)
        except Exception:  # a damaged pickle can raise anything
            with contextlib.suppress(OSError):
                self.flush()  # or else a damaged index would refuse the new code too
        if found is None:
            announce()
        return found

    def save_overload(self, sig: object, data: object) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(sig, data)
