import json
import re
import sys
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, cast

import numpy as np

from . import _alignment, _data, _missing, _native, _times, parts
from ._data import Array, Data
from ._estimates import FittedModel
from ._forecast import Backtest, Forecast, shown_before
from ._panel import by_labelled_column
from ._records import Record
from ._results import Result
from ._tests import TestResult
from ._warnings import warn
from ._wording import reword
from ._work import stoppable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Likelihood: TypeAlias = Literal[
    "exact", "conditional", "student-t", "whittle", "whittle-ratio", "restricted"
]
# The keys that need the profile of the restricted likelihood, which costs a few fits.
_PROFILED = ("parameters", "restricted")
_REGRESSOR_ROW = re.compile(r"(?<=^  )(x\d+) +", re.MULTILINE)
_CURE = 'with missing="keep", ARFIMA skips gaps; or give "drop" or "interpolate"'


def _for_rust(options: dict[str, Any]) -> dict[str, Any]:
    """The options for a sample that has had its gaps dropped or filled."""
    is_mended = options.get("missing") in ("drop", "interpolate")
    return options | {"missing": "error"} if is_mended else options


def _sample(x: Data, regressors: Data, options: dict[str, Any]) -> tuple[Array, Array, Data]:
    """The series, its regressors, and the user's container with a label for each of those rows."""
    season, missing = options.get("season"), options.get("missing")
    keeps_gaps = missing == "keep" or (missing is None and bool(season))
    if regressors is not None:
        x, regressors = _alignment.paired(x, regressors, ("x", "regressors"))
    if missing in ("drop", "interpolate"):
        if regressors is None:
            x = _missing.mended(x, missing, season=bool(season))
        else:
            both = {"x": x, "regressors": regressors}
            x, regressors = _missing.together(both, missing, season=bool(season))
    values, x = _data.series(x, counts_gaps=keeps_gaps, allow_nan=True), _times.in_order(x)
    if not keeps_gaps:
        _data.refuse_missing(values, x, "x", _CURE)
    matrix = np.empty((len(values), 0))
    if regressors is not None:
        matrix = _data.matrix(regressors, "regressors", counts_gaps=True)
    if len(matrix) != len(values) or not keeps_gaps:
        return values, matrix, x
    rows = _data.positions(x, season)
    if rows is not None:
        # A row that a regular index lacks is a gap too. It takes the label of the row before it.
        earlier = np.searchsorted(rows, np.arange(rows[-1] + 1), side="right") - 1
        values, matrix, x = values[earlier], matrix[earlier], x.iloc[earlier]
        values[1:][np.diff(earlier) == 0] = np.nan
    # Empty rows at the ends are trimmed here, so that the labels follow.
    present = np.flatnonzero(~(np.isnan(values) | np.isnan(matrix).any(axis=1)))
    if not hasattr(x, "iloc") or not len(present):
        return values, matrix, x
    kept = slice(present[0], present[-1] + 1)
    return values[kept], matrix[kept], x.iloc[kept]


class _LjungBox(Record):
    """The fit's own test, with `lags`, `statistic` and `p_value`. Call it for another."""

    lags: int
    statistic: float
    p_value: float

    def __init__(self, fields: dict[str, Any], test: Callable[[int], TestResult]) -> None:
        super().__init__(fields)
        self._test = test

    def __call__(self, lags: int = 12) -> TestResult:
        return self._test(lags)


class _LjungBoxMethod:
    """Makes `ljung_box` both the method and the JSON key of that name."""

    def __init__(self, method: Callable[["ArfimaFit", int], TestResult]) -> None:
        self._method = method

    def __get__(self, fit: "ArfimaFit | None", owner: type | None = None) -> _LjungBox:
        if fit is None:
            return self._method  # type: ignore[return-value]
        fields = fit._holding("ljung_box").get("ljung_box") or {}
        return _LjungBox(fields, lambda lags: self._method(fit, lags))


