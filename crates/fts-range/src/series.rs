use crate::{Error, Warning};
use longmem_est::{
    Adf, Autocorrelations, Bandwidth, Deterministic, Gph, Kpss, MemoryFit, TestResult, TwoStepElw,
};

/// Memory is estimated with `n` to each of these powers as the bandwidth.
pub const BANDWIDTH_POWERS: [f64; 2] = [0.5, 0.6];
const AUTOCORRELATION_LAGS: usize = 100;

/// One test applied in three ways.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct UnitRootTests {
    /// To the series, with a constant.
    pub constant: TestResult,
    /// To the series, with a trend.
    pub trend: TestResult,
    /// To its first differences, with a constant.
    pub differences: TestResult,
}

impl UnitRootTests {
    fn new(
        x: &[f64],
        test: impl Fn(Deterministic, &[f64]) -> Result<TestResult, longmem_est::Error>,
    ) -> Result<Self, longmem_est::Error> {
        let differences: Vec<f64> = x.windows(2).map(|pair| pair[1] - pair[0]).collect();
        Ok(Self {
            constant: test(Deterministic::Constant, x)?,
            trend: test(Deterministic::Trend, x)?,
            differences: test(Deterministic::Constant, &differences)?,
        })
    }
}

/// What the study finds in the high, the low or the range alone.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SeriesAnalysis {
    /// `high`, `low` or `range`.
    pub name: &'static str,
    /// The tests of a unit root.
    pub adf: UnitRootTests,
    /// The tests of stationarity.
    pub kpss: UnitRootTests,
    /// The autocorrelations, to lag 100 or a quarter of the sample.
    pub autocorrelations: Autocorrelations,
    /// The two-step exact local Whittle estimate at each of [`BANDWIDTH_POWERS`].
    pub elw: [MemoryFit; 2],
    /// The log-periodogram estimate at each.
    pub gph: [MemoryFit; 2],
}

impl SeriesAnalysis {
    pub(crate) fn new(name: &'static str, x: &[f64]) -> Result<Self, Error> {
        let analyse = || {
            Ok(Self {
                name,
                elw: at_each_bandwidth(|bandwidth| TwoStepElw::new().bandwidth(bandwidth).fit(x))?,
                gph: at_each_bandwidth(|bandwidth| Gph::new().bandwidth(bandwidth).fit(x))?,
                adf: UnitRootTests::new(x, |terms, x| Adf::new().deterministic(terms).test(x))?,
                kpss: UnitRootTests::new(x, |terms, x| Kpss::new().deterministic(terms).test(x))?,
                autocorrelations: Autocorrelations::new(x, AUTOCORRELATION_LAGS.min(x.len() / 4))?,
            })
        };
        analyse().map_err(|cause| Error::Memory { series: name, cause })
    }

    /// The warnings of the Whittle estimates. GPH's only say that prices are not stationary, and
    /// the study shows the movement of `d` with the bandwidth in its tables.
    pub(crate) fn warnings(&self) -> impl Iterator<Item = (String, Warning)> {
        let is_of_series = |warning: &Warning| {
            matches!(warning, Warning::Outlier { .. } | Warning::Seasonal { .. })
        };
        let of_series = self.elw[0].warnings().iter().filter(move |warning| is_of_series(warning));
        let of_fits = self.elw.iter().zip(BANDWIDTH_POWERS).flat_map(move |(fit, power)| {
            let part = format!("ELW of the {}, m = n^{power}", self.name);
            let own = fit.warnings().iter().filter(move |warning| {
                !is_of_series(warning) && !matches!(warning, Warning::BandwidthDrift { .. })
            });
            own.map(move |warning| (part.clone(), warning.clone()))
        });
        of_series.map(|warning| (format!("the {}", self.name), warning.clone())).chain(of_fits)
    }
}

pub(crate) fn at_each_bandwidth<T>(
    estimate: impl Fn(Bandwidth) -> Result<T, longmem_est::Error>,
) -> Result<[T; 2], longmem_est::Error> {
    let [narrow, wide] = BANDWIDTH_POWERS.map(Bandwidth::Power).map(estimate);
    Ok([narrow?, wide?])
}
