use crate::hypothesis::test_result::LEVELS;
use crate::sample::Sample;
use crate::season::season_setter;
use crate::{
    Bandwidth, Deterministic, EqualD, Error, MonteCarlo, Season, TwoStepElw, Warning, parallel,
};
use fbm_sim::Distribution;
use fts_core::detrend::Trend;
use fts_core::maybe::Maybe;
use fts_core::{check, format, linalg, normal};
use ndarray::{Array2, ArrayView2, s};
use std::fmt;

/// The order of the partial sums, as Nielsen advises.
const SUM_ORDER: f64 = 0.1;
const MAX_SERIES: usize = 50;
/// With fewer replications no p-value is below 1%.
const MIN_REPLICATIONS: usize = 99;

/// Nielsen's (2010) variance-ratio test of the cointegration rank, which has no lags to choose.
///
/// With `z` the `p` series less their deterministic terms, `y` their partial sums of order 0.1, and
/// `e` the rising eigenvalues of `(z' z) (y' y)^-1`, the statistic for the rank `r` is
///
/// ```text
/// n^0.2 (e_1 + ... + e_(p-r)),
/// ```
///
/// and a large one rejects. Its law depends on the series' common order `d`, and converges slowly.
/// So it is simulated at the sample's own `n` and `d`, from independent type II series.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`deterministic`](Self::deterministic) | constant | |
/// | [`d`](Self::d) | the mean of the series' [two-step estimates](TwoStepElw) | -1 to 2.5 |
/// | [`bandwidth`](Self::bandwidth) | `floor(n^0.65)`, for those estimates | 2 to `n / 2` |
/// | [`monte_carlo`](Self::monte_carlo) | 1,999 replications of seed 0 | at least 99 |
///
/// R's `LongMemoryTS::FCI_N10` removes no mean, which is `Deterministic::None` here.
///
/// ```
/// use longmem_est::ndarray::Array2;
///
/// let draw = |d, seed| fbm_sim::Arfima::new(d)?.plan(500)?.sample(&mut fbm_sim::stream(seed, 0));
/// let (walk, gap) = (draw(1.0, 1)?, draw(0.2, 2)?);
/// let x = Array2::from_shape_fn((500, 2), |(t, k)| walk[t] + k as f64 * gap[t]);
/// assert_eq!(longmem_est::VarianceRatio::new().test(x.view())?.rank(), 1);
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct VarianceRatio {
    deterministic: Deterministic,
    d: Option<f64>,
    bandwidth: Bandwidth,
    monte_carlo: MonteCarlo,
    season: Option<Season>,
}

impl Default for VarianceRatio {
    fn default() -> Self {
        let (deterministic, d, bandwidth, season) = Default::default();
        Self {
            deterministic,
            d,
            bandwidth,
            monte_carlo: MonteCarlo::new(Self::DEFAULT_REPLICATIONS, 0),
            season,
        }
    }
}

/// The upper triangular `C` for which `C' C` has the eigenvalues `e`, where the series are the rows
/// of `z`. Its leading blocks are those of the leading series. `Err` is a dependent series.
fn ratio_root(z: &Array2<f64>, plan: &mut fracops::Plan) -> Result<Array2<f64>, usize> {
    let mut y = Array2::zeros(z.dim());
    for (at, (z, mut y)) in z.outer_iter().zip(y.outer_iter_mut()).enumerate() {
        let (z, y) = z.as_slice().zip(y.as_slice_mut()).expect("rows are contiguous");
        plan.invert_into(SUM_ORDER, z, y).map_err(|_| at)?;
    }
    let [of_z, of_y] = [z.clone(), y].map(|rows| linalg::triangular_factor(rows, 1e-9));
    match of_z.diag().iter().zip(of_y.diag()).position(|(&a, &b)| a == 0.0 || b == 0.0) {
        Some(dependent) => Err(dependent),
        None => Ok(of_z.dot(&linalg::solve_upper(of_y.view(), Array2::eye(z.nrows())))),
    }
}

impl VarianceRatio {
    /// The size of the simulation unless another is asked for.
    pub const DEFAULT_REPLICATIONS: u64 = 1999;

    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the terms that are removed from each series.
    #[must_use]
    pub fn deterministic(self, deterministic: Deterministic) -> Self {
        Self { deterministic, ..self }
    }

    /// Takes the series' common order as known.
    #[must_use]
    pub fn d(self, d: f64) -> Self {
        Self { d: Some(d), ..self }
    }