class ArfimaFit(FittedModel):
    """(1 - ar L - ...) (1-L)^d (x - mean - regressors @ coefficients) = (1 + ma L + ...) e.

    `d` is that of the series as given. With `differences`, `mean` is the drift. Any `trend` and
    `seasonal_means` are subtracted too, and count from the first value. The interval for `d` in
    `parameters`, and the `restricted` estimate that it rests on, are computed on first use.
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
    parameters: list[parts.Parameter]
    maxima: list[parts.ArfimaPeak]
    season: float | None
    seasonal_means: Array
    seasonal_ar: Array
    seasonal_ma: Array
    trend: Array
    gaps: int
    interval_method: str
    restricted: parts.Restricted | None
    ljung_box: _LjungBoxMethod
    chosen: list[parts.Chosen]
    warnings: list[str]
    warning_codes: list[str]

    _quick = cast(dict[str, Any] | None, None)
    # Each warning in the words of the library, and in those of the user's labels.
    _reworded = cast(tuple[tuple[str, str], ...], ())
    _can_wait = False

    def _reword(self, outcome: _native.Outcome, data: Any) -> None:
        self._reworded = tuple((text, reword(text, data)) for _, text in outcome.warnings)

    def _with_warnings(self, fields: dict[str, Any]) -> dict[str, Any]:
        return (
            fields | {"warnings": [new for _, new in self._reworded]} if self._reworded else fields
        )

    def _holding(self, key: str) -> dict[str, Any]:
        if key in _PROFILED or self._fields is not None or self._outcome is None:
            return self._all()
        if self._quick is None:
            self._quick = self._with_warnings(_native.arfima_quick_keys(self._outcome))
        return self._quick

    def _all(self) -> dict[str, Any]:
        if self._fields is None and self._outcome is not None:
            stoppable(_native.arfima_profile)(self._outcome)
            self._fields = self._with_warnings(self._outcome.to_dict())
        return super()._all()

    def summary(self) -> str:
        """The text that the `fts` program prints."""
        if not self._summary:
            self._all()
            text = self._native().summary()
            for old, new in self._reworded:
                text = text.replace(old, new)
            own = self._renamed()
            self._summary = _REGRESSOR_ROW.sub(
                lambda row: f"{own.get(row[1], row[1])} ".ljust(len(row[0])), reword(text, None)
            )
        return self._summary

    def _interval_of_d(self) -> list[Any]:
        return self._all()["parameters"][0]["interval"] or [None, None]

    def _scalars(self) -> dict[str, Any]:
        lower, upper = self._interval_of_d()
        return super()._scalars() | {"lower": lower, "upper": upper}

    def _options(self) -> dict[str, Any]:
        options: dict[str, Any] = self._inputs.get("fitted", self)._inputs["options"]
        return options

    def _aligned(self, regressors: Data) -> Data:
        """The regressors with their columns in the order of the fit's."""
        return _alignment.columns_like(regressors, self._regressor_names())

    def _regressor_names(self) -> list[Any] | None:
        names: list[Any] | None = self._inputs.get("fitted", self)._inputs.get("regressor_names")
        return names

    def _renamed(self) -> dict[str, str]:
        """The regressors' own names, by their numbered ones."""
        names = enumerate(self._regressor_names() or (), 1)
        return {f"x{k}": name for k, name in names if isinstance(name, str) and name}

    def _estimates(self) -> list[tuple[str, float, float | None]]:
        # A fit that has not been pickled gives these without its profile.
        rows, own = self._holding("d")["parameters"], self._renamed()
        return [(own.get(row["name"], row["name"]), row["value"], row["se"]) for row in rows]

    def _covariance(self) -> Array:
        return _native.arfima_covariance(self._native())

    def _intervals(self, alpha: float) -> Array:
        intervals = super()._intervals(alpha)
        if alpha == 0.05:
            intervals[0] = self._interval_of_d()
        elif self._holding("d").get("interval_method") == "profile":
            message = "at this `alpha` the interval for d is the asymptotic one, which covers"
            warn("asymptotic-interval", f"{message} too seldom; 0.05 gives the profile's")
        return intervals

    def _predictions(self) -> tuple[Array, Array]:
        fitted = stoppable(_native.arfima_fitted_values)(self._native())
        x = _native.arfima_data(self._native(), sys.maxsize)
        return fitted, x[~np.isnan(x)][-len(fitted) :] - fitted

    def _sample(self) -> dict[str, Array]:
        fit = self._native()
        return {
            "x": _native.arfima_data(fit, sys.maxsize),
            "regressors": _native.arfima_regressors(fit),
        }

    def _stored_model(self) -> dict[str, Any] | None:
        if "fitted" in self._inputs:
            # Applied estimates are stored with the fit that they came from.
            return None
        fit = self._native()
        return {
            "covariance": _native.arfima_covariance(fit),
            "residuals": _native.arfima_residuals(fit),
            "free_parameters": _native.arfima_free_parameters(fit),
        }

    def _restore(self, model: dict[str, Any]) -> _native.Outcome:
        inputs, keys = self._inputs, self._all() | {"free_parameters": model["free_parameters"]}
        options = _for_rust(inputs["options"])
        return _native.arfima_restore(
            inputs["x"], inputs["regressors"], options, json.dumps(keys), model
        )

    def _refit(self) -> _native.Outcome:
        inputs = self._inputs
        if "fitted" in inputs:
            return stoppable(_native.arfima_apply)(
                inputs["fitted"]._native(), inputs["x"], inputs["regressors"]
            )
        options = _for_rust(inputs["options"])
        if "interval" not in options:
            # The first release had only this interval, and its search could end at another peak.
            near = (self.differences, self.d, list(self.ar), list(self.ma))
            first_release = options | {"interval": "asymptotic"}
            outcome = stoppable(_native.arfima)(inputs["x"], inputs["regressors"], first_release)
            if abs(outcome.to_dict()["loglik"] - self.loglik) < 1e-6:
                return outcome
            options = first_release | {"near": near}
        return stoppable(_native.arfima)(inputs["x"], inputs["regressors"], options)

    @property
    def residuals(self) -> Data:
        """The one-step prediction errors, each scaled to the shocks' variance. A gap has none."""
        return self._by_row(_native.arfima_residuals(self._native()))

    def _by_row(self, values: Array) -> Data:
        fit, like = self._native(), self._inputs["like"]
        index = like.get("index")
        if index is not None:
            index = (
                index[_native.arfima_residual_rows(fit).astype(np.intp)]
                if self._holding("gaps").get("gaps")
                else None
            )
        return _data.labelled(values, like, index)

    def forecast(
        self,
        horizon: int | None = None,
        *,
        regressors: Data = None,
        confidence: float = 0.95,
        index: Data = None,
    ) -> Forecast:
        """Exact forecasts of the levels. A model with regressors needs their future values.

        `index` labels the steps ahead, as trading days need.
        """
        regressors = self._aligned(regressors)
        _alignment.check_future(regressors, self._inputs["like"].get("index"))
        future = None if regressors is None else _data.matrix(regressors, "regressors")
        if future is not None and horizon not in (None, len(future)):
            raise _native.InputError(
                f"`horizon` is {horizon}, but `regressors` has {len(future)} rows"
            )
        steps = 1 if index is None else len(index)
        options = {
            "horizon": steps if horizon is None else horizon,
            "future": future,
            "confidence": confidence,
        }
        native = stoppable(_native.arfima_forecast)(self._native(), options)
        recent = _native.arfima_data(self._native(), shown_before(len(native[0])))
        return Forecast(native, confidence, recent, self._inputs["like"], index)

    def backtest(self, origins: int, horizon: int = 1, *, refit: int | None = None) -> Backtest:
        """Forecasts from each of the last `origins` rows, up to `horizon` ahead, beside rivals.

        The model is estimated again on the rows before the first origin, and then at every
        `refit`-th. Regressors take their true later values.
        """
        options = {"origins": origins, "horizon": horizon, "refit": refit}
        return Backtest(stoppable(_native.arfima_backtest)(self._native(), options))

    def apply(self, x: Data, regressors: Data = None) -> "ArfimaFit":
        """The same estimates on new or extended data, with no new search.

        A season and a trend count from the first value, so then `x` must start where the fit did.
        """
        options = self._options()
        values, matrix, x = _sample(x, self._aligned(regressors), options)
        like = _data.labels(x)
        indices = like.get("index"), self._inputs["like"].get("index")
        if (options.get("season") or options.get("trend")) and all(
            i is not None and len(i) for i in indices
        ):
            new, old = (index[0] for index in indices if index is not None)
            if new != old:
                raise _native.InputError(
                    f"the season and the trend count from {old}, but `x` starts at {new}; "
                    "pass the series from that first row on"
                )
        inputs = {"like": like, "fitted": self._inputs.get("fitted", self)}
        applied = ArfimaFit(stoppable(_native.arfima_apply)(self._native(), values, matrix), inputs)
        applied._reworded = self._reworded
        return applied

    def _ljung_box(self, lags: int = 12) -> TestResult:
        """Tests the residuals for autocorrelation."""
        return TestResult(stoppable(_native.arfima_ljung_box)(self._native(), {"lags": lags}))

    ljung_box = _LjungBoxMethod(_ljung_box)

    def plot(
        self,
        horizon: int | None = None,
        *,
        regressors: Data = None,
        ax: "Axes | None" = None,
        index: Data = None,
    ) -> "Axes":
        """Draws the forecasts, 20 of them by default."""
        if horizon is None and regressors is None and index is None:
            horizon = 20
        return self.forecast(horizon, regressors=regressors, index=index).plot(ax)


