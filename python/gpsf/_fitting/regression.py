"""Chooses the noise and the scale of each set of samples, and fits the sets.

A row is weighted by the least noise over its own. The damping is then that least noise over the scale.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gpsf._fitting import checks, solver
from gpsf._fitting.likelihood import Likelihood
from gpsf._fitting.model import Model
from gpsf._fitting.samples import Samples, Scale, Sets
from gpsf._fitting.solver import Covariance, Solution, Spectrum
from gpsf._fitting.system import System
from gpsf._inputs import Doubles

# A larger scale raises the floor, which could hide any misfit. So the floor of a scale that is more than this many
# times the size of the samples is trusted only as long as it stays below their noise.
_TRUSTED_SCALE = 10
# While the scale is estimated, no noise is less than this share of the median, or rounding would hide the other samples.
_LEAST_NOISE_SHARE = 1e-3
# Smooth residuals are no cause for a warning if they are less than this share of the samples.
_NEGLIGIBLE_SHARE = 0.01
# A floor above this share of the spread of the samples is a cause for a warning, if it comes from a scale that is so
# many times that spread. Otherwise it comes from a coarse span, which is the caller's choice.
_HIDING_SHARE = 0.1
_OVERSIZED = 1e3
# Ratios of scales are kept between this and its inverse, where their squares stay inside the range of f64.
_HUGE = 1e150


class Uncertainty(NamedTuple):
    """The covariance of the unknowns of some sets, in units of the least noise of each."""

    sets: Sets
    units: Doubles
    covariance: Covariance


class Regression:
    """A fit, which is made at once. Each array has an entry or a column for each set, or for each column of the samples."""

    def __init__(self, model: Model, samples: Samples, noise: Doubles | None, scale: Scale, wants_covariance: bool):
        self._model, self._samples, self._scale, self._wants_covariance = model, samples, scale, wants_covariance
        self._noise = None if noise is None else noise.reshape(len(samples.points) if noise.ndim else 1, -1)
        self._floor = model.floor(samples.length)
        # The scale that the mean square of the samples suggests, and what each set is divided by.
        self._apparent_scales = samples.sizes / model.gain
        self._units = np.where(samples.sizes > 0, samples.sizes, 1.0)

        self.scales = self._apparent_scales.copy() if isinstance(scale, str) else np.full(len(self._units), scale)
        # The noise of each sample is the larger of this and of the one that was given.
        self.least_noises = np.zeros(len(self._units))
        self.misfits = np.zeros(len(self._units))
        self._misfits_of_rounding = np.zeros(len(self._units))
        self.coefficients = np.zeros((model.span.count, samples.values.shape[2]))
        self.uncertainties: list[Uncertainty] = []

        # Samples that are all zero have no scale, unless one is given, and then the field is zero.
        sets = np.flatnonzero(self.scales > 0)
        if not model.has_prior:
            self._fit_without_prior(sets)
        elif noise is None:
            self._estimate_noise(sets)
        elif scale == "estimate":
            self._estimate_scale(sets)
        else:
            self._fit_as_given(sets)

    def _groups(self, sets: Sets, floors: Doubles) -> Iterator[tuple[Sets, System]]:
        """Those of `sets` whose rows have the same weights, once the noises are raised to the `floors` of all sets."""
        noise = np.ones((1, 1)) if self._noise is None else self._noise
        least, most = noise.min(), noise.max()
        self.least_noises[sets] = floors[sets] if self._noise is None else np.maximum(floors[sets], least)
        clipped = np.clip(floors[sets], least, most)
        levels = np.unique(clipped)
        if self._wants_covariance:
            count = self._model.span.count
            solver.check_room_for(len(levels) * count * min(count, 4 * self._samples.length), count)
        for level in levels:
            own, samples = sets[clipped == level], self._samples
            weights = np.broadcast_to(level / np.maximum(noise, level), samples.values.shape[:2])
            values = samples.values if len(own) == len(self._units) else samples.values[..., samples.columns(own)]
            yield own, self._model.system(samples.points, weights, values, self._by_column(self._units[own]))

    def _by_column(self, of_sets: Doubles) -> Doubles:
        return np.tile(of_sets, self._samples.parts)

    def _dampings(self, sets: Sets) -> Doubles:
        return self._by_column(np.clip(self.least_noises[sets] / self.scales[sets], self._floor, _HUGE))

    def _likelihoods(self, sets: Sets, spectrum: Spectrum) -> Iterator[tuple[int, Likelihood]]:
        energies, leftovers = self._samples.by_set(spectrum.projections**2), self._samples.by_set(spectrum.leftover)
        for at, energy, leftover in zip(sets, energies.T, leftovers, strict=True):
            yield at, Likelihood(spectrum.values, energy, leftover, self._samples.length)

    def _keep(self, sets: Sets, system: System, solution: Solution) -> None:
        units, noises = self._units[sets], self.least_noises[sets]
        coefficients = self._model.prior[:, None] * solution.unknowns * self._by_column(units)
        self.coefficients[:, self._samples.columns(sets)] = coefficients
        as_misfit = units / np.where(noises > 0, noises, np.inf) / math.sqrt(self._samples.length)
        self.misfits[sets] = as_misfit * np.sqrt(self._samples.by_set(solution.squares))
        self._misfits_of_rounding[sets] = as_misfit * self._model.rounding * math.sqrt(system.squared_weights())
        if solution.covariance is not None:
            directions, along, across = solution.covariance
            own = Covariance(directions, along[:, : len(sets)], across[: len(sets)])
            self.uncertainties.append(Uncertainty(sets, np.minimum(noises, _HUGE * self.scales[sets]), own))

    def _keep_by_spectrum(self, sets: Sets, system: System, spectrum: Spectrum) -> None:
        dampings = self._dampings(sets)
        self._keep(
            sets, system, solver.solve_by_spectrum(system, spectrum, dampings, wants_covariance=self._wants_covariance)
        )

    def _fit_as_given(self, sets: Sets) -> None:
        for own, system in self._groups(sets, self._floor * self.scales):
            self._keep(own, system, solver.solve(system, self._dampings(own), wants_covariance=self._wants_covariance))

    def _estimate_noise(self, sets: Sets) -> None:
        for own, system in self._groups(sets, np.zeros_like(self.scales)):
            spectrum = solver.decompose(system, self._floor, wants_covariance=self._wants_covariance)
            for at, likelihood in self._likelihoods(own, spectrum):
                unit = self._units[at]
                if self._samples.sizes[at] > 0:
                    likelihood.check_noise_shows()
                if self._scale == "estimate":
                    self.least_noises[at], self.scales[at] = unit * np.array(likelihood.noise_and_scale(self._floor))
                else:
                    scale = float(np.clip(self.scales[at] / unit, 1 / _HUGE, _HUGE))
                    self.least_noises[at] = unit * likelihood.noise(scale, self._floor)
            self._keep_by_spectrum(own, system, spectrum)

    def _trusted_floors(self) -> Doubles:
        median = 0.0 if self._noise is None else float(np.median(self._noise))
        return np.maximum(median, _TRUSTED_SCALE * self._floor * self._apparent_scales)

    def _estimate_scale(self, sets: Sets) -> None:
        assert self._noise is not None
        least, most, trusted = self._noise.min(), self._noise.max(), self._trusted_floors()
        floors = np.maximum(self._floor * self._apparent_scales, _LEAST_NOISE_SHARE * np.median(self._noise))
        unfinished = []
        for own, system in self._groups(sets, floors):
            spectrum = solver.decompose(system, self._floor, wants_covariance=self._wants_covariance)
            for at, likelihood in self._likelihoods(own, spectrum):
                noise = float(np.clip(self.least_noises[at] / self._units[at], 1 / _HUGE, _HUGE))
                least_damping = self._floor * self.least_noises[at] / trusted[at]
                self.scales[at] = self._units[at] * likelihood.scale(noise, least_damping)
            # The spectrum serves the fit too, unless the floor of the estimated scale changes the weights.
            final = self._floor * self.scales[own]
            if np.array_equal(np.clip(final, least, most), np.clip(floors[own], least, most)):
                self.least_noises[own] = np.maximum(final, least)
                self._keep_by_spectrum(own, system, spectrum)
            else:
                unfinished.append(own)
            del spectrum
        if unfinished:
            self._fit_as_given(np.sort(np.concatenate(unfinished)))

    def _determined(self, system: System) -> Spectrum:
        """The spectrum, if the samples determine every unknown. Gradients may leave out the constant."""
        model, count = self._model, system.unknowns
        rank = system.length
        if rank >= count - model.is_gradient:
            spectrum = solver.decompose(system)
            rank = int(np.count_nonzero(spectrum.values > solver.EPSILON * count * spectrum.values[0]))
            values, vectors, projections = spectrum.values[:rank], spectrum.vectors[:, :rank], spectrum.projections
            lacks_constant = model.is_gradient and np.linalg.norm(model.constant() @ vectors) < 1e-3
            if rank == count - lacks_constant:
                leftover = spectrum.leftover + np.sum(projections[rank:] ** 2, axis=0)
                return Spectrum(values, vectors, projections[:rank], leftover, False)
        uneven = ", or noises that differ less" if system.weights.min() < 1e-6 * system.weights.max() else ""
        raise ValueError(
            f"the samples do not determine plain least squares: the span has {count} functions, and the samples fix "
            f"only {rank} combinations of them. Use more points that are spread over the ball, a smaller span{uneven}, "
            'or scale="estimate"'
        )

    def _fit_without_prior(self, sets: Sets) -> None:
        for own, system in self._groups(sets, self._floor * self._apparent_scales):
            spectrum = self._determined(system)
            dampings, freedom = np.zeros(len(system.sizes)), self._samples.length - len(spectrum.values)
            if self._noise is None and freedom == 0 and self._samples.sizes[own].any():
                raise ValueError(
                    f"there are too few samples ({self._samples.length}) to estimate the noise, since plain least "
                    "squares passes through them all; give noise, or use more samples than there are functions"
                )
            if self._noise is None:
                noises = self._units[own] * np.sqrt(self._samples.by_set(spectrum.leftover) / max(freedom, 1))
                self.least_noises[own] = np.maximum(self.least_noises[own], noises)
            solution = solver.solve_by_spectrum(system, spectrum, dampings, wants_covariance=self._wants_covariance)
            self._keep(own, system, solution)

    def _residuals_at(self, chosen: NDArray[np.intp]) -> Doubles:
        """Those of some points, over the size of their set. The parts of a complex set are on top of each other."""
        units = self._by_column(self._units)
        fitted = self._model.rows(self._samples.points[chosen]) @ (
            self.coefficients / units / self._model.prior[:, None]
        )
        residuals = self._samples.values[chosen].reshape(fitted.shape) / units - fitted
        return np.vstack(np.hsplit(residuals, self._samples.parts))

    def _doubt_of_given_noise(self) -> str | None:
        raised = np.maximum(1, self.least_noises / self._trusted_floors())
        worst = np.max(raised * self.misfits / np.hypot(1, self._misfits_of_rounding), initial=0)
        if worst <= checks.misfit_limit(self._samples.length):
            return None
        return checks.too_large(worst, is_scale_estimated=self._scale == "estimate", has_prior=self._model.has_prior)

    def _doubt_of_estimated_noise(self) -> str | None:
        shares = self.misfits * self.least_noises / self._units
        is_large = shares > np.maximum(_NEGLIGIBLE_SHARE, self._floor / self._model.gain)
        if not (self._model.has_prior and is_large.any()):
            return None
        if self._model.is_for_polynomials():
            return checks.suppressed(shares.max())
        missed = shares[is_large & checks.are_smooth(self._samples.points, self._residuals_at)]
        return checks.too_smooth(missed.max(), is_scale_estimated=self._scale == "estimate") if missed.size else None

    def _doubt_of_floor(self) -> str | None:
        given = 0.0 if self._noise is None else float(np.median(self._noise))
        floors = self._floor * self.scales if self._model.has_prior else np.zeros_like(self.scales)
        is_raised = floors > np.maximum(given, 0.99 * self.least_noises)
        if not is_raised.any():
            return None
        spreads = self._samples.spreads() * self._units
        do_vary = spreads > np.maximum(3 * given, 10 * self._model.rounding * self._units)
        is_oversized = self.scales * self._model.gain > _OVERSIZED * spreads
        hiding = floors[is_raised & do_vary & is_oversized & (floors > _HIDING_SHARE * spreads)]
        return checks.hidden_by_floor(hiding.max()) if hiding.size else None

    def doubt(self) -> str | None:
        """Why the fit of some set may be wrong."""
        of_noise = self._doubt_of_estimated_noise() if self._noise is None else self._doubt_of_given_noise()
        return of_noise or self._doubt_of_floor()
