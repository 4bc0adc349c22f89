use crate::input::{Data, Input};
use crate::report::Report;
use crate::series::{self, Series};
use crate::session::Session;
use crate::values::{self, choice};
use crate::{plots, usage};
use anyhow::Result;
use fracops::{FixedWindow, FracDiff, Method};
use fts_core::maybe::Maybe;
use longmem_est::{Adf, SmallestD};
use std::path::PathBuf;

#[derive(Debug, Clone, Copy)]
enum Order {
    Given(f64),
    Auto,
}

/// Apply the fractional difference (1-L)^d or its inverse, and write the series
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  fts diff data/nile_minima.csv --d 0.4 --demean -o shocks.csv\n  fts diff data/sp500.csv -c close --log --d auto -o features.csv"
)]
pub(crate) struct Options {
    /// The order, or auto for the smallest whose difference passes the ADF test
    #[arg(long, value_parser = |text: &str| if text == "auto" { Ok(Order::Auto) } else { values::number(text).map(Order::Given) })]
    d: Order,
    /// Undo a difference of this order
    #[arg(long)]
    inverse: bool,
    /// Subtract the sample mean first; otherwise nothing is subtracted
    #[arg(long, conflicts_with_all = ["inverse", "mean", "window"])]
    demean: bool,
    /// Subtract this value first, or with --inverse add it back
    #[arg(long, value_parser = values::number, conflicts_with = "window")]
    mean: Option<f64>,
    /// Use only this many weights
    #[arg(long, value_name = "N", group = "window")]
    width: Option<usize>,
    /// Use only the weights down to this size, such as 1e-4
    #[arg(long, value_name = "SIZE", group = "window", value_parser = values::number)]
    threshold: Option<f64>,
    /// The algorithm; all give the same result
    #[arg(long, value_parser = choice::<Method>(), conflicts_with = "window")]
    method: Option<Method>,
    /// With --d auto: the orders searched [default: 0,1]
    #[arg(long, value_name = "LO,HI", value_parser = values::range)]
    d_range: Option<(f64, f64)>,
    /// With --d auto: the level of the test [default: 0.05]
    #[arg(long, value_name = "P", value_parser = values::number)]
    level: Option<f64>,
    /// With --d auto: the most lags in the test
    #[arg(long, value_name = "K")]
    max_lags: Option<usize>,
    /// Draw the result
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
}

impl Options {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        let is_fixed = self.inverse
            || self.demean
            || self.mean.is_some()
            || self.width.is_some()
            || self.threshold.is_some();
        match self.d {
            Order::Auto if is_fixed => {
                return Err(usage(
                    "--d auto chooses the whole filter, so it takes no --inverse, --demean, --mean, --width or --threshold",
                ));
            }
            Order::Given(_)
                if self.d_range.is_some() || self.level.is_some() || self.max_lags.is_some() =>
            {
                return Err(usage("--d-range, --level and --max-lags are for --d auto"));
            }
            _ => session.claim(self.plot.as_deref())?,
        }
        let data = self.input.each(session)?;
        let each = self.input.over_columns(session, &data.names(), |session, column| {
            self.filter(session, &data, column)
        })?;
        let (filtered, reports): (Vec<_>, Vec<_>) = each
            .into_iter()
            .map(|(name, (values, report))| ((name.clone(), values), (name, report)))
            .unzip();
        let columns = Vec::from_iter(
            filtered.iter().map(|(name, values)| Series { name: name.clone(), values }),
        );
        session.plot(self.plot.as_deref(), || {
            let title = if self.inverse {
                "Inverse fractional difference"
            } else {
                "Fractional difference"
            };
            Ok(plots::lines(
                title,
                |row| data.position(row),
                columns.iter().map(|series| (series.name.as_str(), series.values)),
            )
            .x_label(data.axis_name()))
        })?;
        data.with_times(&columns, |times| {
            series::show(session, times, &columns, Report::list("results", "column", reports))
        })
    }

    fn filter(
        &self,
        session: &mut Session,
        data: &Data,
        column: usize,
    ) -> Result<(Vec<f64>, Report)> {
        let (name, x, mut remaining_d) = (data.names()[column], data.values(column), None);
        let filter = match self.d {
            Order::Auto => {
                let search = SmallestD::new()
                    .adf(Adf::new().maybe(self.max_lags, Adf::max_lags))
                    .maybe(self.level, SmallestD::level);
                let fit = search.maybe_pair(self.d_range, SmallestD::d_range).fit(x)?;
                let (d, mean, p_value) = (fit.d(), fit.filter().subtracted(), fit.test().p_value());
                session.tell(format_args!("{name}: d = {d} is the smallest that passes the ADF test (p = {p_value:.4}); --d {d} --mean {mean} is the same filter"));
                fit.warnings().iter().for_each(|warning| {
                    session.warn(
                        warning.code(),
                        format_args!("{name}: {}", data.reword(&warning.to_string(), 0)),
                    )
                });
                remaining_d = fit.remaining_d();
                fit.filter()
            }
            Order::Given(d) => {
                let window = self
                    .width
                    .map(|width| FixedWindow::by_width(d, width))
                    .or(self.threshold.map(|size| FixedWindow::by_threshold(d, size)));
                if let Some(window) = window.transpose().map_err(usage)? {
                    let values = if self.inverse { window.invert(x)? } else { window.apply(x)? };
                    session.note(format_args!(
                        "{name}: the window has {} weights, so the first {} values are a warm-up",
                        window.width(),
                        window.warm_up()
                    ));
                    if let Some(warning) = window.warning(x.len(), 0) {
                        session.warn(warning.code(), format_args!("{name}: {warning}"));
                    }
                    return Ok((
                        values,
                        Report::default()
                            .key("d", d)
                            .key("mean", 0.0)
                            .key("width", window.width())
                            .key("remaining_d", remaining_d),
                    ));
                }
                let filter = FracDiff::new(d).map_err(usage)?.maybe(self.mean, FracDiff::mean);
                if self.demean { filter.demean(x)? } else { filter }
            }
        };
        if self.demean {
            session.note(format_args!(
                "{name}: subtracted the mean; --inverse --mean {} restores it",
                filter.subtracted()
            ));
        }
        let filter = filter.maybe(self.method, FracDiff::method);
        let values = if self.inverse { filter.invert(x)? } else { filter.apply(x)? };
        Ok((
            values,
            Report::default()
                .key("d", filter.d())
                .key("mean", filter.subtracted())
                .key("width", None::<usize>)
                .key("remaining_d", remaining_d),
        ))
    }
}