@by_labelled_column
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
    ar_lags: Sequence[int] | None = None,
    ma_lags: Sequence[int] | None = None,
    season: float | None = None,
    seasonal_ar: int = 0,
    seasonal_ma: int = 0,
    trend: int | None = None,
    missing: Literal["error", "keep", "drop", "interpolate"] | None = None,
    interval: Literal["profile", "asymptotic"] | None = None,
) -> ArfimaFit:
    """Fits an ARFIMA(ar, d, ma) model, by exact maximum likelihood at any sample size.

    A non-stationary series is differenced, and its forecasts are of the levels. With `select`, `ar`
    and `ma` are the largest orders tried, or 2 if neither is given. `d_range` is -0.5 to 2.5 by
    default. `presample` and `robust` are for the conditional likelihoods.

    `ar_lags` and `ma_lags` give a subset of lags in place of an order. `season` fits the means of a
    cycle of so many rows, and `seasonal_ar` and `seasonal_ma` add polynomials in its lag. `trend`
    is the degree of a polynomial in the levels, so 0 removes the drift. `missing="keep"` skips NaN,
    and the rows that a regular index lacks, exactly; it is the default with a season.

    >>> from fracts import simulate
    >>> fit = arfima(simulate.arfima(20_000, d=0.2, ma=[0.5], seed=1), ma=1)
    >>> round(fit.d, 1), fit.ma.round(1), fit.forecast(3).mean.shape
    (0.2, array([0.5]), (3,))
    """
    if select is not None and ar == ma == 0:
        ar, ma = (_native.DEFAULT_ORDER if lags is None else 0 for lags in (ar_lags, ma_lags))
    options = {
        "ar": ar,
        "ma": ma,
        "select": select,
        "d_range": d_range,
        "likelihood": likelihood,
        "mean": mean,
        "presample": presample,
        "robust": robust,
        "ar_lags": _data.counts(ar_lags, "ar_lags"),
        "ma_lags": _data.counts(ma_lags, "ma_lags"),
        "season": season,
        "seasonal_ar": seasonal_ar,
        "seasonal_ma": seasonal_ma,
        "trend": trend,
        "missing": missing,
        "interval": interval,
    }
    values, matrix, x = _sample(x, regressors, options)
    names = _alignment.column_names(regressors)
    inputs = {"like": _data.labels(x), "options": options, "regressor_names": names}
    try:
        outcome = stoppable(_native.arfima)(values, matrix, _for_rust(options))
    except _native.InputError as error:
        if "NaN" in str(error) and missing is None and season is None:
            raise _native.InputError(f"{error}; {_CURE}") from None
        raise
    return ArfimaFit(outcome, inputs, x)


