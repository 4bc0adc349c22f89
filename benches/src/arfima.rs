//! Exact ARFIMA fits, beside R's approximate ones.

use crate::measure::{around, duration, heading, race, row, versus};
use crate::{Outcome, peers};
use longmem_est::{Arfima, Backtest, Criterion, Missing};
use std::hint::black_box;

const SIZES: [usize; 6] = [250, 1000, 2517, 10_000, 100_000, 1_000_000];

fn series(n: usize) -> Result<Vec<f64>, fbm_sim::Error> {
    fbm_sim::Arfima::new(0.3)?.ar(&[0.4]).ma(&[0.2]).plan(n)?.sample(&mut fbm_sim::stream(1, 0))
}

pub(crate) fn fits() -> Outcome {
    let order = |order: usize| Arfima::new().ar(order).ma(order);
    let contests = [
        ("(1, d, 1)", order(1), "fracdiff::fracdiff(x, nar = 1, nma = 1)", 6),
        ("(2, d, 2)", order(2), "fracdiff::fracdiff(x, nar = 2, nma = 2)", 5),
        ("orders by BIC", order(2).select(Criterion::Bic), "forecast::arfima(x)", 4),
    ];
    for (name, settings, call, sizes) in contests {
        let title = format!("Exact ARFIMA, {name}, with standard errors");
        heading(&title, &["n", "longmem-est", "with the profile", "heap", &format!("R `{call}`")]);
        for n in &SIZES[..sizes] {
            let x = series(*n)?;
            let fit = || settings.fit(&x).expect("a usable series");
            let heap = allocation_counter::measure(|| drop(fit())).bytes_max as f64;
            let (ours, r) = around(&mut || drop(black_box(fit())), || peers::time_in_r(call, &x));
            let [profiled] = race([&mut || _ = black_box(fit().restricted().is_some())]);
            let heap = format!("{:.1} MB", heap / 1e6);
            row(&[n.to_string(), duration(ours), duration(profiled), heap, versus(r?, ours)]);
        }
    }

    let columns =
        ["n", "5 gaps", "2 rows in 7 missing", "season of 12", "backtest of n / 5, 12 ahead"];
    heading("Exact ARFIMA(1, d, 1) on harder data", &columns);
    for n in [250, 2517, 25_000] {
        let (x, settings) = (series(n)?, order(1).missing(Missing::Keep));
        let blank = |is_gap: &dyn Fn(usize) -> bool| {
            Vec::from_iter((0..n).map(|t| if is_gap(t) { f64::NAN } else { x[t] }))
        };
        let (few, many) = (blank(&|t| t % (n / 5) == 9 && t < n - 10), blank(&|t| t % 7 > 4));
        let (fit, backtest) = (settings.fit(&x)?, Backtest::new(n / 5).horizon(12));
        let times = race([
            &mut || drop(black_box(settings.fit(&few))),
            &mut || drop(black_box(settings.fit(&many))),
            &mut || drop(black_box(settings.season(12.0).fit(&x))),
            &mut || drop(black_box(fit.backtest(backtest))),
        ]);
        row(&Vec::from_iter([n.to_string()].into_iter().chain(times.map(duration))));
    }
    Ok(())
}
