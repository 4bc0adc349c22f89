"""Exact maximum likelihood for the stationary fractional Ornstein-Uhlenbeck process."""

import json
import sys
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import _data, _missing, _native, _times, parts
from ._data import Array, Data
from ._forecast import Backtest, Forecast, shown_before
from ._panel import by_labelled_column
from ._stored import StoredFit
from ._work import stoppable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_CURE = 'with missing="keep", the likelihood skips gaps; or give "drop" or "interpolate"'


def _values(x: Data, missing: str) -> tuple[Array, Data]:
    """The series, and its container with a label for each row."""
    if missing != "keep":
        x = _missing.mended(x, missing)  # type: ignore[arg-type]
    values = _data.series(x, allow_nan=True)
    if missing != "keep":
        _data.refuse_missing(values, x, "x", _CURE)
    return values, _times.in_order(x)


def _extended(index: Data, new: Data, count: int) -> Data:
    """The pandas labels of the data, and then those of so many `new` rows."""
    if _times.is_from("pandas", new) and _times.of_index(index) is not None:
        return index.append(new.index)
    ahead = _data.future_index({"library": "pandas", "index": index}, count)
    if ahead.name != "ahead":
        return index.append(ahead)
    if _times.is_from("pandas", new):
        return index.append(new.index)
    raise _native.InputError("the fit's labels are irregular, so give the new rows as a Series")


class MlFit(StoredFit):
    """dX = kappa (mean - X) dt + sigma dB_H, seen every `step` with noise of `noise_variance`."""

    hurst: float
    kappa: float
    mean: float
    sigma: float
    noise_variance: float
    loglik: float
    maxima: list[parts.FouPeak]
    intervals: parts.FouIntervals
    noise_test: parts.NoiseTest | None
    step: float
    n: int
    gaps: int
    estimated_on: int
    warnings: list[str]
    warning_codes: list[str]

    def _scalars(self) -> dict[str, Any]:
        row = super()._scalars()
        for name, ends in self._all()["intervals"].items():
            row[f"{name}_lower"], row[f"{name}_upper"] = ends or (None, None)
        return row

    def _sample(self) -> dict[str, Array]:
        return {"x": _native.fou_ml_data(self._native(), sys.maxsize)}

    def _stored_model(self) -> dict[str, Any]:
        return {}

    def _restore(self, model: dict[str, Any]) -> _native.Outcome:
        x, options = self._inputs["x"], self._inputs["options"]
        return _native.fou_ml_restore(x, options, json.dumps(self._all()))

    @property
    def residuals(self) -> Data:
        """The one-step prediction errors over their standard deviations. A gap has none."""
        errors, like = stoppable(_native.fou_ml_residuals)(self._native()), self._inputs["like"]
        index = like.get("index")
        present = None if index is None else index[~np.isnan(self._sample()["x"])]
        return _data.labelled(errors, like, present)

    def forecast(
        self, horizon: int | None = None, *, confidence: float = 0.95, index: Data = None
    ) -> Forecast:
        """Exact forecasts. `index` labels the steps ahead, as trading days need.

        Of log volatility, `exp_mean` forecasts the volatility itself.
        """
        steps = (1 if index is None else len(index)) if horizon is None else horizon
        options = {"horizon": steps, "confidence": confidence}
        native = stoppable(_native.fou_ml_forecast)(self._native(), options)
        recent = _native.fou_ml_data(self._native(), shown_before(steps))
        return Forecast(native, confidence, recent, self._inputs["like"], index)

    def update(self, new: Data) -> "MlFit":
        """The same estimates with `new` rows after the data, and no new search.

        With times, only the rows after the last of the fit count.
        """
        like, options = self._inputs["like"], self._inputs["options"]
        new = [new] if np.ndim(new) == 0 else _times.in_order(new, "new")
        index, times, last = like.get("index"), _times.times(new), self._inputs["last_time"]
        if times is not None and last is not None:
            new = _times.take(new, np.flatnonzero(times > last))
            last = max(last, times[-1]) if len(times) else last
        values, new = _values(new, options["missing"]) if len(new) else (np.empty(0), new)
        if index is not None and len(values):
            like = like | {"index": _extended(index, new, len(values))}
            last = _last_time(_times.of_index(like["index"]))
        inputs = {"like": like, "options": options, "last_time": last}
        fit = MlFit(stoppable(_native.fou_ml_update)(self._native(), values), inputs)
        if self.warnings:
            fit._reword(fit._native(), None)
            fit._all()["warnings"] = self.warnings
        return fit

    def backtest(self, origins: int, horizon: int = 1, *, refit: int | None = None) -> Backtest:
        """Forecasts from each of the last `origins` rows, up to `horizon` ahead, beside rivals.

        The process is estimated again on the rows before the first origin, and then at every
        `refit`-th.
        """
        options = {"origins": origins, "horizon": horizon, "refit": refit}
        return Backtest(stoppable(_native.fou_ml_backtest)(self._native(), options))

    def plot(
        self, horizon: int | None = None, *, ax: "Axes | None" = None, index: Data = None
    ) -> "Axes":
        """Draws the forecasts, 20 of them by default."""
        steps = 20 if horizon is None and index is None else horizon
        return self.forecast(steps, index=index).plot(ax)


def _last_time(times: Any) -> Any:
    return None if times is None else times[-1]


@by_labelled_column
def ml(
    x: Data,
    step: float = 1.0,
    *,
    hurst: float | None = None,
    kappa: float | None = None,
    noise: bool = False,
    missing: Literal["error", "keep", "drop", "interpolate"] = "error",
) -> MlFit:
    """Estimates H, the mean reversion, the mean and sigma of a stationary series, in linear time.

    This is the fit for log realised volatility. A positive `kappa` reverts, in the unit of time of
    `step`. `hurst` and `kappa` fix their parameters. `noise` adds white measurement error, and
    tests for it. `missing="keep"` skips NaN exactly; an absent date is no gap.

    >>> from fracts import simulate
    >>> x = simulate.fou(2500, hurst=0.15, alpha=-5, span=10, start="stationary", seed=1)
    >>> fit = ml(x, 0.004)
    >>> bool(fit.intervals.hurst[0] < 0.15 < fit.intervals.hurst[1]), fit.forecast(5).mean.shape
    (True, (5,))
    """
    options = {"step": step, "hurst": hurst, "kappa": kappa, "noise": noise, "missing": missing}
    values, x = _values(x, missing)
    outcome = stoppable(_native.fou_ml)(values, options)
    inputs = {"like": _data.labels(x), "options": options, "last_time": _last_time(_times.times(x))}
    return MlFit(outcome, inputs, x)
