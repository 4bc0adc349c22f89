from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from . import _data, _native
from ._data import Array, Data
from ._results import Record, Result, axes, warn

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Method: TypeAlias = Literal["gph", "lw", "elw", "elw2", "whittle", "fgn", "rs", "dfa"]


class MemoryFit(Result):
    """An estimate of d. `hurst` is given by the methods that know the `kind` of the series."""

    method: str
    n: int
    bandwidth: int | None
    d: float
    se: float
    interval: Array
    hurst: float | None
    trend: int
    minima: list[Record]
    warnings: list[str]
    warning_codes: list[str]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws d against the bandwidth, or the periodogram if the method has no bandwidth."""
        ax, x = axes(ax), self._inputs["x"]
        if self.hurst is not None:
            frequencies, powers = _native.periodogram(x).T
            ax.loglog(frequencies, powers, ".", markersize=2)
            ax.set(
                xlabel="frequency",
                ylabel="periodogram",
                title=f"d = {self.d:.3f}, H = {self.hurst:.3f}",
            )
            return ax
        fits = _native.across_bandwidths(x, self._inputs["options"])
        bandwidths, (lower, upper) = (
            [fit["bandwidth"] for fit in fits],
            np.array([fit["interval"] for fit in fits]).T,
        )
        ax.plot(bandwidths, [fit["d"] for fit in fits])
        ax.fill_between(bandwidths, lower, upper, alpha=0.2)
        ax.axvline(self.bandwidth or 0, color="gray", linewidth=1)
        ax.set(xlabel="bandwidth", ylabel="d, with its 95% interval")
        return ax


def memory(
    x: Data,
    method: Method = "elw2",
    bandwidth: float | None = None,
    *,
    trim: int | None = None,
    taper: Literal["none", "bartlett", "cosine", "kolmogorov", "hurvich-chen"] | None = None,
    trend: int | None = None,
    mean: Literal["estimate", "sample", "first", "first-dropped"] | float | None = None,
    d_range: tuple[float, float] | None = None,
    kind: Literal["increments", "path"] | None = None,
    order: int | None = None,
    replications: int | None = None,
    seed: int | None = None,
) -> MemoryFit:
    """Estimates the memory parameter d: 0 for white noise, and 1 for a random walk.

    The default, two-step exact local Whittle, suits stationary and non-stationary series alike.
    `bandwidth` is a number of frequencies or, below 1, a power of n; the default is 0.65. `trim` is
    for gph, `taper` for lw, `mean` for elw and `order` for dfa. `kind` is for the estimators of the
    Hurst exponent: whittle, fgn, rs and dfa. The last two take their interval from a bootstrap of
    `replications`. A setting that the method lacks is an error.

    >>> from fracts import simulate
    >>> round(memory(simulate.fbm(20_000, hurst=0.5, seed=1)).d, 1)
    1.0
    """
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
    }
    if replications is not None:
        options.update(_data.monte_carlo(replications, seed or 0))
    elif seed is not None:
        raise _native.InputError(
            "`seed` is for the bootstrap of rs and dfa, and needs `replications`"
        )
    values = _data.series(x)
    return MemoryFit(_native.memory(values, options), {"x": values, "options": options})


def rolling_memory(
    x: Data,
    window: int,
    step: int = 1,
    *,
    method: Method = "elw2",
    bandwidth: float | None = None,
    trend: int | None = None,
) -> Data:
    """The columns `d` and `se` for each window, in parallel.

    With a pandas index, each window has its last label. A window with no estimate has NaN, and a
    warning says why.

    >>> from fracts import simulate
    >>> rolling_memory(simulate.fgn(1000, hurst=0.7, seed=1), 800, 100).shape
    (3, 2)
    """
    options = {
        "window": window,
        "step": step,
        "method": method,
        "bandwidth": bandwidth,
        "trend": trend,
    }
    ends, d, se, remarks = zip(*_native.rolling(_data.series(x), options), strict=True)
    if doubts := [remark for remark in remarks if remark]:
        message = f"{len(doubts)} of {len(ends)} windows have a warning or no estimate"
        code, first = doubts[0]
        warn(code, f"{message}, such as: {first}", stacklevel=2)
    like: dict[str, Any] = _data.labels(x)
    index = None if like.get("index") is None else like["index"][list(ends)]
    return _data.labelled(
        np.array([d, se], dtype=np.float64).T, like and {**like, "columns": ["d", "se"]}, index
    )


class Autocorrelations(Record):
    """From lag 0. Those of white noise lie within `band` of zero, 95% of the time."""

    n: int
    acf: Array
    pacf: Array
    band: float

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the autocorrelations with that band."""
        ax = axes(ax)
        ax.bar(range(1, len(self.acf)), self.acf[1:], width=0.5)
        ax.axhspan(-self.band, self.band, alpha=0.2)
        ax.set(xlabel="lag", ylabel="autocorrelation")
        return ax


def acf(x: Data, lags: int | None = None, *, trend: int = 0) -> Autocorrelations:
    """The autocorrelations and the partial ones, to lag 40 or a quarter of the length by default.

    >>> acf([1, -1] * 50, 2).acf
    array([ 1.  , -0.99,  0.98])
    """
    return Autocorrelations(_native.acf(_data.series(x), {"lags": lags, "trend": trend}))
