//! Tables 5 and 6: Nielsen and Shimotsu's procedures on the high and the low.

use super::add_row;
use super::indices::samples;
use super::memory::{POWERS, SIZE_COLUMNS, at_each_power, sizes};
use crate::papers::{Context, Output};
use anyhow::{Context as _, Result};
use longmem_est::{Bandwidth, CointegrationRank, EqualD, Orders, Selection};

const THRESHOLD_POWERS: [f64; 2] = [-0.45, -0.05];

pub(super) fn equal_orders(context: &Context) -> Result<Output> {
    let mut output = Output::default();
    let columns = [SIZE_COLUMNS.map(String::from).to_vec(), at_each_power(&["T0"])].concat();
    for sample in samples(context)? {
        add_row(&mut output, &sample.label, &columns, &sample.prices, |prices| {
            let mut values = sizes(prices.len())?;
            for power in POWERS {
                let settings =
                    EqualD::new().bandwidth(Bandwidth::Power(power)).selection(Selection::Downhill);
                values.push(settings.test(prices.matrix().view())?.statistic());
            }
            Ok(values)
        })?;
    }
    Ok(output)
}

pub(super) fn rank(context: &Context) -> Result<Output> {
    let mut output = Output::default();
    let mut columns =
        ["mean d", "eigenvalue 1 x 10^4", "eigenvalue 2 x 10^4"].map(String::from).to_vec();
    for power in THRESHOLD_POWERS {
        columns.extend(["L(0)", "L(1)", "rank"].map(|name| format!("{name}, v = m1^{power}")));
    }
    let settings = CointegrationRank::new()
        .bandwidth(Bandwidth::Power(0.6))
        .orders(Orders::Own)
        .selection(Selection::Downhill);
    for sample in samples(context)? {
        add_row(&mut output, &sample.label, &columns, &sample.prices, |prices| {
            let [strict, lenient] = THRESHOLD_POWERS
                .map(|power| settings.threshold_power(power).fit(prices.matrix().view()));
            let fits = [strict?, lenient?];
            let eigenvalues = fits[0].long_run().g_eigenvalues().context("G has no eigenvalues")?;
            let mut values =
                vec![fits[0].long_run().mean_d(), 1e4 * eigenvalues[0], 1e4 * eigenvalues[1]];
            for fit in fits {
                values.extend(fit.losses().into_iter().chain([fit.rank() as f64]));
            }
            Ok(values)
        })?;
    }
    Ok(output)
}
