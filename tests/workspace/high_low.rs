//! `fts-range` on the S&P 500, against R's FCVAR and the thesis.

use crate::cases::{cases, numbers};
use fts_range::RangeStudy;

#[test]
fn one_call_gives_the_analysis_of_the_sp500() {
    let fits = cases("fcvar_fits", 64);
    let [free, spread] = ["sp500_2003-2012_r1", "sp500_2003-2012_beta"]
        .map(|id| fits.iter().find(|case| case.id == id).unwrap());
    let study = RangeStudy::new().initial(70).horizon(5);
    let fit = study.fit(&free.column("high"), &free.column("low")).unwrap();
    free.check(&[fit.free_fit().loglik()], &free.expected["loglik"], 1e-5);
    spread.check(&[fit.spread_test().statistic()], &spread.expected["lr_test"]["LR"], 4e-5);
    let high = numbers(&free.expected["forecast_5"][4])[0].exp();
    assert!((fit.forecast().high()[4].median / high - 1.0).abs() < 1e-6);
    // Table 10 of Dvořáková (2014).
    let range = fit.range();
    for (ours, printed) in
        [(fit.range_order(), 0.696), (range.elw[1].d(), 0.622), (range.gph[0].d(), 0.765)]
    {
        assert!((ours - printed).abs() < 1e-3);
    }
    let conclusions = fit.conclusions().join(" ");
    assert!(
        conclusions.contains("not stationary") && conclusions.contains("both methods find rank 1")
    );
}
