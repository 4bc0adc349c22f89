use crate::input::Input;
use crate::report::Report;
use crate::series::{self, Series};
use crate::session::Session;
use crate::values::{self, List, choice, number};
use crate::{plots, usage};
use anyhow::Result;
use fbm_sim::{Arfima, Fbm, Fgn, Method, MonteCarlo, ProcessType, Shocks};
use fts_core::maybe::Maybe;
use ndarray::Array2;
use std::path::PathBuf;

/// The most values in all the paths together, which take 2 GB.
const MAX_VALUES: u128 = 250_000_000;

/// Simulate a process, and write its paths
#[derive(Debug, clap::Subcommand)]
#[command(
    after_help = "Example:\n  fts simulate fbm -n 1000 --hurst 0.7 --paths 5 --seed 1 -o paths.csv"
)]
pub(crate) enum Command {
    /// Fractional Gaussian noise
    #[command(
        after_help = "Example:\n  fts simulate fgn -n 1000 --hurst 0.8 --seed 1 -o noise.csv"
    )]
    Fgn {
        #[command(flatten)]
        noise: Noise,
        /// The time that the N values cover [default: N, so that each has the variance sigma^2]
        #[arg(long, value_name = "T", value_parser = number)]
        span: Option<f64>,
        /// The method: auto, circulant, cholesky or wavelet [default: auto]
        #[arg(long, value_parser = choice::<Method>())]
        method: Option<Method>,
        #[command(flatten)]
        shocks: OwnShocks,
        #[command(flatten)]
        batch: Batch,
    },
    /// Fractional Brownian motion, in N steps from 0
    #[command(
        after_help = "Example:\n  fts simulate fbm -n 1000 --hurst 0.7 --paths 5 --seed 1 --plot paths.svg -o paths.csv"
    )]
    Fbm {
        #[command(flatten)]
        noise: Noise,
        /// The time covered
        #[arg(long, value_name = "T", default_value = "1", value_parser = number)]
        span: f64,
        #[command(flatten)]
        kind: Kind,
        #[command(flatten)]
        shocks: OwnShocks,
        #[command(flatten)]
        batch: Batch,
    },
    /// An ARFIMA process, stationary or not
    #[command(
        after_help = "Example:\n  fts simulate arfima -n 500 --d 0.3 --ar 0.5,-0.2 --ma 0.4 --seed 1 -o series.csv"
    )]
    Arfima {
        /// The memory parameter, above -1
        #[arg(long, value_parser = number)]
        d: f64,
        /// The coefficients of 1 - ar L - ..., with commas
        #[arg(long, value_name = "VALUES", value_parser = values::list)]
        ar: Option<List>,
        /// The coefficients of 1 + ma L + ..., with commas
        #[arg(long, value_name = "VALUES", value_parser = values::list)]
        ma: Option<List>,
        /// The mean [default: 0]
        #[arg(long, value_parser = number)]
        mean: Option<f64>,
        /// The standard deviation of the shocks [default: 1]
        #[arg(long, value_parser = number)]
        sigma: Option<f64>,
        /// Make the shocks Student's t, with these degrees of freedom
        #[arg(long, conflicts_with = "shocks", value_parser = number)]
        df: Option<f64>,
        #[command(flatten)]
        kind: Kind,
        #[command(flatten)]
        shocks: OwnShocks,
        #[command(flatten)]
        batch: Batch,
    },
    /// The fractional Ornstein-Uhlenbeck process, in N steps
    #[command(
        after_help = "Example:\n  fts simulate fou -n 5000 --hurst 0.7 --alpha -2 --span 10 --seed 1 -o path.csv"
    )]
    Fou {
        #[command(flatten)]
        noise: Noise,
        /// The drift; a negative one reverts to the level
        #[arg(long, value_name = "A", default_value = "-1", value_parser = number)]
        alpha: f64,
        /// The time covered
        #[arg(long, value_name = "T", default_value = "1", value_parser = number)]
        span: f64,
        /// The level [default: 0]
        #[arg(long, value_parser = number)]
        level: Option<f64>,
        /// The first value: level, stationary or a number [default: level]
        #[arg(long, value_parser = choice::<fou::Start>())]
        start: Option<fou::Start>,
        #[command(flatten)]
        batch: Batch,
    },
    /// A fractionally cointegrated VAR; each path has a column for each series
    #[command(
        after_help = "Example:\n  fts simulate fcvar -n 1000 --d 1 --b 0.6 --alpha -0.5,0.5 --beta 1,-1 --seed 1 -o pair.csv"
    )]
    Fcvar {
        #[command(flatten)]
        system: Box<System>,
        #[command(flatten)]
        batch: Batch,
    },
}

