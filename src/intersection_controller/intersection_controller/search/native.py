"""Runs a numerical Python function as machine code, without numba in the running process.

Importing numba costs each process half a second and some 100 MB. So numba compiles the function
once, into a shared library in the user's cache, and later processes only load that. The library's
name is a digest of the sources, so an edited source never meets a stale library.

The function may not allocate. It works in arrays that are bound to it once.
"""

import ctypes
import fcntl
import hashlib
import inspect
import logging
import os
import platform
import struct
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import numpy as np

from hier_common.compiling import compile_function

log = logging.getLogger(__name__)

Function = TypeVar("Function", bound=Callable[..., Any])
SYMBOL = "kernel"

_kernels: list[Callable[..., Any]] = []
_loaded: dict[tuple[Callable[..., Any], str], Any] = {}


def kernel(function: Function) -> Function:
    """Mark a function that machine code may call. It stays an ordinary Python function."""
    _kernels.append(function)
    return function


class Bound:
    """`call(*numbers)` is `function(*fixed, *numbers)`. The numbers and the result are floats.

    Each fixed argument is a number, a contiguous array, or a named tuple of those.
    """

    def __init__(self, function: Callable[..., float], *fixed: Any) -> None:
        self._fixed = fixed  # the code has only their addresses
        self._words: list[int] = []
        self._tuples: dict[str, type] = {}
        arguments = ", ".join(map(self._describe, fixed))
        if (function, arguments) not in _loaded:
            numbers = len(inspect.signature(function).parameters) - len(fixed)
            _loaded[function, arguments] = _load(function, arguments, numbers, self._tuples)
        words = (ctypes.c_int64 * len(self._words))(*self._words)
        self.call: Callable[..., float] = partial(_loaded[function, arguments], words)

    def _describe(self, value: Any) -> str:
        """Add a value to the words. Returns the expression that reads it back from them."""
        words, at = self._words, len(self._words)
        if isinstance(value, tuple):
            self._tuples[type(value).__name__] = type(value)
            return f"{type(value).__name__}({', '.join(map(self._describe, value))})"
        if isinstance(value, np.ndarray):
            assert value.flags.c_contiguous
            words += [value.ctypes.data, *value.shape]
            shape = "".join(f"words[{n}], " for n in range(at + 1, len(words)))
            return f"array_at(words[{at}], ({shape}), np.{value.dtype})"
        if isinstance(value, float):
            words += struct.unpack("q", struct.pack("d", value))
            return f"np.int64(words[{at}]).view(np.float64)"
        words.append(value)
        return f"words[{at}]"


def _load(
    function: Callable[..., float], arguments: str, numbers: int, tuples: dict[str, type]
) -> Any:
    """From the cache. Where that cannot be filled, each process compiles for itself."""
    digest = hashlib.sha256(f"{platform.machine()} {function.__name__} {arguments}".encode())
    for source in sorted({__file__, *map(inspect.getfile, _kernels)}):
        digest.update(Path(source).read_bytes())
    compiled = None
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "hier")
        library = folder / f"{function.__name__}-{digest.hexdigest()[:20]}.so"
        if not library.exists():
            folder.mkdir(parents=True, exist_ok=True)
            with library.with_suffix(".lock").open("w") as lock:
                fcntl.flock(lock, fcntl.LOCK_EX)
                if not library.exists():
                    compiled = _compile(function, arguments, numbers, tuples)
                    _link(compiled, library)
        code = ctypes.PyDLL(str(library))[SYMBOL]
    except (OSError, RuntimeError, subprocess.CalledProcessError) as error:
        log.warning("the compiled search cannot be cached, so every run compiles it: %s", error)
        return (compiled or _compile(function, arguments, numbers, tuples)).ctypes
    code.restype = ctypes.c_double
    code.argtypes = [ctypes.c_void_p, *[ctypes.c_double] * numbers]
    return code


def _compile(
    function: Callable[..., float], arguments: str, numbers: int, tuples: dict[str, type]
) -> Any:
    from numba import cfunc, types
    from numba.extending import intrinsic, register_jitable
    from numba.np.arrayobj import np_cfarray

    @intrinsic
    def array_at(_: Any, address: Any, shape: Any, element: Any) -> Any:
        """As `numba.carray`, which refuses to work without numba's own memory management."""
        array = types.Array(element.dtype, len(shape), "C")

        def build(context: Any, builder: Any, _: Any, values: Any) -> Any:
            data = builder.inttoptr(values[0], context.get_value_type(types.voidptr))
            return np_cfarray(context, builder, array(types.voidptr, shape), (data, values[1]))

        return array(address, shape, element), build

    options: Any = {"_nrt": False, "error_model": "numpy"}  # so the code needs nothing of numba's
    for each in _kernels:
        register_jitable(forceinline=True, **options)(each)
    names = ", ".join(f"x{n}" for n in range(numbers))
    scope = {"run": function, "array_at": array_at, "np": np, **tuples}
    entry = compile_function(f"words, {names}", [f"return run({arguments}, {names})"], scope)
    signature = types.float64(types.CPointer(types.int64), *[types.float64] * numbers)
    return cfunc(signature, **options)(entry)


def _link(compiled: Any, library: Path) -> None:
    """For any processor of this family, since computers may share a home folder."""
    from llvmlite import binding

    module = binding.parse_assembly(compiled.inspect_llvm())
    for each in module.functions:
        if each.name == compiled.native_name:
            each.name = SYMBOL
        elif not each.is_declaration:
            each.linkage = "internal"
    machine = binding.Target.from_default_triple().create_target_machine(opt=3, reloc="pic")
    passes = binding.create_pass_builder(machine, binding.create_pipeline_tuning_options(2))
    passes.getModulePassManager().run(module, passes)
    with TemporaryDirectory(dir=library.parent) as scratch:
        code, linked = Path(scratch, "code.o"), Path(scratch, "code.so")
        code.write_bytes(machine.emit_object(module))
        link = ["g++", "-shared", "-Wl,--no-undefined", "-o", str(linked), str(code), "-lm"]
        subprocess.run(link, check=True, capture_output=True)
        linked.replace(library)
