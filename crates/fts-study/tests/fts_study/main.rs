//! The report's rule and parts, on series whose nature is known.

mod designs;

use designs::{DESIGNS, Design};
use fts_study::longmem_est::{Arfima, Criterion, fbm_sim};
use fts_study::{Finding, JointReport, Report, Verdict};

fn noise(d: f64, n: usize, seed: u64) -> Vec<f64> {
    fbm_sim::Arfima::new(d).unwrap().plan(n).unwrap().sample(&mut fbm_sim::stream(seed, 0)).unwrap()
}

fn is_right_as_often_as_it_asks(design: &Design) {
    // These designs call for several ARFIMA fits in every draw.
    let draws = if design.0.contains("cycle") || design.0 == "FN(1.3)" { 30 } else { 300 };
    let right = design.findings(1000, draws).into_iter().filter(|&finding| finding == design.4);
    let (rate, wanted) = (right.count() as f64 / draws as f64, design.5 / 100.0);
    let se = (wanted * (1.0 - wanted) / draws as f64).sqrt();
    assert!(rate > wanted - 3.0 * se, "{}: {rate}", design.0);
}

#[test]
#[ignore = "a long Monte Carlo study"]
fn slow_long_memory_is_found() {
    DESIGNS.iter().filter(|it| it.4 == Finding::LongMemory).for_each(is_right_as_often_as_it_asks);
}

#[test]
#[ignore = "a long Monte Carlo study"]
fn slow_other_series_are_told_from_it() {
    DESIGNS.iter().filter(|it| it.4 != Finding::LongMemory).for_each(is_right_as_often_as_it_asks);
}

#[test]
fn outliers_jumps_and_a_season_with_gaps_are_found_and_undone() {
    let clean = noise(0.3, 1200, 1);
    let rows = Vec::from_iter((0..1200).filter(|row| row % 101 != 50));
    let mut x = Vec::from_iter(rows.iter().map(|&t| 1e6 + clean[t] + (t % 12) as f64 / 3.0));
    x[300] += 900.0;
    x[700..].iter_mut().for_each(|value| *value += 80.0);
    let verdict = Verdict::at(&x, &rows).unwrap();
    assert_eq!(
        (verdict.outliers(), verdict.jumps(), verdict.season()),
        (&[300][..], &[700][..], Some(12.0))
    );
    assert_eq!(verdict.finding(), Finding::LongMemory);
    assert!((verdict.fit().d() - Verdict::new(&clean).unwrap().fit().d()).abs() < 0.05);
}

#[test]
fn the_parts_are_those_of_the_calls_that_they_name() {
    let x = noise(0.3, 600, 2);
    let report = Report::new(&x).unwrap();
    assert_eq!(&report.verdict().settings().fit(&x).unwrap(), report.verdict().fit());
    let direct = Arfima::new().ar(2).ma(2).select(Criterion::Bic).fit(&x).unwrap();
    assert_eq!(report.model().as_ref().unwrap().forecast, direct.forecast(12).unwrap());
}

#[test]
fn a_common_trend_is_found_and_short_memory_gets_no_fcvar() {
    let (walk, gap, rows) = (noise(1.0, 800, 3), noise(0.1, 800, 4), Vec::from_iter(0..800));
    let pair = |common: f64| {
        ndarray::Array2::from_shape_fn((800, 2), |(t, at)| {
            if at == 0 { walk[t] } else { common * walk[t] + gap[t] }
        })
    };
    let joint = JointReport::at(pair(1.0).view(), &rows).unwrap();
    assert_eq!((joint.fcvar().unwrap().0, joint.rank().as_ref().unwrap().confirmed_rank()), (1, 1));
    assert!(
        JointReport::at(pair(0.0).view(), &rows).unwrap().equal_d().as_ref().unwrap().p_value()
            < 0.01
    );
    let white = noise(0.0, 800, 5);
    let mixed = ndarray::Array2::from_shape_fn((800, 2), |(t, at)| [walk[t], white[t]][at]);
    assert!(JointReport::at(mixed.view(), &rows).unwrap().fcvar().is_none());
}