#[derive(Debug, clap::Args)]
pub(crate) struct OwnShocks {
    /// Use these shocks, of unit variance: N rows, and a numeric column for each path
    #[arg(long, value_name = "FILE", conflicts_with = "paths")]
    shocks: Option<PathBuf>,
}

impl OwnShocks {
    /// The shocks, if there are any, whose columns then set the number of paths.
    fn read(
        self,
        session: &mut Session,
        batch: &mut Batch,
        has_past: bool,
    ) -> Result<Option<Array2<f64>>> {
        let Some(file) = self.shocks else { return Ok(None) };
        let input = Input::plain(file);
        let shocks = input.load(session, 0, |source| input.named_or_all(source))?.matrix(0);
        let (rows, n) = (shocks.nrows(), batch.n);
        anyhow::ensure!(
            rows as u64 == n,
            "{} has {rows} rows of shocks, but -n is {n}",
            input.name()
        );
        batch.paths = shocks.ncols() as u64;
        if has_past {
            session.tell("type 1 also draws the shocks before the sample; --type 2 has none");
        } else if batch.seed.replace(0).is_some() {
            session.note("--seed changes nothing here, since every shock is given");
        }
        Ok(Some(shocks))
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Batch {
    /// The length of each path
    #[arg(short, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    n: u64,
    /// The number of paths
    #[arg(long, value_name = "P", default_value = "1", value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    paths: u64,
    /// The seed [default: drawn, and reported]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Draw the first paths
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Noise {
    /// The Hurst exponent, between 0 and 1
    #[arg(long, value_name = "H", value_parser = number)]
    hurst: f64,
    /// The standard deviation of the noise over a unit of time [default: 1]
    #[arg(long, value_parser = number)]
    sigma: Option<f64>,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Kind {
    /// 1 has shocks from the infinite past, and 2 has none before the sample [default: 1]
    #[arg(long = "type", value_name = "1|2", value_parser = choice::<ProcessType>(), hide_possible_values = true)]
    process_type: Option<ProcessType>,
    /// auto, innovations, moving-average, presample-factor, interpolated-factor, cholesky, circulant,
    /// wavelet, presample-lags:M, harmonic:M or aggregation:M; auto is exact and the fastest [default: auto]
    #[arg(long, value_parser = choice::<Method>())]
    method: Option<Method>,
}

#[derive(Debug, clap::Args)]
pub(crate) struct System {
    /// The order of the series
    #[arg(long, default_value = "1", value_parser = number)]
    d: f64,
    /// How much lower the order of the relations is [default: d]
    #[arg(long, value_parser = number)]
    b: Option<f64>,
    /// The adjustments, with semicolons between relations
    #[arg(long, value_name = "VECTORS", default_value = "-0.5,0.5", value_parser = values::columns)]
    alpha: Array2<f64>,
    /// The cointegrating vectors, with semicolons between relations
    #[arg(long, value_name = "VECTORS", default_value = "1,-1", value_parser = values::columns)]
    beta: Array2<f64>,
    /// A short-run matrix, with semicolons between rows; repeat it for each lag
    #[arg(long, value_name = "ROWS", value_parser = values::rows)]
    gamma: Vec<Array2<f64>>,
    /// The covariance of the errors, with semicolons between rows [default: the identity]
    #[arg(long, value_name = "ROWS", value_parser = values::rows)]
    omega: Option<Array2<f64>>,
    /// The level of each series
    #[arg(long, value_name = "VALUES", value_parser = values::list)]
    mu: Option<List>,
}

impl System {
    fn model(self) -> Result<fcvar::Model, fcvar::Error> {
        let omega = self.omega.unwrap_or_else(|| Array2::eye(self.beta.nrows()));
        let model = fcvar::Model::new(self.d, self.b.unwrap_or(self.d), omega)?
            .with_relations(self.alpha, self.beta)?
            .with_gamma(&self.gamma)?;
        Ok(model).maybe(self.mu, |model, mu| model?.with_mu(&mu.0))
    }
}

impl Batch {
    /// The length of a path, if so many paths of so many series are within the limit.
    fn len(&self, series: usize) -> Result<usize> {
        match u128::from(self.n) * u128::from(self.paths) * series as u128 {
            ..=MAX_VALUES => Ok(self.n as usize),
            values => Err(usage(format!(
                "n x paths is {values} values, over the limit of {MAX_VALUES}; simulate in parts, with different seeds"
            ))),
        }
    }

    /// Draws the paths, as columns in column-major order, and writes them after a time column if they
    /// have a `span`.
    fn show(
        self,
        session: &mut Session,
        span: Option<f64>,
        draw: impl FnOnce(&MonteCarlo) -> Result<Array2<f64>>,
    ) -> Result<()> {
        session.claim(self.plot.as_deref())?;
        let monte_carlo = session.monte_carlo(self.paths, self.seed);
        let paths = draw(&monte_carlo)?;
        fts_core::check::room("paths", 16 * paths.ncols())?;
        let width = paths.ncols() / self.paths as usize;
        let name = |column: usize| {
            format!(
                "path{}{}",
                column / width + 1,
                if width > 1 { format!("_{}", column % width + 1) } else { String::new() }
            )
        };
        let chunks =
            paths.as_slice_memory_order().expect("the paths are contiguous").chunks(paths.nrows());
        let columns: Vec<Series<'_>> = chunks
            .enumerate()
            .map(|(column, values)| Series { name: name(column), values })
            .collect();
        let time =
            |row: usize| span.map_or((row + 1) as f64, |span| span * (row as f64 / self.n as f64));
        session.plot(self.plot.as_deref(), || {
            let title = format!("Simulated paths, seed {}", monte_carlo.seed());
            Ok(plots::lines(
                &title,
                time,
                columns.iter().map(|series| (series.name.as_str(), series.values)),
            )
            .x_label("time"))
        })?;
        let label = |row: usize| format!("{:?}", time(row));
        series::show(
            session,
            span.map(|_| ("time", &label as _)),
            &columns,
            Report::default().key("seed", monte_carlo.seed()),
        )
    }

    fn show_plan(
        self,
        session: &mut Session,
        span: Option<f64>,
        plan: Result<fbm_sim::Plan, fbm_sim::Error>,
        shocks: Option<Array2<f64>>,
    ) -> Result<()> {
        let plan = plan.map_err(usage)?;
        if !plan.is_exact() {
            session.warn(
                "approximate-method",
                "this method is an approximation; --method auto is exact",
            );
        }
        self.show(session, span, |monte_carlo| match shocks {
            Some(shocks) => plan.paths_given(shocks.view(), monte_carlo).map_err(usage),
            None => Ok(plan.paths(monte_carlo)?),
        })
    }
}

impl Command {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        match self {
            Self::Fgn { noise, span, method, shocks, mut batch } => {
                let (shocks, n) = (shocks.read(session, &mut batch, false)?, batch.len(1)?);
                let process = Fgn::new(noise.hurst)
                    .map_err(usage)?
                    .maybe(noise.sigma, Fgn::sigma)
                    .maybe(method, Fgn::method)
                    .maybe(span.map(|span| span / n as f64), Fgn::step);
                let plan = if shocks.is_some() { process.plan_given(n) } else { process.plan(n) };
                batch.show_plan(session, None, plan, shocks)
            }
            Self::Fbm { noise, span, kind, shocks, mut batch } => {
                let (shocks, n) = (shocks.read(session, &mut batch, false)?, batch.len(1)?);
                let process = Fbm::new(noise.hurst)
                    .map_err(usage)?
                    .span(span)
                    .maybe(noise.sigma, Fbm::sigma)
                    .maybe(kind.process_type, Fbm::process_type)
                    .maybe(kind.method, Fbm::method);
                let plan = if shocks.is_some() { process.plan_given(n) } else { process.plan(n) };
                batch.show_plan(session, Some(span), plan, shocks)
            }
            Self::Arfima { d, ar, ma, mean, sigma, df, kind, shocks, mut batch } => {
                let shocks =
                    shocks.read(session, &mut batch, kind.process_type != Some(ProcessType::II))?;
                let process = Arfima::new(d)
                    .map_err(usage)?
                    .ar(&ar.unwrap_or_default().0)
                    .ma(&ma.unwrap_or_default().0)
                    .maybe(mean, Arfima::mean)
                    .maybe(sigma, Arfima::sigma);
                let process = process
                    .maybe(
                        df.map(Shocks::StudentT).or(shocks.as_ref().map(|_| Shocks::Given)),
                        Arfima::shocks,
                    )
                    .maybe(kind.process_type, Arfima::process_type);
                let plan = process.maybe(kind.method, Arfima::method).plan(batch.len(1)?);
                batch.show_plan(session, None, plan, shocks)
            }
            Self::Fou { noise, alpha, span, level, start, batch } => {
                let process = fou::Process::new(noise.hurst, alpha)
                    .map_err(usage)?
                    .maybe(noise.sigma, fou::Process::sigma)
                    .span(span);
                let plan = process
                    .maybe(level, fou::Process::level)
                    .maybe(start, fou::Process::start)
                    .plan(batch.len(1)?)
                    .map_err(usage)?;
                batch.show(session, Some(span), |monte_carlo| Ok(plan.paths(monte_carlo)?))
            }
            Self::Fcvar { system, batch } => {
                let model = system.model().map_err(usage)?;
                let n = batch.len(model.series())?;
                if !model.roots()?.is_stable() {
                    session.warn("unstable", "the model is not stable, so its paths explode or have a higher order than d");
                }
                batch.show(session, None, |monte_carlo| Ok(model.paths(n, monte_carlo)?))
            }
        }
    }
}
