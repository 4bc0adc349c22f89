//! Tables 7 to 10: the FCVAR of the high and the low.

use super::add_row;
use super::indices::{BOOM, CRISIS, FTSE, INDICES, PERIODS, PX, Prices, SP500, Sample, samples};
use super::memory::POWERS;
use crate::papers::{Context, Output};
use anyhow::{Result, anyhow};
use fcvar::ndarray::{Array2, array};
use fcvar::{BetaUncertainty, Fcvar, FcvarFit, LikelihoodRatio};
use longmem_est::{Bandwidth, Gph, Selection, TwoStepElw};

/// The thesis's initial values, by index and period.
const INITIAL: [[usize; 3]; 5] =
    [[70, 80, 60], [80, 70, 30], [60, 50, 80], [80, 60, 60], [80, 60, 60]];
const ADJUSTMENTS: [&str; 6] =
    ["alpha_H", "alpha_L", "gamma_11", "gamma_12", "gamma_21", "gamma_22"];

fn free(sample: &Sample) -> Fcvar {
    let index = INDICES.iter().position(|&index| index == sample.index).expect("one of the five");
    let period =
        PERIODS.iter().position(|period| *period == sample.period).expect("one of the three");
    Fcvar::new()
        .initial(INITIAL[index][period])
        .deterministic(fcvar::Deterministic::None)
        .beta_uncertainty(BetaUncertainty::Ignored)
}

fn spread(sample: &Sample) -> Fcvar {
    free(sample).known_beta(array![[1.0], [-1.0]])
}

/// Where the thesis's optimiser failed, it imposed d = 1.
fn is_forced(sample: &Sample) -> bool {
    [(SP500, BOOM), (FTSE, BOOM), (PX, CRISIS)].contains(&(sample.index, sample.period.clone()))
}

fn as_printed(sample: &Sample) -> Fcvar {
    if is_forced(sample) { spread(sample).fix_d(1.0) } else { spread(sample) }
}

/// Our DAX file ends on a holiday with no range. Dropping that day gives the thesis's length.
fn trading_days(prices: &Prices) -> Array2<f64> {
    let last = prices.len() - 1;
    prices.rows(0..last + usize::from(prices.high[last] > prices.low[last])).matrix()
}

fn fit(settings: &Fcvar, prices: &Prices) -> Result<FcvarFit> {
    Ok(settings.fit(trading_days(prices).view())?)
}

fn adjustments(fit: &FcvarFit) -> Vec<f64> {
    fit.model().alpha().iter().chain(&fit.model().gamma()[0]).copied().collect()
}

pub(super) fn rank_tests(context: &Context) -> Result<Output> {
    let mut output = Output::default();
    let at = |rank| ["d", "b", "LR", "critical value"].map(|name| format!("{name}, rank {rank}"));
    // Full rank has no test, so only its d and b are shown.
    let columns = [&["initial values".to_owned()][..], &at(0), &at(1), &at(2)[..2]].concat();
    for sample in samples(context)? {
        add_row(&mut output, &sample.label, &columns, &sample.prices, |prices| {
            let days = trading_days(prices);
            let tests = free(&sample).rank_tests(days.view())?;
            let mut values = vec![(days.nrows() - tests.rows()[0].fit().n()) as f64];
            for (rank, row) in tests.rows().iter().enumerate() {
                values.extend([row.fit().d(), row.fit().b()]);
                if let Some(lr) = row.lr() {
                    // The thesis prints this one critical value at 1%.
                    let level = if (sample.index, &sample.period, rank) == (PX, &BOOM, 1) {
                        0.01
                    } else {
                        0.05
                    };
                    let law = row.distribution().map_err(|reason| anyhow!(reason))?;
                    values.extend([lr, law.critical_value(level)?]);
                }
            }
            Ok(values)
        })?;
    }
    Ok(output)
}

pub(super) fn unrestricted(context: &Context) -> Result<Output> {
    let mut output = Output::default();
    let names = ["d", "b"].into_iter().chain(ADJUSTMENTS);
    let mut columns: Vec<String> =
        names.flat_map(|name| [name.into(), format!("s.e. of {name}")]).collect();
    columns.extend(["beta_L", "stable"].map(String::from));
    for sample in samples(context)? {
        add_row(&mut output, &sample.label, &columns, &sample.prices, |prices| {
            let fit = fit(&free(&sample), prices)?;
            let se = fit.se();
            let errors = [se.d(), se.b()]
                .into_iter()
                .chain(se.alpha().into_iter().chain(&se.gamma()[0]).copied());
            let mut values = Vec::new();
            for (value, se) in [fit.d(), fit.b()].into_iter().chain(adjustments(&fit)).zip(errors) {
                values.extend([value, se.unwrap_or(f64::NAN)]);
            }
            values.extend([fit.model().beta()[[1, 0]], fit.roots().is_stable().into()]);
            Ok(values)
        })?;
    }
    Ok(output)
}

pub(super) fn restricted(context: &Context) -> Result<Output> {
    let mut output = Output::default();
    let columns = [&["d", "b"][..], &ADJUSTMENTS, &["stable", "LR against Table 8"]].concat();
    for sample in samples(context)? {
        let mut rows = vec![(sample.label.clone(), as_printed(&sample))];
        rows.extend(
            is_forced(&sample).then(|| (format!("{}, d free", sample.label), spread(&sample))),
        );
        for (row, settings) in rows {
            add_row(&mut output, &row, &columns, &sample.prices, |prices| {
                let [spread, free] = [fit(&settings, prices)?, fit(&free(&sample), prices)?];
                let checks = [
                    spread.roots().is_stable().into(),
                    LikelihoodRatio::new(&spread, &free)?.statistic(),
                ];
                Ok([&[spread.d(), spread.b()][..], &adjustments(&spread), &checks].concat())
            })?;
        }
    }
    Ok(output)
}

pub(super) fn orders_of_the_range(context: &Context) -> Result<Output> {
    let mut output = Output::default();
    let at_powers = |name| POWERS.map(|power| format!("{name}, m = T^{power}"));
    let columns =
        [at_powers("GPH"), at_powers("ELW"), ["FCVAR, R".into(), "FCVAR, NR".into()]].concat();
    for sample in samples(context)? {
        add_row(&mut output, &sample.label, &columns, &sample.prices, |prices| {
            let (range, mut values) = (prices.range(), vec![0.0; 4]);
            for (k, bandwidth) in POWERS.map(Bandwidth::Power).into_iter().enumerate() {
                values[k] = Gph::new().bandwidth(bandwidth).fit(&range)?.d();
                let elw = TwoStepElw::new().bandwidth(bandwidth).selection(Selection::Downhill);
                values[2 + k] = elw.fit(&range)?.d();
            }
            for settings in [as_printed(&sample), free(&sample)] {
                values.push(fit(&settings, prices).map(|fit| fit.d() - fit.b())?);
            }
            Ok(values)
        })?;
    }
    Ok(output)
}
