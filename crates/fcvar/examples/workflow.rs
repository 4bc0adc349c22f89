//! From lag selection to a bootstrap, on simulated data.

use fcvar::ndarray::{Array2, array};
use fcvar::{Bootstrap, Deterministic, Fcvar, Johansen, Model, MonteCarlo};

fn main() -> Result<(), fcvar::Error> {
    let truth = Model::new(0.8, 0.8, Array2::eye(3))?
        .with_relations(array![[-0.4], [0.2], [0.0]], array![[1.0], [-1.0], [0.5]])?
        .with_gamma(&[Array2::eye(3) * 0.3])?
        .with_mu(&[10.0, 20.0, 30.0])?;
    let x = truth.simulate(600, &mut fcvar::stream(1, 0))?;

    let settings = Fcvar::new().deterministic(Deterministic::Level).equal_db();
    let lags = settings.clone().rank(3).lags(2).lag_table(x.view())?;
    let settings = settings.lags(lags.by_aic());
    let ranks = settings.rank_tests(x.view())?;
    let settings = settings.rank(ranks.rank(0.05).unwrap_or(1));
    let fit = settings.fit(x.view())?;
    println!("{lags}\n\n{ranks}\n\n{fit}\n\n{}\n", fit.white_noise(12)?);
    println!("{}\n", Bootstrap::rank(&settings, x.view(), &MonteCarlo::new(99, 1))?);
    println!("{}", Johansen::new(x.view(), 1, Deterministic::Restricted)?);
    Ok(())
}
