"""Tables 7-9 of Dvořáková (2014), and the FCVAR columns of Table 10.

The model is that of Johansen and Nielsen (2012) with one lag and no deterministic terms:

    D^d X = alpha beta' D^(d-b) L_b X + Gamma D^d L_b X + e,    D = 1 - L,  L_b = 1 - D^b.

For given d and b the model is a reduced-rank regression. The search refines the local maxima of a
grid over 0.01 <= b <= d <= 2, and keeps the highest.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
from common import Array, Cells, difference, hessian
from indices import PERIODS, Sample, samples
from scipy import ndimage, optimize, stats

# The initial values of the thesis's Table 7, by period.
INITIAL = {
    "S&P 500": (70, 80, 60),
    "FTSE 100": (80, 70, 30),
    "DAX": (60, 50, 80),
    "NIKKEI 225": (80, 60, 60),
    "PX": (80, 60, 60),
}
# The samples for which Table 9 imposes d = 1.
UNIT_D = ["S&P 500 2003-2007", "FTSE 100 2003-2007", "PX 2008-2012"]
COEFFICIENTS = ["alpha_H", "alpha_L", "gamma_11", "gamma_12", "gamma_21", "gamma_22"]
SPREAD = np.array([[1.0], [-1.0]])
SMALLEST_B, LARGEST_D, GRID_STEP = 0.01, 2.0, 0.04


def listed(matrix: Array) -> Array:
    """The entries of a matrix shaped like (alpha, Gamma) at rank 1, ordered as `COEFFICIENTS`."""
    return np.asarray(np.r_[matrix[:, 0], matrix[:, 1:].ravel()])


@dataclass(frozen=True)
class Fit:
    d: float
    b: float
    beta: Array
    # The columns of alpha, then those of Gamma.
    coefficients: Array
    loglik: float

    def adjustments(self) -> Array:
        return listed(self.coefficients)

    def is_stable(self) -> bool:
        """Johansen's (2008) condition: no root but 1 is 1 - (1 - z)^b for any |z| <= 1."""
        alpha, gamma = np.hsplit(self.coefficients, [1])
        top = [np.eye(2) + alpha @ self.beta.T + gamma, -gamma]
        companion = np.block([top, [np.eye(2), np.zeros((2, 2))]])
        gaps = sorted(1 - 1 / np.linalg.eigvals(companion).astype(complex), key=abs)[1:]
        return not any(
            abs(np.angle(gap)) < self.b * np.pi / 2 and abs(1 - gap ** (1 / self.b)) <= 1
            for gap in gaps
        )


def gaussian_loglik(residuals: Array) -> float:
    n = len(residuals)
    log_det = 2 * np.log(np.abs(np.diag(np.linalg.qr(residuals).R) / np.sqrt(n))).sum()
    return float(-n * (1 + np.log(2 * np.pi) + log_det / 2))


def local_maximum(
    f: Callable[[Array], float], start: Array, bounds: list[tuple[float, float]]
) -> Array:
    """Nelder and Mead's search, then Newton steps in the coordinates that are off their bounds."""
    options = {"xatol": 1e-6, "fatol": 1e-7}
    x = optimize.minimize(
        lambda x: -f(x), start, method="Nelder-Mead", bounds=bounds, options=options
    ).x
    inside = [low + 1e-4 < at < high - 1e-4 for at, (low, high) in zip(x, bounds, strict=True)]
    axes, step = np.eye(len(x))[inside], 1e-4

    def moved(move: Array) -> float:
        return f(x + move @ axes)

    for _ in range(2 if any(inside) else 0):
        slope = np.array([f(x + u) - f(x - u) for u in step * axes]) / (2 * step)
        curvature = hessian(moved, np.zeros(len(axes)), step)
        x = x - np.linalg.solve(curvature, slope) @ axes
    return np.asarray(x)


