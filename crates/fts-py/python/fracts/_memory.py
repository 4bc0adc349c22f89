from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from . import _data, _missing, _native, parts
from ._data import Array, Data, Seed
from ._missing import Missing
from ._panel import by_column
from ._records import Record
from ._results import Result, axes
from ._warnings import warn
from ._wording import reword, reword_warnings
from ._work import stoppable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Method: TypeAlias = Literal[
    "gph", "lw", "elw", "elw2", "whittle", "fgn", "rs", "dfa", "lpw", "lwn", "lwlfc", "lwplfc"
]
Taper: TypeAlias = Literal["none", "bartlett", "cosine", "kolmogorov", "hurvich-chen"]
Mean: TypeAlias = Literal["estimate", "sample", "first", "first-dropped"] | float
IntervalMethod: TypeAlias = Literal["calibrated", "asymptotic"]


class MemoryFit(parts.MemoryEstimate, Result):
    """An estimate of d. `hurst` is given by the methods that know the `kind` of the series.

    `se` is the error that papers print. `finite_se` is the one behind the calibrated `interval`.
    """

    def plot(
        self, ax: "Axes | None" = None, *, kind: Literal["bandwidth", "periodogram"] | None = None
    ) -> "Axes":
        """Draws d against the bandwidth, or the periodogram. Some methods have only that."""
        allowed = ["bandwidth", "periodogram"] if self.hurst is None else ["periodogram"]
        if kind not in (None, *allowed):
            raise _native.InputError(f"`kind` is {kind!r}, but must be {' or '.join(allowed)}")
        ax, x = axes(ax), self._inputs["x"]
        if (kind or allowed[0]) == "periodogram":
            frequencies, powers = stoppable(_native.periodogram)(x).T
            ax.loglog(frequencies, powers, ".", markersize=2)
            title = f"d = {self.d:.3f}" + ("" if self.hurst is None else f", H = {self.hurst:.3f}")
            ax.set(xlabel="frequency", ylabel="periodogram", title=title)
            return ax
        # A fit that was stored without this option had asymptotic intervals.
        fits = stoppable(_native.across_bandwidths)(
            x, {"interval": "asymptotic", **self._inputs["options"]}
        )
        bandwidths, (lower, upper) = (
            [fit["bandwidth"] for fit in fits],
            np.array([fit["interval"] for fit in fits]).T,
        )
        ax.plot(bandwidths, [fit["d"] for fit in fits])
        ax.fill_between(bandwidths, lower, upper, alpha=0.2)
        ax.axvline(self.bandwidth or 0, color="gray", linewidth=1)
        ax.set(xlabel="bandwidth", ylabel="d, with its 95% interval")
        return ax


def _bootstrap(replications: int | None, seed: Seed | None) -> dict[str, Any]:
    if replications is None and seed is None:
        return {}
    count = _native.SCALING_REPLICATIONS if replications is None else replications
    return _data.monte_carlo(count, seed or 0)


@by_column
def memory(
    x: Data,
    method: Method = "elw2",
    bandwidth: float | Literal["auto"] | None = None,
    *,
    trim: int | None = None,
    taper: Taper | None = None,
    trend: int | None = None,
    mean: Mean | None = None,
    d_range: tuple[float, float] | None = None,
    kind: Literal["increments", "path"] | None = None,
    order: int | None = None,
    replications: int | None = None,
    seed: Seed | None = None,
    season: float | None = None,
    interval: IntervalMethod = "calibrated",
    terms: int | None = None,
    scales: Data = None,
    missing: Missing = "error",
) -> MemoryFit:
    """Estimates the memory parameter d: 0 for white noise, and 1 for a random walk.

    The default, two-step exact local Whittle, suits stationary and non-stationary series alike.
    Read its warnings: each names a cause and its cure, which is `season` for seasons, lpw for
    short-run dynamics, lwn for added noise, and lwlfc for level shifts or a trend.

    `bandwidth` is a number of frequencies, below 1 a power of n, or "auto"; the default is 0.65.
    `season` is a number of rows, and may be fractional. `trim` is for gph, `taper` for lw, `mean`
    for elw, `terms` for lpw and `order` for dfa. `kind` is for whittle, fgn, rs and dfa. The last
    two take their interval from a table, or with `scales`, `replications` or `seed` from a
    bootstrap. A setting that the method lacks is an error.

    >>> from fracts import simulate
    >>> round(memory(simulate.fbm(20_000, hurst=0.5, seed=1)).d, 1)
    1.0
    """
    x, seasonal = _missing.counted(x, missing, season)
    options = {
        "method": method,
        "bandwidth": bandwidth,
        "trim": trim,
        "taper": taper,
        "trend": trend,
        "mean": mean,
        "d_range": d_range,
        "kind": kind,
        "order": order,
        "interval": interval,
        "terms": terms,
        "scales": _data.counts(scales),
        **_bootstrap(replications, seed),
        **seasonal,
    }
    values = _native.copy_of(_data.series(x, counts_gaps=season is not None))
    estimate = stoppable(_native.memory)
    return MemoryFit(estimate(values, options), {"x": values, "options": options}, x)