class OrderTable(Result):
    """Each pair of orders, with its `d`, `differences` and own `loglik`.

    `aic` and `bic` rest on `common_loglik`, for which every row has the same differences.
    """

    _ENTRIES = "orders"
    orders: list[parts.OrderRow]


def arfima_orders(
    x: Data,
    ar: int = _native.DEFAULT_ORDER,
    ma: int = _native.DEFAULT_ORDER,
    *,
    d_range: tuple[float, float] | None = None,
    likelihood: Likelihood = "exact",
    regressors: Data = None,
    season: float | None = None,
    seasonal_ar: int = 0,
    seasonal_ma: int = 0,
    trend: int | None = None,
    missing: Literal["error", "keep", "drop", "interpolate"] | None = None,
) -> OrderTable:
    """Fits every pair of orders up to those given, in parallel.

    >>> from fracts import simulate
    >>> len(arfima_orders(simulate.arfima(500, d=0.2, seed=1), 1, 1).orders)
    4
    """
    options = {
        "ar": ar,
        "ma": ma,
        "d_range": d_range,
        "likelihood": likelihood,
        "season": season,
        "seasonal_ar": seasonal_ar,
        "seasonal_ma": seasonal_ma,
        "trend": trend,
        "missing": missing,
    }
    return OrderTable(
        stoppable(_native.arfima_orders)(*_sample(x, regressors, options)[:2], _for_rust(options))
    )
