//! Tables 3 and 4: the memory of the high, the low and the range.

use super::add_row;
use super::indices::samples;
use crate::papers::{Context, Output};
use anyhow::Result;
use longmem_est::{Bandwidth, Gph, MemoryFit, Selection, TwoStepElw};

pub(super) const POWERS: [f64; 2] = [0.5, 0.6];

pub(super) fn elw(context: &Context) -> Result<Output> {
    let estimator = TwoStepElw::new().selection(Selection::Downhill);
    table(context, |x, bandwidth, trend| estimator.bandwidth(bandwidth).trend(trend).fit(x))
}

pub(super) fn gph(context: &Context) -> Result<Output> {
    table(context, |x, bandwidth, trend| Gph::new().bandwidth(bandwidth).trend(trend).fit(x))
}

/// The columns that Tables 3 to 5 begin with, and their values.
pub(super) const SIZE_COLUMNS: [&str; 3] = ["T", "T^0.5", "T^0.6"];

pub(super) fn sizes(n: usize) -> Result<Vec<f64>> {
    let [narrow, wide] = POWERS.map(|power| Bandwidth::Power(power).count(n));
    Ok(vec![n as f64, narrow? as f64, wide? as f64])
}

pub(super) fn at_each_power(names: &[&str]) -> Vec<String> {
    let at = |power| names.iter().map(move |name| format!("{name}, m = T^{power}"));
    POWERS.into_iter().flat_map(at).collect()
}

fn table(
    context: &Context,
    estimate: impl Fn(&[f64], Bandwidth, usize) -> Result<MemoryFit, longmem_est::Error>,
) -> Result<Output> {
    let mut output = Output::default();
    let columns =
        [SIZE_COLUMNS.map(String::from).to_vec(), at_each_power(&["d_H", "d_L", "d_R", "s.e."])]
            .concat();
    for sample in samples(context)? {
        add_row(&mut output, &sample.label, &columns, &sample.prices, |prices| {
            let mut values = sizes(prices.len())?;
            for bandwidth in POWERS.map(Bandwidth::Power) {
                let [high, low, range] =
                    [&prices.high, &prices.low, &prices.range()].map(|x| estimate(x, bandwidth, 0));
                let range = range?;
                values.extend([high?.d(), low?.d(), range.d(), range.se()]);
            }
            Ok(values)
        })?;
        if sample.is_trend_stationary() {
            let row = format!("{} detrended", sample.label);
            add_row(
                &mut output,
                &row,
                &at_each_power(&["d_H", "d_L"]),
                &sample.prices,
                |prices| {
                    let cases = POWERS
                        .into_iter()
                        .flat_map(|power| [(power, &prices.high), (power, &prices.low)]);
                    cases
                        .map(|(power, x)| Ok(estimate(x, Bandwidth::Power(power), 1)?.d()))
                        .collect()
                },
            )?;
        }
    }
    Ok(output)
}
