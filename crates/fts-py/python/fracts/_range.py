from typing import TYPE_CHECKING, Any

import numpy as np

from . import _alignment, _data, _missing, _native, _times, parts
from ._data import Data
from ._fcvar import Count, Deterministic
from ._forecast import tidy_dates, time_axis
from ._missing import Missing
from ._results import Result, axes
from ._work import stoppable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# So many days come before the forecasts in a plot.
_SHOWN = 60


class RangeFit(Result):
    """The study of daily highs and lows. `conclusions` says it in words."""

    n: int
    volatility: float
    range_order: float
    conclusions: list[str]
    high: parts.SeriesAnalysis
    low: parts.SeriesAnalysis
    range: parts.SeriesAnalysis
    equal_d: list[parts.EqualDTest]
    semiparametric_rank: parts.RankEstimate
    rank_tests: parts.RankTests
    free_fit: parts.FcvarEstimates
    spread_fit: parts.FcvarEstimates
    spread_test: parts.RestrictionTest
    spread_regression: parts.ChiSquared
    forecast: parts.RangeForecast
    chosen: list[parts.Chosen]
    warnings: list[str]
    warning_codes: list[str]

    @property
    def periods(self) -> list["RangeFit"]:
        """This study, and with a `split` those of the days before it and from it on."""
        return [self, *self._inputs.get("periods", ())]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the last prices, and the forecasts of the high and the low with their 95% bands."""
        ax, shown = axes(ax), len(self._inputs["high"])
        before, ahead, label = time_axis(self._inputs.get("index"), shown, len(self.forecast.high))
        for name in "high", "low":
            median, lower, upper = np.array(
                [[day.median, day.lower, day.upper] for day in self.forecast[name]]
            ).T
            (line,) = ax.plot(before, self._inputs[name], label=name)
            ax.plot(ahead, median, "--", color=line.get_color())
            ax.fill_between(ahead, lower, upper, color=line.get_color(), alpha=0.2, linewidth=0)
        ax.set(xlabel=label, ylabel="price")
        ax.legend()
        tidy_dates(ax, before)
        return ax


def _study(high: Data, low: Data, options: dict[str, Any]) -> RangeFit:
    prices = {"high": _data.series(high, "high"), "low": _data.series(low, "low")}
    recent: dict[str, Any] = {name: values[-_SHOWN:].copy() for name, values in prices.items()}
    if _times.is_from("pandas", high):
        recent["index"] = high.index[-_SHOWN:]
    outcome = stoppable(_native.high_low)(prices["high"], prices["low"], options)
    return RangeFit(outcome, recent, high)


def _rows_before(x: Data, split: Any) -> int:
    """How many rows of `x`, which is in time order, come before a date or a row's number."""
    times = _times.times(x)
    if times is None:
        rows = split
    elif _times.is_from("pandas", x):
        index = _times.as_times(x.index)
        index = index.to_timestamp() if hasattr(index, "to_timestamp") else index
        rows = index.searchsorted(str(split))
    else:
        rows = np.searchsorted(times, np.datetime64(str(split)))
    if not isinstance(rows, int | np.integer) or not 0 < rows < len(x):
        allowed = f"a row from 1 to {len(x) - 1}" if times is None else "a date within the data"
        raise _native.InputError(f"`split` is {split!r}, but must be {allowed}")
    return int(rows)


def high_low(
    high: Data,
    low: Data,
    *,
    lags: Count = 1,
    initial: int | None = None,
    deterministic: Deterministic | None = None,
    forecast: int = 10,
    missing: Missing = "error",
    split: Any = None,
) -> RangeFit:
    """Volatility, memory, cointegration and forecasts from daily high and low prices.

    This is the analysis of `fts range`. With neither `initial` nor `deterministic` the FCVAR has a
    level parameter, so that the unit of the prices does not matter. `split` is a date, or without
    times a number of rows; the studies before it and from it on are then among the `periods`.

    >>> import numpy as np
    >>> from fracts import simulate
    >>> low = 100 * np.exp(simulate.fbm(999, hurst=0.5, sigma=0.3, seed=1))
    >>> high = low * (1 + 0.01 * np.exp(0.3 * simulate.fgn(1000, hurst=0.9, seed=2)))
    >>> high_low(high, low).semiparametric_rank.rank
    1
    """
    high, low = _alignment.paired(high, low, ("high", "low"), strict=False)
    high, low = _missing.together({"high": high, "low": low}, missing)
    options = {
        "lags": lags,
        "initial": initial,
        "deterministic": deterministic,
        "horizon": forecast,
    }
    rows = None if split is None else _rows_before(high, split)
    whole = _study(high, low, options)
    if rows is not None:
        whole._inputs["periods"] = [
            _study(_times.take(high, days), _times.take(low, days), options)
            for days in (slice(rows), slice(rows, None))
        ]
    return whole
