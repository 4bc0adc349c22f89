"""The records that results hold, such as an entry of `parameters` or a row of a table."""

from ._data import Array
from ._records import Record

__all__ = [
    "ArfimaPeak",
    "BacktestModel",
    "BootstrapTest",
    "ChiSquared",
    "Chosen",
    "EqualDTest",
    "FcvarEstimates",
    "FcvarPeak",
    "FouIntervals",
    "FouPeak",
    "JohansenTest",
    "LagRow",
    "MemoryEstimate",
    "JointReport",
    "Minimum",
    "NoiseTest",
    "OrderRow",
    "Parameter",
    "Prediction",
    "RangeForecast",
    "RankEstimate",
    "RankRow",
    "RankTests",
    "Relation",
    "Restricted",
    "RestrictionTest",
    "SeriesAnalysis",
    "SeriesReport",
    "SeriesWhiteNoise",
    "StandardErrors",
    "Test",
    "UnitRootTests",
    "VarianceRatioRow",
]


class Chosen(Record):
    """A setting that the data decided, and why."""

    option: str
    value: int | str
    reason: str


class Minimum(Record):
    """A local minimum of an estimator's objective."""

    at: float
    objective: float
    on_boundary: bool


class MemoryEstimate(Record):
    """The keys of a MemoryFit."""

    method: str
    n: int
    bandwidth: int | None
    d: float
    se: float
    interval: Array
    hurst: float | None
    trend: int
    minima: list[Minimum]
    finite_se: float
    interval_method: str
    season: float | None
    seasonal_period: float | None
    corrected_hurst: float | None
    scales: Array | None
    terms: int | None
    noise_ratio: float | None
    shift_ratio: float | None
    chosen: list[Chosen]
    warnings: list[str]
    warning_codes: list[str]


class Test(Record):
    """The keys of a TestResult."""

    null_hypothesis: str
    statistic: float
    p_value: float
    lags: int | None
    n: int
    critical_values: Record
    warnings: list[str]
    warning_codes: list[str]


class EqualDTest(Record):
    """The keys of an EqualD."""

    statistic: float
    p_value: float
    d: Array
    n: int
    bandwidth: int
    g_bandwidth: int
    warnings: list[str]
    warning_codes: list[str]


class Relation(Record):
    """The order of a cointegrating relation, and whether it is clearly the lower."""

    d: float | None
    confirmed: bool


class RankEstimate(Record):
    """The keys of a CointegrationRank."""

    rank: int
    eigenvalues: Array
    threshold: float
    losses: Array
    relations: list[Relation]
    confirmed_rank: int
    d: Array
    bandwidth: int
    g_bandwidth: int
    warnings: list[str]
    warning_codes: list[str]


class VarianceRatioRow(Record):
    """Nielsen's test of one rank."""

    rank: int
    statistic: float
    p_value: float
    critical_values: Record


class Parameter(Record):
    """One estimate of an ARFIMA model."""

    name: str
    value: float
    se: float | None
    p_value: float | None
    interval: Array | None


class ArfimaPeak(Record):
    """A local maximum of an ARFIMA model's likelihood."""

    d: float
    ar: Array
    ma: Array
    seasonal_ar: Array
    seasonal_ma: Array
    loglik: float


class Restricted(Record):
    """The top of the restricted likelihood, and its profile's interval for d."""

    d: float
    loglik: float
    interval: Array
    in_pieces: bool


class OrderRow(Record):
    """The fit of one pair of orders."""

    ar: int
    ma: int
    d: float
    aic: float
    bic: float
    differences: int
    loglik: float
    common_loglik: float


class BacktestModel(Record):
    """The scores of a model or a rival at each horizon, and its forecasts."""

    name: str
    count: Array
    rmse: Array
    mae: Array
    coverage: Array | None
    dm: Array | None
    p_value: Array | None
    forecasts: Array


class FcvarPeak(Record):
    """A local maximum of an FCVAR's likelihood."""

    d: float
    b: float
    loglik: float


class StandardErrors(Record):
    """Those of an FCVAR, shaped like the estimates."""

    d: float | None
    b: float | None
    alpha: Array
    beta: Array
    gamma: Array
    rho: Array | None
    xi: Array | None
    mu: Array | None


