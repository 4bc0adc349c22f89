from typing import Any, Literal

from . import _data, _missing, _native, parts
from ._data import Array, Data, Seed
from ._missing import Missing
from ._panel import by_column, by_labelled_column
from ._records import Record
from ._results import Result, naming_columns
from ._wording import label, reword
from ._work import stoppable


def _of_one(name: str, x: Data, seasonal: dict[str, object], **options: Any) -> _native.Outcome:
    values = _data.series(x, counts_gaps=bool(seasonal) or "rows" in options)
    return stoppable(_native.test)(name, values, options | seasonal)


def _of_several(name: str, x: Data, seasonal: dict[str, object], **options: Any) -> _native.Outcome:
    with naming_columns(x):
        values = _data.matrix(x, counts_gaps=bool(seasonal))
        return stoppable(_native.test_several)(name, values, options | seasonal)


class TestResult(parts.Test, Result):
    """A test of one series. `critical_values["0.05"]` is the 5% point."""

    __test__ = False


@by_column
def adf(
    x: Data,
    max_lags: int | None = None,
    *,
    deterministic: Literal["none", "constant", "trend"] = "constant",
    lags: int | Literal["aic", "bic"] = "bic",
    season: float | None = None,
    missing: Missing = "error",
) -> TestResult:
    """The augmented Dickey-Fuller test of a unit root. statsmodels and arch default to AIC lags.

    >>> from fracts import simulate
    >>> adf(simulate.fgn(500, hurst=0.5, seed=1)).p_value < 0.01
    True
    """
    x, seasonal = _missing.counted(x, missing, season)
    options = {"max_lags": max_lags, "deterministic": deterministic, "lags": lags}
    return TestResult(_of_one("adf", x, seasonal, **options), data=x)


@by_column
def kpss(
    x: Data,
    lags: int | None = None,
    *,
    deterministic: Literal["none", "constant", "trend"] = "constant",
    season: float | None = None,
    missing: Missing = "error",
) -> TestResult:
    """The KPSS test of stationarity.

    >>> from fracts import simulate
    >>> kpss(simulate.fbm(2000, hurst=0.5, seed=1)).p_value < 0.05
    True
    """
    x, seasonal = _missing.counted(x, missing, season)
    return TestResult(_of_one("kpss", x, seasonal, lags=lags, deterministic=deterministic), data=x)


@by_column
def lo(
    x: Data, lags: int | None = None, *, season: float | None = None, missing: Missing = "error"
) -> TestResult:
    """Lo's modified R/S test of short against long memory.

    >>> from fracts import simulate
    >>> lo(simulate.fgn(5000, hurst=0.9, seed=1)).p_value < 0.05
    True
    """
    x, seasonal = _missing.counted(x, missing, season)
    return TestResult(_of_one("lo", x, seasonal, lags=lags), data=x)


@by_column
def qu(
    x: Data,
    bandwidth: float | None = None,
    *,
    epsilon: float | None = None,
    season: float | None = None,
    missing: Missing = "error",
) -> TestResult:
    """Qu's test of true long memory against level shifts or trends.

    >>> from fracts import simulate
    >>> qu(simulate.fgn(2000, hurst=0.8, seed=1)).p_value > 0.05
    True
    """
    x, seasonal = _missing.counted(x, missing, season)
    return TestResult(_of_one("qu", x, seasonal, bandwidth=bandwidth, epsilon=epsilon), data=x)


@by_column
def ljung_box(
    x: Data,
    lags: int = 12,
    *,
    fitted: int = 0,
    season: float | None = None,
    missing: Missing = "error",
) -> TestResult:
    """The Ljung-Box test of no autocorrelation. For residuals, `fitted` counts the parameters.

    >>> ljung_box([1, -1] * 50).p_value < 0.001
    True
    """
    x, seasonal = _missing.counted(x, missing, season)
    return TestResult(_of_one("ljung-box", x, seasonal, lags=lags, fitted=fitted), data=x)


class MeanResult(Result):
    """A mean or a slope. `interval` and `p_value` are None if the series has no mean."""

    n: int
    bandwidth: int
    d: float
    trend: bool
    estimate: float
    interval: Array | None
    null: float
    p_value: float | None
    naive_interval: Array
    warnings: list[str]
    warning_codes: list[str]


@by_labelled_column
def mean(
    x: Data,
    *,
    trend: bool = False,
    null: float = 0.0,
    bandwidth: float | None = None,
    season: float | None = None,
    missing: Missing = "error",
) -> MeanResult:
    """Tests the mean, or with `trend` the slope per row, allowing for long memory.

    `naive_interval` is the textbook t interval, which takes the rows as independent. Rows that
    were dropped from a regular pandas index still count as time.

    >>> from fracts import simulate
    >>> mean(simulate.arfima(1000, d=0.3, seed=1), trend=True).p_value > 0.05
    True
    """
    x, seasonal = _missing.counted(x, missing, season)
    options = {"trend": trend, "null": null, "bandwidth": bandwidth, "rows": _data.positions(x)}
    return MeanResult(_of_one("mean", x, seasonal, **options), data=x)