    /// Sets the highest frequency used.
    #[must_use]
    pub fn bandwidth(self, bandwidth: impl Into<Bandwidth>) -> Self {
        Self { bandwidth: bandwidth.into(), ..self }
    }

    /// Sets the simulation of the null laws.
    #[must_use]
    pub fn monte_carlo(self, monte_carlo: MonteCarlo) -> Self {
        Self { monte_carlo, ..self }
    }

    season_setter!();

    /// Tests each rank of the columns of `x`; time runs down the rows.
    ///
    /// # Errors
    /// There are over 50 series, or under 10 rows for each; a setting is out of range; the simulation
    /// was cancelled; or [`Error::Column`], if a series is unusable or collinear with the others.
    pub fn test(&self, x: ArrayView2<'_, f64>) -> Result<VarianceRatioTable, Error> {
        let (n, series) = x.dim();
        check::count("the number of series", series, 1..=MAX_SERIES)?;
        check::min_len("x", n, 10 * series)?;
        let replications = usize::try_from(self.monte_carlo.replications()).unwrap_or(usize::MAX);
        check::count("replications", replications, MIN_REPLICATIONS..=check::MAX_VALUES)?;
        self.d.map_or(Ok(()), |d| {
            check::parameter("d", d, (-1.0..=2.5).contains(&d), "from -1 to 2.5")
        })?;
        let samples = parallel::map_columns(x, |_, column| {
            Sample::residuals(column, self.deterministic, self.season)
        })?;
        let z = Array2::from_shape_fn((series, n), |(k, t)| samples[k].values[t]);
        let root = ratio_root(&z, &mut fracops::Plan::new(n)?).map_err(|column| {
            let reason = "the series is collinear with those before it; drop it";
            Error::Column { column, cause: Box::new(Error::Unsupported { reason }) }
        })?;
        let (falling, _) =
            linalg::symmetric_eigen(root.t().dot(&root).view()).ok_or(Error::NoLikelihood)?;

        let (estimate, mut warnings) = self.orders(x)?;
        let d = self.d.unwrap_or(estimate);
        let reason = "d is below 1/2, and the test is for series that are not stationary; use `fts test rank`";
        warnings.extend(
            Warning::doubt("stationary-series", d < 0.5, reason).map(|warning| (None, warning)),
        );
        let (laws, scale) = (self.null_laws(n, series, d)?, (n as f64).powf(2.0 * SUM_ORDER));
        let row = |rank: usize| {
            let (sum, law) = (falling[rank..].iter().sum::<f64>(), &laws[series - rank - 1]);
            let beyond = law.values().iter().filter(|&&value| value >= sum).count();
            let [ten, five, one] =
                LEVELS.map(|level| law.quantile(1.0 - level).map(|it| scale * it.value()));
            let p_value = (1 + beyond) as f64 / (1 + replications) as f64;
            Ok(VarianceRatioRow {
                rank,
                statistic: scale * sum,
                p_value,
                critical_values: [ten?, five?, one?],
            })
        };
        let (rows, (columns, warnings)) =
            ((0..series).map(row).collect::<Result<_, Error>>()?, warnings.into_iter().unzip());
        Ok(VarianceRatioTable {
            rows,
            d,
            n,
            deterministic: self.deterministic,
            replications: replications as u64,
            seed: self.monte_carlo.seed(),
            warnings,
            columns,
        })
    }

    /// The mean of the series' orders, and the doubts about them.
    fn orders(&self, x: ArrayView2<'_, f64>) -> Result<(f64, Doubts), Error> {
        let trend = usize::from(self.deterministic == Deterministic::Trend);
        let settings = TwoStepElw::new()
            .bandwidth(self.bandwidth)
            .trend(trend)
            .maybe(self.season, TwoStepElw::season);
        let fits = parallel::map_columns(x, |_, column| settings.fit(column))?;
        let of_series = fits.iter().enumerate().flat_map(|(column, fit)| {
            super::serious(fit).map(move |warning| (Some(column), warning))
        });
        let equal = EqualD::new()
            .bandwidth(self.bandwidth)
            .trend(trend)
            .maybe(self.season, EqualD::season)
            .test(x);
        let reason =
            "the orders differ, and the test presumes that they do not; see `fts test equal-d`";
        let unequal =
            Warning::doubt("unequal-d", equal.is_ok_and(|test| test.p_value() < 0.05), reason);
        let mean = fits.iter().map(|fit| fit.d()).sum::<f64>() / fits.len() as f64;
        Ok((mean, of_series.chain(unequal.map(|warning| (None, warning))).collect()))
    }

