"""Brings what callers pass to the form that the native module takes."""

import operator
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]


def whole(value: SupportsIndex, name: str) -> int:
    """A count or an index. The native module holds it to its own limits."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if not 0 <= number < 2**32:
        raise ValueError(f"{name}={number} is outside the limits: it is {'negative' if number < 0 else 'too large'}")
    return number


def real(values: ArrayLike, name: str) -> Floats:
    """An aligned array in C order: float32 for float32 or float16, and otherwise float64."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; fill them first")
    array = np.asarray(values)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must be real numbers, not {array.dtype}")
    is_single = array.dtype.kind == "f" and array.dtype.itemsize <= 4
    return np.require(array, np.float32 if is_single else np.float64, ["C", "A"])


def leading_shape(array: Floats, trailing: tuple[int, ...], name: str) -> tuple[int, ...]:
    """The axes of a stack whose items must have the shape `trailing`."""
    if array.shape[-len(trailing) :] != trailing:
        raise ValueError(f"{name} has the shape {array.shape}, and must have (..., {', '.join(map(str, trailing))})")
    return tuple(array.shape[: -len(trailing)])