class OrderResult(Result):
    """The test that the order is `null`. `d` is the estimate behind the statistic."""

    null: float
    alternative: str
    terms: int
    statistic: float
    p_value: float
    d: float
    n: int
    bandwidth: int
    warnings: list[str]
    warning_codes: list[str]


@by_column
def order(
    x: Data,
    d: float,
    *,
    terms: int = 1,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    bandwidth: float | None = None,
    season: float | None = None,
    missing: Missing = "error",
) -> OrderResult:
    """Tests that the order of integration is `d`.

    With `terms=0` the test has more power, but short-run dynamics make it reject too often.

    >>> from fracts import simulate
    >>> order(simulate.fbm(1000, hurst=0.5, seed=1), 0.5).p_value < 0.01
    True
    """
    x, seasonal = _missing.counted(x, missing, season)
    options = {"d": d, "terms": terms, "alternative": alternative, "bandwidth": bandwidth}
    return OrderResult(_of_one("order", x, seasonal, **options), data=x)


class PersistenceResult(Result):
    """The test that d changed. The first regime ends at `break_row`, counted from 1.

    `break_time` is that row's pandas label, as text.
    """

    n: int
    bandwidth: int
    statistic: float
    p_value: float
    critical_values: Record
    break_row: int
    d_before: float
    d_after: float
    warnings: list[str]
    warning_codes: list[str]
    break_time: str | None


@by_labelled_column
def persistence(
    x: Data,
    bandwidth: float | None = None,
    *,
    season: float | None = None,
    missing: Missing = "error",
) -> PersistenceResult:
    """Tests whether d changed, and dates the likeliest change. It needs 200 values.

    >>> from fracts import simulate
    >>> x = [*simulate.arfima(1500, d=-0.2, seed=1), *simulate.arfima(1500, d=0.4, seed=2)]
    >>> round(persistence(x).break_row, -2)
    1500
    """
    x, seasonal = _missing.counted(x, missing, season)
    result = PersistenceResult(_of_one("persistence", x, seasonal, bandwidth=bandwidth), data=x)
    result._all()["break_time"] = label(x, result.break_row - 1)
    result._summary = result._summary or reword(result.summary(), x)
    return result


class VarianceRatioTable(Result):
    """The test of each rank, and the first `rank` that is not rejected at 5%."""

    _ENTRIES = "ranks"
    d: float
    rank: int
    ranks: list[parts.VarianceRatioRow]
    n: int
    deterministic: str
    replications: int
    seed: int
    warnings: list[str]
    warning_codes: list[str]


def variance_ratio(
    x: Data,
    *,
    deterministic: Literal["none", "constant", "trend"] = "constant",
    d: float | None = None,
    bandwidth: float | None = None,
    replications: int = 1999,
    seed: Seed = 0,
    season: float | None = None,
    missing: Missing = "error",
) -> VarianceRatioTable:
    """Nielsen's test of the cointegration rank of the columns, which has no lags to choose.

    The p-values are simulated at the sample's length, and at `d` or else its estimate.

    >>> from fracts import simulate
    >>> variance_ratio(simulate.fcvar(500, seed=2)).rank
    1
    """
    x, seasonal = _missing.counted(x, missing, season)
    options = {"deterministic": deterministic, "d": d, "bandwidth": bandwidth}
    study = _data.monte_carlo(replications, seed)
    return VarianceRatioTable(
        _of_several("variance-ratio", x, seasonal, **options, **study), data=x
    )


class EqualD(parts.EqualDTest, Result):
    """The test that several series have one order."""


def equal_d(
    x: Data,
    bandwidth: float | None = None,
    g_bandwidth: float | None = None,
    *,
    trend: int = 0,
    season: float | None = None,
    missing: Missing = "error",
) -> EqualD:
    """Nielsen and Shimotsu's test that the columns have the same d.

    >>> from fracts import simulate
    >>> equal_d(simulate.fgn(2000, hurst=0.7, paths=2, seed=1)).p_value > 0.05
    True
    """
    x, seasonal = _missing.counted(x, missing, season)
    options = {"bandwidth": bandwidth, "g_bandwidth": g_bandwidth, "trend": trend}
    return EqualD(_of_several("equal-d", x, seasonal, **options), data=x)


class CointegrationRank(parts.RankEstimate, Result):
    """The criterion's `rank`, and the `confirmed_rank` of the `relations` with a lower order."""


def cointegration_rank(
    x: Data,
    bandwidth: float | None = None,
    g_bandwidth: float | None = None,
    *,
    trend: int = 0,
    threshold_power: float | None = None,
    season: float | None = None,
    missing: Missing = "error",
) -> CointegrationRank:
    """Nielsen and Shimotsu's estimate of the cointegration rank, which needs no model.

    >>> from fracts import simulate
    >>> cointegration_rank(simulate.fcvar(2000, seed=1)).rank
    1
    """
    x, seasonal = _missing.counted(x, missing, season)
    options = {
        "bandwidth": bandwidth,
        "g_bandwidth": g_bandwidth,
        "trend": trend,
        "threshold_power": threshold_power,
    }
    return CointegrationRank(_of_several("rank", x, seasonal, **options), data=x)
