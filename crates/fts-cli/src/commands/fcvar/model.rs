//! The flags that specify an FCVAR.

use crate::usage;
use crate::values::{self, Count, List, choice};
use anyhow::Result;
use clap::ValueEnum;
use fcvar::{Deterministic, Fcvar, Selection};
use fts_core::maybe::Maybe;
use ndarray::{Array2, Axis, aview1};

/// The flags that every FCVAR command takes.
#[derive(Debug, clap::Args)]
pub(crate) struct Base {
    /// The number of short-run matrices, or auto; for `lags`, the largest tried [default: 1, or 3]
    #[arg(long, value_name = "K", alias = "max-lags", value_parser = values::count)]
    pub(super) lags: Option<Count>,
    /// First rows that enter the filters but not the likelihood [default: 0]
    #[arg(long, value_name = "N")]
    initial: Option<usize>,
    /// The deterministic terms [default: none; without --initial, level for series that start far from zero]
    #[arg(long, value_parser = choice::<Deterministic>())]
    deterministic: Option<Deterministic>,
    /// Impose d = b
    #[arg(long)]
    equal_db: bool,
    /// Fix d
    #[arg(long, value_name = "D", value_parser = values::number)]
    fix_d: Option<f64>,
    /// Fix b
    #[arg(long, value_name = "B", value_parser = values::number)]
    fix_b: Option<f64>,
    /// Impose a linear restriction on (d, b), as in 1,-1=0.5; repeat it for more
    #[arg(long, value_name = "W,W=VALUE", value_parser = values::equation)]
    restrict_db: Vec<(List, f64)>,
    /// Keep a weighted sum of (d, b) at or above a value, as in 1,-2=0; repeat it for more
    #[arg(long, value_name = "W,W=VALUE", value_parser = values::equation)]
    bound_db: Vec<(List, f64)>,
    /// The bounds of d [default: 0.01,2]
    #[arg(long, value_name = "LO,HI", value_parser = values::range)]
    d_range: Option<(f64, f64)>,
    /// The bounds of b [default: 0.01,2]
    #[arg(long, value_name = "LO,HI", value_parser = values::range)]
    b_range: Option<(f64, f64)>,
    /// Drop the constraint d >= b
    #[arg(long)]
    allow_b_above_d: bool,
    /// Which peak of the likelihood to report [default: global]
    #[arg(long, value_parser = choice::<Selection>())]
    selection: Option<Selection>,
}

/// A restriction, by the name of its flag.
#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Restriction {
    EqualDb,
    FixD,
    FixB,
    RestrictDb,
    Beta,
    RestrictBeta,
    RestrictAlpha,
    ZeroGamma,
}

impl Restriction {
    pub(super) fn is_on_orders(self) -> bool {
        matches!(self, Self::EqualDb | Self::FixD | Self::FixB | Self::RestrictDb)
    }

    pub(super) fn flag(self) -> String {
        self.to_possible_value().map_or(String::new(), |value| format!("--{}", value.get_name()))
    }
}

fn weights(flag: &str, weights: &List) -> Result<[f64; 2]> {
    weights.0[..]
        .try_into()
        .map_err(|_| usage(format!("{flag} takes two weights, for d and for b, as in 1,-1=0.5")))
}

impl Base {
    /// The restrictions on `(d, b)` that were given.
    pub(super) fn given(&self) -> impl Iterator<Item = Restriction> {
        let all = [
            (Restriction::FixD, self.fix_d.is_some()),
            (Restriction::FixB, self.fix_b.is_some()),
            (Restriction::EqualDb, self.equal_db),
            (Restriction::RestrictDb, !self.restrict_db.is_empty()),
        ];
        all.into_iter().filter_map(|(restriction, is_given)| is_given.then_some(restriction))
    }

    /// Whether one of these restrictions says that `d = b`.
    pub(super) fn equates_db(&self, among: &[Restriction]) -> bool {
        let equates =
            |(weights, value): &(List, f64)| *value == 0.0 && weights.0.iter().sum::<f64>() == 0.0;
        among.contains(&Restriction::EqualDb)
            || among.contains(&Restriction::RestrictDb) && self.restrict_db.iter().any(equates)
    }