def rolling_memory(
    x: Data,
    window: int,
    step: int = 1,
    *,
    method: Method = "elw2",
    bandwidth: float | Literal["auto"] | None = None,
    trend: int | None = None,
    season: float | None = None,
    interval: IntervalMethod | None = None,
    trim: int | None = None,
    taper: Taper | None = None,
    mean: Mean | None = None,
    d_range: tuple[float, float] | None = None,
    kind: Literal["increments", "path"] | None = None,
    order: int | None = None,
    terms: int | None = None,
    scales: Data = None,
    replications: int | None = None,
    seed: Seed | None = None,
    missing: Missing = "error",
) -> Data:
    """The columns `d` and `se` for each window, in parallel.

    With `interval`, its ends follow as `lower` and `upper`. With a pandas index, each window has
    its last label. A window with no estimate has NaN, and the windows' warnings are summed up by
    their cause. The means of a `season` are those of the whole series. The other options are
    those of `memory`.

    >>> from fracts import simulate
    >>> rolling_memory(simulate.fgn(1000, hurst=0.7, seed=1), 800, 100).shape
    (3, 2)
    """
    x, seasonal = _missing.counted(x, missing, season)
    options = {
        "window": window,
        "step": step,
        "method": method,
        "bandwidth": bandwidth,
        "trend": trend,
        "interval": interval,
        "trim": trim,
        "taper": taper,
        "mean": mean,
        "d_range": d_range,
        "kind": kind,
        "order": order,
        "terms": terms,
        "scales": _data.counts(scales),
        **_bootstrap(replications, seed),
        **seasonal,
    }
    ends, estimates, doubts = stoppable(_native.rolling)(
        _data.series(x, counts_gaps=season is not None), options
    )
    for code, message in doubts:
        warn(code, reword(message, x))
    like: dict[str, Any] = _data.labels(x)
    index = None if like.get("index") is None else like["index"][ends]
    columns = ["d", "se"] if interval is None else ["d", "se", "lower", "upper"]
    return _data.labelled(
        estimates[:, : len(columns)], like and {**like, "columns": columns}, index
    )


class Autocorrelations(Record):
    """From lag 0. Those of white noise lie within `band` of zero, 95% of the time."""

    n: int
    acf: Array
    pacf: Array
    band: float
    warnings: list[str]
    warning_codes: list[str]

    def to_frame(self, key: str | None = None) -> Data:
        """Both kinds of autocorrelation by lag, or the part called `key`."""
        if key is not None:
            return super().to_frame(key)
        return self.to_frame("acf").join(self.to_frame("pacf")).rename_axis("lag")

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the autocorrelations with that band."""
        ax = axes(ax)
        ax.bar(range(1, len(self.acf)), self.acf[1:], width=0.5)
        ax.axhspan(-self.band, self.band, alpha=0.2)
        ax.set(xlabel="lag", ylabel="autocorrelation")
        return ax


def acf(
    x: Data,
    lags: int | None = None,
    *,
    trend: int = 0,
    season: float | None = None,
    missing: Missing = "error",
) -> Autocorrelations:
    """The autocorrelations and the partial ones, to lag 40 or a quarter of the length by default.

    >>> acf([1, -1] * 50, 2).acf
    array([ 1.  , -0.99,  0.98])
    """
    x, seasonal = _missing.counted(x, missing, season)
    fields = stoppable(_native.acf)(
        _data.series(x, counts_gaps=season is not None),
        {"lags": lags, "trend": trend, **seasonal},
    )
    reword_warnings(fields, x)
    for code, message in zip(fields["warning_codes"], fields["warnings"], strict=True):
        warn(code, message)
    return Autocorrelations(fields)
