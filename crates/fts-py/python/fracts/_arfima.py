import sys
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np

from . import _data, _native
from ._data import Array, Data
from ._forecast import Forecast, shown_before
from ._results import Record, Result
from ._tests import TestResult

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Likelihood: TypeAlias = Literal["exact", "conditional", "student-t", "whittle", "whittle-ratio"]


def _sample(x: Data, regressors: Data) -> tuple[Array, Array]:
    values = _data.series(x)
    if regressors is None:
        return values, np.empty((len(values), 0))
    index, other = _data.labels(x).get("index"), _data.labels(regressors).get("index")
    if index is not None and other is not None and not index.equals(other):
        raise _native.InputError("`x` and `regressors` have different indices; align them first")
    return values, _data.matrix(regressors, "regressors")


class ArfimaFit(Result):
    """(1 - ar L - ...) (1-L)^d (x - mean - regressors @ coefficients) = (1 + ma L + ...) e.

    `d` is that of the series as given. With `differences`, `mean` is the drift.
    """

    d: float
    d_se: float | None
    ar: Array
    ma: Array
    mean: float
    coefficients: Array
    sigma2: float
    df: float | None
    differences: int
    likelihood: str
    loglik: float
    aic: float
    bic: float
    n: int
    equation: str
    parameters: list[Record]
    maxima: list[Record]
    warnings: list[str]
    warning_codes: list[str]

    def _sample(self) -> dict[str, Array]:
        fit = self._native()
        return {
            "x": _native.arfima_data(fit, sys.maxsize),
            "regressors": _native.arfima_regressors(fit),
        }

    def _refit(self) -> _native.Outcome:
        inputs = self._inputs
        if "fitted" in inputs:
            return _native.arfima_apply(
                inputs["fitted"]._native(), inputs["x"], inputs["regressors"]
            )
        return _native.arfima(inputs["x"], inputs["regressors"], inputs["options"])

    @property
    def residuals(self) -> Data:
        """The one-step prediction errors."""
        return _data.labelled(_native.arfima_residuals(self._native()), self._inputs["like"])

    def forecast(
        self, horizon: int | None = None, *, regressors: Data = None, confidence: float = 0.95
    ) -> Forecast:
        """Exact forecasts of the levels. A model with regressors needs their future values."""
        future = None if regressors is None else _data.matrix(regressors, "regressors")
        if future is not None and horizon not in (None, len(future)):
            raise _native.InputError(
                f"`horizon` is {horizon}, but `regressors` has {len(future)} rows"
            )
        options = {
            "horizon": 1 if horizon is None else horizon,
            "future": future,
            "confidence": confidence,
        }
        parts = _native.arfima_forecast(self._native(), options)
        recent = _native.arfima_data(self._native(), shown_before(len(parts[0])))
        return Forecast(parts, confidence, recent, self._inputs["like"])

    def apply(self, x: Data, regressors: Data = None) -> "ArfimaFit":
        """The same estimates on new or extended data, with no new search."""
        inputs = {"like": _data.labels(x), "fitted": self._inputs.get("fitted", self)}
        return ArfimaFit(_native.arfima_apply(self._native(), *_sample(x, regressors)), inputs)

    def ljung_box(self, lags: int = 12) -> TestResult:
        """Tests the residuals for autocorrelation."""
        return TestResult(_native.arfima_ljung_box(self._native(), {"lags": lags}))

    def plot(
        self, horizon: int | None = None, *, regressors: Data = None, ax: "Axes | None" = None
    ) -> "Axes":
        """Draws the forecasts, 20 of them by default."""
        return self.forecast(
            20 if horizon is None and regressors is None else horizon, regressors=regressors
        ).plot(ax)


def arfima(
    x: Data,
    ar: int = 0,
    ma: int = 0,
    *,
    select: Literal["aic", "bic"] | None = None,
    d_range: tuple[float, float] | None = None,
    likelihood: Likelihood = "exact",
    mean: Literal["estimate", "sample"] | float = "estimate",
    regressors: Data = None,
    presample: int | Literal["standard-deviation"] = 0,
    robust: bool = False,
) -> ArfimaFit:
    """Fits an ARFIMA(ar, d, ma) model, by exact maximum likelihood at any sample size.

    A non-stationary series is differenced, and its forecasts are of the levels. With `select`, `ar`
    and `ma` are the largest orders tried, or 2 if neither is given. `d_range` is -0.5 to 2.5 by
    default. `presample` and `robust` are for the conditional likelihoods.

    >>> from fracts import simulate
    >>> fit = arfima(simulate.arfima(20_000, d=0.2, ma=[0.5], seed=1), ma=1)
    >>> round(fit.d, 1), fit.ma.round(1), fit.forecast(3).mean.shape
    (0.2, array([0.5]), (3,))
    """
    if select is not None and ar == ma == 0:
        ar = ma = _native.DEFAULT_ORDER
    options = {
        "ar": ar,
        "ma": ma,
        "select": select,
        "d_range": d_range,
        "likelihood": likelihood,
        "mean": mean,
        "presample": presample,
        "robust": robust,
    }
    inputs = {"like": _data.labels(x), "options": options}
    return ArfimaFit(_native.arfima(*_sample(x, regressors), options), inputs, x)


class OrderTable(Result):
    """Each pair of orders, with its `d`, `aic` and `bic`."""

    orders: list[Record]


def arfima_orders(
    x: Data,
    ar: int = _native.DEFAULT_ORDER,
    ma: int = _native.DEFAULT_ORDER,
    *,
    d_range: tuple[float, float] | None = None,
    likelihood: Likelihood = "exact",
    regressors: Data = None,
) -> OrderTable:
    """Fits every pair of orders up to those given, in parallel.

    >>> from fracts import simulate
    >>> len(arfima_orders(simulate.arfima(500, d=0.2, seed=1), 1, 1).orders)
    4
    """
    options = {"ar": ar, "ma": ma, "d_range": d_range, "likelihood": likelihood}
    return OrderTable(_native.arfima_orders(*_sample(x, regressors), options))
