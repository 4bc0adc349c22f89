"""The drift of the fractional Ornstein-Uhlenbeck process, dY = alpha (Y - level) dt + sigma dB_H.

The laws are exact for a path that starts at its level and is seen over `span`. They take a number
or an array, and keep their relative accuracy far into both tails. `ml` fits the stationary process.
"""

from typing import Any, Literal, TypeAlias

from . import _data, _missing, _native
from ._data import Array, Data
from ._fou_ml import MlFit, ml
from ._missing import Missing
from ._records import Record
from ._results import Result
from ._work import stoppable

__all__ = [
    "Fit",
    "MlFit",
    "Moments",
    "cdf",
    "fit",
    "ml",
    "moments",
    "pdf",
    "power",
    "quantile",
    "sf",
]

# Pickles name a class by its module, and only this one is kept for good.
MlFit.__module__ = __name__

Estimator: TypeAlias = Literal["mle", "mce", "ols1", "ols2", "ols3"]


def _at(name: str, at: Data, **options: Any) -> Data:
    points = _data.floats(at, "at")
    law = stoppable(_native.fou_law, is_slow=str(options["estimator"]).startswith("ols"))
    values = law(name, points.ravel(), options).reshape(points.shape)
    return float(values) if points.ndim == 0 else _data.labelled(values, _data.container(at))


def cdf(
    at: Data, *, hurst: float, alpha: float = 0.0, span: float = 1.0, estimator: Estimator = "mle"
) -> Data:
    """The probability of an estimate below `at`. With no drift, the p-value of a unit root.

    >>> round(cdf(-8.039, hurst=0.5), 4)
    0.05
    """
    return _at("cdf", at, hurst=hurst, alpha=alpha, span=span, estimator=estimator)


def sf(
    at: Data, *, hurst: float, alpha: float = 0.0, span: float = 1.0, estimator: Estimator = "mle"
) -> Data:
    """The probability of an estimate above `at`.

    >>> round(sf(0, hurst=0.5), 4)
    0.3173
    """
    return _at("sf", at, hurst=hurst, alpha=alpha, span=span, estimator=estimator)


def pdf(
    at: Data, *, hurst: float, alpha: float = 0.0, span: float = 1.0, estimator: Estimator = "mle"
) -> Data:
    """The density of the estimator.

    >>> pdf([-4, -3], hurst=0.7, alpha=-3, span=5).shape
    (2,)
    """
    return _at("pdf", at, hurst=hurst, alpha=alpha, span=span, estimator=estimator)


def quantile(
    at: Data, *, hurst: float, alpha: float = 0.0, span: float = 1.0, estimator: Estimator = "mle"
) -> Data:
    """The estimate with the probability `at` below it. With no drift, a critical value.

    >>> round(quantile(0.05, hurst=0.5), 3)
    -8.039
    """
    return _at("quantile", at, hurst=hurst, alpha=alpha, span=span, estimator=estimator)


def power(
    alpha: Data,
    *,
    hurst: float,
    span: float = 1.0,
    level: float = 0.05,
    estimator: Estimator = "mle",
) -> Data:
    """The probability that the unit-root test of this `level` rejects when the drift is `alpha`.

    >>> round(power(-7, hurst=0.5), 3)
    0.494
    """
    return _at("power", alpha, hurst=hurst, span=span, level=level, estimator=estimator)


class Moments(Record):
    """The mean and the variance of an estimator."""

    mean: float
    variance: float


def moments(
    *, hurst: float, alpha: float = 0.0, span: float = 1.0, estimator: Estimator = "mle"
) -> Moments:
    """The exact mean and variance.

    >>> round(moments(hurst=0.5).mean, 3)
    -1.781
    """
    return Moments(
        _native.fou_moments({"hurst": hurst, "alpha": alpha, "span": span, "estimator": estimator})
    )


class Fit(Result):
    """The drift of one path. The interval and the p-value take `hurst` and `sigma` as known."""

    alpha: float
    interval: Array | None
    median_unbiased: float | None
    p_value: float
    hurst: float
    hurst_se: float | None
    sigma: float
    sigma_se: float | None
    level: float
    mle: float
    mce: float
    ols2: float
    ols3: float | None
    estimator: str
    rule: str
    n: int
    span: float
    warnings: list[str]
    warning_codes: list[str]


def fit(
    path: Data,
    step: float,
    *,
    hurst: float | None = None,
    sigma: float | None = None,
    level: Literal["first", "mean"] | float = "first",
    estimator: Literal["mle", "mce"] = "mle",
    rule: Literal["auto", "kernel", "whitening"] = "auto",
    confidence: float = 0.95,
    missing: Missing = "error",
) -> Fit:
    """Estimates the drift from a path sampled every `step`.

    `hurst` and `sigma` are estimated unless given. For a stationary series with an unknown H, `ml`
    has intervals that cover.

    >>> from fracts import simulate
    >>> lower, upper = fit(simulate.fou(5000, hurst=0.7, alpha=-3, span=5, seed=1), 0.001).interval
    >>> bool(lower < -3 < upper)
    True
    """
    path = _missing.mended(path, missing, "path")
    options = {
        "step": step,
        "hurst": hurst,
        "sigma": sigma,
        "level": level,
        "estimator": estimator,
        "rule": rule,
        "confidence": confidence,
    }
    return Fit(stoppable(_native.fou_fit)(_data.series(path, "path"), options), data=path)