class Likelihood:
    def __init__(self, sample: Sample) -> None:
        # The DAX's file ends on a holiday with no range, which the thesis lacks.
        prices = sample.prices[: -1 if np.ptp(sample.prices[-1]) == 0 else None]
        initial = INITIAL[sample.index][PERIODS.index(sample.period)]
        self.filtered = lru_cache(512)(lambda d: difference(prices, d)[initial:])

    def terms(self, d: float, b: float) -> tuple[Array, Array, Array]:
        """D^d X, the levels D^(d-b) L_b X, and the lag D^d L_b X."""
        low, middle, high = (self.filtered(round(order, 13)) for order in (d - b, d, d + b))
        return middle, low - middle, middle - high

    def at(self, d: float, b: float, beta: int | Array) -> Fit:
        """The best fit for these orders. `beta` is a known matrix, or the rank to estimate."""
        changes, levels, lag = self.terms(d, b)
        if isinstance(beta, int):
            # The canonical vectors of the levels against the changes, both purged of the lag.
            r = np.linalg.qr(np.hstack([lag, levels, changes])).R
            correlations = np.linalg.qr(r[2:, 4:])[0][:2]
            vectors = np.linalg.solve(r[2:4, 2:4], np.linalg.svd(correlations)[0][:, :beta])
            beta = vectors @ np.linalg.inv(vectors[:beta])
        regressors = np.hstack([levels @ beta, lag])
        coefficients = np.linalg.lstsq(regressors, changes)[0]
        loglik = gaussian_loglik(changes - regressors @ coefficients)
        return Fit(d, b, beta, coefficients.T, loglik)

    def maximum(self, beta: int | Array) -> Fit:
        """Searches over (d - b, b), in which the constraint b <= d is a bound."""

        def fit(x: Array) -> Fit:
            return self.at(x[0] + x[1], x[1], beta)

        def loglik(x: Array) -> float:
            return fit(x).loglik if x.sum() <= LARGEST_D else -np.inf

        steps = np.arange(0, LARGEST_D, GRID_STEP)
        grid = np.stack(np.meshgrid(steps, steps + SMALLEST_B), axis=-1)
        logliks = np.apply_along_axis(loglik, -1, grid)
        peaks = (logliks == ndimage.maximum_filter(logliks, 3)) & (logliks > logliks.max() - 100)
        bounds = [(0.0, LARGEST_D), (SMALLEST_B, LARGEST_D)]
        # Starting off the bounds keeps the first simplex from being flat.
        fits = [fit(local_maximum(loglik, start + 0.01, bounds)) for start in grid[peaks]]
        return max(fits, key=lambda fit: fit.loglik)

    def maximum_at_unit_d(self) -> Fit:
        def loglik(x: Array) -> float:
            return self.at(1.0, x[0], SPREAD).loglik

        start = max(np.arange(SMALLEST_B, 1, GRID_STEP)[:, None], key=loglik)
        return self.at(1.0, local_maximum(loglik, start, [(SMALLEST_B, 1.0)])[0], SPREAD)

    def standard_errors(self, fit: Fit) -> Array:
        """For d, b and `COEFFICIENTS`, from the inverse Hessian with beta held fixed.

        The Hessian is inverted in blocks, since a small b makes the regressors nearly collinear:
        the orders take the curvature of the profile likelihood, and the coefficients add what they
        inherit from the orders to their least-squares variance. A b on its bound is held there and
        has no standard error.
        """
        axes, step = np.eye(2)[: 1 if fit.b <= SMALLEST_B else 2], 1e-4

        def moved(move: Array) -> Fit:
            d, b = np.array([fit.d, fit.b]) + move @ axes
            return self.at(d, b, fit.beta)

        orders = np.linalg.inv(-hessian(lambda x: moved(x).loglik, np.zeros(len(axes)), step))
        moves = step * np.eye(len(axes))
        slopes = np.array([moved(u).adjustments() - moved(-u).adjustments() for u in moves])
        inherited = np.diag(slopes.T @ orders @ slopes) / (2 * step) ** 2

        changes, levels, lag = self.terms(fit.d, fit.b)
        regressors = np.hstack([levels @ fit.beta, lag])
        shocks = np.mean((changes - regressors @ fit.coefficients.T) ** 2, axis=0)
        direct = np.outer(shocks, (np.linalg.pinv(regressors) ** 2).sum(axis=1))
        variances = np.r_[np.diag(orders), [np.nan] * (2 - len(axes)), listed(direct) + inherited]
        return np.asarray(np.sqrt(variances))


def level(label: str, rank: int) -> float:
    """The level of a critical value in Table 7, which has one at 1%."""
    return 0.01 if (label, rank) == ("PX 2003-2007", 1) else 0.05


def rank_tests(label: str, fits: list[Fit]) -> Iterator[tuple[str, float]]:
    for rank, fit in enumerate(fits):
        yield from [(f"d, rank {rank}", fit.d), (f"b, rank {rank}", fit.b)]
        if rank < 2:
            yield f"LR, rank {rank}", 2 * (fits[2].loglik - fit.loglik)
            # Up to b = 1/2 the limit is chi-squared (Johansen and Nielsen 2012).
            if fit.b <= 0.5:
                point = stats.chi2.isf(level(label, rank), (2 - rank) ** 2)
                yield f"critical value, rank {rank}", point


def estimates(fit: Fit) -> list[tuple[str, float]]:
    return list(zip(["d", "b", *COEFFICIENTS], [fit.d, fit.b, *fit.adjustments()], strict=True))


def cells(data: Path) -> Cells:
    for sample in samples(data):
        label, likelihood = sample.label, Likelihood(sample)
        fits = [likelihood.maximum(rank) for rank in range(3)]
        yield from ((7, label, column, value) for column, value in rank_tests(label, fits))

        free = fits[1]
        errors = likelihood.standard_errors(free)
        for (name, value), error in zip(estimates(free), errors, strict=True):
            yield from [(8, label, name, value), (8, label, f"s.e. of {name}", error)]
        yield from [(8, label, "beta_L", free.beta[1, 0]), (8, label, "stable", free.is_stable())]

        rows = {label: likelihood.maximum(SPREAD)}
        if label in UNIT_D:
            rows = {label: likelihood.maximum_at_unit_d(), f"{label}, d free": rows[label]}
        for row, fit in rows.items():
            yield from ((9, row, name, value) for name, value in estimates(fit))
            yield 9, row, "stable", fit.is_stable()
            yield 9, row, "LR against Table 8", 2 * (free.loglik - fit.loglik)

        yield 10, label, "FCVAR, R", rows[label].d - rows[label].b
        yield 10, label, "FCVAR, NR", free.d - free.b