class FcvarEstimates(Record):
    """The keys of an FcvarFit."""

    d: float
    b: float
    loglik: float
    alpha: Array
    beta: Array
    gamma: Array
    omega: Array
    pi: Array
    rho: Array | None
    xi: Array | None
    mu: Array | None
    se: StandardErrors
    stable: bool
    roots: Array
    """A row for each root, with its real and imaginary """
    maxima: list[FcvarPeak]
    rank: int
    lags: int
    initial: int
    deterministic: str
    n: int
    free_parameters: int
    aic: float
    bic: float
    chosen: list[Chosen]
    warnings: list[str]
    warning_codes: list[str]


class ChiSquared(Record):
    """A test with a chi-squared law."""

    statistic: float
    df: int
    p_value: float


class RestrictionTest(Record):
    """The keys of a LikelihoodRatio."""

    statistic: float
    df: int
    p_value: float
    alternative: FcvarPeak
    warnings: list[str]
    warning_codes: list[str]


class BootstrapTest(Record):
    """The keys of a Bootstrap."""

    statistic: float
    p_value: float
    seed: int
    failures: int
    draws: Array
    warnings: list[str]
    warning_codes: list[str]


class RankRow(Record):
    """The test of one rank. `reason` says why it has no p-value."""

    rank: int
    d: float
    b: float
    loglik: float
    lr: float | None
    p_value: float | None
    critical_value: float | None
    reason: str | None
    p_source: str | None


class RankTests(Record):
    """The keys of a RankTable."""

    ranks: list[RankRow]
    rank: int | None
    lags: int
    deterministic: str
    bootstrap: list[BootstrapTest] | None
    chosen: list[Chosen]
    warnings: list[str]
    warning_codes: list[str]


class SeriesWhiteNoise(Record):
    """The tests of one series' residuals."""

    q: ChiSquared
    lm: ChiSquared


class LagRow(Record):
    """The fit with one number of lags, and the test of its last."""

    lags: int
    d: float
    b: float
    loglik: float
    lr: float | None
    p_value: float | None
    aic: float
    bic: float
    white_noise: ChiSquared | None
    series_white_noise: list[SeriesWhiteNoise]


class JohansenTest(Record):
    """The test of one rank. `reason` says why it has no p-value."""

    statistic: float
    p_value: float | None
    critical_value: float | None
    reason: str | None


class UnitRootTests(Record):
    """One test with a constant, with a trend, and of the differences."""

    constant: Test
    trend: Test
    differences: Test


class SeriesAnalysis(Record):
    """The study of the highs, the lows or the range alone."""

    adf: UnitRootTests
    kpss: UnitRootTests
    elw: list[MemoryEstimate]
    gph: list[MemoryEstimate]
    acf: Array


class Prediction(Record):
    """One day's forecast, with its 95% interval."""

    median: float
    lower: float
    upper: float


class RangeForecast(Record):
    """The forecasts of each day ahead."""

    high: list[Prediction]
    low: list[Prediction]
    range: list[Prediction]


class SeriesReport(Record):
    """A report's `finding` on one series, the `d` that it rests on, and what was allowed for."""

    column: str
    finding: str
    d: float
    interval: Array
    season: float | None
    cycle: float | None
    method: str
    n: int
    trend: float | None
    trend_degree: int
    outliers: Array
    jumps: Array
    shifts: Array
    headline: str
    conclusions: list[str]
    estimates: list[MemoryEstimate]
    qu: Test | None
    arfima: Record | None
    forecast: Array | None
    forecast_se: Array | None
    warnings: list[str]
    warning_codes: list[str]


class JointReport(Record):
    """A report on several series together. `rank` is that of the FCVAR's tests."""

    conclusions: list[str]
    season: float | None
    equal_d: EqualDTest | None
    semiparametric_rank: RankEstimate | None
    rank: int | None
    rank_tests: RankTests | None
    fcvar: FcvarEstimates | None


class FouPeak(Record):
    """A local maximum of the likelihood of the fractional Ornstein-Uhlenbeck process."""

    hurst: float
    kappa: float
    mean: float
    sigma: float
    noise_variance: float
    loglik: float


class FouIntervals(Record):
    """The 95% intervals of those that were estimated."""

    hurst: Array | None
    kappa: Array | None


class NoiseTest(Record):
    """The likelihood-ratio test of no measurement error."""

    statistic: float
    p_value: float
