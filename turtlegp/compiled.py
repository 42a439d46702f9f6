"""How hot code is compiled with numba, and cached on disk."""

import hashlib
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

_Function = TypeVar("_Function", bound=Callable[..., Any])
_STEPS: set[object] = set()


def kernel(function: _Function) -> _Function:
    """Compile a function that works in arrays its caller made, and releases the GIL.

    It cannot allocate: that spares the reference counting which otherwise dominates small kernels.
    """
    return _compile(function, _nrt=False)


def inlined(function: _Function) -> _Function:
    """Mark a step that is merged into the kernels that call it. From Python it runs as Python.

    With no entry of its own, and no copy for each constant argument, it compiles sooner.
    """
    return _register(function, forceinline=True)


def helper(function: _Function) -> _Function:
    """Like `inlined`, for a step that is too large to copy into each caller."""
    return _register(function)


def pasted(function: _Function) -> _Function:
    """Like `inlined`, for a large step with one caller: it is compiled once, as part of that."""
    return cast(_Function, numba.njit(inline="always")(function))


def allocating_kernel(function: _Function) -> _Function:
    """Like `kernel`, for a function that makes arrays of its own."""
    return _compile(function)


def _register(function: _Function, **options: bool) -> _Function:
    _STEPS.add(function)
    register_jitable(_nrt=False, error_model="numpy", **options)(function)
    return function


def _compile(function: _Function, **options: bool) -> _Function:
    # numba names its cache files after the function, and notices changes to that file alone.
    function.__qualname__ += "_" + _fingerprint(function.__module__)
    compiler = numba.njit(
        cache=True, nogil=True, error_model="numpy", no_cfunc_wrapper=True, **options
    )
    return cast(_Function, compiler(function))


@cache
def _fingerprint(module_name: str) -> str:
    """Digest a module's source together with that of every kernel it imports."""
    module = sys.modules[module_name]
    imported = {
        value.__module__
        for value in vars(module).values()
        if isinstance(value, numba.core.dispatcher.Dispatcher)
        or (isinstance(value, FunctionType) and value in _STEPS)
    }
    digest = hashlib.sha256(Path(str(module.__file__)).read_bytes())
    for name in sorted(imported - {module_name}):
        digest.update(_fingerprint(name).encode())
    return digest.hexdigest()[:8]


@contextmanager
def compile_notice(notify: Callable[[], None]) -> Iterator[None]:
    """Call `notify` once if a kernel has to be compiled because it is not in the cache."""

    class Listener(event.Listener):  # type: ignore[misc]
        notified = False

        def on_start(self, _event: object) -> None:
            if not self.notified:
                self.notified = True
                notify()

        def on_end(self, _event: object) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield
