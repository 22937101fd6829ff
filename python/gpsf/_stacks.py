"""What the transforms of images and volumes share: progress, rotations, and complex input."""

from collections.abc import Callable
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from gpsf._inputs import Floats, Numbers

Progress = Callable[[float], object] | None


@runtime_checkable
class Rotation(Protocol):
    """SciPy's `Rotation`, or its like."""

    def as_matrix(self) -> ArrayLike: ...


def as_matrices(rotations: ArrayLike | Rotation) -> ArrayLike:
    return rotations.as_matrix() if isinstance(rotations, Rotation) else rotations


def by_parts(work: Callable[[Floats, Progress], Floats], parts: list[Floats], progress: Progress) -> Numbers:
    """Applies a real linear map to a real array, or to the two parts of a complex one."""
    if len(parts) == 1:
        return work(parts[0], progress)

    def half(before: float) -> Progress:
        return None if progress is None else lambda share: progress(before + share / 2)

    real_part = work(parts[0], half(0.0))
    result = real_part.astype(np.result_type(real_part, np.complex64))
    result.imag = work(parts[1], half(0.5))
    return result
