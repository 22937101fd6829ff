import subprocess
import sys
from pathlib import Path

import mrcfile
import numpy as np
import pytest
from test_grids import offsets, phantom

EXAMPLES = Path(__file__).parents[1] / "examples"


def run(folder, script, *arguments):
    return subprocess.check_output([sys.executable, EXAMPLES / script, *arguments], cwd=folder, text=True)


@pytest.mark.parametrize("dtype", [np.float32, np.float16, np.uint16])
def test_a_map_of_any_type_and_shape_is_expanded(tmp_path, dtype):
    mrcfile.write(tmp_path / "map.mrc", (1024 + 30_000 * phantom(3, 32)[2:-2]).astype(dtype))
    output = run(tmp_path, "expand_map.py", "map.mrc", "--max-order", "1")
    whole, truncated = (float(line.split()[-1]) for line in output.splitlines())
    assert 0 < whole < 1e-3 < truncated < 1
    assert (tmp_path / "slices.png").read_bytes().startswith(b"\x89PNG")


def test_the_order_of_a_maps_axes_is_undone(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    from reading import read

    volume = np.arange(24, dtype=np.float32).reshape(2, 3, 4)
    with mrcfile.new(tmp_path / "map.mrc", np.ascontiguousarray(volume.transpose(1, 2, 0))) as file:
        # Sections run along y, rows along x, and columns along z.
        file.header.maps, file.header.mapr, file.header.mapc = 2, 1, 3
    assert np.array_equal(read(str(tmp_path / "map.mrc"))[0], volume)


def test_a_map_whose_axes_are_not_at_right_angles_is_refused(tmp_path):
    with mrcfile.new(tmp_path / "map.mrc", np.ones((4, 4, 4), np.float32)) as file:
        file.header.cellb = (90, 94.33, 90)
    command = [sys.executable, EXAMPLES / "expand_map.py", "map.mrc"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert result.returncode == 1 and "94.33" in result.stderr and "right angles" in result.stderr


@pytest.mark.parametrize(("count", "gain"), [(300, 5), (8, 3)])
def test_denoising_removes_most_of_the_noise(count, gain, tmp_path):
    random = np.random.default_rng(1)
    angles = random.uniform(0, 2 * np.pi, count)
    centres = 5 * np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    clean = np.exp(-np.square(offsets(2, 32) - centres[:, None, None]).sum(axis=-1) / 13)
    mrcfile.write(tmp_path / "noisy.mrcs", (clean + random.normal(0, 0.3, clean.shape)).astype(np.float32))
    run(tmp_path, "denoise_particles.py", "noisy.mrcs", "--output", "denoised.mrcs")
    assert np.std(mrcfile.read(tmp_path / "denoised.mrcs") - clean) < 0.3 / gain


def test_wider_gridding_kernels_leave_less_aliasing(tmp_path):
    errors = [float(line.split()[-1]) for line in run(tmp_path, "grid_visibilities.py").splitlines()]
    assert errors[0] < 1e-2 and errors[1] < errors[0] / 30 and errors[2] < errors[1] / 30
    assert (tmp_path / "aliasing.png").read_bytes().startswith(b"\x89PNG")