    /// The model with only these of its restrictions on `(d, b)`. Its bounds always hold.
    pub(super) fn keeping(&self, kept: &[Restriction]) -> Result<Fcvar> {
        let mut settings = Fcvar::new()
            .maybe(self.lags, |settings, lags| lags.set(settings, Fcvar::lags, Fcvar::auto_lags))
            .maybe(self.initial, Fcvar::initial)
            .maybe(self.deterministic, Fcvar::deterministic)
            .maybe_pair(self.d_range, Fcvar::d_range)
            .maybe_pair(self.b_range, Fcvar::b_range)
            .maybe(self.selection, Fcvar::selection)
            .allow_b_above_d(self.allow_b_above_d)
            .maybe(self.fix_d.filter(|_| kept.contains(&Restriction::FixD)), Fcvar::fix_d)
            .maybe(self.fix_b.filter(|_| kept.contains(&Restriction::FixB)), Fcvar::fix_b);
        if kept.contains(&Restriction::EqualDb) {
            settings = settings.equal_db();
        }
        for (list, value) in
            self.restrict_db.iter().filter(|_| kept.contains(&Restriction::RestrictDb))
        {
            settings = settings.restrict_db(weights("--restrict-db", list)?, *value);
        }
        for (list, value) in &self.bound_db {
            settings = settings.bound_db(weights("--bound-db", list)?, *value);
        }
        Ok(settings)
    }

    pub(super) fn settings(&self) -> Result<Fcvar> {
        self.keeping(&Vec::from_iter(self.given()))
    }
}

fn entry(text: &str) -> Result<[usize; 3], &'static str> {
    let parts = text
        .split(',')
        .map(|part| part.trim().parse().ok().filter(|&part| part > 0))
        .collect::<Option<Vec<usize>>>();
    parts
        .and_then(|parts| parts.try_into().ok())
        .ok_or("it must be a lag, a row and a column, each from 1")
}

/// Restrictions on the coefficients.
#[derive(Debug, clap::Args)]
pub(crate) struct Restrictions {
    /// Fix the cointegrating vectors, as in 1,-1 or "1,0,-1;0,1,-1"
    #[arg(long, value_name = "VECTORS", value_parser = values::columns)]
    beta: Option<Array2<f64>>,
    /// Restrict the stacked vectors, each ending in its restricted constant, as in 1,1,0=0; repeat it for more
    #[arg(long, value_name = "WEIGHTS=VALUE", value_parser = values::equation)]
    restrict_beta: Vec<(List, f64)>,
    /// Set a weighted sum of the stacked columns of alpha to zero, as in 1,0; repeat it for more
    #[arg(long, value_name = "WEIGHTS", value_parser = values::list)]
    restrict_alpha: Vec<List>,
    /// Set an entry of a short-run matrix to zero, counting from 1; repeat it for more
    #[arg(long, value_name = "LAG,ROW,COLUMN", value_parser = entry)]
    zero_gamma: Vec<[usize; 3]>,
}

impl Restrictions {
    /// Those that were given.
    pub(super) fn given(&self) -> impl Iterator<Item = Restriction> {
        let all = [
            (Restriction::Beta, self.beta.is_some()),
            (Restriction::RestrictBeta, !self.restrict_beta.is_empty()),
            (Restriction::RestrictAlpha, !self.restrict_alpha.is_empty()),
            (Restriction::ZeroGamma, !self.zero_gamma.is_empty()),
        ];
        all.into_iter().filter_map(|(restriction, is_given)| is_given.then_some(restriction))
    }

    /// Imposes those that are `kept`.
    pub(super) fn apply(&self, settings: Fcvar, kept: &[Restriction]) -> Fcvar {
        let row = |weights: &List| aview1(&weights.0).insert_axis(Axis(0)).to_owned();
        kept.iter().fold(settings, |settings, restriction| match restriction {
            Restriction::Beta => settings.maybe(self.beta.clone(), Fcvar::known_beta),
            Restriction::RestrictBeta => {
                self.restrict_beta.iter().fold(settings, |settings, (weights, value)| {
                    settings.restrict_beta(row(weights), &[*value])
                })
            }
            Restriction::RestrictAlpha => self
                .restrict_alpha
                .iter()
                .fold(settings, |settings, weights| settings.restrict_alpha(row(weights))),
            Restriction::ZeroGamma => {
                self.zero_gamma.iter().fold(settings, |settings, &[lag, row, column]| {
                    settings.zero_gamma(lag, row - 1, column - 1)
                })
            }
            _ => settings,
        })
    }
}
