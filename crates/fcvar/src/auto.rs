//! The choices that the data make: a level, and on request the lags and the rank.
//!
//! The rules have no published source. They were checked by simulation.

use crate::estimate::{Problem, Reach, search_in_turn};
use crate::likelihood::design::Source;
use crate::rank::Ranks;
use crate::{Bootstrap, Deterministic, Error, Fcvar, FcvarFit, MonteCarlo, Peak};
use fts_core::distributions::chi_squared_tail;
use fts_core::{Chosen, Warning};
use ndarray::ArrayView2;

/// The level of the tests that the series start far from zero.
const FAR: f64 = 0.001;
/// The level of the test that a lag is needed.
const NEEDED: f64 = 0.01;
/// Estimates of `d` further apart are twin peaks.
const TWIN: f64 = 0.2;
const MOST_LAGS: usize = 3;
pub(crate) const RANK_LEVEL: f64 = 0.05;
const RANK_SAMPLES: u64 = 199;

/// Settings with nothing left to choose, and how they came to be.
pub(crate) struct Decision {
    pub(crate) settings: Fcvar,
    pub(crate) chosen: Vec<Chosen>,
    pub(crate) warnings: Vec<Warning>,
}

/// The squared distance of the first row from zero, in shocks of a VAR(2), if it is significant.
pub(crate) fn far_start(x: ArrayView2<'_, f64>) -> Option<f64> {
    crate::johansen::distance_of_start(x).filter(|&distance| is_far(distance, x.ncols()))
}

pub(crate) fn is_far(distance: f64, series: usize) -> bool {
    chi_squared_tail(distance, series) < FAR
}

/// The top of the likelihood, on a source for at least its lags.
fn top(settings: &Fcvar, source: &Source, x: ArrayView2<'_, f64>) -> Result<Peak, Error> {
    Ok(search_in_turn(&[Problem::new(settings, source, x.dim())?], Reach::Top)?[0].chosen)
}

/// Why the series need a level, if they do. It depends on the data alone, so that two fits to the
/// same data stay nested.
fn reason_for_level(x: ArrayView2<'_, f64>) -> Option<String> {
    if let Some(distance) = far_start(x) {
        return Some(format!(
            "the series start {:.0} shocks from zero, which the filters take as their past",
            distance.sqrt()
        ));
    }
    let [none, level] = [Deterministic::None, Deterministic::Level].map(|terms| {
        let settings = Fcvar::new().rank(x.ncols()).lags(0).deterministic(terms);
        top(&settings, &settings.source(x).ok()?, x).ok()
    });
    let ratio = 2.0 * (level?.loglik - none?.loglik);
    (chi_squared_tail(ratio, x.ncols()) < FAR).then(|| {
        format!(
            "a level has a likelihood ratio of {ratio:.1} against none, at full rank with no lags"
        )
    })
}

/// Whether the lag that takes the likelihood from `without` to `with` adds nothing to `p` series.
pub(crate) fn is_idle(without: Peak, with: Peak, p: usize) -> bool {
    chi_squared_tail(2.0 * (with.loglik - without.loglik), p * p) > NEEDED
}

/// The warning for a fit whose only lag is idle, and has moved `d` to a twin peak.
pub(crate) fn idle_lag(fit: &FcvarFit, source: &Source) -> Option<Warning> {
    (fit.settings.lags == 1 && fit.settings.gamma_zeros.is_empty()).then_some(())?;
    let without = top(&fit.settings.clone().lags(0), source, fit.data()).ok()?;
    let is_twin = (without.d - fit.d()).abs() > TWIN;
    (is_twin && is_idle(without, fit.peak(), fit.data.ncols()))
        .then(|| Warning::idle_lag(without.d, None))
}

