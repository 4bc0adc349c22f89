//! Bias, coverage, size and power, judged in Monte Carlo standard errors.

use crate::integrated;
use fbm_sim::{Arfima, Distribution, Fbm, Fgn, Plan, ProcessType};
use longmem_est::{
    Adf, Autocorrelations, Deterministic, Dfa, Gph, IntervalMethod, Kpss, LocalWhittle,
    ModifiedRescaledRange, MonteCarlo, Qu, RescaledRange, SeriesKind, Taper, TwoStepElw, Warning,
};

pub(crate) fn noise(d: f64, n: usize) -> Plan {
    Arfima::new(d).unwrap().mean(10.0).plan(n).unwrap()
}

/// Requires a share of `replications` to lie within four standard errors of `[low, high]`.
#[track_caller]
pub(crate) fn assert_share(outcomes: &Distribution, low: f64, high: f64, what: &str) {
    let error = |p: f64| 4.0 * (p * (1.0 - p) / outcomes.values().len() as f64).sqrt();
    let share = outcomes.mean().value();
    assert!(low - error(low) <= share && share <= high + error(high), "{what}: {share}");
}

#[test]
fn frequency_estimators_are_unbiased_and_cover_stationary_or_not() {
    let cases: [(&str, &[f64], crate::Estimator); 5] = [
        ("elw2", &[-0.3, 0.0, 0.4, 0.9, 1.3, 1.8], |x| TwoStepElw::new().fit(x)),
        ("lw", &[-0.2, 0.0, 0.4], |x| LocalWhittle::new().fit(x)),
        ("gph", &[-0.2, 0.0, 0.4], |x| Gph::new().fit(x)),
        ("hurvich-chen", &[0.3, 1.2], |x| LocalWhittle::new().taper(Taper::HurvichChen).fit(x)),
        ("kolmogorov", &[0.3], |x| LocalWhittle::new().taper(Taper::Kolmogorov).fit(x)),
    ];
    for (name, orders, estimate) in cases {
        for &d in orders {
            let outcome = |x: &[f64]| {
                let fit = estimate(x).unwrap();
                [(fit.d() - d) / fit.se(), f64::from(fit.interval().contains(d))]
            };
            let [z, covered] =
                noise(d, 8000).distributions(&MonteCarlo::new(300, 1), outcome).unwrap();
            assert!(
                z.mean().value().abs() < 4.0 * z.mean().se().unwrap(),
                "{name}, d = {d}: {}",
                z.mean()
            );
            assert_share(&covered, 0.95, 0.95, &format!("{name}, d = {d}"));
        }
    }
}

#[test]
fn white_noise_gives_d_near_zero_with_the_documented_coverage() {
    let outcome = |x: &[f64]| {
        let fit =
            LocalWhittle::new().bandwidth(89).interval(IntervalMethod::Asymptotic).fit(x).unwrap();
        assert!((fit.se() - 0.053).abs() < 1e-5);
        [fit.d(), f64::from(fit.interval().contains(0.0))]
    };
    let [d, covered] = noise(0.0, 1000).distributions(&MonteCarlo::new(1000, 2), outcome).unwrap();
    assert!(d.mean().value().abs() < 4.0 * d.mean().se().unwrap(), "{}", d.mean());
    assert_share(&covered, 0.92, 0.92, "coverage");
}

#[test]
fn noise_and_its_sum_have_one_hurst_exponent_once_the_kind_is_stated() {
    for (d, kind) in [(0.0, SeriesKind::Increments), (1.0, SeriesKind::Path)] {
        let x = integrated(4096, d, 9);
        for fit in
            [TwoStepElw::new().fit(&x), Dfa::new(kind).fit(&x), RescaledRange::new(kind).fit(&x)]
        {
            let fit = fit.unwrap();
            assert!((fit.d() - d).abs() < 3.0 * fit.se() && fit.se() < 0.05, "{fit}");
            assert!(
                (fit.hurst(kind) - 0.5).abs() < 3.0 * fit.se() && fit.warnings().is_empty(),
                "{fit}"
            );
        }
    }
    // The wrong kind is not clamped, and is warned of.
    let walk = integrated(4096, 1.0, 9);
    let mistaken = Dfa::new(SeriesKind::Increments).fit(&walk).unwrap();
    assert!(
        mistaken.hurst(SeriesKind::Increments) > 1.3
            && mistaken.to_string().contains("increments or a path")
    );
    assert!(matches!(
        RescaledRange::new(SeriesKind::Increments).fit(&walk).unwrap().warnings(),
        [Warning::DoubtfulAssumption { .. }]
    ));
}

