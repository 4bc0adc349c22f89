use crate::estimate::{Problem, Reach, search_in_turn};
use crate::{Error, Fcvar, FcvarFit, LikelihoodRatio, MonteCarlo, Warning};
use ndarray::{ArrayView2, Axis, concatenate, s};
use rand::RngExt;
use std::fmt;

/// A wild bootstrap of a likelihood ratio. Its `Display` is the summary.
///
/// Each sample keeps the first rows of the data (the initial values, and at least one more than the
/// lags), and goes on by the null model with its centred residuals, each date's given a random sign.
/// Both models are then searched globally again, with whatever was chosen for the data.
/// It is valid under heteroskedasticity.
#[derive(Debug, Clone, PartialEq)]
pub struct Bootstrap {
    statistic: f64,
    draws: Vec<f64>,
    failures: usize,
    seed: u64,
    warnings: Vec<Warning>,
}

impl Bootstrap {
    /// Tests the rank that `settings` has against full rank, with any deterministic terms.
    ///
    /// # Errors
    /// As for [`Fcvar::rank_tests`]; the rank is already full; the callback cancelled; or no sample
    /// could be fitted.
    pub fn rank(
        settings: &Fcvar,
        x: ArrayView2<'_, f64>,
        monte_carlo: &MonteCarlo,
    ) -> Result<Self, Error> {
        Self::rank_against(settings, x.ncols(), x, monte_carlo)
    }

    /// Tests the rank that `settings` has `against` a higher one.
    ///
    /// # Errors
    /// As for [`rank`](Self::rank), or `against` is not above the rank and at most full.
    pub fn rank_against(
        settings: &Fcvar,
        against: usize,
        x: ArrayView2<'_, f64>,
        monte_carlo: &MonteCarlo,
    ) -> Result<Self, Error> {
        settings.check_rank_is_testable()?;
        let null = settings.fit(x)?;
        fts_core::check::count("rank", null.settings.rank, 0..=x.ncols() - 1)?;
        fts_core::check::count("against", against, null.settings.rank + 1..=x.ncols())?;
        Self::run(&null, &null.settings.clone().rank(against), monte_carlo)
    }

    /// Tests `restricted` against `unrestricted`.
    ///
    /// # Errors
    /// As for [`LikelihoodRatio::new`]; the callback cancelled; or no sample could be fitted.
    pub fn restriction(
        restricted: &FcvarFit,
        unrestricted: &FcvarFit,
        monte_carlo: &MonteCarlo,
    ) -> Result<Self, Error> {
        LikelihoodRatio::new(restricted, unrestricted)?;
        Self::run(restricted, &unrestricted.settings, monte_carlo)
    }

    pub(crate) fn run(
        null: &FcvarFit,
        alternative: &Fcvar,
        monte_carlo: &MonteCarlo,
    ) -> Result<Self, Error> {
        let (settings, x) = (&null.settings, null.data.view());
        let same_filters = alternative.clone().rank(settings.rank) == *settings;
        let ratio = |x: ArrayView2<'_, f64>| {
            let source = settings.source(x)?;
            let null = Problem::new(settings, &source, x.dim())?;
            let [inner, outer] = if same_filters {
                let found = search_in_turn(
                    &[null, Problem::new(alternative, &source, x.dim())?],
                    Reach::Top,
                )?;
                [found[0].chosen, found[1].chosen]
            } else {
                let (inner, source) = (null.search(&[])?.chosen, alternative.source(x)?);
                [inner, Problem::new(alternative, &source, x.dim())?.search(&[inner])?.chosen]
            };
            Ok::<_, Error>((2.0 * (outer.loglik - inner.loglik)).max(0.0))
        };
        let kept = settings.initial.max(settings.lags + 1);
        let history = x.slice(s![..kept, ..]);
        let errors = null.model.residuals(x)?.slice_move(s![kept.., ..]);
        let errors = &errors - &(errors.sum_axis(Axis(0)) / errors.nrows() as f64);
        let all = monte_carlo.run(
            1,
            || (),
            |(), _, rng, out| {
                let mut flipped = errors.clone();
                flipped
                    .rows_mut()
                    .into_iter()
                    .filter(|_| rng.random())
                    .for_each(|mut row| row *= -1.0);
                let sample = null
                    .model
                    .extend(history, flipped.view())
                    .map(|rest| concatenate![Axis(0), history, rest]);
                out[0] = sample.and_then(|sample| ratio(sample.view())).unwrap_or(f64::NAN);
                Ok::<_, Error>(())
            },
        )?;
        let draws: Vec<f64> = all.iter().copied().filter(|draw| draw.is_finite()).collect();
        if draws.is_empty() {
            return Err(Error::Overflow);
        }
        let (failures, warnings) = (all.len() - draws.len(), null.warnings.clone());
        Ok(Self { statistic: ratio(x)?, draws, failures, seed: monte_carlo.seed(), warnings })
    }

    /// The bootstrap with these results, as when it was run in [parts](MonteCarlo::range) and their
    /// draws are joined in order.
    ///
    /// # Errors
    /// There are no draws, or a value is not finite.
    pub fn from_draws(
        statistic: f64,
        draws: Vec<f64>,
        failures: usize,
        seed: u64,
    ) -> Result<Self, Error> {
        fts_core::check::real("statistic", statistic)?;
        fts_core::check::min_len("draws", draws.len(), 1)?;
        fts_core::check::finite("draws", &draws)?;
        Ok(Self { statistic, draws, failures, seed, warnings: Vec::new() })
    }

    /// The likelihood ratio of the data.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The share of ratios at least as large, counting the data's own. R's FCVAR leaves that out,
    /// and so can report 0.
    pub fn p_value(&self) -> f64 {
        (1 + self.draws.iter().filter(|&&draw| draw >= self.statistic).count()) as f64
            / (1 + self.draws.len()) as f64
    }

    /// The ratio of each sample that could be fitted, in order.
    pub fn draws(&self) -> &[f64] {
        &self.draws
    }

    /// How many samples exploded or could not be fitted. They are left out.
    pub fn failures(&self) -> usize {
        self.failures
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The warnings of the null model, from which the samples are drawn.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl fmt::Display for Bootstrap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Wild bootstrap: likelihood ratio {:.3}, p = {:.4}",
            self.statistic,
            self.p_value()
        )?;
        write!(
            f,
            "\n  {} samples of seed {}; {} more failed",
            self.draws.len(),
            self.seed,
            self.failures
        )?;
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: null model: {warning}"))
    }
}
