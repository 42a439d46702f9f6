"""How hot code is compiled with numba, and cached on disk."""

import ast
import hashlib
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib.util import resolve_name
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import register_jitable

_Function = TypeVar("_Function", bound=Callable[..., Any])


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
    """Digest a module's source with that of all that it imports from its package, however deep.

    A kernel freezes the constants and the steps that it uses, wherever those are defined.
    """
    package = module_name.partition(".")[0]
    names, waiting = {module_name}, [module_name]
    while waiting:
        found = {name for name in _imports(waiting.pop()) if name.partition(".")[0] == package}
        waiting += found - names
        names |= found
    digest = hashlib.sha256(b"".join(_source(name) for name in sorted(names | {__name__})))
    # numba would serve unchecked code from its cache to a run that asks for bounds checks.
    digest.update(b"checked" if numba.config.BOUNDSCHECK else b"")
    return digest.hexdigest()[:12]


@cache
def _imports(module_name: str) -> frozenset[str]:
    """The modules that a module imports as it is loaded."""
    names = set()
    for statement in ast.parse(_source(module_name)).body:
        if isinstance(statement, ast.Import):
            names |= {alias.name for alias in statement.names}
        elif isinstance(statement, ast.ImportFrom):
            parent = sys.modules[module_name].__package__
            origin = resolve_name("." * statement.level + (statement.module or ""), parent)
            for alias in statement.names:
                submodule = f"{origin}.{alias.name}"
                names.add(submodule if submodule in sys.modules else origin)
    return frozenset(names & sys.modules.keys())


@cache
def _source(module_name: str) -> bytes:
    """A module's text, and the data files from which it may take its constants."""
    path = Path(str(sys.modules[module_name].__file__))
    data = sorted(file for file in path.parent.glob("data/*") if file.is_file())
    return b"".join(file.read_bytes() for file in (path, *data))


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
