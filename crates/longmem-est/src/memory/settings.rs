//! The settings of every estimator of `d`, for callers that choose one at run time.

use crate::{
    Bandwidth, Error, IntervalMethod, Mean, MemoryFit, MemoryMethod, MonteCarlo, Season,
    SeriesKind, Taper,
};
use fts_core::Named;
use std::sync::LazyLock;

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
    /// For GPH and the local Whittle estimators.
    pub trend: Option<usize>,
    /// For GPH.
    pub trim: Option<usize>,
    /// For local Whittle.
    pub taper: Option<Taper>,
    /// For exact local Whittle.
    pub mean: Option<Mean>,
    /// For the local Whittle estimators other than the mixtures.
    pub d_range: Option<(f64, f64)>,
    /// For the estimators of `H`. The default is increments.
    pub kind: Option<SeriesKind>,
    /// For DFA.
    pub order: Option<usize>,
    /// For the bootstraps of R/S and DFA.
    pub monte_carlo: Option<MonteCarlo>,
    /// For R/S and DFA.
    pub scales: Option<Vec<usize>>,
    /// For local polynomial Whittle.
    pub terms: Option<usize>,
    /// For every estimator.
    pub season: Option<Season>,
    /// For every estimator.
    pub interval: Option<IntervalMethod>,
}

impl Memory {
    /// This estimator with its defaults.
    pub fn new(method: MemoryMethod) -> Self {
        Self { method, ..Self::default() }
    }

    /// Checks that the estimator has every setting that is present.
    ///
    /// # Errors
    /// The estimator lacks one.
    pub fn check(&self) -> Result<(), Error> {
        let defaults = self.method.defaults();
        if self.bandwidth == Some(Bandwidth::Auto) && !self.method.row().chooses_bandwidth {
            static CHOOSERS: LazyLock<String> = LazyLock::new(|| {
                let choosers =
                    MemoryMethod::NAMES.iter().filter(|(_, method)| method.row().chooses_bandwidth);
                Vec::from_iter(choosers.map(|(name, _)| *name)).join(", ")
            });
            let method = self.method.name().unwrap_or_default();
            return Err(Error::Inapplicable {
                setting: "bandwidth auto",
                method,
                methods: &CHOOSERS,
            });
        }
        let is_foreign = |one: &&Setting| (one.is_in)(self) && !(one.is_in)(&defaults);
        Setting::ALL.iter().find(is_foreign).map_or(Ok(()), |setting| {
            let method = self.method.name().unwrap_or_default();
            Err(Error::Inapplicable { setting: setting.name, method, methods: setting.methods() })
        })
    }

    /// Estimates `d`.
    ///
    /// # Errors
    /// As for [`check`](Self::check), or as for the estimator.
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        self.check()?;
        (self.method.row().fit)(self, x)
    }

    /// Whether a fit may take long enough that its user would want to interrupt it.
    #[doc(hidden)]
    pub fn is_slow(&self) -> bool {
        // R/S and DFA bootstrap unless they have their defaults.
        let may_bootstrap = self.monte_carlo.is_some()
            || self.scales.is_some()
            || self.order.is_some()
            || self.interval == Some(IntervalMethod::Asymptotic) && !self.method.has_bandwidth();
        self.method.row().is_slow || may_bootstrap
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

/// A field of [`Memory`], as errors and the program's help speak of it.
#[derive(Debug, Clone, Copy)]
pub struct Setting {
    name: &'static str,
    is_in: fn(&Memory) -> bool,
    /// The value as a user would write it.
    spelled: fn(&Memory) -> Option<String>,
}

/// The [`Setting`] of a field, whose value the closure spells.
macro_rules! setting {
    ($name:literal, $field:ident, $spell:expr) => {
        Setting {
            name: $name,
            is_in: |it| it.$field.is_some(),
            spelled: |it| it.$field.clone().map($spell),
        }
    };
}

fn choice(value: impl Named) -> String {
    value.name().unwrap_or_default().into()
}

#[allow(missing_docs, reason = "the fields of Memory have the documentation")]
impl Setting {
    pub const BANDWIDTH: Self = setting!("bandwidth", bandwidth, Bandwidth::spelled);
    pub const TREND: Self = setting!("trend", trend, |degree| degree.to_string());
    pub const TRIM: Self = setting!("trim", trim, |count| count.to_string());
    pub const TAPER: Self = setting!("taper", taper, choice);
    pub const MEAN: Self = setting!("mean", mean, choice);
    pub const D_RANGE: Self = setting!("d_range", d_range, |(low, high)| format!("{low},{high}"));
    pub const KIND: Self = setting!("kind", kind, choice);
    pub const ORDER: Self = setting!("order", order, |degree| degree.to_string());
    pub const MONTE_CARLO: Self =
        setting!("replications or seed", monte_carlo, |_| "none, where a table serves".into());
    pub const SCALES: Self = setting!("scales", scales, |_| "12, from 8 to n/4".into());
    pub const TERMS: Self = setting!("terms", terms, |count| count.to_string());

    const ALL: &[Self] = &[
        Self::BANDWIDTH,
        Self::TREND,
        Self::TRIM,
        Self::TAPER,
        Self::MEAN,
        Self::D_RANGE,
        Self::KIND,
        Self::ORDER,
        Self::MONTE_CARLO,
        Self::SCALES,
        Self::TERMS,
    ];

    /// Each method that has this setting, with its default as a user would write it.
    pub fn defaults(self) -> impl Iterator<Item = (&'static str, String)> {
        let each = MemoryMethod::NAMES.iter();
        each.filter_map(move |(name, method)| Some((*name, (self.spelled)(&method.defaults())?)))
    }

    /// The names of the methods that have this setting. An error holds the list for good.
    fn methods(self) -> &'static str {
        static LISTS: LazyLock<Vec<(&str, String)>> = LazyLock::new(|| {
            let list =
                |one: &Setting| Vec::from_iter(one.defaults().map(|(name, _)| name)).join(", ");
            Setting::ALL.iter().map(|one| (one.name, list(one))).collect()
        });
        LISTS.iter().find(|(name, _)| *name == self.name).map_or("", |(_, list)| list)
    }
}
