//! Dates a change in `d`. The split that maximises the statistic dates it poorly.

use crate::memory::elw::blend_weight;
use crate::{Error, TwoStepElw};
use fts_core::{linalg, moments};
use ndarray::{Array2, s};

const AR_ORDER: usize = 3;
/// The change is sought this far inside each end, as a percentage of the sample.
const MARGIN: usize = 15;

/// The running sums of the squared residuals of all of `x`, under a model of its first `known`
/// values: a fractional difference and then an autoregression. The sum of none comes first.
fn misfits(x: &[f64], known: usize) -> Result<Vec<f64>, Error> {
    let d = TwoStepElw::new().fit(&x[..known])?.d();
    let mean = blend_weight(d) * moments::mean(&x[..known]) + (1.0 - blend_weight(d)) * x[0];
    let u = fracops::FracDiff::new(d)?.mean(mean).apply(x)?;
    let lagged = |lag: usize, t: usize| t.checked_sub(lag).map_or(0.0, |t| u[t]);
    let rows = Array2::from_shape_fn((1 + AR_ORDER, known), |(lag, t)| lagged(lag, t));
    let ar = linalg::least_squares(rows.slice(s![1.., ..]), rows.slice(s![..1, ..]));
    let ar = ar.ok_or(Error::Collinear { lags: AR_ORDER })?;
    let mut sums = vec![0.0];
    for t in 0..x.len() {
        let residual =
            u[t] - ar.iter().zip(1..).map(|(phi, lag)| phi * lagged(lag, t)).sum::<f64>();
        sums.push(sums[t] + residual * residual);
    }
    Ok(sums)
}

/// The length of the first regime that best fits the models of the two sides of `split`. The second
/// regime is modelled backwards in time, so that it too starts with no past.
pub(super) fn first_regime(x: &[f64], split: usize) -> Result<usize, Error> {
    fts_core::check::room("x", (2 * AR_ORDER + 8) * x.len())?;
    let (n, reversed) = (x.len(), Vec::from_iter(x.iter().rev().copied()));
    let (forward, backward) = (misfits(x, split)?, misfits(&reversed, n - split)?);
    let misfit = |len: &usize| forward[*len] + backward[n - len];
    let candidates = n * MARGIN / 100..=n * (100 - MARGIN) / 100;
    Ok(candidates.min_by(|a, b| misfit(a).total_cmp(&misfit(b))).unwrap_or(split))
}
