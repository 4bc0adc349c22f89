use crate::draw::Draw;
use crate::{Outcome, finite, probability, shown, survives};
use longmem_est::*;

fn bandwidth(draw: &mut Draw) -> Bandwidth {
    let both = [Bandwidth::Power(draw.real(0.65)), Bandwidth::Count(draw.count(20))];
    draw.any(&both)
}

fn mean(draw: &mut Draw) -> Mean {
    let all = [draw.choice(), draw.choice(), Mean::Known(draw.real(0.0))];
    draw.any(&all)
}

fn use_fit(draw: &mut Draw, fit: &MemoryFit) -> Outcome {
    shown(fit);
    finite((fit.d(), fit.se(), fit.minima(), fit.interval_at(draw.real(0.9))?));
    Ok(())
}

#[test]
fn frequency_domain_estimators() {
    survives(3000, |draw| {
        let (x, m, trend) = (draw.series(120), bandwidth(draw), draw.count(0));
        let (low, high) = (draw.real(-0.5), draw.real(2.0));
        let exact = ExactLocalWhittle::new().bandwidth(m).trend(trend).d_range(low, high);
        let two_step = TwoStepElw::new().bandwidth(m).trend(trend).d_range(low, high);
        let fit = match draw.any(&[0, 1, 2, 3, 4, 5]) {
            0 => Gph::new().bandwidth(m).trend(trend).trim(draw.count(0)).fit(&x)?,
            1 => {
                let settings = LocalWhittle::new().bandwidth(m).trend(trend).d_range(low, high);
                settings.taper(draw.choice()).demean(draw.any(&[false, true])).fit(&x)?
            }
            2 => exact.mean(mean(draw)).fit(&x)?,
            3 => two_step.selection(draw.any(&[Selection::Global, Selection::Downhill])).fit(&x)?,
            4 => two_step.across_bandwidths(&x, [m, bandwidth(draw)])?.remove(1),
            _ => {
                finite(exact.objective(&x, &[draw.real(0.4)])?);
                finite((two_step.objective(&x, &[draw.real(0.4)])?, periodogram(&x)?));
                return Ok(());
            }
        };
        use_fit(draw, &fit)
    });
}

#[test]
fn estimators_of_the_hurst_exponent() {
    survives(600, |draw| {
        let (x, kind, study) = (draw.series(100), draw.choice(), draw.monte_carlo(20));
        let scales = [draw.count(8), draw.count(12), draw.count(20)];
        let (dfa, rs) = (Dfa::new(kind).monte_carlo(study.clone()), RescaledRange::new(kind));
        let fit = match draw.any(&[0, 1, 2, 3, 4, 5]) {
            0 => FgnWhittle::new(kind).fit(&x)?,
            1 => FgnExact::new(kind).fit(&x)?,
            2 => dfa.order(draw.count(1)).fit(&x)?,
            3 => dfa.scales(&scales).fit(&x)?,
            4 => rs.monte_carlo(study).anis_lloyd(draw.any(&[false, true])).fit(&x)?,
            _ => rs.monte_carlo(study).scales(&scales).fit(&x)?,
        };
        use_fit(draw, &fit)
    });
}

#[test]
fn tests_of_one_series() {
    survives(3000, |draw| {
        let (x, lags) = (draw.series(120), draw.count(3));
        let p_values = draw.any(&[PValues::default(), PValues::Tabulated]);
        let adf = Adf::new().deterministic(draw.choice()).p_values(p_values);
        let result = match draw.any(&[0, 1, 2, 3, 4, 5, 6]) {
            0 => adf.lags(lags).test(&x)?,
            1 => adf.lags(draw.choice::<LagChoice>()).max_lags(lags).test(&x)?,
            2 => Kpss::new().deterministic(draw.choice()).p_values(p_values).lags(lags).test(&x)?,
            3 => ModifiedRescaledRange::new().two_sided(draw.any(&[false, true])).test(&x)?,
            4 => ModifiedRescaledRange::new().lags(lags).test(&x)?,
            5 => {
                let test = Qu::new().bandwidth(bandwidth(draw)).epsilon(draw.real(0.05));
                test.monte_carlo(draw.monte_carlo(100)).test(&x)?
            }
            _ => {
                let acf = Autocorrelations::detrended(&x, draw.count(5), draw.count(0))?;
                finite((acf.values(), acf.partial()?, acf.bartlett_bands(draw.real(0.9))?));
                shown(&acf.box_pierce(lags, 0)?);
                acf.ljung_box(lags, draw.count(1))?
            }
        };
        shown(&result);
        probability(result.p_value());
        Ok(())
    });
}

#[test]
fn several_series_and_windows() {
    survives(1500, |draw| {
        let (x, m, m1, trend) = (draw.matrix(150), bandwidth(draw), draw.count(10), draw.count(0));
        match draw.any(&[0, 1, 2, 3]) {
            0 => {
                let test = EqualD::new().bandwidth(m).g_bandwidth(m1).trend(trend);
                let result = test.ridge(draw.real(0.2)).test(x.view())?;
                shown(&result);
                probability(result.p_value());
            }
            1 => {
                let settings = CointegrationRank::new().bandwidth(m).g_bandwidth(m1).trend(trend);
                let fit = settings.threshold_power(draw.real(-0.3)).fit(x.view())?;
                shown(&fit);
                finite((fit.losses(), fit.long_run().g(), fit.long_run().g_eigenvalues()));
            }
            2 => {
                let search = SmallestD::new().d_range(draw.real(0.0), draw.real(1.0));
                let search = search.level(draw.real(0.05)).tolerance(draw.real(0.01));
                search.fit_columns(x.view())?.iter().for_each(shown);
            }
            _ => {
                let rolling = Rolling::new(draw.count(40)).step(draw.count(20));
                let windows = rolling.apply(&draw.series(100), |x| Gph::new().fit(x))?;
                windows.iter().flat_map(Window::result).for_each(shown);
            }
        }
        Ok(())
    });
}

