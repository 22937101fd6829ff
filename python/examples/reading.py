"""What both examples need: MRC files as they come, and a progress bar."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import mrcfile
import numpy as np
from tqdm import tqdm


def read(path: str) -> tuple[np.ndarray, np.ndarray]:
    """The data, in float32 and indexed [z, y, x] whatever the file's order; and the voxel's sides in that order, in Å."""
    with mrcfile.open(path, permissive=True) as file:
        if file.data is None or np.iscomplexobj(file.data):
            raise ValueError("it holds no real data")
        # Some programs leave the angles at zero.
        angles = np.array(file.header.cellb.tolist(), float)
        if angles.any() and not np.allclose(angles, 90, rtol=0, atol=0.01):
            raise ValueError(
                f"its cell has the angles {angles.round(2).tolist()}; resample it onto axes at right angles"
            )
        data = np.array(file.data, np.float32, ndmin=3)
        # The axis, from 1 for x, along which the sections, the rows and the columns run.
        axes = [int(file.header[name]) for name in ("maps", "mapr", "mapc")]
        with np.errstate(divide="ignore", invalid="ignore"):
            voxel = np.array([file.voxel_size[name] for name in "zyx"], float)
    if data.ndim != 3:
        raise ValueError("it is a stack of volumes")
    if sorted(axes) == [1, 2, 3]:
        data = data.transpose([axes.index(axis) for axis in (3, 2, 1)])
    return data, voxel


@contextmanager
def bar(title: str) -> Iterator[Callable[[float], object]]:
    """A `progress` callback, which shows only on a terminal."""
    layout = "{desc} {bar} {percentage:3.0f}%, {remaining} left"
    with tqdm(total=1.0, desc=title, bar_format=layout, leave=False, disable=None) as shown:
        yield lambda share: shown.update(share - shown.n)
