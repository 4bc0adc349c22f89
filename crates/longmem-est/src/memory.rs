use crate::{
    Bandwidth, Dfa, Error, ExactLocalWhittle, FgnExact, FgnWhittle, Gph, LocalWhittle, Mean,
    MemoryFit, MonteCarlo, RescaledRange, SeriesKind, Taper, TwoStepElw,
};
use fts_core::Named;

/// An estimator of `d`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MemoryMethod {
    /// [`Gph`].
    Gph,
    /// [`LocalWhittle`].
    Lw,
    /// [`ExactLocalWhittle`].
    Elw,
    /// [`TwoStepElw`].
    #[default]
    Elw2,
    /// [`FgnWhittle`].
    Whittle,
    /// [`FgnExact`].
    Fgn,
    /// [`RescaledRange`].
    Rs,
    /// [`Dfa`].
    Dfa,
}

/// Any estimator of `d`, chosen at run time. A setting that is `None` keeps the estimator's default,
/// and one that the estimator does not have is an error.
///
/// ```
/// use longmem_est::{Memory, MemoryMethod};
///
/// let mut settings = Memory::new(MemoryMethod::Gph);
/// settings.trim = Some(2);
/// assert!(settings.check().is_ok());
/// settings.method = MemoryMethod::Dfa;
/// assert_eq!(settings.check().unwrap_err().to_string(), "`trim` does not apply to the method dfa; it is for gph");
/// ```
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Memory {
    /// The estimator.
    pub method: MemoryMethod,
    /// For GPH and the local Whittle estimators.
    pub bandwidth: Option<Bandwidth>,
    /// For the same.
    pub trend: Option<usize>,
    /// For GPH.
    pub trim: Option<usize>,
    /// For local Whittle.
    pub taper: Option<Taper>,
    /// For exact local Whittle.
    pub mean: Option<Mean>,
    /// For the local Whittle estimators.
    pub d_range: Option<(f64, f64)>,
    /// For the estimators of `H`. The default is increments.
    pub kind: Option<SeriesKind>,
    /// For DFA.
    pub order: Option<usize>,
    /// For the bootstraps of R/S and DFA.
    pub monte_carlo: Option<MonteCarlo>,
}

/// Applies each setter whose setting is present.
macro_rules! with {
    ($estimator:expr, $settings:ident: $($setting:ident),* $(; $range:ident)?) => {{
        let estimator = $estimator;
        $(let estimator = $settings.$setting.clone().into_iter().fold(estimator, |estimator, value| estimator.$setting(value));)*
        $(let estimator = $settings.$range.into_iter().fold(estimator, |estimator, (low, high)| estimator.$range(low, high));)?
        estimator
    }};
}

impl Memory {
    /// This estimator with its defaults.
    pub fn new(method: MemoryMethod) -> Self {
        Self { method, ..Self::default() }
    }

    /// Checks that the estimator has every setting that is present.
    ///
    /// # Errors
    /// It lacks one.
    pub fn check(&self) -> Result<(), Error> {
        let method = self.method.name().unwrap_or_default();
        let settings = [
            ("bandwidth", self.bandwidth.is_some(), "gph, lw, elw, elw2"),
            ("trend", self.trend.is_some(), "gph, lw, elw, elw2"),
            ("trim", self.trim.is_some(), "gph"),
            ("taper", self.taper.is_some(), "lw"),
            ("mean", self.mean.is_some(), "elw"),
            ("d_range", self.d_range.is_some(), "lw, elw, elw2"),
            ("kind", self.kind.is_some(), "whittle, fgn, rs, dfa"),
            ("order", self.order.is_some(), "dfa"),
            ("replications or seed", self.monte_carlo.is_some(), "rs, dfa"),
        ];
        match settings
            .into_iter()
            .find(|(_, is_set, methods)| *is_set && !methods.split(", ").any(|name| name == method))
        {
            Some((setting, _, methods)) => Err(Error::Inapplicable { setting, method, methods }),
            None => Ok(()),
        }
    }

    /// Estimates `d`.
    ///
    /// # Errors
    /// As for [`check`](Self::check), or as for the estimator.
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        self.check()?;
        let kind = self.kind.unwrap_or(SeriesKind::Increments);
        match self.method {
            MemoryMethod::Gph => with!(Gph::new(), self: bandwidth, trend, trim).fit(x),
            MemoryMethod::Lw => {
                with!(LocalWhittle::new(), self: bandwidth, trend, taper; d_range).fit(x)
            }
            MemoryMethod::Elw => {
                with!(ExactLocalWhittle::new(), self: bandwidth, trend, mean; d_range).fit(x)
            }
            MemoryMethod::Elw2 => with!(TwoStepElw::new(), self: bandwidth, trend; d_range).fit(x),
            MemoryMethod::Whittle => FgnWhittle::new(kind).fit(x),
            MemoryMethod::Fgn => FgnExact::new(kind).fit(x),
            MemoryMethod::Rs => with!(RescaledRange::new(kind), self: monte_carlo).fit(x),
            MemoryMethod::Dfa => with!(Dfa::new(kind), self: order, monte_carlo).fit(x),
        }
    }

    /// The estimates at up to 40 bandwidths from `n^0.4` to `n^0.8`, for a plot. Any at which the
    /// estimator fails are left out.
    ///
    /// # Errors
    /// The estimator has no bandwidth, or fails at all of them.
    pub fn across_bandwidths(&self, x: &[f64]) -> Result<Vec<MemoryFit>, Error> {
        let mut counts: Vec<usize> = (0..40)
            .map(|step| (x.len() as f64).powf(0.4 + 0.4 * f64::from(step) / 39.0) as usize)
            .collect();
        counts.dedup();
        let fits = crate::parallel::map(0..counts.len(), |k| {
            Self { bandwidth: Some(counts[k].into()), ..self.clone() }.fit(x)
        });
        match fits.iter().any(Result::is_ok) {
            true => Ok(fits.into_iter().flatten().collect()),
            false => fits.into_iter().collect(),
        }
    }
}

/// The Fourier frequencies strictly between 0 and pi, each with the periodogram there.
///
/// # Errors
/// `x` is shorter than 10, constant or not finite.
pub fn periodogram(x: &[f64]) -> Result<Vec<(f64, f64)>, Error> {
    let (sample, n) = (crate::sample::Sample::new(x, 0)?, x.len());
    fts_core::check::between("the largest absolute value", sample.scale, 1e-100, 1e100)?;
    let sums = fts_core::periodogram::fourier_sums(&sample.values, (n - 1) / 2)?;
    let unit = sample.scale.powi(2) / (std::f64::consts::TAU * n as f64);
    Ok(sums
        .iter()
        .zip(1..)
        .map(|(sum, j)| (fts_core::periodogram::frequency(j, n), sum.norm_sqr() * unit))
        .collect())
}