impl Fcvar {
    /// Settles the deterministic terms and the lags, and the rank `of_a_fit`. A table has every rank.
    pub(crate) fn decide(&self, x: ArrayView2<'_, f64>, of_a_fit: bool) -> Result<Decision, Error> {
        let mut settings =
            Self { auto_rank: false, auto_lags: false, is_deterministic_set: true, ..self.clone() };
        let (mut chosen, mut warnings) = (Vec::new(), Vec::new());
        // Bad input is refused before any search.
        let smallest = settings.clone().lags(if self.auto_lags { 0 } else { self.lags });
        crate::estimate::region::Region::new(&smallest)?;
        fts_core::check::count("lags", smallest.lags, 0..=crate::likelihood::design::MAX_LAGS)?;
        if !self.is_deterministic_set {
            Source::new(&smallest, x, None)?;
            if self.is_initial_set {
                let reason = "the series start far from zero, and initial values alone leave the results depending on their origin, which for logarithms is their unit; use --deterministic level";
                warnings.extend(Warning::doubt(
                    "depends-on-origin",
                    far_start(x).is_some(),
                    reason,
                ));
            } else if let Some(reason) = reason_for_level(x) {
                settings.deterministic = Deterministic::Level;
                chosen.push(Chosen::new("deterministic", "level", reason));
            }
        }

        // The lags and the rank come before any restriction on the coefficients.
        let (alpha_restrictions, beta_restrictions, known_beta) = Default::default();
        let mut free =
            Self { alpha_restrictions, beta_restrictions, known_beta, ..settings.clone() };
        if self.auto_lags {
            if !self.gamma_zeros.is_empty() {
                return Err(Error::Unsupported {
                    reason: "choose the lags before restricting Gamma",
                });
            }
            let (lags, reason) = free.choose_lags(x, of_a_fit && !self.auto_rank)?;
            (settings.lags, free.lags) = (lags, lags);
            chosen.push(Chosen::new("lags", lags, reason));
        }
        if self.auto_rank && of_a_fit {
            let (rank, reason) = free.choose_rank(x)?;
            settings.rank = rank;
            chosen.push(Chosen::new("rank", rank, reason));
        }
        Ok(Decision { settings, chosen, warnings })
    }

    fn choose_lags(
        &self,
        x: ArrayView2<'_, f64>,
        is_rank_given: bool,
    ) -> Result<(usize, String), Error> {
        let p = x.ncols();
        // The rank at so many lags, and the top at each rank that may be asked for.
        let tops = |lags: usize| {
            let settings = self.clone().lags(lags);
            let source = settings.source(x)?;
            if is_rank_given {
                return Ok((self.rank, vec![top(&settings, &source, x)?; p + 1]));
            }
            let ranks = Ranks::search(&settings, &source, x)?;
            Ok::<_, Error>((ranks.rough_rank(), ranks.tops))
        };
        let (mut rank, mut current) = tops(0)?;
        for lags in 0..MOST_LAGS {
            let (next_rank, next) = match tops(lags + 1) {
                Ok(next) => next,
                Err(Error::Input(_) | Error::Collinear) => {
                    return Ok((lags, "the data allow no more".into()));
                }
                Err(error) => return Err(error),
            };
            // Full rank with some lags is rank 0 with one more, so it must survive that lag.
            if is_idle(current[rank], next[rank], p) && (rank < p || next_rank == p) {
                return Ok((
                    lags,
                    format!("lag {} is not significant at 1%, at rank {rank}", lags + 1),
                ));
            }
            (rank, current) = (next_rank, next);
        }
        Ok((
            MOST_LAGS,
            "it is the most that are tried, and each was needed; `fts fcvar lags` tries more"
                .into(),
        ))
    }

    fn choose_rank(&self, x: ArrayView2<'_, f64>) -> Result<(usize, String), Error> {
        let (ranks, mut how) = (Ranks::search(self, &self.source(x)?, x)?, "the tests");
        for rank in 0..x.ncols() {
            let is_rejected = match ranks.tests[rank].as_ref().ok().and_then(|test| test.p_value())
            {
                Some(p_value) => p_value < RANK_LEVEL,
                None => {
                    how = "the tests, with a bootstrap of 199 samples from seed 0,";
                    let monte_carlo = MonteCarlo::new(RANK_SAMPLES, 0);
                    Bootstrap::rank(&self.clone().rank(rank), x, &monte_carlo)?.p_value()
                        <= RANK_LEVEL
                }
            };
            if !is_rejected {
                return Ok((rank, format!("it is the lowest that {how} do not reject at 5%")));
            }
        }
        Ok((x.ncols(), format!("{how} reject every lower rank at 5%")))
    }
}
