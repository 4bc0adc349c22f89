use crate::report::Report;
use crate::session::Session;
use crate::usage;
use crate::values::{choice, number};
use anyhow::Result;
use fbm_sim::{CriticalValues, Functional, ProcessType};
use fts_core::maybe::Maybe;
use fts_report::{Plot, Series};
use std::path::PathBuf;

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Statistic {
    DickeyFuller,
    DickeyFullerT,
    StochasticIntegral,
    CointegratingT,
}

/// Simulate the quantiles of a unit-root or cointegration statistic under fractional shocks
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Example:\n  fts critical-values dickey-fuller-t --d 0.4 -n 500 --intercept --replications 20000 --seed 1"
)]
pub(crate) struct Options {
    /// The statistic, as Davidson and Hashimzade (2007) define it
    statistic: Statistic,
    /// The order of the increments, or of the first series'
    #[arg(long, value_parser = number)]
    d: f64,
    /// For a statistic of two series: the order of the second
    #[arg(long, value_parser = number)]
    d2: Option<f64>,
    /// For a statistic of two series: the correlation of their shocks [default: 0]
    #[arg(long, value_parser = number, requires = "d2")]
    correlation: Option<f64>,
    /// The sample size
    #[arg(short, value_name = "N")]
    n: usize,
    /// Include an intercept in the regression
    #[arg(long)]
    intercept: bool,
    /// 1 has shocks from the infinite past, and 2 has none before the sample [default: 1]
    #[arg(long = "type", value_name = "1|2", value_parser = choice::<ProcessType>(), hide_possible_values = true)]
    process_type: Option<ProcessType>,
    /// The number of paths
    #[arg(long, value_name = "B", default_value_t = CriticalValues::DEFAULT_REPLICATIONS, value_parser = clap::value_parser!(u64).range(2..=100_000_000))]
    replications: u64,
    /// The seed [default: drawn, and reported]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Draw the density
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
}

impl Options {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        session.claim(self.plot.as_deref())?;
        let correlation = self.correlation.unwrap_or(0.0);
        let functional = match (self.statistic, self.d2) {
            (Statistic::DickeyFuller, None) => Functional::dickey_fuller(self.d),
            (Statistic::DickeyFullerT, None) => Functional::dickey_fuller_t(self.d),
            (Statistic::StochasticIntegral, Some(d2)) => {
                Functional::stochastic_integral(self.d, d2, correlation)
            }
            (Statistic::CointegratingT, Some(d2)) => {
                Functional::cointegrating_t(self.d, d2, correlation)
            }
            _ => {
                return Err(usage(
                    "stochastic-integral and cointegrating-t need --d2, and the Dickey-Fuller statistics take none",
                ));
            }
        };
        let functional =
            functional.intercept(self.intercept).maybe(self.process_type, Functional::process_type);
        functional.plan(self.n).map_err(usage)?;
        let values = functional
            .critical_values(self.n, &session.monte_carlo(self.replications, self.seed))?;
        session.plot(self.plot.as_deref(), || {
            let (low, high) = (values.at(0.001)?.value(), values.at(0.999)?.value());
            let points: Vec<f64> =
                (0..=200).map(|i| low + (high - low) * f64::from(i) / 200.0).collect();
            let density = Series::line(
                "",
                points.iter().copied().zip(values.distribution().density(&points)?),
            );
            Ok(Plot::new("Simulated density")
                .x_label("statistic")
                .y_label("density")
                .series(density))
        })?;
        session.show(Report::of(&values))
    }
}
