//! The table of the estimators of `d`. The program and Python know of them only through it.

use super::mixture::Mixture;
use crate::{
    Dfa, Error, ExactLocalWhittle, FgnExact, FgnWhittle, Gph, LocalPolynomialWhittle, LocalWhittle,
    Memory, MemoryFit, RescaledRange, TwoStepElw,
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
    /// [`LocalPolynomialWhittle`].
    Lpw,
    /// [`MixtureWhittle`](crate::MixtureWhittle) with noise.
    Lwn,
    /// [`MixtureWhittle`](crate::MixtureWhittle) with level shifts.
    Lwlfc,
    /// [`MixtureWhittle`](crate::MixtureWhittle) with both.
    Lwplfc,
}

const TABLE: &[Row] = &[
    row::<Gph>(MemoryMethod::Gph, "gph", "log-periodogram regression"),
    row::<LocalWhittle>(MemoryMethod::Lw, "lw", "local Whittle"),
    row::<ExactLocalWhittle>(MemoryMethod::Elw, "elw", "exact local Whittle"),
    row::<TwoStepElw>(MemoryMethod::Elw2, "elw2", "two-step exact local Whittle"),
    row::<FgnWhittle>(MemoryMethod::Whittle, "whittle", "fGn by Whittle's likelihood"),
    row::<FgnExact>(MemoryMethod::Fgn, "fgn", "fGn by exact likelihood"),
    row::<RescaledRange>(MemoryMethod::Rs, "rs", "rescaled range"),
    row::<Dfa>(MemoryMethod::Dfa, "dfa", "detrended fluctuation analysis"),
    row::<LocalPolynomialWhittle>(
        MemoryMethod::Lpw,
        "lpw",
        "local polynomial Whittle, for short-run dynamics",
    ),
    row::<Mixture<true, false>>(MemoryMethod::Lwn, "lwn", "local Whittle with added noise"),
    row::<Mixture<false, true>>(
        MemoryMethod::Lwlfc,
        "lwlfc",
        "local Whittle with level shifts or a trend",
    ),
    row::<Mixture<true, true>>(
        MemoryMethod::Lwplfc,
        "lwplfc",
        "local Whittle with both, from 10,000 rows",
    ),
];

/// What an estimator tells the table about itself.
pub(super) trait Method {
    /// Whether a fit may take long enough that its user would want to interrupt it.
    const IS_SLOW: bool = false;
    /// Whether the estimator can choose its bandwidth from the series.
    const CHOOSES_BANDWIDTH: bool = false;

    /// The settings that the estimator has, each at its default. The others are `None`, and so
    /// are the season and the interval, which every estimator has.
    fn defaults() -> Memory;

    /// Fits `x` with the settings that are present.
    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error>;
}

pub(super) struct Row {
    method: MemoryMethod,
    name: &'static str,
    title: &'static str,
    defaults: fn() -> Memory,
    pub(super) fit: fn(&Memory, &[f64]) -> Result<MemoryFit, Error>,
    pub(super) is_slow: bool,
    pub(super) chooses_bandwidth: bool,
}

const fn row<M: Method>(method: MemoryMethod, name: &'static str, title: &'static str) -> Row {
    Row {
        method,
        name,
        title,
        defaults: M::defaults,
        fit: M::fit_with,
        is_slow: M::IS_SLOW,
        chooses_bandwidth: M::CHOOSES_BANDWIDTH,
    }
}

impl Named for MemoryMethod {
    const NAMES: &'static [(&'static str, Self)] = &{
        let (mut names, mut at) = ([("", Self::Elw2); TABLE.len()], 0);
        while at < TABLE.len() {
            assert!(TABLE[at].method as usize == at, "the rows follow the order of the variants");
            names[at] = (TABLE[at].name, TABLE[at].method);
            at += 1;
        }
        names
    };
}

impl MemoryMethod {
    pub(super) fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    /// What the literature calls the estimator, such as "local Whittle".
    pub fn title(self) -> &'static str {
        self.row().title
    }

    /// Whether the estimator takes a bandwidth.
    pub fn has_bandwidth(self) -> bool {
        self.defaults().bandwidth.is_some()
    }

    pub(super) fn defaults(self) -> Memory {
        Memory { method: self, ..(self.row().defaults)() }
    }
}
