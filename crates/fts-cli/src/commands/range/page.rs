//! The report of `fts range`.

use super::Period;
use crate::input::Data;
use crate::plots;
use anyhow::Result;
use fcvar::FcvarFit;
use fts_core::format::or_dash;
use fts_range::{BANDWIDTH_POWERS, Prediction, RangeFit};
use fts_report::{Cell, Page, Plot, Table, Tone};
use longmem_est::Memory;

pub(super) fn build(
    file: &str,
    data: &Data,
    periods: &[Period],
    file_warnings: &[crate::report::Warning],
) -> Result<Page> {
    let mut page = Page::new(format!("Daily highs and lows: {file}"));
    let names = data.names();
    page.paragraph(&format!(
        "The columns “{}” and “{}”, analysed as in Dvořáková (2014). The range is ln(high) − ln(low), a measure of each day's volatility. \
         An order of 0 means short memory, 1 a random walk, and from 0.5 a series is not stationary.",
        names[0], names[1]
    ));
    for period in periods {
        let heading = format!("{}, {} days", period.name, period.rows.len());
        page.finding(&heading, &period.fit.conclusions().join(" "));
    }
    let of_period = |period: &Period| {
        period
            .fit
            .warnings()
            .iter()
            .map(|(part, warning)| {
                data.reword(&format!("{}, {part}: {warning}.", period.name), period.rows.start)
            })
            .collect::<Vec<_>>()
    };
    let warnings: Vec<String> = file_warnings
        .iter()
        .map(|warning| format!("The file: {}.", warning.message))
        .chain(periods.iter().flat_map(of_period))
        .collect();
    if !warnings.is_empty() {
        page.subsection("Reasons for doubt").notes(warnings);
    }
    the_data(&mut page, data, periods)?;
    memory(&mut page, periods)?;
    cointegration(&mut page, periods)?;
    forecasts(&mut page, data, &periods[0].fit)?;
    page.section("How the file was read").notes([data.0.notes(), data.0.changes()].concat());
    Ok(page)
}

/// A table with some rows for each period.
fn by_period(
    periods: &[Period],
    header: &[&str],
    rows: impl Fn(&RangeFit) -> Vec<Vec<Cell>>,
) -> Table {
    let mut table = Table::new(["period"].iter().chain(header).copied());
    for period in periods {
        for (index, cells) in rows(&period.fit).into_iter().enumerate() {
            table.row(
                [Cell::new(if index == 0 { period.name.as_str() } else { "" })]
                    .into_iter()
                    .chain(cells),
            );
        }
    }
    table
}

fn p_value(value: Option<f64>) -> Cell {
    let cell = Cell::new(value.map_or("-".into(), fts_pages::report::p_value));
    cell.tone(if value.is_some_and(|value| value < 0.05) { Tone::Aside } else { Tone::Plain })
}

fn estimate(value: f64, se: Option<f64>) -> Cell {
    Cell::new(se.map_or(format!("{value:.3}"), |se| format!("{value:.3} ({se:.3})")))
}

fn the_data(page: &mut Page, data: &Data, periods: &[Period]) -> Result<()> {
    let volatility: Vec<f64> =
        periods[0].fit.prices().daily_volatility().iter().map(|sd| 100.0 * sd).collect();
    let prices = plots::lines(
        "Prices",
        |row| data.position(row),
        data.names().into_iter().zip([data.values(0), data.values(1)]),
    );
    let volatility = plots::lines(
        "Parkinson's volatility",
        |row| data.position(row),
        [("", &volatility[..])].into_iter(),
    )
    .y_label("% a day");
    let marked = |plot: Plot| {
        periods.get(2).iter().fold(plot.x_label(data.axis_name()), |plot, later| {
            plot.x_mark(data.position(later.rows.start))
        })
    };
    page.section("The data").figure(
        "The prices, and each day's volatility by its range.",
        &[marked(prices), marked(volatility)],
    )?;

    let header = [
        "series",
        "ADF",
        "with a trend",
        "of differences",
        "KPSS",
        "with a trend",
        "of differences",
    ];
    let tests = by_period(periods, &header, |fit| {
        let row = |series: &fts_range::SeriesAnalysis| {
            let tests = [&series.adf, &series.kpss]
                .into_iter()
                .flat_map(|tests| [&tests.constant, &tests.trend, &tests.differences]);
            [Cell::new(series.name)]
                .into_iter()
                .chain(tests.map(|test| p_value(Some(test.p_value()))))
                .collect()
        };
        fit.series().iter().map(row).collect()
    });
    page.section("Unit roots").paragraph(
        "P-values, shaded below 5%. ADF tests for a unit root and KPSS for stationarity. When both reject, as they often do for the range, the order lies between 0 and 1.",
    );
    page.table(&tests);
    Ok(())
}

