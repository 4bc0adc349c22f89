use crate::draw::Draw;
use crate::{finite, probability, shown, survives};
use fcvar::ndarray::array;
use fcvar::*;
use fts_range::{Prices, RangeStudy};

fn settings(draw: &mut Draw) -> Fcvar {
    let lags = draw.or(0, &[1, 1, 2, 60, usize::MAX]);
    let settings = Fcvar::new().rank(draw.count(1)).lags(lags).initial(draw.count(0));
    let terms = [draw.choice(), Deterministic::None];
    let settings = settings.deterministic(draw.any(&terms)).selection(draw.choice());
    let settings = match draw.any(&[0, 1, 2, 3, 4, 5, 6]) {
        0 => settings.d_range(draw.real(0.5), draw.real(1.2)),
        1 => settings.b_range(draw.real(0.5), draw.real(1.0)).allow_b_above_d(true),
        2 => settings.fix_d(draw.real(1.0)),
        3 => settings.fix_d(1.0).fix_b(draw.real(0.6)),
        4 => settings.restrict_db([draw.real(1.0), draw.real(-1.0)], draw.real(0.2)),
        5 => settings.fix_d(1.0).bound_db([draw.real(1.0), draw.real(-1.0)], draw.real(0.2)),
        _ => settings.equal_db(),
    };
    match draw.any(&[0, 1, 2, 3, 4, 4, 4, 4]) {
        0 => settings.known_beta(draw.parameters(array![[1.0], [-1.0]])),
        1 => settings.restrict_beta(draw.parameters(array![[1.0, 1.0]]), &[draw.real(0.0)]),
        2 => settings.restrict_alpha(draw.parameters(array![[1.0, 0.0]])),
        3 => settings.lags(1).zero_gamma(draw.count(1), draw.count(0), draw.count(1)),
        _ => settings,
    }
}

#[test]
fn fits() {
    survives(250, |draw| {
        let (settings, x) = (settings(draw), draw.matrix(60));
        let fit = settings.fit(x.view())?;
        shown(&fit);
        finite((fit.model(), fit.se(), fit.maxima(), fit.roots(), fit.d_interval(), fit.aic()));
        match draw.any(&[0, 1, 2, 3]) {
            0 => finite((fit.residuals()?, fit.forecast(draw.count(3))?.intervals(0.9)?)),
            1 => shown(&fit.white_noise(draw.count(4))?),
            2 => finite(settings.surface(x.view())?),
            _ => {
                let restricted = settings.restrict_alpha(array![[0.0, 1.0]]).fit(x.view())?;
                probability(LikelihoodRatio::new(&restricted, &fit)?.p_value());
                shown(&Bootstrap::restriction(&restricted, &fit, &draw.monte_carlo(1))?);
            }
        }
        Ok(())
    });
}

#[test]
fn tables() {
    survives(400, |draw| {
        let (settings, x) = (settings(draw), draw.matrix(60));
        match draw.any(&[0, 1, 2, 3, 4]) {
            0 => shown(&settings.rank_tests(x.view())?),
            1 => shown(&settings.lag_table(x.view())?),
            2 => shown(&Bootstrap::rank(&settings, x.view(), &draw.monte_carlo(1))?),
            3 => shown(&Johansen::new(x.view(), draw.count(1), draw.choice())?),
            _ => shown(&WhiteNoise::new(x.view(), draw.count(3), Divisor::default())?),
        }
        Ok(())
    });
}

#[test]
fn models() {
    survives(3000, |draw| {
        let omega = draw.parameters(array![[1.0, 0.5], [0.5, 1.0]]);
        let alpha = draw.parameters(array![[-0.4], [0.4]]);
        let model = Model::new(draw.real(1.0), draw.real(0.6), omega)?
            .with_relations(alpha, draw.parameters(array![[1.0], [-1.0]]))?
            .with_gamma(&[draw.parameters(array![[0.2, 0.0], [0.1, 0.2]])])?;
        let model = match draw.any(&[0, 1, 2]) {
            0 => model.with_rho(&[draw.real(1.0)])?,
            1 => model.with_xi(&[draw.real(1.0), 0.0])?,
            _ => model.with_mu(&[draw.real(1.0), 0.0])?,
        };
        let (x, n) = (draw.matrix(20), draw.count(5));
        match draw.any(&[0, 1, 2, 3, 4, 5, 6]) {
            0 => finite(model.residuals(x.view())?),
            1 => finite(model.extend(x.view(), draw.matrix(4).view())?),
            2 => finite(model.paths(n, &draw.monte_carlo(2))?),
            3 => finite((model.impulse_responses(n)?, model.orthogonal_impulse_responses(n)?)),
            4 => finite(model.roots().map(|roots| (roots.boundary(), roots))?),
            5 => finite(model.forecast(x.view(), n)?.intervals(draw.real(0.9))?),
            _ => finite(model.forecast(x.view(), n)?.combination(&[draw.real(1.0), -1.0])?),
        }
        Ok(())
    });
}

#[test]
fn rank_distributions_and_joined_bootstraps() {
    survives(1000, |draw| {
        let (q, terms) =
            (draw.count(2), draw.any(&[RankTerms::None, RankTerms::Constant, RankTerms::Drift]));
        let law = match draw.any(&[false, true]) {
            false => RankDistribution::new(q, draw.real(0.8), terms)?,
            true => RankDistribution::johansen(q, terms, RankStatistic::MaxEigenvalue)?,
        };
        probability(law.p_value(draw.real(5.0))?);
        finite(law.critical_value(draw.real(0.05))?);
        let joined = Bootstrap::from_draws(draw.real(1.0), draw.series(9), draw.count(0), 1)?;
        probability(joined.p_value());
        Ok(())
    });
}

#[test]
fn the_study_of_highs_and_lows() {
    survives(60, |draw| {
        let unit = draw.real(100.0);
        let low: Vec<f64> = draw.series(120).iter().map(|x| unit * (0.01 * x).exp()).collect();
        let ranges = draw.values(low.len());
        let mut high: Vec<f64> =
            low.iter().zip(ranges).map(|(low, range)| low * (1.0 + 0.01 * range.abs())).collect();
        high.truncate(draw.or(usize::MAX, &[usize::MAX, usize::MAX, 100]));
        finite(Prices::new(&high, &low)?.volatility());
        let study = RangeStudy::new().lags(draw.or(0, &[1, 60])).initial(draw.count(10));
        let fit = study.horizon(draw.count(2)).fit(&high, &low)?;
        shown(&fit);
        finite(fit.forecast());
        Ok(())
    });
}
