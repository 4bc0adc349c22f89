//! Tables 1 and 2: the ADF and KPSS tests.

use super::add_row;
use super::indices::{BOOM, CRISIS, SP500, Sample, samples};
use crate::papers::{Context, Output};
use anyhow::Result;
use longmem_est::{Adf, Deterministic, Kpss, LagSample, PValues};

/// Table 1 splits every index after this many days, the length of the DAX's first period.
const FIRST_PERIOD_DAYS: usize = 1274;

/// The deterministic terms for the prices. Differences and the range take a constant alone.
fn price_terms(sample: &Sample) -> Deterministic {
    let trends = sample.is_trend_stationary() || (sample.index == SP500 && sample.period == BOOM);
    if trends { Deterministic::Trend } else { Deterministic::Constant }
}

pub(super) fn adf(context: &Context) -> Result<Output> {
    let mut output = Output::default();
    let settings =
        Adf::new().max_lags(12).lag_sample(LagSample::Longest).p_values(PValues::Tabulated);
    for sample in samples(context)? {
        let prices = sample.index.load(context)?.map(|whole| match &sample.period {
            period if *period == BOOM => whole.rows(0..FIRST_PERIOD_DAYS),
            period if *period == CRISIS => whole.rows(FIRST_PERIOD_DAYS..whole.len()),
            _ => whole,
        });
        let mut columns = vec![
            "ADF_H level",
            "ADF_H first differences",
            "ADF_L level",
            "ADF_L first differences",
            "ADF_R level",
        ];
        // The thesis does not difference the series that already reject.
        columns.retain(|column| !(sample.is_trend_stationary() && column.ends_with("differences")));
        add_row(&mut output, &sample.label, &columns, &prices, |prices| {
            let mut values = Vec::new();
            for x in [&prices.high, &prices.low] {
                values.push(settings.deterministic(price_terms(&sample)).test(x)?.p_value());
                if !sample.is_trend_stationary() {
                    values.push(settings.test(&fracops::diff(x, 1.0)?[1..])?.p_value());
                }
            }
            values.push(settings.test(&prices.range())?.p_value());
            Ok(values)
        })?;
    }
    Ok(output)
}

pub(super) fn kpss(context: &Context) -> Result<Output> {
    let mut output = Output::default();
    let columns =
        ["H", "L", "R"].map(|name| ["short", "long"].map(|lag| format!("KPSS_{name} {lag} lag")));
    for sample in samples(context)? {
        add_row(&mut output, &sample.label, columns.as_flattened(), &sample.prices, |prices| {
            let (terms, mut values) = (price_terms(&sample), Vec::new());
            for (x, terms) in [
                (&prices.high, terms),
                (&prices.low, terms),
                (&prices.range(), Deterministic::Constant),
            ] {
                for factor in [3.0 / 13.0, 10.0 / 14.0] {
                    let lags = (factor * (x.len() as f64).sqrt()).round() as usize;
                    values.push(
                        Kpss::new()
                            .deterministic(terms)
                            .lags(lags)
                            .p_values(PValues::Tabulated)
                            .test(x)?
                            .p_value(),
                    );
                }
            }
            Ok(values)
        })?;
    }
    Ok(output)
}