fn memory(page: &mut Page, periods: &[Period]) -> Result<()> {
    let names = ["ELW", "GPH"]
        .into_iter()
        .flat_map(|name| BANDWIDTH_POWERS.map(|power| format!("{name}, m = n^{power}")));
    let names: Vec<String> =
        ["series".into()].into_iter().chain(names).chain(["FCVAR".into()]).collect();
    let orders = by_period(periods, &names.iter().map(String::as_str).collect::<Vec<_>>(), |fit| {
        let by_fcvar = [fit.spread_fit().d(), fit.spread_fit().d(), fit.range_order()];
        let row = |(series, by_fcvar): (&fts_range::SeriesAnalysis, f64)| {
            let estimates =
                series.elw.iter().chain(&series.gph).map(|fit| estimate(fit.d(), Some(fit.se())));
            [Cell::new(series.name)]
                .into_iter()
                .chain(estimates)
                .chain([estimate(by_fcvar, None)])
                .collect()
        };
        fit.series().iter().zip(by_fcvar).map(row).collect()
    });
    page.section("Long memory").paragraph("The order of each series, with its standard error, by two-step exact local Whittle and by log-periodogram regression on m frequencies, and by the FCVAR whose relation is the range.");
    let whole = &periods[0].fit;
    let across = Memory::default().across_bandwidths(&whole.prices().range())?;
    let plots = [
        plots::autocorrelations("The range's autocorrelations", &whole.range().autocorrelations)?,
        plots::across_bandwidths(Plot::new("The range's order"), "", 0, &across),
    ];
    page.table(&orders).figure("Long memory shows as autocorrelations that fade slowly, and an order that holds across bandwidths.", &plots)?;
    Ok(())
}

fn coefficients(fit: &FcvarFit, name: &str) -> Vec<Cell> {
    let (model, se) = (fit.model(), fit.se());
    let values =
        [fit.d(), fit.b(), model.beta()[[1, 0]], model.alpha()[[0, 0]], model.alpha()[[1, 0]]];
    let errors = [se.d(), se.b(), se.beta()[[1, 0]], se.alpha()[[0, 0]], se.alpha()[[1, 0]]];
    let stable =
        if fit.roots().is_stable() { Cell::new("yes") } else { Cell::new("no").tone(Tone::Bad) };
    let estimates = values.into_iter().zip(errors).map(|(value, se)| estimate(value, se));
    [Cell::new(name)]
        .into_iter()
        .chain(estimates)
        .chain([Cell::new(format!("{:.2}", fit.loglik())), stable])
        .collect()
}

