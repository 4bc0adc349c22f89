mod ml;

use crate::input::Input;
use crate::report::Report;
use crate::session::Session;
use crate::usage;
use crate::values::{choice, number};
use anyhow::Result;
use fou::{Distribution, Error, Estimator, Fou, Level, Named, Rule, UnitRootTest};
use fts_core::maybe::Maybe;
use fts_report::{Plot, Series};
use std::path::PathBuf;

/// The fractional Ornstein-Uhlenbeck process: exact laws of the drift's estimators, and fits
#[derive(Debug, clap::Subcommand)]
#[command(after_help = "Example:\n  fts fou quantile --hurst 0.7 --alpha 0 --at 0.05")]
pub(crate) enum Command {
    /// The probability of an estimate below X
    #[command(
        after_help = "Example:\n  fts fou cdf --estimator mle --hurst 0.7 --alpha -3 --span 5 --at -4"
    )]
    Cdf(Point),
    /// The probability of an estimate above X
    #[command(after_help = "Example:\n  fts fou sf --hurst 0.7 --alpha -3 --span 5 --at 0")]
    Sf(Point),
    /// The density at X
    #[command(
        after_help = "Example:\n  fts fou pdf --hurst 0.7 --alpha -3 --span 5 --at -3 --plot density.svg"
    )]
    Pdf(Point),
    /// The estimate that has the probability X below it
    #[command(
        after_help = "Example:\n  fts fou quantile --estimator mce --hurst 0.7 --alpha 0 --at 0.05"
    )]
    Quantile(Point),
    /// The mean and the variance
    #[command(after_help = "Example:\n  fts fou moments --hurst 0.9 --alpha -1 --span 40")]
    Moments(Law),
    /// The power of the unit-root test against the drift given
    #[command(after_help = "Example:\n  fts fou power --hurst 0.7 --alpha -10 --level 0.05")]
    Power {
        #[command(flatten)]
        law: Law,
        /// The level of the test
        #[arg(long, value_name = "P", default_value_t = UnitRootTest::DEFAULT_LEVEL, value_parser = number)]
        level: f64,
        /// Draw the power against the drift
        #[arg(long, value_name = "OUT.svg")]
        plot: Option<PathBuf>,
    },
    /// Estimate the drift from a path, with an exact interval and a unit-root test
    #[command(after_help = "Example:\n  fts fou fit data/sp500.csv -c close --log --step 0.004")]
    Fit(Box<FitOptions>),
    Ml(Box<ml::Options>),
}

#[derive(Debug, clap::Args)]
pub(crate) struct Law {
    /// The estimator
    #[arg(long, default_value = Estimator::default().name(), value_parser = choice::<Estimator>())]
    estimator: Estimator,
    /// The Hurst exponent, between 0 and 1
    #[arg(long, value_name = "H", value_parser = number)]
    hurst: f64,
    /// The true drift; a negative one reverts to the level
    #[arg(long, value_name = "A", default_value = "0", value_parser = number)]
    alpha: f64,
    /// The length of time observed
    #[arg(long, value_name = "M", default_value = "1", value_parser = number)]
    span: f64,
}

#[derive(Debug, clap::Args)]
pub(crate) struct Point {
    #[command(flatten)]
    law: Law,
    /// The point, or for a quantile the probability
    #[arg(long, value_name = "X", value_parser = number)]
    at: f64,
    /// Draw the density or the probability, with the point marked
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
}

#[derive(Debug, clap::Args)]
pub(crate) struct FitOptions {
    /// The time between rows; the drift is per unit of it
    #[arg(long, value_name = "DT", value_parser = number)]
    step: f64,
    /// The Hurst exponent [default: estimated]
    #[arg(long, value_name = "H", value_parser = number)]
    hurst: Option<f64>,
    /// The noise's standard deviation over a unit of time [default: estimated]
    #[arg(long, value_name = "S", value_parser = number)]
    sigma: Option<f64>,
    /// The level reverted to: first, mean or a number [default: first]
    #[arg(long, value_parser = choice::<Level>())]
    level: Option<Level>,
    /// The estimator behind the interval and the test: mle or mce [default: mle]
    #[arg(long, value_parser = choice::<Estimator>(), hide_possible_values = true)]
    estimator: Option<Estimator>,
    /// The rule of discretisation [default: auto]
    #[arg(long, value_parser = choice::<Rule>())]
    rule: Option<Rule>,
    /// The coverage of the interval [default: 0.95]
    #[arg(long, value_name = "P", value_parser = number)]
    confidence: Option<f64>,
    #[command(flatten)]
    input: Input,
}

