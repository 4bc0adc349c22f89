"""Table 6 of Davidson and Hashimzade (2007): ARFIMA(0, d, 0) fits of the Nile minima."""

from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

import numpy as np
import presample
from common import BUNDLED, Array, Cells, difference, hessian
from scipy import linalg, optimize, stats

Column = Iterator[tuple[str, float]]


def best_d(loglik: Callable[[float], float]) -> float:
    options = {"xatol": 1e-7}
    search = optimize.minimize_scalar(lambda d: -loglik(d), bounds=(0.3, 0.49), options=options)
    return float(search.x)


def exact(y: Array) -> Column:
    """Gaussian maximum likelihood, from the Cholesky factor of the whole covariance matrix."""
    n = len(y)

    def profile(d: float) -> tuple[float, float]:
        factor = linalg.cholesky(linalg.toeplitz(presample.autocovariances(d, n)), lower=True)
        variance = np.mean(linalg.solve_triangular(factor, y, lower=True) ** 2)
        loglik = -n / 2 * (1 + np.log(2 * np.pi * variance)) - np.log(np.diag(factor)).sum()
        return loglik, np.sqrt(variance)

    d = best_d(lambda d: profile(d)[0])
    curvature = hessian(lambda x: profile(x[0])[0], np.array([d]), 1e-4)[0, 0]
    yield from [("d", d), ("s.e. of d", (-curvature) ** -0.5)]
    yield from zip(["log-likelihood", "shock s.d."], profile(d), strict=True)


def student(y: Array, s: int) -> Column:
    """Conditional Student t likelihood with s presample regressors, and sandwich standard errors.

    The parameters are d, the shocks' deviation, the root of the degrees of freedom, and each z.
    """
    n = len(y)

    @cache
    def filtered(d: float) -> Array:
        regressors = np.empty((n, 0))
        if s == 1:
            regressors = np.sqrt(np.diag(presample.covariance(d, n)))[:, None]
        elif s == 2:
            regressors = presample.components(d, n, s)
        return difference(np.column_stack([y, regressors]), d)

    def residuals(x: Array) -> Array:
        return np.asarray(filtered(x[0]) @ np.r_[1, -x[1] * x[3:]])

    def densities(x: Array) -> Array:
        df = x[2] ** 2
        return np.asarray(stats.t.logpdf(residuals(x), df, scale=x[1] * np.sqrt(1 - 2 / df)))

    def loglik(x: Array) -> float:
        return float(densities(x).sum())

    def given(d: float) -> Array:
        start, bounds = [y.std(), 2.5, *[0] * s], [(1, None), (1.5, None), *[(None, None)] * s]
        search = optimize.minimize(
            lambda rest: -loglik(np.r_[d, rest]), start, jac="3-point", bounds=bounds, tol=1e-15
        )
        return np.asarray(np.r_[d, search.x])

    x, step = given(best_d(lambda d: loglik(given(d)))), 1e-3
    moves = step * np.eye(len(x))
    scores = np.array([densities(x + move) - densities(x - move) for move in moves]) / (2 * step)
    influence = np.linalg.solve(hessian(loglik, x, step), scores)
    names = ["d", "shock s.d.", "Student t DF", "Z1", "Z2"][: len(x)]
    for name, value, error in zip(names, x, np.linalg.norm(influence, axis=1), strict=True):
        yield from [(name, value), (f"s.e. of {name}", error)]
    yield "log-likelihood", loglik(x)
    u = residuals(x) - residuals(x).mean()
    yield "Q(12)", n * sum((u[lag:] @ u[:-lag] / (u @ u)) ** 2 for lag in range(1, 13))


def cells(_: Path) -> Cells:
    years, levels = np.loadtxt(BUNDLED / "nile_minima.csv", delimiter=",", skiprows=1).T
    for first in (622, 784):
        y = levels[years >= first]
        columns = {f"s = {s}": student(y - levels.mean(), s) for s in range(3)}
        for name, column in {**columns, "MLE": exact(y - y.mean())}.items():
            yield from ((6, row, f"{first}-1284, {name}", value) for row, value in column)