    /// The law of the sum of all the eigenvalues, for each number of independent series from 1.
    fn null_laws(&self, n: usize, series: usize, d: f64) -> Result<Vec<Distribution>, Error> {
        let (plan, trend) =
            (fracops::Plan::new(n)?, Trend::new(n, self.deterministic.terms().saturating_sub(1)));
        check::room("x", self.monte_carlo.threads() * (4 * series + 2) * n)?;
        let workspace = || (plan.clone(), vec![0.0; n], Array2::zeros((series, n)));
        let sums = self.monte_carlo.run(series, workspace, |(plan, shocks, z), _, rng, out| {
            for mut row in z.outer_iter_mut() {
                let row = row.as_slice_mut().expect("rows are contiguous");
                normal::fill_normal(rng, shocks);
                plan.invert_into(d, shocks, row).map_err(|_| fbm_sim::Error::Overflow)?;
                if self.deterministic != Deterministic::None {
                    trend.remove(row);
                }
            }
            let root = ratio_root(z, plan).map_err(|_| fbm_sim::Error::Overflow)?;
            for (last, sum) in out.iter_mut().enumerate() {
                *sum = root.slice(s![..=last, ..=last]).iter().map(|value| value * value).sum();
            }
            Ok::<_, fbm_sim::Error>(())
        })?;
        (0..series)
            .map(|at| Ok(Distribution::new(sums[at..].iter().step_by(series).copied().collect())?))
            .collect()
    }
}

/// Warnings, each with its column if it concerns one.
type Doubts = Vec<(Option<usize>, Warning)>;

/// The test of one rank in a [`VarianceRatioTable`].
#[derive(Debug, Clone, PartialEq)]
pub struct VarianceRatioRow {
    rank: usize,
    statistic: f64,
    p_value: f64,
    critical_values: [f64; 3],
}

impl VarianceRatioRow {
    /// The rank under the null.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// The statistic.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The simulated p-value. A small one says that the rank is higher.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// The levels 0.1, 0.05 and 0.01, each with the value above which the test rejects.
    pub fn critical_values(&self) -> impl Iterator<Item = (f64, f64)> + use<> {
        LEVELS.into_iter().zip(self.critical_values)
    }
}

/// The outcome of a [`VarianceRatio`] test. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct VarianceRatioTable {
    rows: Vec<VarianceRatioRow>,
    d: f64,
    n: usize,
    deterministic: Deterministic,
    replications: u64,
    seed: u64,
    warnings: Vec<Warning>,
    columns: Vec<Option<usize>>,
}

impl VarianceRatioTable {
    /// The first rank that is not rejected at 5%, or else the number of series.
    pub fn rank(&self) -> usize {
        self.rows.iter().position(|row| row.p_value > 0.05).unwrap_or(self.rows.len())
    }

    /// The test of each rank, from 0.
    pub fn rows(&self) -> &[VarianceRatioRow] {
        &self.rows
    }

    /// The order at which the laws were simulated.
    pub fn d(&self) -> f64 {
        self.d
    }

    /// The number of observations.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The terms that were removed.
    pub fn deterministic(&self) -> Deterministic {
        self.deterministic
    }

    /// The size of the simulation.
    pub fn replications(&self) -> u64 {
        self.replications
    }

    /// The seed of the simulation.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// Reasons to doubt the result.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Each warning as a sentence that starts with its column, if it concerns one.
    pub fn messages(&self) -> Vec<String> {
        super::messages(self.columns.iter().copied(), &self.warnings)
    }
}

impl fmt::Display for VarianceRatioTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Variance-ratio test of the cointegration rank, {}", self.deterministic)?;
        writeln!(f, "  {:>4} {:>10} {:>9} {:>13}", "rank", "statistic", "5% value", "p-value")?;
        for row in &self.rows {
            writeln!(
                f,
                "  {:>4} {:>10.4} {:>9.4} {:>13}",
                row.rank,
                row.statistic,
                row.critical_values[1],
                format::p_value(row.p_value)
            )?;
        }
        writeln!(
            f,
            "  rank at 5%    {}\n  d             {:.4}\n  observations  {}",
            self.rank(),
            self.d,
            self.n
        )?;
        write!(f, "  simulation    {} replications, seed {}", self.replications, self.seed)?;
        self.messages().iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