/// The commands on a law read no data, so an argument out of range is the user's.
fn blamed(error: Error) -> anyhow::Error {
    if matches!(error, Error::Input(_)) { usage(error) } else { error.into() }
}

fn curve((low, high): (f64, f64), f: impl Fn(f64) -> Result<f64, Error>) -> Result<Series, Error> {
    let points =
        (0..=150).map(|i| low + (high - low) * f64::from(i) / 150.0).map(|x| f(x).map(|y| (x, y)));
    Ok(Series::line("", points.collect::<Result<Vec<_>, _>>()?))
}

type Function = fn(&Distribution, f64) -> Result<f64, Error>;

impl Law {
    fn distribution(&self) -> Result<Distribution> {
        Distribution::new(self.estimator, self.hurst, self.alpha, self.span).map_err(blamed)
    }

    fn title(&self) -> String {
        format!(
            "{}, H = {}, alpha = {}, span {}",
            self.estimator, self.hurst, self.alpha, self.span
        )
    }
}

impl Point {
    /// Shows `answer`, and draws `drawn` under this name.
    fn run(
        self,
        session: &mut Session,
        answer: Function,
        (name, drawn): (&str, Function),
        is_quantile: bool,
    ) -> Result<()> {
        session.claim(self.plot.as_deref())?;
        let law = self.law.distribution()?;
        let value = answer(&law, self.at).map_err(blamed)?;
        session.plot(self.plot.as_deref(), || {
            let point = if is_quantile { value } else { self.at };
            let range = (law.quantile(0.002)?.min(point), law.quantile(0.9995)?.max(point));
            Ok(Plot::new(self.law.title())
                .x_label("estimate")
                .y_label(name)
                .x_mark(point)
                .series(curve(range, |x| drawn(&law, x))?))
        })?;
        session.show(Report::default().text(format!("{value:?}")).key("value", value))
    }
}

impl Command {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        match self {
            Self::Cdf(point) => point.run(
                session,
                Distribution::cdf,
                ("probability below", Distribution::cdf),
                false,
            ),
            Self::Sf(point) => {
                point.run(session, Distribution::sf, ("probability above", Distribution::sf), false)
            }
            Self::Pdf(point) => {
                point.run(session, Distribution::pdf, ("density", Distribution::pdf), false)
            }
            Self::Quantile(point) => {
                point.run(session, Distribution::quantile, ("density", Distribution::pdf), true)
            }
            Self::Moments(law) => {
                let moments = law.distribution()?.moments().map_err(blamed)?;
                session.show(
                    Report::default()
                        .text(format!(
                            "{}\n  mean      {:?}\n  variance  {:?}",
                            law.title(),
                            moments.mean,
                            moments.variance
                        ))
                        .keys(&moments),
                )
            }
            Self::Power { law, level, plot } => {
                session.claim(plot.as_deref())?;
                let test = UnitRootTest::new(law.estimator, law.hurst, law.span).map_err(blamed)?;
                let (power, critical) =
                    (test.power(law.alpha, level).map_err(blamed)?, test.critical_value(level)?);
                session.plot(plot.as_deref(), || {
                    let powers =
                        curve((law.alpha.min(-25.0 / law.span), law.alpha.max(0.0)), |alpha| {
                            Distribution::new(law.estimator, law.hurst, alpha, law.span)?
                                .cdf(critical)
                        })?;
                    Ok(Plot::new(format!("{}, H = {}, level {level}", law.estimator, law.hurst))
                        .x_label("alpha")
                        .y_label("power")
                        .x_mark(law.alpha)
                        .series(powers))
                })?;
                session.show(
                    Report::default()
                        .text(format!("{power:?}"))
                        .key("value", power)
                        .key("critical_value", critical),
                )
            }
            Self::Ml(options) => options.run(session),
            Self::Fit(options) => {
                let FitOptions { step, hurst, sigma, level, estimator, rule, confidence, input } =
                    *options;
                let settings = Fou::new(step)
                    .maybe(hurst, Fou::hurst)
                    .maybe(sigma, Fou::sigma)
                    .maybe(level, Fou::level)
                    .maybe(estimator, Fou::estimator)
                    .maybe(rule, Fou::rule)
                    .maybe(confidence, Fou::confidence);
                input.require_one("`fts fou fit`")?;
                let data = input.each(session)?;
                session.show(
                    Report::of(&settings.fit(data.values(0))?)
                        .key("column", data.names()[0])
                        .dated(&data, 0),
                )
            }
        }
    }
}