#[test]
fn bootstrap_intervals_cover() {
    for hurst in [0.25, 0.85] {
        let outcome = |path: &[f64]| {
            // A seed of its own for each sample, so that the bootstraps' errors average out.
            let bootstrap = MonteCarlo::new(119, path[1].to_bits());
            let dfa = Dfa::new(SeriesKind::Path).monte_carlo(bootstrap.clone()).fit(path);
            let range = RescaledRange::new(SeriesKind::Path).monte_carlo(bootstrap).fit(path);
            [dfa, range].map(|fit| f64::from(fit.unwrap().interval().contains(hurst + 0.5)))
        };
        let plan = Fbm::new(hurst).unwrap().plan(400).unwrap();
        for covered in plan.distributions(&MonteCarlo::new(250, 3), outcome).unwrap() {
            assert_share(&covered, 0.95, 0.95, &format!("H = {hurst}"));
        }
    }
}

#[test]
fn the_corrected_rescaled_range_of_white_noise_has_its_limit_at_every_scale() {
    let x =
        Fgn::new(0.5).unwrap().plan(200_000).unwrap().sample(&mut fbm_sim::stream(4, 0)).unwrap();
    let settings = RescaledRange::new(SeriesKind::Increments)
        .scales(&[4, 9, 50])
        .monte_carlo(MonteCarlo::new(39, 0));
    let fit = settings.fit(&x).unwrap();
    let longmem_est::Estimator::RescaledRange { scaling, .. } = fit.estimator() else { panic!() };
    for (&scale, log) in scaling.scales().iter().zip(scaling.log_statistics()) {
        // One window's R/S varies by under a quarter of its mean.
        let se = 0.25 / (200_000.0 / scale as f64).sqrt();
        assert!((log - (std::f64::consts::FRAC_PI_2 * scale as f64).ln() / 2.0).abs() < 4.0 * se);
    }
}

#[test]
fn tests_hold_their_size() {
    let monte_carlo = MonteCarlo::new(2000, 5);
    let terms = [Deterministic::None, Deterministic::Constant, Deterministic::Trend];
    let centred = |d| Arfima::new(d).unwrap().process_type(ProcessType::II).plan(2000).unwrap();
    let rejects = |result: Result<longmem_est::TestResult, _>| {
        f64::from(result.map_err(|e: longmem_est::Error| e).unwrap().p_value() < 0.05)
    };
    let adf = centred(1.0).distributions(&monte_carlo, |x| {
        terms.map(|terms| rejects(Adf::new().deterministic(terms).test(x)))
    });
    let kpss = centred(0.0).distributions(&monte_carlo, |x| {
        terms.map(|terms| rejects(Kpss::new().deterministic(terms).test(x)))
    });
    let others = centred(0.0).distributions(&monte_carlo, |x| {
        let acf = Autocorrelations::new(x, 10).unwrap();
        let outside = f64::from(acf.values()[7].abs() > acf.bartlett_bands(0.95).unwrap()[7]);
        [
            rejects(ModifiedRescaledRange::new().two_sided(true).test(x)),
            rejects(acf.box_pierce(10, 0)),
            outside,
        ]
    });
    for (name, outcomes) in [("adf", adf), ("kpss", kpss), ("others", others)] {
        outcomes.unwrap().iter().for_each(|rejected| assert_share(rejected, 0.05, 0.05, name));
    }
}

#[test]
fn qu_tells_level_shifts_from_long_memory_and_lo_finds_the_memory() {
    let qu = Qu::new().monte_carlo(MonteCarlo::new(500, 0));
    let outcome = |x: &[f64]| {
        let lo = ModifiedRescaledRange::new().test(x).unwrap();
        [qu.test(x).unwrap(), lo].map(|result| f64::from(result.p_value() < 0.05))
    };
    let [spurious, found] =
        noise(0.35, 5000).distributions(&MonteCarlo::new(300, 6), outcome).unwrap();
    // Qu's test is conservative in finite samples.
    assert_share(&spurious, 0.01, 0.05, "true memory");
    assert_share(&found, 0.8, 1.0, "Lo");
    let shifted = |x: &[f64]| {
        outcome(&x.iter().zip(0..).map(|(x, t)| x + f64::from(t / 1700 % 2)).collect::<Vec<_>>())[0]
    };
    assert_share(
        &noise(0.0, 5000).distribution(&MonteCarlo::new(100, 7), shifted).unwrap(),
        0.95,
        1.0,
        "level shifts",
    );
}

#[test]
fn an_estimate_outside_its_own_interval_comes_with_its_correction_and_no_alarm() {
    let outside = [0.2, 0.55].map(|hurst| {
        let mut plan = fbm_sim::Fgn::new(hurst).unwrap().plan(1000).unwrap();
        let x = plan.sample(&mut fbm_sim::stream(1, 0)).unwrap();
        let fit = RescaledRange::new(SeriesKind::Increments).fit(&x).unwrap();
        let outside = !fit.interval().contains(fit.d());
        let corrected = fit.estimator().scaling().unwrap().corrected_hurst();
        assert!(fit.interval().contains(corrected - 0.5) && fit.warnings().is_empty(), "{fit}");
        outside
    });
    assert_eq!(outside, [true, false]);
}
