import importlib.util
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
from test_grids import phantom

if importlib.util.find_spec("aspire") is None and "GPSF_SKIP_NOTHING" not in os.environ:
    pytest.skip("ASPIRE is not installed", allow_module_level=True)

from aspire import operators
from aspire.basis import Coef, FFBBasis2D
from aspire.denoising import DenoiserCov2D
from aspire.image import Image
from aspire.noise import WhiteNoiseAdder
from aspire.operators import CTFFilter, RadialCTFFilter
from aspire.source import Simulation
from aspire.volume import Volume

from gpsf.aspire import GPSFBasis2D, GPSFBasis3D

RANDOM = np.random.default_rng(1)


def test_only_the_adapter_imports_aspire():
    subprocess.check_call([sys.executable, "-c", "import gpsf, sys; assert not {'aspire', 'scipy'} & set(sys.modules)"])


@pytest.mark.parametrize(("kind", "wrap", "dimension"), [(GPSFBasis2D, Image, 2), (GPSFBasis3D, Volume, 3)])
@pytest.mark.parametrize(("dtype", "tolerance"), [(np.float32, 1e-4), (np.float64, 1e-11)])
def test_evaluate_has_its_transpose_and_its_inverse(kind, wrap, dimension, dtype, tolerance):
    basis = pickle.loads(pickle.dumps(kind((12,) * dimension, dtype=dtype)))
    u, x = RANDOM.normal(size=(2, basis.count)).astype(dtype), RANDOM.normal(size=(2, *basis.sz)).astype(dtype)
    samples, transposed = basis.evaluate(Coef(basis, u, pixel_size=2.0)), basis.evaluate_t(wrap(x))
    assert isinstance(samples, wrap) and samples.dtype == transposed.dtype == dtype
    assert np.vdot(samples.asnumpy(), x) == pytest.approx(np.vdot(u, transposed.asnumpy()), rel=tolerance)
    expanded = basis.expand(samples)
    assert np.abs(expanded.asnumpy() - u).max() < tolerance and expanded.pixel_size == 2


def test_it_steers_and_filters_as_aspires_own_basis_does():
    image = Image(phantom(2, 33), pixel_size=4.0)
    ctfs = [RadialCTFFilter(defocus=5000), CTFFilter(defocus_u=4000, defocus_v=6000)]
    results = []
    for basis in [GPSFBasis2D(33, dtype=np.float64), FFBBasis2D(33, dtype=np.float64)]:
        coefficients = basis.expand(image)
        moved = [basis.rotate(coefficients, 0.7), basis.rotate(coefficients, 0.7, refl=np.array([True]))]
        moved.append(coefficients.to_complex().to_real())
        for ctf in ctfs:
            matrix = basis.filter_to_basis_mat(ctf, pixel_size=4.0)
            moved.append(Coef(basis, matrix.apply(coefficients.asnumpy().T).T))
        results.append(np.array([basis.evaluate(each).asnumpy() for each in moved]))
    assert np.abs(results[0] - results[1]).max() < 2e-3


def gaussian(x, y):
    return np.exp(-(x**2 + y**2) / 4)


SMOOTH, GRID = operators.FunctionFilter(gaussian), np.linspace(-np.pi, np.pi, 65)
FILTERS = [
    SMOOTH,
    SMOOTH.dual(),
    operators.PowerFilter(SMOOTH, 2),
    operators.LambdaFilter(SMOOTH, np.sin),
    operators.MultiplicativeFilter(SMOOTH, RadialCTFFilter(defocus=5000)),
    operators.ScaledFilter(SMOOTH, 1.5),
    operators.ArrayFilter(gaussian(GRID, GRID[:, None])),
    operators.ScalarFilter(2, 0.3),
    operators.ZeroFilter(2),
    operators.IdentityFilter(2),
    CTFFilter(defocus_u=4000, defocus_v=6000),
    RadialCTFFilter(defocus=5000),
]
WITHOUT_MATRIX = [operators.PinkFilter(), operators.BlueFilter()]


def test_every_class_of_filter_is_tested():
    classes = {kind for kind in vars(operators.filters).values() if isinstance(kind, type)}
    tested = {type(f) for f in FILTERS + WITHOUT_MATRIX} | {operators.Filter}
    assert {kind for kind in classes if issubclass(kind, operators.Filter)} == tested


@pytest.mark.parametrize("f", FILTERS, ids=lambda f: type(f).__name__)
def test_a_filter_acts_as_in_aspires_own_basis(f):
    image, results = Image(phantom(2, 33), pixel_size=4.0), []
    for basis in [GPSFBasis2D(33, dtype=np.float64), FFBBasis2D(33, dtype=np.float64)]:
        filtered = basis.filter_to_basis_mat(f, pixel_size=4.0).apply(basis.evaluate_t(image).asnumpy().T).T
        results.append(basis.evaluate(Coef(basis, filtered)).asnumpy())
    assert np.abs(results[0] - results[1]).max() < 2e-3


@pytest.mark.parametrize("f", [*WITHOUT_MATRIX, operators.PinkFilter() * SMOOTH], ids=lambda f: type(f).__name__)
def test_a_filter_that_depends_on_all_its_frequencies_is_refused(f):
    with pytest.raises(ValueError, match=f"{type(f).__name__} has no matrix.*whole array"):
        GPSFBasis2D(8).filter_to_basis_mat(f)


def test_the_covariance_denoiser_does_as_well_as_with_aspires_own_basis():
    volume = phantom(3, 24, (3, 0, 1)) + phantom(3, 24, (-2, 3, 0)) / 2
    source = Simulation(
        n=200,
        vols=Volume(volume, pixel_size=5.0),
        offsets=0,
        amplitudes=1,
        unique_filters=[RadialCTFFilter(defocus=defocus) for defocus in (1e4, 2e4)],
        noise_adder=WhiteNoiseAdder(1e-4),
    )
    truth = source.projections[:].asnumpy()
    errors = []
    for kind in [GPSFBasis2D, FFBBasis2D]:
        denoiser = DenoiserCov2D(source, kind(24, dtype=source.dtype), var_noise=1e-4)
        errors.append(np.linalg.norm(denoiser.denoise[:].asnumpy() - truth) / np.linalg.norm(truth))
    assert errors[0] < 1.02 * errors[1] < 0.3
