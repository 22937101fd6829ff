"""Puts a function with named arguments in front of a ufunc, which takes its inputs only by position."""

import contextlib
import sys
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

_Function = TypeVar("_Function", bound=Callable[..., Any])
_ATTRIBUTES = ("nin", "nout", "nargs", "ntypes", "types", "identity", "signature", "outer", "resolve_dtypes")
# So many degrees share their work if they have the same points. So it is quicker to evaluate all than a larger share of them.
_SHARED = 8
# NumPy casts so many elements at a time.
_BUFFER = 8192


def like(ufunc: np.ufunc) -> Callable[[_Function], _Function]:
    """A decorator that gives a function the attributes of `ufunc`."""

    def decorate(function: _Function) -> _Function:
        vars(function).update({name: getattr(ufunc, name) for name in _ATTRIBUTES if hasattr(ufunc, name)})
        return function

    return decorate


def _is_plain(value: Any) -> bool:
    return type(value) in (np.ndarray, list, tuple, range) or np.isscalar(value)


def _is_dask_array(value: Any) -> bool:
    return "dask.array" in sys.modules and isinstance(value, sys.modules["dask.array"].Array)


def _masked_as_nan(array: Any) -> Any:
    if array.dtype.kind not in "biuf":
        return array
    numbers = np.ma.array(array, np.result_type(array.dtype, np.float32), copy=True)
    np.copyto(numbers.data, np.nan, where=np.ma.getmaskarray(array))
    return numbers


def _in_one_piece(inputs: tuple[Any, ...]) -> list[Any]:
    """Plain inputs, laid out so that the loop sees many points at a time, and can share their functions among threads."""
    shape = np.broadcast_shapes(*map(np.shape, inputs))
    return [x if np.shape(x) in ((), shape) else np.broadcast_to(x, shape).copy() for x in inputs]


def _needs_no_cast(array: Any) -> bool:
    return bool(array.dtype == np.float64 or (array.size <= _BUFFER and array.dtype != np.longdouble))


def _already_cast(ufunc: np.ufunc, inputs: tuple[Any, ...]) -> tuple[Any, ...]:
    """The inputs, with long arrays of m, n or c in the type of the loop. Those of pandas and xarray keep their labels.

    NumPy would cast them a buffer at a time, and the loop would solve every earlier buffer before it refused one.
    """
    if any(map(_is_dask_array, inputs)) or all(np.size(x) <= _BUFFER for x in inputs[:3]):
        return inputs
    inputs = tuple(np.asarray(x) if _is_plain(x) and type(x) not in (int, float) else x for x in inputs)
    given = [type(x) if type(x) in (int, float) else getattr(x, "dtype", None) for x in inputs]
    if not all(isinstance(kind, type | np.dtype) for kind in given):
        return inputs
    kinds = ufunc.resolve_dtypes((*given, *[None] * ufunc.nout))
    return tuple(
        x.astype(kind) if np.ndim(x) and x.dtype != kind else x for x, kind in zip(inputs, kinds, strict=False)
    )


def _where(ufunc: np.ufunc, inputs: tuple[Any, ...], outputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    """A call with ``where=``, or None if it is not a plain one. NumPy would give the loop each run of points on its own."""
    others = {name: value for name, value in options.items() if name not in ("where", "out")}
    given = _as_tuple(options.get("out", outputs)) or (None,) * ufunc.nout
    mask = options["where"]
    is_plain = type(mask) is np.ndarray and mask.dtype == bool and mask.size > 1 and others.keys() <= {"dtype"}
    if not is_plain or (outputs and "out" in options) or len(given) != ufunc.nout:
        return None
    shape = np.broadcast_shapes(mask.shape, *map(np.shape, inputs))
    if not all(
        out is None or (type(out) is np.ndarray and out.shape == shape and out.dtype.kind == "f") for out in given
    ):
        return None

    mask, found = np.broadcast_to(mask, shape), None
    if np.count_nonzero(mask) > mask.size / _SHARED:
        # Points that are left out may be past a limit.
        with contextlib.suppress(ValueError):
            found = [np.broadcast_to(all_, shape)[mask] for all_ in _as_tuple(call(ufunc, inputs, (), others))]
    if found is None:
        chosen = tuple(np.broadcast_to(x, shape)[mask] if np.ndim(x) else x for x in inputs)
        found = list(_as_tuple(call(ufunc, chosen, (), others)))
    results = tuple(
        np.empty(shape, values.dtype) if out is None else out for out, values in zip(given, found, strict=True)
    )
    for out, values in zip(results, found, strict=True):
        out[mask] = values
    return results if ufunc.nout > 1 else results[0]


def _as_tuple(results: Any) -> tuple[Any, ...]:
    return results if isinstance(results, tuple) else (results,)


def call(ufunc: np.ufunc, inputs: tuple[Any, ...], outputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    """Calls `ufunc`. It also takes long doubles, and `out=None`, which a ufunc with two outputs does not."""
    if options.get("out", ()) is None:
        del options["out"]
    if (
        "where" in options
        and all(map(_is_plain, inputs))
        and (done := _where(ufunc, inputs, outputs, options)) is not None
    ):
        return done
    arrays = [x for x in inputs if type(x) not in (int, float)]
    if len(arrays) == 1 and type(only := arrays[0]) is np.ndarray and _needs_no_cast(only):
        # The commonest call needs no preparation.
        return ufunc(*inputs, *outputs, **options)
    # The loop would check what lies under a mask against the limits. It passes over a NaN.
    inputs = tuple(_masked_as_nan(x) if np.ma.isMA(x) else x for x in inputs)
    if ufunc.nout > 1 and not (outputs or options) and any(map(_is_dask_array, inputs)):
        # Dask takes no ufunc of two outputs by itself.
        signature = ",".join(["()"] * ufunc.nin) + "->(),()"
        return sys.modules["dask.array"].apply_gufunc(ufunc, signature, *inputs, allow_rechunk=True)
    are_plain = all(map(_is_plain, inputs))
    if are_plain:
        inputs = tuple(np.asarray(x, float) if getattr(x, "dtype", None) == np.longdouble else x for x in inputs)
    inputs = _already_cast(ufunc, inputs)
    if are_plain and not options and any(np.size(x) > 1 for x in inputs[:3]):
        return ufunc(*_in_one_piece(inputs), *outputs)
    return ufunc(*inputs, *outputs, **options)
