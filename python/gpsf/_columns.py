"""Arrays of any shape, real or complex, as the columns of real numbers that the native module takes one at a time."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gpsf._inputs import Doubles, Numbers, real_parts
from gpsf._outputs import narrowed

_DOUBLE = np.dtype(np.float64)


class Columns(NamedTuple):
    """A matrix of finite numbers. If the array was complex, the columns of its imaginary part follow those of its real part."""

    matrix: Doubles
    # The axes of the array that became columns.
    shape: tuple[int, ...]
    is_complex: bool

    def restored(self, results: Doubles, dtype: np.dtype[Any] = _DOUBLE, *, trailing: int = 0) -> Numbers:
        """Gives `results` the shape and the kind of the array. Their columns are on the axis before the `trailing` ones."""
        axis = results.ndim - 1 - trailing
        shape = (*results.shape[:axis], *self.shape, *results.shape[axis + 1 :])
        parts = [narrowed(part.reshape(shape), dtype) for part in np.split(results, 1 + self.is_complex, axis)]
        return (
            np.asarray(parts[0] + 1j * parts[1], np.result_type(dtype, np.complex64))[()]
            if self.is_complex
            else parts[0]
        )


def refuse_rows(is_bad: NDArray[np.bool_], matrix: Doubles, rule: str) -> None:
    """Names the first row of `matrix` that breaks a rule."""
    if is_bad.any():
        row, column = np.unravel_index(np.argmax(is_bad), is_bad.shape)
        raise ValueError(f"{rule}, and the one at index {row} is {matrix[row, column]}")


def columns_of(array: ArrayLike, leading: tuple[int, ...], name: str, each: str) -> Columns:
    """The `leading` axes become the rows. There is one for `each` of something."""
    parts = real_parts(array, name)
    shape = parts[0].shape
    if shape[: len(leading)] != leading:
        raise ValueError(
            f"the {name} have the shape {shape}, and must have the shape {leading}, with one for each {each}; "
            "several sets of them go on further axes"
        )
    sizes = math.prod(leading), math.prod(shape[len(leading) :])
    matrix = np.hstack([part.reshape(sizes) for part in parts], dtype=np.float64)
    refuse_rows(~np.isfinite(matrix), matrix, f"the {name} must be finite")
    return Columns(matrix, shape[len(leading) :], len(parts) == 2)
