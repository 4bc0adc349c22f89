from typing import TYPE_CHECKING

import numpy as np

from . import _alignment, _data, _missing, _native
from ._data import Data
from ._fcvar import Count, Deterministic
from ._missing import Missing
from ._results import Record, Result, axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class RangeFit(Result):
    """The study of daily highs and lows. `conclusions` says it in words."""

    n: int
    volatility: float
    range_order: float
    conclusions: list[str]
    high: Record
    low: Record
    range: Record
    equal_d: list[Record]
    semiparametric_rank: Record
    rank_tests: Record
    free_fit: Record
    spread_fit: Record
    spread_test: Record
    spread_regression: Record
    forecast: Record
    chosen: list[Record]
    warnings: list[str]
    warning_codes: list[str]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the last prices, and the forecasts of the high and the low with their 95% bands."""
        ax = axes(ax)
        for name, recent in self._inputs.items():
            median, lower, upper = np.array(
                [[day.median, day.lower, day.upper] for day in self.forecast[name]]
            ).T
            (line,) = ax.plot(np.arange(1 - len(recent), 1), recent, label=name)
            ahead = np.arange(1, len(median) + 1)
            ax.plot(ahead, median, "--", color=line.get_color())
            ax.fill_between(ahead, lower, upper, color=line.get_color(), alpha=0.2, linewidth=0)
        ax.set(xlabel="days ahead", ylabel="price")
        ax.legend()
        return ax


def high_low(
    high: Data,
    low: Data,
    *,
    lags: Count = 1,
    initial: int | None = None,
    deterministic: Deterministic | None = None,
    forecast: int = 10,
    missing: Missing = "error",
) -> RangeFit:
    """Volatility, memory, cointegration and forecasts from daily high and low prices.

    This is the analysis of `fts range`. With neither `initial` nor `deterministic` the FCVAR has a
    level parameter, so that the unit of the prices does not matter.

    >>> import numpy as np
    >>> from fracts import simulate
    >>> low = 100 * np.exp(simulate.fbm(999, hurst=0.5, sigma=0.3, seed=1))
    >>> high = low * (1 + 0.01 * np.exp(0.3 * simulate.fgn(1000, hurst=0.9, seed=2)))
    >>> high_low(high, low).semiparametric_rank.rank
    1
    """
    high, low = _alignment.paired(high, low, ("high", "low"), strict=False)
    high, low = _missing.together({"high": high, "low": low}, missing)
    prices = {"high": _data.series(high, "high"), "low": _data.series(low, "low")}
    options = {
        "lags": lags,
        "initial": initial,
        "deterministic": deterministic,
        "horizon": forecast,
    }
    return RangeFit(
        _native.high_low(prices["high"], prices["low"], options),
        {name: values[-60:].copy() for name, values in prices.items()},
        high,
    )
