"""MFDFA and DCCA, which cut their series into the same windows."""

from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import _alignment, _data, _missing, _native
from ._data import Array, Data, Seed
from ._missing import Missing
from ._results import Result, axes, naming_columns
from ._work import stoppable

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _mark_scales(ax: "Axes", scales: Array) -> None:
    """Over a decade or two, a logarithmic axis's own labels overlap."""
    shown = scales[:: 1 + len(scales) // 7]
    ax.set_xticks([], minor=True)
    ax.set_xticks(shown, [f"{scale:g}" for scale in shown])


class MultifractalFit(Result):
    """The spectrum at each `q`, with NaN for q <= 0 if the series is flat over a whole window.

    `fluctuations` has a row for each scale. The `width` alone is no evidence of multifractality.
    """

    n: int
    order: int
    scales: Array
    q: Array
    fluctuations: Array
    h: Array
    tau: Array
    alpha: Array
    f: Array
    width: float | None
    p_value: float | None
    seed: int | None
    warnings: list[str]
    warning_codes: list[str]

    def plot(
        self, kind: Literal["spectrum", "fluctuations"] = "spectrum", ax: "Axes | None" = None
    ) -> "Axes":
        """Draws f against alpha, or the fluctuations against the scale."""
        if kind not in ("spectrum", "fluctuations"):
            raise _native.InputError(f"`kind` is {kind!r}, but must be spectrum or fluctuations")
        ax = axes(ax)
        if kind == "spectrum":
            ax.plot(self.alpha, self.f, "o-")
            ax.set(xlabel="alpha", ylabel="f(alpha)")
        else:
            for at in np.unique(np.linspace(0, len(self.q) - 1, 5, dtype=int)):
                ax.loglog(self.scales, self.fluctuations[:, at], ".-", label=f"q = {self.q[at]:g}")
            ax.set(xlabel="scale", ylabel="F(q)")
            _mark_scales(ax, self.scales)
            ax.legend()
        return ax


def multifractal(
    x: Data,
    q: Data = None,
    *,
    scales: Data = None,
    order: int = 1,
    kind: Literal["increments", "path"] = "increments",
    surrogates: int = 0,
    seed: Seed | None = None,
    season: float | None = None,
    missing: Missing = "error",
) -> MultifractalFit:
    """Multifractal detrended fluctuation analysis (MFDFA).

    By default `q` is the whole numbers from -4 to 4, and there are 12 `scales` from 16 to a quarter
    of the length. With `surrogates`, such as 199, the width is ranked among so many copies with
    random phases. Heavy tails alone make that test reject.

    >>> from fracts import simulate
    >>> multifractal(simulate.fgn(20_000, hurst=0.7, seed=1), [-2, 2]).h.round(1)
    array([0.7, 0.7])
    """
    x, seasonal = _missing.counted(x, missing, season)
    options: dict[str, Any] = {
        "q": None if q is None else _data.floats(q, "q").ravel().tolist(),
        "scales": _data.counts(scales),
        "order": order,
        "kind": kind,
        **seasonal,
    }
    if surrogates:
        options.update(_data.monte_carlo(surrogates, seed))
    elif seed is not None:
        raise _native.InputError("`seed` is for the surrogates, and needs `surrogates`")
    values = _data.series(x, counts_gaps=season is not None)
    return MultifractalFit(stoppable(_native.multifractal)(values, options), data=x)


class DccaFit(Result):
    """The covariance, the correlation `rho` and its p-value at each scale."""

    n: int
    order: int
    scales: Array
    covariance: Array
    rho: Array
    p_values: Array
    exponent: float | None
    warnings: list[str]
    warning_codes: list[str]

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draws the correlation against the scale, and marks where it is significant."""
        ax, significant = axes(ax), self.p_values < 0.05
        ax.semilogx(self.scales, self.rho)
        ax.plot(self.scales[significant], self.rho[significant], "oC0", label="significant at 5%")
        ax.axhline(0, color="gray", linewidth=1)
        ax.set(xlabel="scale", ylabel="rho")
        _mark_scales(ax, self.scales)
        ax.legend()
        return ax


def dcca(
    x: Data,
    y: Data = None,
    *,
    scales: Data = None,
    order: int = 1,
    kind: Literal["increments", "path"] = "increments",
    season: float | None = None,
    missing: Missing = "error",
) -> DccaFit:
    """Detrended cross-correlation analysis (DCCA) of `x` and `y`, or of the two columns of `x`.

    >>> from fracts import simulate
    >>> x, other = simulate.fgn(20_000, hurst=0.7, paths=2, seed=1).T
    >>> float(dcca(x, 0.8 * x + 0.6 * other).rho[0].round(1))
    0.8
    """
    if y is not None:
        x, y = _alignment.paired(x, y, ("x", "y"))
        x, y = _missing.together({"x": x, "y": y}, missing, season=season is not None)
    x, seasonal = _missing.counted(x, missing, season)
    pair, named = _data.matrix(x, counts_gaps=season is not None), x
    if y is not None:
        first, second = _data.series(pair), _data.series(y, "y", counts_gaps=True)
        index = _data.labels(x).get("index")
        if len(first) != len(second):
            raise _native.InputError(f"`x` has {len(first)} values, but `y` has {len(second)}")
        names = [getattr(x, "name", None) or "x", getattr(y, "name", None) or "y"]
        pair, named = np.column_stack([first, second]), SimpleNamespace(columns=names, index=index)
    if pair.shape[1] != 2:
        raise _native.InputError(f"DCCA takes two series, but `x` has {pair.shape[1]}")
    options = {"scales": _data.counts(scales), "order": order, "kind": kind}
    with naming_columns(named):
        outcome = stoppable(_native.dcca)(pair, options | seasonal)
    return DccaFit(outcome, data=named)