#[test]
fn arfima_fits() {
    survives(500, |draw| {
        // Orders of 7 are allowed, and only slow.
        let order = |draw: &mut Draw| draw.or(0, &[1, 1, 2, 50, usize::MAX]);
        let settings = Arfima::new().ar(order(draw)).ma(order(draw)).likelihood(draw.choice());
        let (low, high, components) = (draw.real(-0.5), draw.real(2.5), draw.count(1));
        let means = [Mean::Sample, mean(draw)];
        let presamples = [Presample::StandardDeviation, Presample::Components(components)];
        let settings = settings.d_range(low, high).mean(draw.or(Mean::Estimate, &means));
        let settings = settings
            .presample(draw.or(Presample::None, &presamples))
            .robust(draw.or(false, &[true]));
        let x = draw.series(60);
        let regressors = draw.columns(x.len(), 0);
        if draw.or(false, &[true]) {
            shown(&settings.order_table_with(&x, regressors.view())?);
        }
        let fit = settings.fit_with(&x, regressors.view())?;
        shown(&fit);
        finite((fit.model(), fit.parameters(), fit.residuals(), fit.maxima(), fit.aic()));
        let forecast = fit.forecast_with(draw.columns(3, regressors.ncols()).view())?;
        finite(forecast.intervals(draw.real(0.9))?);
        shown(&fit.ljung_box(draw.count(10))?);
        shown(&fit.apply(&draw.series(70))?);
        Ok(())
    });
}

#[test]
fn arfima_models() {
    survives(2000, |draw| {
        let model = ArfimaModel::new(draw.real(0.3), &[draw.real(0.5)], &[draw.real(0.2)])?;
        let model = model.with_mean(draw.real(0.0))?.with_sigma2(draw.real(1.0))?;
        match draw.any(&[false, true]) {
            false => finite(model.loglik(&draw.series(50))?),
            true => finite(model.forecast(&draw.series(50), draw.count(5))?.intervals(0.9)?),
        }
        Ok(())
    });
}

#[test]
fn any_estimator_with_a_season_and_either_interval() {
    survives(3000, |draw| {
        let (x, mut settings) = (draw.series(120), Memory::new(draw.choice()));
        let given = [None, None, Some(bandwidth(draw)), Some(Bandwidth::Auto)];
        settings.bandwidth = draw.any(&given).filter(|_| settings.method.has_bandwidth());
        let seasons =
            [None, Some(Season::new(draw.real(4.0))), Some(Season::new(draw.count(30) as f64))];
        settings.season = draw.any(&seasons);
        settings.interval = Some(draw.choice()).filter(|_| settings.method.has_bandwidth());
        settings.terms = Some(draw.count(1)).filter(|_| settings.method == MemoryMethod::Lpw);
        let fit = settings.fit(&x)?;
        finite((fit.finite_se(), fit.estimator(), fit.seasonal_period()));
        use_fit(draw, &fit)
    });
}

#[test]
fn questions_and_fluctuations() {
    survives(2000, |draw| {
        let (x, m, kind) = (draw.series(240), bandwidth(draw), draw.choice());
        let scales = [draw.count(8), draw.count(12), draw.count(20)];
        let reversed = Vec::from_iter(x.iter().rev().copied());
        match draw.any(&[0, 1, 2, 3, 4, 5]) {
            0 => {
                let test = MeanTest::new().trend(draw.any(&[false, true])).null(draw.real(0.0));
                let result = test.bandwidth(m).test(&x)?;
                result.p_value().into_iter().for_each(probability);
                shown(&result);
            }
            1 => shown(
                &OrderTest::new(draw.real(0.5))
                    .terms(draw.count(1))
                    .bandwidth(m)
                    .season(draw.real(4.0))
                    .test(&x)?,
            ),
            2 => finite(Persistence::new().bandwidth(m).test(&x)?),
            3 => {
                let settings = Multifractal::new(kind)
                    .q(&[draw.real(-2.0), draw.real(2.0)])
                    .order(draw.count(1));
                let fit = settings.scales(&scales).surrogates(draw.monte_carlo(3)).fit(&x)?;
                finite((&fit, fit.f()));
            }
            4 => finite(Dcca::new(kind).scales(&scales).order(draw.count(1)).fit(&x, &reversed)?),
            _ => {
                let pair =
                    ndarray::Array2::from_shape_fn((x.len(), 2), |(t, k)| [&x, &reversed][k][t]);
                let test = VarianceRatio::new().deterministic(draw.choice()).bandwidth(m);
                finite(test.monte_carlo(MonteCarlo::new(99, 0)).test(pair.view())?);
            }
        }
        Ok(())
    });
}
