use crate::estimate::Problem;
use crate::{ChiSquared, Error, Fcvar, FcvarFit, Interrupt, WhiteNoise};
use fts_core::format::or_dash;
use fts_core::{Chosen, Warning};
use ndarray::ArrayView2;
use std::fmt;

/// The residuals are tested up to this lag.
const WHITE_NOISE_LAGS: usize = 12;

/// One lag order of a [`LagTable`].
#[derive(Debug, Clone, PartialEq)]
pub struct LagRow {
    fit: FcvarFit,
    lr: Option<ChiSquared>,
    white_noise: Option<WhiteNoise>,
}

impl LagRow {
    /// The fit, with its criteria and warnings.
    pub fn fit(&self) -> &FcvarFit {
        &self.fit
    }

    /// The likelihood-ratio test that its last lag is zero; `None` without lags.
    pub fn lr(&self) -> Option<ChiSquared> {
        self.lr
    }

    /// The joint Q test of its residuals up to lag 12; `None` if the sample is too short.
    pub fn white_noise(&self) -> Option<ChiSquared> {
        self.white_noise.as_ref().map(WhiteNoise::joint)
    }

    /// The Q and the LM test of each series' residuals up to lag 12; empty if the sample is too short.
    pub fn series_white_noise(&self) -> Vec<(ChiSquared, ChiSquared)> {
        let each = |tests: &WhiteNoise| {
            tests.q().iter().copied().zip(tests.lm().iter().copied()).collect()
        };
        self.white_noise.as_ref().map_or(Vec::new(), each)
    }
}

/// Fits with 0, 1, 2 and more lags. Its `Display` is the table.
#[derive(Debug, Clone, PartialEq)]
pub struct LagTable {
    rows: Vec<LagRow>,
    chosen: Vec<Chosen>,
    warnings: Vec<Warning>,
}

impl Fcvar {
    /// Fits every lag order up to the one [set](Self::lags), on the same rows. Set the rank to the
    /// number of series if it is not yet known.
    ///
    /// # Errors
    /// As for [`fit`](Self::fit), or entries of `Gamma` are restricted.
    pub fn lag_table(&self, x: ArrayView2<'_, f64>) -> Result<LagTable, Error> {
        if !self.gamma_zeros.is_empty() {
            return Err(Error::Unsupported { reason: "choose the lags before restricting Gamma" });
        }
        if self.auto_lags || self.auto_rank {
            return Err(Error::Unsupported {
                reason: "the table of lags needs a number of lags and a rank, not auto",
            });
        }
        let decision = self.decide(x, false)?;
        // The longest first, so that a sample too short for it is refused at once.
        let longest = decision.settings.source(x)?;
        let mut rows: Vec<LagRow> = Vec::new();
        Interrupt::expect_fits(self.lags + 1);
        for lags in 0..=self.lags {
            let settings = decision.settings.clone().lags(lags);
            let shorter = (lags < self.lags).then(|| settings.source(x)).transpose()?;
            let problem = Problem::new(&settings, shorter.as_ref().unwrap_or(&longest), x.dim())?;
            let before = rows.last().map(|row| &row.fit);
            let fit = problem.report(x, problem.search(before.map(FcvarFit::peak).as_slice())?)?;
            let lr = before.map(|before| {
                ChiSquared::new((2.0 * (fit.loglik - before.loglik)).max(0.0), x.ncols().pow(2))
            });
            let white_noise = fit.white_noise(WHITE_NOISE_LAGS).ok();
            rows.push(LagRow { fit, lr, white_noise });
            Interrupt::count_fit();
        }
        Ok(LagTable { rows, chosen: decision.chosen, warnings: decision.warnings })
    }
}

impl LagTable {
    /// The most lags compared unless another number is asked for.
    pub const DEFAULT_LAGS: usize = 3;

    /// The rows, from no lags up.
    pub fn rows(&self) -> &[LagRow] {
        &self.rows
    }

    /// What was chosen for the user, and why.
    pub fn chosen(&self) -> &[Chosen] {
        &self.chosen
    }

    /// Reasons to doubt the table as a whole. Each row's fit has its own.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The order with the lowest AIC.
    pub fn by_aic(&self) -> usize {
        self.lowest(FcvarFit::aic)
    }

    /// The order with the lowest BIC.
    pub fn by_bic(&self) -> usize {
        self.lowest(FcvarFit::bic)
    }

    fn lowest(&self, criterion: fn(&FcvarFit) -> f64) -> usize {
        let value = |lags: &usize| criterion(&self.rows[*lags].fit);
        (0..self.rows.len()).min_by(|a, b| value(a).total_cmp(&value(b))).unwrap_or(0)
    }
}

impl fmt::Display for LagTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first = &self.rows[0].fit;
        writeln!(
            f,
            "Lag selection: rank {}, {}, {} observations",
            first.settings.rank,
            first.settings.deterministic,
            first.n()
        )?;
        write!(
            f,
            "  lags       d       b        loglik         LR  p-value           AIC           BIC  p of Q"
        )?;
        for (lags, LagRow { fit, lr, white_noise }) in self.rows.iter().enumerate() {
            let [statistic, p_value] =
                [or_dash(lr.map(|lr| lr.statistic()), 2), or_dash(lr.map(|lr| lr.p_value()), 4)];
            write!(
                f,
                "\n  {lags:>4} {:>7.4} {:>7.4} {:>13.3} {statistic:>10} {p_value:>8}",
                fit.d(),
                fit.b(),
                fit.loglik
            )?;
            write!(
                f,
                " {:>13.2} {:>13.2} {:>7}",
                fit.aic(),
                fit.bic(),
                or_dash(white_noise.as_ref().map(|tests| tests.joint().p_value()), 4)
            )?;
        }
        write!(f, "\n  lags  p of Q and of LM, for each series' residuals")?;
        for (lags, row) in self.rows.iter().enumerate() {
            write!(f, "\n  {lags:>4}")?;
            for (q, lm) in row.series_white_noise() {
                write!(f, "   {:.3} {:.3}", q.p_value(), lm.p_value())?;
            }
        }
        write!(f, "\n  AIC chooses {} and BIC {}.", self.by_aic(), self.by_bic())?;
        crate::summary::closing(f, &self.chosen, &self.warnings)?;
        for (lags, row) in self.rows.iter().enumerate() {
            row.fit
                .warnings
                .iter()
                .try_for_each(|warning| write!(f, "\nWarning: lags {lags}: {warning}"))?;
        }
        Ok(())
    }
}
