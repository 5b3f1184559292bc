"""Numba's decorator, put off until a kernel first runs, since importing Numba is slow."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_LOCK = threading.Lock()
_WAITING: list["_Deferred"] = []


def compiled(function: Function) -> Function:
    """Compile on first use, keep the machine code on disk, and let other threads run beside it."""
    return cast(Function, _Deferred(function))


def inlined(function: Function) -> Function:
    """Like `compiled`, for a small function that is pasted into the kernels that call it."""
    return cast(Function, _Deferred(function, inline="always"))


def vectorized(function: Function) -> Function:
    """Like `compiled`, but free to fuse a product with a sum, and to assume that nothing is NaN."""
    return cast(Function, _Deferred(function, fastmath={"contract", "nnan", "nsz"}))


class _Deferred:
    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        self.function = function
        self.options: dict[str, Any] = {"nogil": True, "error_model": "numpy", **options}
        self.ready: Callable[..., Any] = function
        _WAITING.append(self)

    def __call__(self, *arguments: Any) -> Any:
        if _WAITING:
            _hand_over()
        return self.ready(*arguments)


def _hand_over() -> None:
    with _LOCK:
        from numba import njit

        for kernel in _WAITING:
            try:
                kernel.ready = njit(cache=True, **kernel.options)(kernel.function)
            except RuntimeError:  # neither the package's folder nor the user's can be written
                kernel.ready = njit(**kernel.options)(kernel.function)
        # Kernels call each other by their global names, which must be Numba's own objects.
        for kernel in _WAITING:
            names = kernel.function.__globals__
            names.update({k: v.ready for k, v in names.items() if isinstance(v, _Deferred)})
        _WAITING.clear()
