"""Exact simulation of fractional processes.

Without `paths` a function returns one path. With it, the paths are the columns of a matrix. Path i
of a seed is always the same, on any number of threads, so `paths=range(100, 200)` gives exactly
those columns of a larger study.

`shocks` drives a path with your own `n` values of unit variance, or a column for each path.
"""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from . import _data, _native
from ._data import Array, Data, Seed
from ._results import Result
from ._work import aside, stoppable

__all__ = ["CriticalValues", "arfima", "critical_values", "fbm", "fcvar", "fgn", "fou"]


def _draw(
    name: str, paths: int | range | None, seed: Seed | None, options: dict[str, Any]
) -> Array:
    if options.get("shocks") is not None:
        given = _data.floats(options["shocks"], "shocks")
        options["shocks"] = _data.matrix(given, "shocks")
        if options.get("df") is not None:
            raise _native.InputError("give `shocks` or `df`, not both")
        if paths is None and given.ndim == 2:
            paths = given.shape[1]
    study = options | _data.monte_carlo(1 if paths is None else paths, seed)
    if options.get("method") is None and options.get("shocks") is None:
        values = stoppable(_native.simulate)(name, study)
    else:
        # Cholesky's method costs the cube of the length.
        values = aside(lambda: _native.simulate(name, study))
    return values[:, 0] if paths is None else values


def fgn(
    n: int,
    hurst: float,
    paths: int | range | None = None,
    seed: Seed | None = None,
    *,
    sigma: float = 1.0,
    span: float | None = None,
    method: str | None = None,
    shocks: Data = None,
) -> Array:
    """Fractional Gaussian noise, with the variance sigma^2 unless the `n` values cover a `span`.

    >>> fgn(1000, hurst=0.7, paths=3, seed=1).shape
    (1000, 3)
    """
    return _draw(
        "fgn",
        paths,
        seed,
        {"n": n, "hurst": hurst, "sigma": sigma, "span": span, "method": method, "shocks": shocks},
    )


def fbm(
    n: int,
    hurst: float,
    paths: int | range | None = None,
    seed: Seed | None = None,
    *,
    sigma: float = 1.0,
    span: float = 1.0,
    type: Literal[1, 2] = 1,
    method: str | None = None,
    shocks: Data = None,
) -> Array:
    """Fractional Brownian motion in `n` steps over `span`, so n + 1 values from 0.

    >>> fbm(4, hurst=0.7, seed=1)[:1]
    array([0.])
    """
    return _draw(
        "fbm",
        paths,
        seed,
        {
            "n": n,
            "hurst": hurst,
            "sigma": sigma,
            "span": span,
            "type": type,
            "method": method,
            "shocks": shocks,
        },
    )


def arfima(
    n: int,
    d: float,
    paths: int | range | None = None,
    seed: Seed | None = None,
    *,
    ar: Data = (),
    ma: Data = (),
    mean: float = 0.0,
    sigma: float = 1.0,
    df: float | None = None,
    type: Literal[1, 2] = 1,
    method: str | None = None,
    shocks: Data = None,
) -> Array:
    """(1 - ar L - ...) (1-L)^d (x - mean) = (1 + ma L + ...) sigma e.

    The shocks are Gaussian, or Student's t if `df` is given. Type 1 has shocks from the infinite
    past, which are drawn even when `shocks` gives those of the sample, and type 2 has none.

    >>> arfima(100, d=0.3, ar=[0.5], seed=1).shape
    (100,)
    """
    lags = {
        "ar": _data.floats(ar, "ar").ravel().tolist(),
        "ma": _data.floats(ma, "ma").ravel().tolist(),
    }
    return _draw(
        "arfima",
        paths,
        seed,
        {
            "n": n,
            "d": d,
            "mean": mean,
            "sigma": sigma,
            "df": df,
            "type": type,
            "method": method,
            "shocks": shocks,
            **lags,
        },
    )


def fou(
    n: int,
    hurst: float,
    paths: int | range | None = None,
    seed: Seed | None = None,
    *,
    alpha: float = -1.0,
    span: float = 1.0,
    sigma: float = 1.0,
    level: float = 0.0,
    start: Literal["level", "stationary"] | float = "level",
) -> Array:
    """dY = alpha (Y - level) dt + sigma dB_H in `n` steps over `span`, so n + 1 values.

    >>> fou(10, hurst=0.7, alpha=-2, start=5.0, seed=1)[:1].round(9)
    array([5.])
    """
    return _draw(
        "fou",
        paths,
        seed,
        {
            "n": n,
            "hurst": hurst,
            "alpha": alpha,
            "span": span,
            "sigma": sigma,
            "level": level,
            "start": start,
        },
    )


def fcvar(
    n: int,
    paths: int | range | None = None,
    seed: Seed | None = None,
    *,
    d: float = 1.0,
    b: float | None = None,
    alpha: Data = (-0.5, 0.5),
    beta: Data = (1.0, -1.0),
    gamma: Sequence[Data] = (),
    omega: Data = None,
    mu: Data = None,
) -> Array:
    """A fractionally cointegrated VAR, at [time, series] or with `paths` at [time, series, path].

    `alpha` and `beta` have a column for each relation. By default b = d and `omega` = I.

    >>> fcvar(100, paths=3, seed=1, b=0.6).shape
    (100, 2, 3)
    """
    vectors = _data.matrix(beta, "beta")
    options = {
        "n": n,
        "d": d,
        "b": d if b is None else b,
        "alpha": _data.matrix(alpha, "alpha"),
        "beta": vectors,
        "gamma": [_data.matrix(matrix, "gamma") for matrix in gamma],
        "omega": np.eye(len(vectors)) if omega is None else _data.matrix(omega, "omega"),
        "mu": None if mu is None else _data.series(mu, "mu").tolist(),
    }
    values = _draw("fcvar", 1 if paths is None else paths, seed, options)
    return values if paths is None else values.reshape((n, len(vectors), -1), order="F")


class CriticalValues(Result):
    """Simulated quantiles, with their Monte Carlo standard errors."""

    n: int
    replications: int
    seed: int
    probabilities: Array
    quantiles: Array
    quantiles_se: Array
    mean: float
    sd: float

    @property
    def draws(self) -> Array:
        """The statistic in each replication, in order."""
        draws: Array = self._inputs["draws"]
        return draws


def critical_values(
    statistic: Literal[
        "dickey-fuller", "dickey-fuller-t", "stochastic-integral", "cointegrating-t"
    ],
    n: int,
    d: float,
    *,
    d2: float | None = None,
    correlation: float | None = None,
    intercept: bool = False,
    type: Literal[1, 2] = 1,
    replications: int | range = 100_000,
    seed: Seed | None = None,
) -> CriticalValues:
    """The law of a statistic of Davidson and Hashimzade (2007) when the increments have order `d`.

    The last two statistics are of two series, and need `d2`.

    >>> table = critical_values("dickey-fuller-t", 250, d=0, intercept=True, seed=1)
    >>> float(table.quantiles[2].round(1))  # the 5% point
    -2.9
    """
    options = {
        "n": n,
        "d": d,
        "d2": d2,
        "correlation": correlation,
        "intercept": intercept,
        "type": type,
    }
    outcome, draws = stoppable(_native.critical_values)(
        statistic, options | _data.monte_carlo(replications, seed)
    )
    return CriticalValues(outcome, {"draws": draws})
