//! The part of the page with a series' ARFIMA, its forecasts and their backtest.

use super::series::Parts;
use super::{Column, doubts, p_value};
use crate::plots;
use fts_core::format::number;
use fts_report::{Cell, Error, Page, Plot, Series, Table};
use fts_study::forecaster;
use longmem_est::BacktestResult;

/// Each model's error at each horizon.
fn errors(backtest: &BacktestResult) -> Plot {
    let own = backtest.models()[0].rmse();
    let plot = Plot::new("Error over the ARFIMA's")
        .x_label("rows ahead")
        .y_label("ratio of root mean squared errors");
    backtest.models().iter().fold(plot, |plot, model| {
        let ratios =
            model.rmse().iter().zip(own).zip(1..).filter_map(|((theirs, ours), ahead)| {
                Some((f64::from(ahead), (*theirs)? / (*ours)?))
            });
        // A hopeless rival would flatten the others.
        let points = Vec::from_iter(ratios.filter(|point| point.1 < 3.0));
        if points.len() < 2 {
            plot
        } else {
            plot.series(Series::line(forecaster(model.name()), points))
        }
    })
}

fn scores(backtest: &BacktestResult) -> Table {
    let last = backtest.models()[0].rmse().len() - 1;
    let mut table = Table::new([
        "forecast".into(),
        "error, 1 ahead".into(),
        "p-value".into(),
        format!("{} ahead", last + 1),
        "p-value".into(),
    ]);
    for model in backtest.models() {
        let cells = [0, last].into_iter().flat_map(|at| {
            [model.rmse()[at].map(number), model.p_value().get(at).copied().flatten().map(p_value)]
        });
        table.row(
            [Cell::new(forecaster(model.name()))]
                .into_iter()
                .chain(cells.map(|text| Cell::new(text.unwrap_or_default()))),
        );
    }
    table
}

impl Parts<'_> {
    pub(super) fn model(&self, page: &mut Page) -> Result<(), Error> {
        let Column { times, report, .. } = self.column;
        self.heading(page, "The ARFIMA and its forecasts");
        let model = match report.model() {
            Ok(model) => model,
            Err(reason) => {
                page.paragraph(&format!("No ARFIMA could be fitted: {reason}."));
                return Ok(());
            }
        };
        let (fit, mean) = (&model.fit, model.forecast.mean());
        let sample = if model.skipped == 0 {
            String::new()
        } else {
            format!(
                " It is fitted to the last {} values, so cut the data to those for the command.",
                report.data().len() - model.skipped
            )
        };
        page.paragraph(&format!(
            "BIC chooses an ARFIMA({}, d, {}) with d = {:.2}. It describes every frequency, so its d may differ from those above.{sample}",
            fit.model().ar().len(),
            fit.model().ma().len(),
            fit.d()
        ));
        if model.has_season_apart {
            page.paragraph("The seasonal means were removed first, and put back into the forecasts. The command below fits them with the rest, which is slower and changes the numbers a little. Its backtest is also fairer, since this one knows the means of the whole sample.");
        }
        // The fit counts its rows among the gaps, and from its own start.
        let is_aligned = fit.data().len() == report.data().len();
        let reword = |text: &str| if is_aligned { times.dated(text) } else { text.into() };
        doubts(page, fit.warnings(), reword);

        let ahead = Vec::from_iter(
            mean.iter().copied().zip(model.forecast.intervals(0.95).unwrap_or_default()),
        );
        let mut drawn = vec![plots::with_forecast(
            Plot::new("Forecasts, with their 95% band"),
            *times,
            "",
            0,
            (report.data(), &ahead),
        )];
        drawn.extend(model.backtest.iter().map(errors).filter(|plot| plot.to_svg().is_ok()));
        page.figure("The band takes the parameters as known. A rival above 1 forecasts worse than the ARFIMA.", &drawn)?;
        let mut flags = vec![("select", "bic".into()), ("forecast", mean.len().to_string())];
        match &model.backtest {
            Ok(backtest) => {
                let origins = backtest.origins().len();
                page.paragraph(&format!(
                    "Each of the last {origins} rows was forecast from those before it. The orders and coefficients were estimated before the first of them. \
                     The errors are root mean squares, and a small p-value says that a rival's differs from the ARFIMA's."
                ));
                page.table(&scores(backtest));
                flags.push(("backtest", origins.to_string()));
            }
            Err(reason) => _ = page.paragraph(&format!("There is no backtest: {reason}.")),
        }
        let line = |((mean, interval), step): (&(f64, fts_core::Interval), usize)| {
            format!(
                "{step:>5} {:>12} {:>12} {:>12}\n",
                number(*mean),
                number(interval.lower()),
                number(interval.upper())
            )
        };
        let forecasts = format!(
            "ahead         mean    lower 95%    upper 95%\n{}",
            String::from_iter(ahead.iter().zip(1..).map(line))
        );
        page.folded("The forecasts as numbers", &forecasts)
            .folded("The fit in full", &reword(&fit.to_string()));
        page.commands([self.call("arfima", &flags)]);
        Ok(())
    }
}
