from typing import Literal

from . import _data, _native
from ._data import Array, Data
from ._results import Record, Result


class TestResult(Result):
    """A test of one series. `critical_values["0.05"]` is the 5% point."""

    __test__ = False
    null_hypothesis: str
    statistic: float
    p_value: float
    lags: int | None
    n: int
    critical_values: Record
    warnings: list[str]
    warning_codes: list[str]


def adf(
    x: Data,
    max_lags: int | None = None,
    *,
    deterministic: Literal["none", "constant", "trend"] = "constant",
    lags: int | Literal["aic", "bic"] = "bic",
) -> TestResult:
    """The augmented Dickey-Fuller test of a unit root. statsmodels and arch default to AIC lags.

    >>> from fracts import simulate
    >>> adf(simulate.fgn(500, hurst=0.5, seed=1)).p_value < 0.01
    True
    """
    options = {"max_lags": max_lags, "deterministic": deterministic, "lags": lags}
    return TestResult(_native.test("adf", _data.series(x), options))


def kpss(
    x: Data,
    lags: int | None = None,
    *,
    deterministic: Literal["none", "constant", "trend"] = "constant",
) -> TestResult:
    """The KPSS test of stationarity.

    >>> from fracts import simulate
    >>> kpss(simulate.fbm(2000, hurst=0.5, seed=1)).p_value < 0.05
    True
    """
    return TestResult(
        _native.test("kpss", _data.series(x), {"lags": lags, "deterministic": deterministic})
    )


def lo(x: Data, lags: int | None = None) -> TestResult:
    """Lo's modified R/S test of short against long memory.

    >>> from fracts import simulate
    >>> lo(simulate.fgn(5000, hurst=0.9, seed=1)).p_value < 0.05
    True
    """
    return TestResult(_native.test("lo", _data.series(x), {"lags": lags}))


def qu(x: Data, bandwidth: float | None = None, *, epsilon: float | None = None) -> TestResult:
    """Qu's test of true long memory against level shifts or trends.

    >>> from fracts import simulate
    >>> qu(simulate.fgn(2000, hurst=0.8, seed=1)).p_value > 0.05
    True
    """
    return TestResult(
        _native.test("qu", _data.series(x), {"bandwidth": bandwidth, "epsilon": epsilon})
    )


def ljung_box(x: Data, lags: int = 12, *, fitted: int = 0) -> TestResult:
    """The Ljung-Box test of no autocorrelation. For residuals, `fitted` counts the parameters.

    >>> ljung_box([1, -1] * 50).p_value < 0.001
    True
    """
    return TestResult(_native.test("ljung-box", _data.series(x), {"lags": lags, "fitted": fitted}))


class EqualD(Result):
    """The test that several series have one order."""

    statistic: float
    p_value: float
    d: Array
    n: int
    bandwidth: int
    g_bandwidth: int
    warnings: list[str]
    warning_codes: list[str]


def equal_d(
    x: Data, bandwidth: float | None = None, g_bandwidth: float | None = None, *, trend: int = 0
) -> EqualD:
    """Nielsen and Shimotsu's test that the columns have the same d.

    >>> from fracts import simulate
    >>> equal_d(simulate.fgn(2000, hurst=0.7, paths=2, seed=1)).p_value > 0.05
    True
    """
    options = {"bandwidth": bandwidth, "g_bandwidth": g_bandwidth, "trend": trend}
    return EqualD(_native.test_several("equal-d", _data.matrix(x), options))


class CointegrationRank(Result):
    """The rank, and the eigenvalues that were compared with the threshold."""

    rank: int
    eigenvalues: Array
    threshold: float
    losses: Array
    d: Array
    bandwidth: int
    g_bandwidth: int
    warnings: list[str]
    warning_codes: list[str]


def cointegration_rank(
    x: Data,
    bandwidth: float | None = None,
    g_bandwidth: float | None = None,
    *,
    trend: int = 0,
    threshold_power: float | None = None,
) -> CointegrationRank:
    """Nielsen and Shimotsu's estimate of the cointegration rank, which needs no model.

    >>> from fracts import simulate
    >>> cointegration_rank(simulate.fcvar(2000, seed=1)).rank
    1
    """
    options = {
        "bandwidth": bandwidth,
        "g_bandwidth": g_bandwidth,
        "trend": trend,
        "threshold_power": threshold_power,
    }
    return CointegrationRank(_native.test_several("rank", _data.matrix(x), options))