fn cointegration(page: &mut Page, periods: &[Period]) -> Result<()> {
    let header = ["T0, m = n^0.5", "p-value", "T0, m = n^0.6", "p-value", "eigenvalues", "rank"];
    let semiparametric = by_period(periods, &header, |fit| {
        let (tests, rank) = (
            fit.equal_d()
                .iter()
                .flat_map(|test| [estimate(test.statistic(), None), p_value(Some(test.p_value()))]),
            fit.semiparametric_rank(),
        );
        let eigenvalues = format!("{:.4}, {:.4}", rank.eigenvalues()[0], rank.eigenvalues()[1]);
        vec![tests.chain([eigenvalues, rank.rank().to_string()].map(Cell::new)).collect()]
    });
    page.section("Cointegration").paragraph("Nielsen and Shimotsu's test that the high and the low have one order, and their estimate of the rank.").table(&semiparametric);

    let ranks = by_period(
        periods,
        &["rank", "d", "b", "log-likelihood", "LR", "5% point", "p-value"],
        |fit| {
            let row = |(rank, row): (usize, &fcvar::RankRow)| {
                let critical =
                    row.distribution().ok().and_then(|law| law.critical_value(0.05).ok());
                let numbers = [
                    Some(row.fit().d()),
                    Some(row.fit().b()),
                    Some(row.fit().loglik()),
                    row.lr(),
                    critical,
                ]
                .map(|value| Cell::new(or_dash(value, 3)));
                [Cell::new(rank.to_string())]
                    .into_iter()
                    .chain(numbers)
                    .chain([p_value(row.p_value())])
                    .collect()
            };
            fit.rank_tests().rows().iter().enumerate().map(row).collect()
        },
    );
    page.paragraph("Johansen and Nielsen's test of each rank against full rank. The rank is the first that is not rejected.").table(&ranks);

    let header = [
        "beta",
        "d",
        "b",
        "beta of the low",
        "alpha of the high",
        "alpha of the low",
        "log-likelihood",
        "stable",
        "p-value",
    ];
    let fits = by_period(periods, &header, |fit| {
        let test = p_value(Some(fit.spread_regression().p_value()));
        vec![
            [coefficients(fit.free_fit(), "free"), vec![Cell::new("")]].concat(),
            [coefficients(fit.spread_fit(), "(1, −1)"), vec![test]].concat(),
        ]
    });
    page.section("The fractionally cointegrated VAR").paragraph(
        "The prices have order d and their relation d − b. Alpha says how each price responds to that relation. The p-value tests that the relation is the range, by a regression of the range on the price.",
    );
    let (whole, free) = (&periods[0].fit, periods[0].fit.free_fit());
    let plots = [
        plots::surface(free, &free.settings().surface(whole.prices().logs())?),
        plots::roots(free.roots()),
    ];
    page.table(&fits)
        .figure("The free model on all the days: its likelihood, and its roots.", &plots)?;
    for period in periods {
        let summaries =
            [period.fit.free_fit(), period.fit.spread_fit()].map(|fit| match fit.white_noise(12) {
                Ok(tests) => format!("{fit}\n{tests}"),
                Err(_) => fit.to_string(),
            });
        page.folded(&format!("Both fits in full, {}", period.name), &summaries.join("\n\n"));
    }
    Ok(())
}

fn forecasts(page: &mut Page, data: &Data, fit: &RangeFit) -> Result<()> {
    let (forecast, range) = (fit.forecast(), fit.prices().range());
    let all = [forecast.high(), forecast.low(), forecast.range()];
    let [high, low, ahead] =
        all.map(|days| days.iter().map(|day| (day.median, day.interval)).collect::<Vec<_>>());
    let prices = plots::with_forecast(
        Plot::new("Prices"),
        data,
        data.names()[0],
        0,
        (data.values(0), &high),
    );
    let plots = [
        plots::with_forecast(prices, data, data.names()[1], 1, (data.values(1), &low)),
        plots::with_forecast(Plot::new("Range"), data, "", 2, (&range, &ahead)),
    ];
    page.section("Forecasts").figure("From the free model on all the days, with 95% bands. They take the parameters as known and the errors as Gaussian.", &plots)?;

    let mut table = Table::new(["days ahead", "high", "low", "range"]);
    let decimals = (5.0 - low[0].0.log10().floor()).clamp(0.0, 12.0) as usize;
    let cell = |Prediction { median, interval, .. }: Prediction, decimals: usize| {
        Cell::new(format!(
            "{median:.decimals$} [{:.decimals$}, {:.decimals$}]",
            interval.lower(),
            interval.upper()
        ))
    };
    for day in 0..ahead.len() {
        table.row(
            [Cell::new((day + 1).to_string())].into_iter().chain(
                all.iter()
                    .zip([decimals, decimals, 4])
                    .map(|(days, decimals)| cell(days[day], decimals)),
            ),
        );
    }
    page.table(&table);
    Ok(())
}