#[test]
fn odd_series_give_an_error_or_a_finite_report() {
    let shapes: [fn(usize) -> f64; 7] = [
        |_| 1.0,
        |t| t as f64,
        |t| f64::from(t == 40),
        |t| f64::from(t > 40),
        |t| (t % 2) as f64,
        |t| 1e300 * (t as f64).powf(1.7).sin(),
        |t| if t == 9 { f64::NAN } else { t as f64 },
    ];
    for (shape, n) in shapes.into_iter().flat_map(|shape| [0, 49, 50, 200].map(|n| (shape, n))) {
        match Report::new(&Vec::from_iter((0..n).map(shape))) {
            Ok(report) => assert!(n >= 50 && !report.to_string().contains("NaN"), "{report}"),
            Err(error) => assert!(!error.to_string().is_empty()),
        }
    }
    assert!(Verdict::at(&noise(0.3, 100, 1), &[0; 100]).unwrap_err().to_string().contains("rows"));
}

#[test]
fn a_long_season_is_put_back_into_the_forecasts() {
    let wave = |t: usize| 50.0 * (t as f64 * std::f64::consts::TAU / 365.25).cos();
    let x = Vec::from_iter(noise(0.0, 2500, 6).iter().zip(0..).map(|(x, t)| x + wave(t)));
    let report = Report::new(&x).unwrap();
    let model = report.model().as_ref().unwrap();
    assert!(model.has_season_apart);
    for (mean, t) in model.forecast.mean().iter().zip(2500..) {
        // Each seasonal mean rests on six values or seven, so its standard error is about 0.4.
        assert!((mean - wave(t)).abs() < 2.0, "{mean} at {t}");
    }
}

#[test]
fn shifts_are_dated() {
    let level = |t: usize| [0.0, 2.0, -0.5, 1.5][t / 250];
    let x = Vec::from_iter(noise(0.0, 1000, 7).iter().zip(0..).map(|(x, t)| x + level(t)));
    let verdict = Verdict::new(&x).unwrap();
    assert_eq!((verdict.finding(), verdict.shifts().len()), (Finding::Spurious, 3));
    assert!(
        verdict
            .shifts()
            .iter()
            .zip([250, 500, 750])
            .all(|(row, true_row)| row.abs_diff(true_row) < 10)
    );
}

#[test]
fn a_long_gap_does_not_change_the_period() {
    let (white, rows) = (noise(0.0, 150, 8), Vec::from_iter((0..70).chain(75..150)));
    let value = |&t: &usize| white[t] + 5.0 * (t as f64 * std::f64::consts::FRAC_PI_6).sin();
    let verdict = Verdict::at(&Vec::from_iter(rows.iter().map(value)), &rows).unwrap();
    assert_eq!(verdict.season(), Some(12.0));
}

#[test]
fn logarithms_are_advised_for_growth_by_percentages_and_not_for_other_positive_series() {
    let advised = |d: f64, value: fn(f64, f64) -> f64| {
        let is_advised = |seed: &u64| {
            let x = noise(d, 400, *seed).into_iter().zip(0..).map(|(x, t)| value(x, f64::from(t)));
            let verdict = Verdict::new(&Vec::from_iter(x)).unwrap();
            verdict.warnings().iter().any(|warning| warning.code() == "take-logs")
        };
        (0..30).filter(is_advised).count()
    };
    let growth = [
        advised(1.0, |x, t| (0.006 * t + 0.01 * x).exp()),
        advised(0.0, |x, t| (0.006 * t + 0.05 * x).exp()),
    ];
    assert!(growth.iter().all(|&count| count >= 28), "{growth:?}");
    let others = [
        advised(1.0, |x, t| 40.0 + t + x),
        advised(0.3, |x, _| 6.0 + x),
        advised(0.0, |x, t| 5.0 + 0.1 * t + x),
    ];
    assert!(others.iter().all(|&count| count <= 1), "{others:?}");
}
