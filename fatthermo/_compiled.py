"""How the numerical core is compiled, announced and cached."""

import gc
import getpass
import hashlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, wraps
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import llvmlite.binding
import numba
import numpy as np
from numba.core import event
from numba.core.compiler import Compiler
from numpy.typing import NDArray

from fatthermo.errors import UnsupportedError

Floats: TypeAlias = NDArray[np.float64]
Record: TypeAlias = Any  # one element of a structured array, which compiled code reads by attribute
Records: TypeAlias = NDArray[np.void]

_Function = TypeVar("_Function", bound=Callable[..., Any])
_Result = TypeVar("_Result")
_ENTRY_POINTS: list[object] = []
_VECTORISED: set[object] = set()
_NEWEST_TRIED_NUMBA = (0, 68)  # `_LinkOnly` leans on its internals; a newer one compiles the ordinary way
_PACKAGE = Path(__file__).parent
_COMPILED_SOURCES = ("_compiled.py", "cpa/*.py", "equilibrium/*.py")
# Compiled code may not allocate, so it needs no reference counts. These fast-math flags keep NaN and the order of sums.
_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy", "fastmath": {"contract", "arcp"}}


# numba's passes for features that no kernel uses
_IDLE_PASSES = {
    "with_lifting",
    "inline_closure_likes",
    "rewrite_semantic_constants",
    "dead_branch_prune",
    "Rewrite dynamic raises",
    "make_function_op_code_to_jit_function",
    "inline_inlinables",
    "find_literally",
    "literal_unroll",
    "LiteralPropagation",
    "inline_overloads",
    "nopython_rewrites",
    "dump_parfor_diagnostics",
}


class _LinkOnly(Compiler):
    """Leaves optimisation and machine code to the entry point that links this function in.

    numba would do both for each function together with all that it calls: a first run three times as long.
    """

    def define_pipelines(self) -> Any:
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [step for step in pipeline.passes if step[0].name() not in _IDLE_PASSES]
        pipeline.finalize()
        return [pipeline]

    def compile_extra(self, function: Any) -> Any:
        library = self.state.library = self.state.targetctx.codegen().create_library(function.__qualname__)
        finish = library._finalize_final_module

        def finish_without_code() -> None:
            for own in () if function in _VECTORISED else library._final_module.functions:
                if f"{len(function.__name__)}{function.__name__}B" in own.name and not own.is_declaration:  # as mangled
                    # Loops stay rolled and scalar. Most are too short to gain, and masked vector stores are slow.
                    own.add_function_attribute("optsize")
                    own.add_function_attribute("noimplicitfloat")
            whole = library._final_module
            environments = (str(variable) for variable in whole.global_variables if "NumbaEnv" in variable.name)
            library._final_module = llvmlite.binding.parse_assembly("\n".join(environments))  # numba fills these in
            finish()
            library._final_module = whole

        library._optimize_final_module, library._finalize_final_module = lambda: None, finish_without_code
        return super().compile_extra(function)


def kernel(function: _Function, **options: object) -> _Function:
    """Compile a function that only compiled code calls."""
    is_tried = numba.version_info.short <= _NEWEST_TRIED_NUMBA
    pipeline = _LinkOnly if is_tried else Compiler
    compiled = numba.njit(no_cpython_wrapper=True, pipeline_class=pipeline, **_OPTIONS | options)(function)
    if is_tried and compiled is not function:  # numba would compile it anew for each literal argument
        template = compiled.get_call_template
        compiled.get_call_template = lambda kinds, named: template(tuple(map(numba.types.unliteral, kinds)), named)
    return cast(_Function, compiled)


def vector_kernel(function: _Function) -> _Function:
    """One whose loops can be long enough to gain by vector instructions."""
    _VECTORISED.add(function)
    return kernel(function)


def inlined_kernel(function: _Function) -> _Function:
    """One of an innermost loop, where a call would cost as much as its work."""
    return kernel(function, forceinline=True)


def entry_point(function: Callable[..., _Result]) -> Callable[..., _Result]:
    """Compile a function that Python calls, and keep the machine code on disk. It releases the GIL.

    It is compiled once, for the arrays of its first call, and later calls skip numba's type dispatch, which costs
    more than a volume solve. So every call must pass C-contiguous arrays of the same types.
    """
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    folder = cache_folder()
    if folder is not None and not numba.config.DISABLE_JIT:
        # numba reads this setting once, here; restoring it leaves other packages' caches where they were.
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            compiled.enable_caching()
        finally:
            numba.config.CACHE_DIR = previous
    _ENTRY_POINTS.append(compiled)
    machine_code = None

    @wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal machine_code
        if machine_code is None:
            if compiled is function:
                raise UnsupportedError("fatthermo's equation of state runs only compiled. Unset NUMBA_DISABLE_JIT.")
            declared = zip(function.__annotations__.values(), arguments, strict=False)
            with _garbage_kept():
                machine_code = compiled.compile(tuple(_type_of(value, kind) for kind, value in declared))
        return machine_code(*arguments)

    return call


@contextmanager
def _garbage_kept() -> Iterator[None]:
    """Collecting it takes a tenth of the compiler's time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _type_of(value: object, declared: object) -> Any:
    """The same whoever calls first: an array that came from another process may be read-only."""
    if declared is float:
        return numba.float64
    return numba.typeof(value.copy() if isinstance(value, np.ndarray) else value)


@cache
def cache_folder() -> Path | None:
    """A writable folder named after all compiled sources, since numba misses a change in a callee's file."""
    digest = hashlib.sha256(numba.__version__.encode())
    for pattern in _COMPILED_SOURCES:
        for source in sorted(_PACKAGE.glob(pattern)):
            digest.update(source.read_bytes())
    return next((root / digest.hexdigest()[:16] for root in _cache_roots() if _is_ours_to_write(root)), None)


def _cache_roots() -> Iterator[Path]:
    if chosen := os.environ.get("FATTHERMO_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache"))
    if home.is_absolute():
        yield home / "fatthermo"
    yield Path(tempfile.gettempdir()) / f"fatthermo-{os.getuid() if hasattr(os, 'getuid') else getpass.getuser()}"


def _is_ours_to_write(folder: Path) -> bool:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    # Cached code gets executed, so a folder that another user planted will not do.
    return not hasattr(os, "getuid") or folder.stat().st_uid in (os.getuid(), 0)


class _CompilationNotice(event.Listener):
    """Explains the pause. numba sends this event only when the cache has nothing to offer."""

    given = False

    def on_start(self, started: event.Event) -> None:
        if self.given or started.data["dispatcher"] not in _ENTRY_POINTS:
            return
        self.given = True
        folder = cache_folder()
        outlook = f"Later runs load it from {folder}" if folder else "Set FATTHERMO_CACHE_DIR to keep the result"
        print(f"fatthermo: compiling the numerical core, which takes under a minute. {outlook}.", file=sys.stderr)

    def on_end(self, ended: event.Event) -> None:
        """numba requires this method; the notice is given at the start."""


event.register("numba:compile", _CompilationNotice())
